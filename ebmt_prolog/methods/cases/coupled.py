"""The coupled phrases of an example: its sub-cases when no parser is at hand.

Sets of target positions are the bits of an integer, because this runs for every segment.
"""

from collections.abc import Container, Iterator
from functools import reduce
from itertools import accumulate
from operator import or_

from ebmt_prolog.methods.lexicon.pair import Pair


def bits(start: int, end: int) -> int:
    """The set of the positions from `start` up to `end`."""
    return (1 << end) - (1 << start)


def bounds(positions: int) -> tuple[int, int]:
    """The tightest span round a set that is not empty."""
    return (positions & -positions).bit_length() - 1, positions.bit_length()


def hull(positions: int) -> int:
    """A set with the gaps between its members filled."""
    return (1 << positions.bit_length()) - (positions & -positions) if positions else 0


class CoupledPhrases:
    """A source span is coupled if it has links, and no other word's links fall among them."""

    def __init__(self, pair: Pair) -> None:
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
        """The smallest coupled phrase round a span, bounded by `edges`, within a coupled parent."""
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
        """The longest coupled phrases within a span, from left to right, bounded by `edges`."""
        linked, after = self._linked, self._after
        while start < end:
            best, taken, before = start, 0, self._before[start]
            for position in range(start, end) if start in edges else ():
                taken = hull(taken | linked[position])
                if taken & before:
                    break
                if taken and not taken & after[position + 1] and position + 1 in edges:
                    best = position + 1
            if best > start:
                yield start, best
            start = max(best, start + 1)
