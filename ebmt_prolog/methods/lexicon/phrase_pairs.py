"""Phrase pairs: a source span and a target span that hold a link, and that no link leaves.

Every method extracts its phrases here, and so does the background. A set of positions is the bits
of an integer, because this also runs for every segment.
"""

from collections.abc import Container, Iterator, Sequence
from functools import reduce
from itertools import accumulate
from operator import or_
from sys import maxsize

from ebmt_prolog.methods.lexicon.pair import Pair, SpanPair

MOST_UNALIGNED = 2
"""How many unaligned words a phrase pair may take in at its edges."""
SHORT_WORD = 4
"""The most letters of an unaligned word that is taken for an article or a particle."""


def bits(start: int, end: int) -> int:
    """The set of the positions from `start` up to `end`."""
    return (1 << end) - (1 << start)


def bounds(positions: int) -> tuple[int, int]:
    """The tightest span round a set that is not empty."""
    return (positions & -positions).bit_length() - 1, positions.bit_length()


def hull(positions: int) -> int:
    """A set with the gaps between its members filled."""
    return (1 << positions.bit_length()) - (positions & -positions) if positions else 0


def target_spans(pair: Pair, start: int, end: int, *, widens: bool) -> list[tuple[int, int]]:
    """What translates one source span: the tightest target span first, or none at all.

    If it `widens`, the others take in short unaligned words.
    """
    inside = outside = 0
    for i, j in pair.links:
        if start <= i < end:
            inside |= 1 << j
        else:
            outside |= 1 << j
    if not inside or hull(inside) & outside:
        return []
    most = MOST_UNALIGNED if widens else 0
    return _widened(*bounds(inside), pair.target.tokens, outside, most, SHORT_WORD)


def _widened(
    start: int, end: int, words: Sequence[str], aligned: int, most: int, letters: int = maxsize
) -> list[tuple[int, int]]:
    """The span, and its extensions by up to `most` unaligned words of up to so many `letters`."""
    first, last = start, end
    while first and start - first < most:
        if aligned >> (first - 1) & 1 or len(words[first - 1]) > letters:
            break
        first -= 1
    while last < len(words) and last - end < most:
        if aligned >> last & 1 or len(words[last]) > letters:
            break
        last += 1
    if (first, last) == (start, end):
        return [(start, end)]
    ways = ((a, b) for a in range(start, first - 1, -1) for b in range(end, last + 1))
    return [(a, b) for a, b in ways if start - a + b - end <= most]


class PhrasePairs:
    """Those of one example, for many questions about it. A phrase is the source side of one."""

    def __init__(self, pair: Pair) -> None:
        self._pair = pair
        self._linked = [0] * len(pair.source.tokens)
        for i, j in pair.links:
            self._linked[i] |= 1 << j
        self._before = [0, *accumulate(self._linked, or_)]
        self._after = [0, *accumulate(reversed(self._linked), or_)][::-1]

    def inside(self, start: int, end: int) -> int:
        """The target words linked to this span."""
        return reduce(or_, self._linked[start:end], 0)

    def outside(self, start: int, end: int) -> int:
        """The target words linked to the rest of the source."""
        return self._before[start] | self._after[end]

    def cover(
        self, start: int, end: int, edges: Container[int], parent: tuple[int, int]
    ) -> tuple[int, int]:
        """The smallest phrase round a span, bounded by `edges`, within a `parent` phrase."""
        while (start, end) != parent:
            taken = hull(self.inside(start, end))
            if start not in edges or taken & self._before[start]:
                start -= 1
            elif end not in edges or taken & self._after[end]:
                end += 1
            elif taken:
                break
            elif end < parent[1]:
                end += 1
            else:
                start -= 1
        return start, end

    def longest(self, start: int, end: int, edges: Container[int]) -> Iterator[tuple[int, int]]:
        """The longest phrases within a span, from left to right, bounded by `edges`."""
        while start < end:
            phrases = self._starting_at(start, end) if start in edges else []
            ends = [last for last, _ in phrases if last in edges]
            if ends:
                yield start, ends[-1]
            start = ends[-1] if ends else start + 1

    def tight(self, longest: int) -> Iterator[SpanPair]:
        """Each phrase with its tightest target span, if the shorter of the two is not too long."""
        size = len(self._linked)
        for start in range(size):
            for end, taken in self._starting_at(start, size, longest):
                yield SpanPair(start, end, *bounds(taken))

    def widened(self, longest: int) -> Iterator[SpanPair]:
        """Those with aligned words at all four edges, each with its extensions on both sides."""
        _, source, target, links = self._pair
        rows, columns = sum({1 << i for i, _ in links}), self._after[0]
        for start, end, low, high in self.tight(longest):
            if self._linked[start] and self._linked[end - 1]:
                for first, last in _widened(start, end, source.tokens, rows, MOST_UNALIGNED):
                    left = MOST_UNALIGNED - (start - first) - (last - end)
                    for span in _widened(low, high, target.tokens, columns, left):
                        yield SpanPair(first, last, *span)

    def _starting_at(self, start: int, stop: int, longest: int = maxsize) -> list[tuple[int, int]]:
        """The end of each phrase that begins here, and the target words that it takes."""
        linked, before, after = self._linked, self._before[start], self._after
        found, taken = [], 0
        for end in range(start + 1, stop + 1):
            if linked[end - 1]:
                taken = hull(taken | linked[end - 1])
            if taken & before or (end - start > longest and taken.bit_count() > longest):
                break
            if taken and not taken & after[end]:
                found.append((end, taken))
        return found
