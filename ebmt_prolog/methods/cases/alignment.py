"""Training: align the sub-cases of an example's source with those of its target (section 3.1)."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from ebmt_prolog.methods.cases.case import Case, Unparsed, WordClasses, dependency_case
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.lexicon.phrase_pairs import PhrasePairs, bits, bounds, hull

P = 0.2
"""The weight of grammar against words."""
Q = 0.5
"""The weight of a case's own role against those of its children."""
THRESHOLD = 0.3
"""Sub-cases less similar than this are not aligned."""
TAG_SHARE = 0.1
"""A role maps to the roles that take at least this share of its words' links."""


class Alignment(NamedTuple):
    """A sub-case of the target that a sub-case of the source is aligned with."""

    similarity: float
    start: int
    end: int
    strays: int = 0
    """Target words elsewhere, as bits, that also translate the source sub-case."""


class TagMap:
    """For each role of the source language, itself and the roles that its words are linked to."""

    def __init__(self, pairs: Iterable[Pair], classes: tuple[WordClasses, WordClasses]) -> None:
        counts: Counter[tuple[str, str]] = Counter()
        for _, source, target, links in pairs:
            left, right = Unparsed(source.tokens, classes[0]), Unparsed(target.tokens, classes[1])
            counts.update([(left.roles[i], right.roles[j]) for i, j in links])
            if source.roles and target.roles:
                counts.update([(source.roles[i], target.roles[j]) for i, j in links])
        totals: Counter[str] = Counter()
        for (role, _), count in counts.items():
            totals[role] += count
        self._roles: dict[str, set[str]] = {}
        for (role, other), count in counts.items():
            if count >= TAG_SHARE * totals[role]:
                self._roles.setdefault(role, set()).add(other)

    def image(self, *roles: str) -> set[str]:
        """All the roles that these map to."""
        return set(roles).union(*filter(None, map(self._roles.get, roles)))


def training_similarity(words: float, maintag: bool, subtags: float) -> float:
    return P * (Q * maintag + (1 - Q) * subtags) + (1 - P) * words


class StoredCase:
    """An example in the case base. Each sub-case is aligned when it is first needed."""

    def __init__(self, pair: Pair, classes: tuple[WordClasses, WordClasses], tags: TagMap) -> None:
        self.pair = pair
        self.source = Unparsed(pair.source.tokens, classes[0])
        self.phrases = PhrasePairs(pair)
        self._target = Unparsed(pair.target.tokens, classes[1])
        self._tags = tags
        self._translations = [*map(classes[0].translations, pair.source.tokens)]
        self._whole = (0, len(pair.source.tokens))
        self._aligned = {self._whole: [Alignment(1.0, 0, len(pair.target.tokens))]}

    @cached_property
    def by_size(self) -> dict[int, list[Case]]:
        """The phrases of the source's dependency tree, by their number of children."""
        index: dict[int, list[Case]] = {}
        root = dependency_case(self.pair.source)
        for case in root.walk() if root else ():
            if case.children:
                index.setdefault(len(case.children), []).append(case)
        return index

    def phrase_alignments(self, case: Case) -> list[Alignment]:
        """The alignments, best first, of any stretch: with the target words linked to it."""
        span = case[:2]
        if span not in self._aligned:
            self._aligned[span] = _best_first(
                Alignment(self._phrase_similarity(case, start, end), start, end, strays)
                for start, end, strays in self._linked_spans(*span)
            )
        return self._aligned[span]

    def tree_alignments(self, case: Case) -> list[Alignment]:
        """The alignments, best first, of a dependency sub-case: with the target's sub-cases."""
        if case[:2] == self._whole or not self._target_cases:
            return self.phrase_alignments(case)
        known = frozenset[str]().union(*self._translations[case.start : case.end])
        inside, outside = self.phrases.inside(*case[:2]), self.phrases.outside(*case[:2])
        # A learned dictionary allows too much, so the example's own links may veto a candidate.
        # Without one translated word, grammar alone cannot reach the threshold.
        return _best_first(
            Alignment(self._tree_similarity(case, other), other.start, other.end)
            for other in self._target_cases
            if not (span := bits(other.start, other.end)) & outside
            and not inside & ~span
            and not known.isdisjoint(self._target.folded[other.start : other.end])
        )

    @cached_property
    def _target_cases(self) -> list[Case]:
        root = dependency_case(self.pair.target)
        return [*root.walk()][1:] if root else []

    def _linked_spans(self, start: int, end: int) -> Iterator[tuple[int, int, int]]:
        """Each unbroken piece of a stretch's translation, with the other pieces as strays."""
        inside, outside = self.phrases.inside(start, end), self.phrases.outside(start, end)
        rest = 0 if inside & outside else inside
        while rest:
            others = hull(rest) & outside
            piece = hull(rest & ((others & -others) - 1))
            rest &= ~piece
            yield *bounds(piece), inside & ~piece

    def _word_similarity(self, case: Case, start: int, end: int) -> float:
        words = self._target.folded[start:end]
        missing = sum([t.isdisjoint(words) for t in self._translations[case.start : case.end]])
        return min(len(case.text) - missing, len(words)) / max(len(case.text), len(words))

    def _phrase_similarity(self, case: Case, start: int, end: int) -> float:
        """Here the children of a sub-case are its words."""
        roles = self.source.roles[case.start : case.end]
        return training_similarity(
            self._word_similarity(case, start, end),
            self._target.role(start, end) in self._tags.image(case.role),
            self._subtags(roles, self._target.roles[start:end]),
        )

    def _tree_similarity(self, case: Case, other: Case) -> float:
        """Leaves have no children to compare, so their parts of speech count instead."""
        if case.children or other.children:
            subtags = self._subtags(*([c.role for c in side.children] for side in (case, other)))
        else:
            subtags = case.tag == other.tag
        words = self._word_similarity(case, other.start, other.end)
        return training_similarity(words, other.role in self._tags.image(case.role), subtags)

    def _subtags(self, roles: list[str], others: list[str]) -> float:
        mapped = self._tags.image(*roles)
        return sum(map(mapped.__contains__, others)) / max(len(roles), len(others))


def _best_first(alignments: Iterable[Alignment]) -> list[Alignment]:
    return sorted([a for a in alignments if a.similarity >= THRESHOLD], key=lambda a: -a.similarity)
