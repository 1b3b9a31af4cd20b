"""The two learning heuristics, applied to one pair of atomic templates."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple, TypeAlias

from ebmt_prolog.methods.similarity.alphabet import Rule
from ebmt_prolog.methods.similarity.matching import MatchSequence, Part, minimal_match

Match: TypeAlias = tuple[MatchSequence, MatchSequence]
"""The minimal match sequence of two sources, and that of their targets."""

Lesson: TypeAlias = tuple[Rule, Rule]
"""A learned template, and the one of the two compared from which it was cut."""

Place: TypeAlias = tuple[int, int, int, int]
"""The start and end in the source, then those in the target."""
Places: TypeAlias = Callable[[Rule], Sequence[Place]]

Correspondence: TypeAlias = tuple[Part, Part]
"""A piece of the sources' match sequence, and the piece of the targets' that translates it."""

MAX_STEPS = 200
"""How many partial instances are tried for one pair of examples and one heuristic."""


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


def instances(
    sources: list[Part], targets: list[Part], known: list[Correspondence], limit: int
) -> Iterator[tuple[Correspondence, ...]]:
    """Each way to cut the parts into at most `limit` correspondences, the inferred one last.

    Every member of `known` must lie within one of `sources` and one of `targets`.
    Trying every way to separate the parts would take exponential time. So the search starts from
    what is known, and accepts a choice of known pieces if just one piece is left in each language.
    """
    known = sorted(known)
    # Known pieces are chosen from left to right, so a gap behind them can never be filled.
    level: list[tuple[tuple[Correspondence, ...], int]] = [((), 0)]
    steps = 0
    while level:
        following = []
        for chosen, next_known in level:
            left = _gaps(sources, [source for source, _ in chosen])
            right = _gaps(targets, sorted([target for _, target in chosen]))
            if left is None or right is None:
                continue
            if len(left) == len(right) == 1:
                yield (*chosen, (left[0], right[0]))
            if len(chosen) + 1 >= limit or not left:
                continue
            end = chosen[-1][0][1] if chosen else 0
            # At most one gap may be passed over.
            furthest = left[1][0] if len(left) > 1 else left[0][1]
            for number in range(next_known, len(known)):
                start = known[number][0][0]
                if start > furthest or steps == MAX_STEPS:
                    break
                if start >= end:
                    steps += 1
                    following.append(((*chosen, known[number]), number + 1))
        level = following


def _gaps(parts: list[Part], pieces: list[Part]) -> list[Part] | None:
    """What the pieces leave of the parts; None if they clash or leave an empty constituent."""
    if not pieces:
        return parts
    gaps = []
    waiting = pieces[::-1]
    for start, end, other_start, other_end in parts:
        while True:
            inside = bool(waiting) and waiting[-1][0] < end
            piece = waiting.pop() if inside else (end, end, other_end, other_end)
            if piece[0] > start and piece[2] > other_start:
                gaps.append((start, piece[0], other_start, piece[2]))
            elif piece[0] != start or piece[2] != other_start:
                return None
            if not inside:
                break
            start, other_start = piece[1], piece[3]
    return gaps
