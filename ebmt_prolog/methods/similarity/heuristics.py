"""The two learning heuristics, applied to one pair of atomic templates."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple, TypeAlias

from ebmt_prolog.methods.similarity.alphabet import Rule
from ebmt_prolog.methods.similarity.instances import MAX_STEPS, Correspondence, instances
from ebmt_prolog.methods.similarity.knowledge import Place
from ebmt_prolog.methods.similarity.matching import MatchSequence, Part, minimal_match

Match: TypeAlias = tuple[MatchSequence, MatchSequence]
"""The minimal match sequence of two sources, and that of their targets."""

Lesson: TypeAlias = tuple[Rule, Rule]
"""A learned template, and the one of the two compared from which it was cut."""

Places: TypeAlias = Callable[[Rule], Sequence[Place]]


class Limits(NamedTuple):
    separations: int
    """How many more pieces an instance may have than the longer minimal sequence."""
    correspondences: int


def match_atoms(first: Rule, second: Rule) -> Match | None:
    """The match sequences, if both exist and each has a similarity and a difference."""
    source = minimal_match(first[0], second[0])
    if not (source and source.similarities and source.differences):
        return None
    target = minimal_match(first[1], second[1])
    if not (target and target.similarities and target.differences):
        return None
    return source, target


def replace_differences(
    first: Rule, second: Rule, match: Match, places: Places, limits: Limits
) -> Iterator[Lesson]:
    """The first heuristic: the similarities make a general template, the differences atoms."""
    sources, targets = match[0].differences, match[1].differences
    if max(len(sources), len(targets)) > limits.correspondences:
        return
    if any(part[0] == part[1] or part[2] == part[3] for part in sources + targets):
        return
    firsts = _within(places(first), sources, targets, 0)
    seconds = _within(places(second), sources, targets, 2) if firsts else []
    known: Iterator[Correspondence] = (
        ((a[0], a[1], b[0], b[1]), (a[2], a[3], b[2], b[3]))
        for a, a_source, a_target in firsts
        for b, b_source, b_target in seconds
        if a_source == b_source and a_target == b_target
    )
    for instance in _instances(sources, targets, known, limits):
        general = _generalise(first, instance, 0)
        for atom, offset in ((first, 0), (second, 2)):
            yield general, atom
            yield _constituents(atom, instance[-1], offset), atom


def replace_similarities(
    first: Rule, second: Rule, match: Match, places: Places, limits: Limits
) -> Iterator[Lesson]:
    """The second heuristic: the differences make general templates, the similarities an atom."""
    sources, targets = match[0].similarities, match[1].similarities
    if max(len(sources), len(targets)) > limits.correspondences:
        return
    known = (
        (_in_both(place[0], place[1], source), _in_both(place[2], place[3], target))
        for place, source, target in _within(places(first), sources, targets, 0)
    )
    for instance in _instances(sources, targets, known, limits):
        for atom, offset in ((first, 0), (second, 2)):
            general = _generalise(atom, instance, offset)
            if min(map(len, general)) > len(instance):
                yield general, atom
            yield _constituents(atom, instance[-1], offset), atom


def _instances(
    sources: list[Part], targets: list[Part], known: Iterator[Correspondence], limits: Limits
) -> Iterator[tuple[Correspondence, ...]]:
    limit = min(max(len(sources), len(targets)) + limits.separations, limits.correspondences)
    return instances(sources, targets, list(islice(known, MAX_STEPS)), limit)


def _within(
    places: Sequence[Place], sources: list[Part], targets: list[Part], offset: int
) -> list[tuple[Place, Part, Part]]:
    """The places that lie inside a part in each language, with those parts."""
    end = offset + 1
    return [
        (place, source, target)
        for source in sources
        for place in places
        if source[offset] <= place[0] and place[1] <= source[end]
        for target in targets
        if target[offset] <= place[2] and place[3] <= target[end]
    ]


def _in_both(start: int, end: int, similarity: Part) -> Part:
    shift = similarity[2] - similarity[0]
    return start, end, start + shift, end + shift


def _constituents(atom: Rule, correspondence: Correspondence, offset: int) -> Rule:
    source, target = correspondence
    return (
        atom[0][source[offset] : source[offset + 1]],
        atom[1][target[offset] : target[offset + 1]],
    )


def _generalise(atom: Rule, instance: tuple[Correspondence, ...], offset: int) -> Rule:
    """The atom with a variable for each correspondence. `offset` picks its constituents."""
    numbered = list(enumerate(sorted(instance), 1))
    sides = []
    for language, text in enumerate(atom):
        holes = [(pieces[language], number) for number, pieces in numbered]
        for piece, number in sorted(holes, reverse=True):
            text = text[: piece[offset]] + chr(number) + text[piece[offset + 1] :]
        sides.append(text)
    return sides[0], sides[1]
