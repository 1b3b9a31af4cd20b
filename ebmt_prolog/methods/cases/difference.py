"""Trees without a parser: the segment's is the example's, changed where the two differ."""

from collections.abc import Iterator
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from ebmt_prolog.methods.cases.alignment import StoredCase
from ebmt_prolog.methods.cases.case import Case, Unparsed
from ebmt_prolog.methods.cases.retrieval import Match, Transform


class Stretches(NamedTuple):
    """A stretch of the example, and the stretch of the segment that stands in its place."""

    start: int
    end: int
    new_start: int
    new_end: int


class Difference:
    """What an example and a segment share, in order, and the sub-cases that follow from that."""

    def __init__(self, stored: StoredCase, segment: Unparsed) -> None:
        self._old, self._new, self._phrases = stored.source, segment, stored.phrases
        blocks = Levenshtein.editops(self._old.tokens, segment.tokens).as_matching_blocks()
        self._shared = [Stretches(a, a + size, b, b + size) for a, b, size in blocks if size]
        self._places = {
            i: i - start + new for start, end, new, _ in self._shared for i in range(start, end)
        }

    def identical(self) -> Iterator[Match]:
        """The longest phrase pairs that the segment has word for word."""
        for first, last, new, _ in self._shared:
            for start, end in self._phrases.longest(first, last, range(first, last + 1)):
                shift = new - first
                cases = self._old.case(start, end), self._new.case(start + shift, end + shift)
                yield Match(*cases, (), self._places)

    def transformed(self) -> Iterator[Match]:
        """The whole example, and its longest phrase pairs between shared words."""
        if not self._shared:
            return
        first, last = self._shared[0], self._shared[-1]
        whole = Stretches(0, len(self._old.tokens), 0, len(self._new.tokens))
        inner = Stretches(first.start, last.end, first.new_start, last.new_end)
        for window in dict.fromkeys((whole, inner)):
            gaps = self._gaps(window)
            if not gaps:
                continue
            edges = self._edges(gaps)
            for start, end in self._phrases.longest(window.start, window.end, edges):
                inside = [gap for gap in gaps if start <= gap.start < end]
                if inside and sum(gap.end - gap.start for gap in inside) < end - start:
                    yield self._match(start, end, inside, edges)

    def _gaps(self, window: Stretches) -> list[Stretches]:
        """The differences. An insertion has no place in the target, so it takes in a neighbour."""
        gaps: list[Stretches] = []
        start, new_start = window.start, window.new_start
        closing = Stretches(window.end, window.end, window.new_end, window.new_end)
        for end, next_start, new_end, next_new_start in (*self._shared, closing):
            gap = Stretches(start, end, new_start, new_end)
            if start == end and new_start < new_end:
                if end < window.end and (start == window.start or self._joins_next(start)):
                    gap = Stretches(start, end + 1, new_start, new_end + 1)
                else:
                    gap = Stretches(start - 1, end, new_start - 1, new_end)
            if gaps and gap.start < gaps[-1].end:
                gaps[-1] = gaps[-1]._replace(end=gap.end, new_end=gap.new_end)
            elif gap.start < gap.end:
                gaps.append(gap)
            start, new_start = next_start, next_new_start
        return gaps

    def _joins_next(self, position: int) -> bool:
        """Whether the word after an insertion lies in as small a phrase pair as that before."""
        size = len(self._old.tokens)
        before = self._phrases.cover(position - 1, position, range(size + 1), (0, size))
        after = self._phrases.cover(position, position + 1, range(size + 1), (0, size))
        return after[1] - after[0] <= before[1] - before[0]

    def _edges(self, gaps: list[Stretches]) -> dict[int, int]:
        """For each boundary between stored words that no gap hides, the same in the segment."""
        edges = {0: 0, len(self._old.tokens): len(self._new.tokens)}
        edges |= {old + 1: new + 1 for old, new in self._places.items()}
        edges |= self._places
        for start, end, new_start, new_end in gaps:
            for hidden in range(start + 1, end):
                edges.pop(hidden, None)
            edges[start], edges[end] = new_start, new_end
        return edges

    def _match(self, start: int, end: int, gaps: list[Stretches], edges: dict[int, int]) -> Match:
        """The children of both cases are the shared words and the gaps between them."""
        old, new = self._old, self._new
        changes = [Transform(old.case(*gap[:2]), new.case(*gap[2:])) for gap in gaps]
        return Match(
            _parent(old, start, end, [change.old for change in changes]),
            _parent(new, edges[start], edges[end], [change.new for change in changes]),
            self._nest(changes, edges, (start, end)),
            self._places,
        )

    def _nest(
        self, changes: list[Transform], edges: dict[int, int], parent: tuple[int, int]
    ) -> tuple[Transform, ...]:
        """Put each change that is no phrase pair under the smallest one that holds it."""
        covers: list[tuple[int, int]] = []
        for change in changes:
            start, end = self._phrases.cover(change.old.start, change.old.end, edges, parent)
            while covers and start < covers[-1][1]:
                first, last = covers.pop()
                start, end = self._phrases.cover(min(first, start), max(last, end), edges, parent)
            covers.append((start, end))
        transforms = []
        for start, end in covers:
            nested = tuple([change for change in changes if start <= change.old.start < end])
            if nested[0].old[:2] == (start, end):
                transforms.append(nested[0])
            else:
                new = self._new.case(edges[start], edges[end])
                transforms.append(Transform(self._old.case(start, end), new, nested))
        return tuple(transforms)


def _parent(sentence: Unparsed, start: int, end: int, phrases: list[Case]) -> Case:
    children = list(sentence.leaves[start:end])
    for phrase in reversed(phrases):
        children[phrase.start - start : phrase.end - start] = [phrase] if phrase.text else []
    return sentence.case(start, end, tuple(children))
