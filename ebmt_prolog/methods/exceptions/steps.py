"""The paper's four steps, by hashing: patterns that may be compared share a key."""

from collections.abc import Hashable, Iterator, Mapping
from itertools import compress
from typing import NamedTuple, TypeAlias

from ebmt_prolog.methods.exceptions.pattern import ELEMENT, VARIABLE, Frame, Pattern, Root
from ebmt_prolog.methods.templates.template import Status

Member: TypeAlias = tuple[int, Pattern, Root]


class Mark(NamedTuple):
    status: Status
    exact: tuple[int, ...] = ()
    """The positions of the source words that make the pattern exceptional."""
    root: str = ""
    surplus: frozenset[str] = frozenset()
    """The extra words that this root brings, case-folded."""
    enabled: bool = True
    explained: bool = False
    """Whether the extra words should cost nothing in lexical weight."""


NEUTRAL = Mark("neutral")
_GENERAL = Mark("general")


def identify(patterns: Mapping[int, Pattern], synonyms: bool) -> dict[int, Mark]:
    """The mark of each pattern that is not neutral.

    `synonyms` says whether words of one code may be expected to translate alike. If not, to differ
    from a fellow proves nothing, and steps 3 and 4 are left out.
    """
    frames: dict[Frame, list[Member]] = {}
    for number, pattern in patterns.items():
        for root in pattern.roots:
            frames.setdefault(root.frame, []).append((number, pattern, root))
    largest: dict[int, tuple[int, int]] = {}
    for (structure, position, _), members in frames.items():
        largest[structure] = max(largest.get(structure, (0, 0)), (len(members), position))
    marks: dict[int, Mark] = {}
    intra: dict[int, Mark] = {}
    extra: dict[int, list[_Blame]] = {}
    for (structure, position, _), members in frames.items():
        if len(members) == 1:
            continue
        # A head takes many dependents, so it likely stands where most patterns share a code.
        # A word elsewhere gives a mark only if the fault is plainly its own.
        is_head = members[0][1].parsed or position == largest[structure][1]
        limit = min([root.weight for _, _, root in members]) + ELEMENT
        plain = [member for member in members if member[2].weight < limit]
        if synonyms and len(plain) < len(members):
            for number, blame in _extra_exceptional(members, plain, limit):
                if is_head or not blame.also_plain:
                    extra.setdefault(number, []).append(blame)
        families = _families(plain)
        general = {root: family for root, family in families.items() if _is_general(family)}
        for family in general.values() if is_head else ():
            marks.update({number: _GENERAL for number, _, _ in family})
        if synonyms and general and len(families) > 1:
            for number, exact in _intra_exceptional(families, general):
                intra.setdefault(number, Mark("intra-exceptional", exact))
    marks |= intra
    for number, blames in extra.items():
        marks[number] = min(blames).mark
    return marks


def _families(members: list[Member]) -> dict[str, list[Member]]:
    """Step 1. A family is the groups that are equivalent but for their dependents' codes."""
    families: dict[str, list[Member]] = {}
    for member in members:
        _, pattern, root = member
        if root.faithful:
            families.setdefault(pattern.target[root.place].folded, []).append(member)
    return families


def _is_general(family: list[Member]) -> bool:
    """Step 2: whether the family has two groups."""
    if len(family) == 1:
        return False
    first = _codes(family[0][1])
    return any(_codes(pattern) != first for _, pattern, _ in family)


def _codes(pattern: Pattern) -> list[Hashable]:
    return [pattern.source[i].code for i in pattern.nodes]


class _Blame(NamedTuple):
    """A case against one possible root. The least is the strongest."""

    also_plain: bool
    distance: int
    """From its translation to the nearest target word that a plain pattern lacks."""
    scarcity: int
    place: int
    position: int
    mark: Mark


def _extra_exceptional(
    members: list[Member], plain: list[Member], limit: int
) -> Iterator[tuple[int, _Blame]]:
    """Step 3: the patterns whose targets have an element more than others of their frame."""
    position = members[0][2].position
    models = [pattern for _, pattern, _ in plain]
    # A variable may hide the very words that are extra, so patterns without one show more.
    models = [pattern for pattern in models if VARIABLE not in pattern.source] or models
    by_word = {pattern.source[position].folded: pattern for pattern in reversed(models)}
    usual = {word.folded for word in models[0].target}
    ordinary = {word for pattern in models for word in _spare_words(pattern)}
    for number, pattern, root in members:
        if root.weight < limit:
            continue
        exact: tuple[int, ...] = (position,)
        # If the root also occurs without the extra words, its dependents share the blame.
        if other := by_word.get(pattern.source[position].folded):
            exact = _with_dependents(pattern, position, _words(other))
        distances = [
            abs(j - root.place)
            for j, word in enumerate(pattern.target)
            if j != root.place and word.folded not in usual
        ]
        distance = min(distances, default=len(pattern.target))
        surplus = frozenset(_spare_words(pattern)) - ordinary
        mark = Mark("extra-exceptional", exact, pattern.source[position].folded, surplus)
        yield number, _Blame(bool(other), distance, -len(members), root.place, position, mark)


def _spare_words(pattern: Pattern) -> list[str]:
    return [word.folded for word in compress(pattern.target, pattern.spare)]


def _intra_exceptional(
    families: dict[str, list[Member]], general: dict[str, list[Member]]
) -> Iterator[tuple[int, tuple[int, ...]]]:
    """Step 4: the patterns that differ from a general family in the root of the target.

    Of several general families the largest stays general, or none would be left.
    """

    def kin(pattern: Pattern, root: Root) -> str:
        # A guessed root may be a noun, and two nouns of one code rightly translate differently.
        return "" if pattern.parsed else pattern.source[root.position].folded

    usual: dict[str, tuple[str, set[tuple[int, str]]]] = {}
    for translation, family in sorted(general.items(), key=lambda item: (-len(item[1]), item[0])):
        constants = set.intersection(*[_words(pattern) for _, pattern, _ in family])
        for _, pattern, root in family:
            usual.setdefault(kin(pattern, root), (translation, constants))
    for translation, family in families.items():
        for number, pattern, root in family:
            expected, constants = usual.get(kin(pattern, root), (translation, set()))
            if expected != translation:
                yield number, _with_dependents(pattern, root.position, constants)


def _words(pattern: Pattern) -> set[tuple[int, str]]:
    source = pattern.source
    return {(i, source[i].folded) for i in pattern.nodes if not source[i].fixed}


def _with_dependents(pattern: Pattern, root: int, usual: set[tuple[int, str]]) -> tuple[int, ...]:
    """The positions of the root and of the content words that are not the usual ones."""
    return tuple(sorted({root, *(i for i, _ in _words(pattern) - usual)}))
