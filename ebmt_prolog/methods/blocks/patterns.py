"""Reordering patterns, and where they lie among the anchor points of a matrix."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from ebmt_prolog.methods.lexicon.pair import SpanPair
from ebmt_prolog.methods.templates.template import Link

Place: TypeAlias = str | frozenset[str]
"""One token of a pattern: the name of a variable, or the case-folded words allowed there."""


class Pattern(NamedTuple):
    """A rectangle of fixed size. A line with optional words stands for several."""

    name: str
    source: tuple[Place, ...]
    target: tuple[Place, ...]


class PatternBlock(NamedTuple):
    """A rectangle of a matrix that a pattern matches."""

    name: str
    span: SpanPair


class Patterns:
    """The patterns of one file, in one direction."""

    def __init__(self, patterns: Iterable[Pattern] = ()) -> None:
        self.patterns = tuple(patterns)
        # Keyed by the step from the first variable to the second, which rules out most at once.
        self._shapes: dict[Link, list[tuple[int, Pattern, tuple[Link, ...]]]] = {}
        for order, pattern in enumerate(self.patterns):
            # The cells of its variables, in source order.
            cells = tuple(
                (row, pattern.target.index(place))
                for row, place in enumerate(pattern.source)
                if isinstance(place, str)
            )
            first, second = cells[0], cells[:2][-1]
            step = (second[0] - first[0], second[1] - first[1])
            self._shapes.setdefault(step, []).append((order, pattern, cells))

    def reversed(self) -> "Patterns":
        """The same patterns for the other direction."""
        return Patterns(Pattern(name, target, source) for name, source, target in self.patterns)

    def find(
        self, source: Sequence[str], target: Sequence[str], anchors: Sequence[Link]
    ) -> list[PatternBlock]:
        """The pattern blocks among case-folded words, in source order.

        Of two that share a word, the larger wins, and then the one that is written first.
        """
        found = sorted(self._candidates(source, target, dict(anchors)))
        kept: list[PatternBlock] = []
        for *_, block in found:
            if not any(_overlap(block.span, other.span) for other in kept):
                kept.append(block)
        return sorted(kept, key=lambda block: block.span)

    def _candidates(
        self, source: Sequence[str], target: Sequence[str], anchors: Mapping[int, int]
    ) -> Iterator[tuple[int, int, PatternBlock]]:
        for (down, across), shapes in self._shapes.items():
            for row, column in anchors.items():
                if anchors.get(row + down) != column + across:
                    continue
                for order, pattern, cells in shapes:
                    top, left = row - cells[0][0], column - cells[0][1]
                    if not (
                        all(anchors.get(top + i) == left + j for i, j in cells)
                        and _fits(pattern.target, target, left)
                        and _fits(pattern.source, source, top)
                    ):
                        continue
                    height, width = len(pattern.source), len(pattern.target)
                    span = SpanPair(top, top + height, left, left + width)
                    if span.is_closed(anchors.items()):
                        yield -height - width, order, PatternBlock(pattern.name, span)


def _fits(places: tuple[Place, ...], words: Sequence[str], start: int) -> bool:
    return 0 <= start <= len(words) - len(places) and all(
        isinstance(place, str) or words[position] in place
        for position, place in enumerate(places, start)
    )


def _overlap(a: SpanPair, b: SpanPair) -> bool:
    return (a.start < b.end and b.start < a.end) or (
        a.target_start < b.target_end and b.target_start < a.target_end
    )
