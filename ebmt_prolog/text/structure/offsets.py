"""Replace stretches of a text, and map character offsets between the old text and the new."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

Span: TypeAlias = tuple[int, int]


def between(spans: Iterable[Span], start: int, end: int) -> list[Span]:
    """The stretches from `start` to `end` that lie outside the spans, empty ones too."""
    edges = [start, *(edge for span in spans for edge in span), end]
    return list(zip(edges[::2], edges[1::2], strict=True))


class Splice(NamedTuple):
    start: int
    end: int
    text: str


class Spliced:
    def __init__(self, text: str, splices: Iterable[Splice]) -> None:
        """Insertions at one place keep their order, and go before a replacement there."""
        self._old: list[Span] = []
        self._new: list[Span] = []
        pieces, done, length = [], 0, 0
        for start, end, new in sorted(splices, key=lambda splice: splice[:2]):
            kept = text[done:start]
            pieces += [kept, new]
            length += len(kept) + len(new)
            done = max(done, end)
            self._old.append((start, end))
            self._new.append((length - len(new), length))
        self.text = "".join([*pieces, text[done:]])

    def new_span(self, span: Span) -> Span:
        return _carried(span, self._old, self._new)

    def old_span(self, span: Span) -> Span:
        return _carried(span, self._new, self._old)


def _carried(span: Span, here: Sequence[Span], there: Sequence[Span]) -> Span:
    """What was inserted at an edge of the span stays outside it, and what it cuts goes inside."""
    start, end = span
    if (k := bisect_right(here, start, key=lambda each: each[0]) - 1) >= 0:
        start = there[k][0] if start < here[k][1] else there[k][1] + start - here[k][1]
    if (k := bisect_left(here, end, key=lambda each: each[0]) - 1) >= 0:
        end = there[k][1] + max(end - here[k][1], 0)
    return start, max(start, end)
