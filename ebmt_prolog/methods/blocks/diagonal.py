"""The translation diagonal: blocks from anchor to anchor, and their joins (sections 3.1, 3.2)."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ebmt_prolog.lexicon.dictionary import Lexicon
from ebmt_prolog.lexicon.pair import SpanPair
from ebmt_prolog.methods.blocks.matrix import (
    Matrix,
    alignment_matrix,
    anchor_points,
    folded,
    smoothed,
)
from ebmt_prolog.methods.blocks.patterns import PatternBlock, Patterns
from ebmt_prolog.templates.template import Link

JOINED = 3
"""The most blocks that one example joins."""


class Alignment(NamedTuple):
    """A pair's matrix, and everything that was found in it."""

    source: tuple[str, ...]
    target: tuple[str, ...]
    matrix: Matrix
    """After smoothing."""
    anchors: list[Link]
    patterns: list[PatternBlock]
    blocks: list[SpanPair]
    """From the top left corner to the bottom right. Neighbours may share an anchor."""


class Aligner(NamedTuple):
    """What turns two sentences into blocks."""

    lexicon: Lexicon
    patterns: Patterns
    smoothing: float

    def align(self, source: tuple[str, ...], target: tuple[str, ...]) -> Alignment:
        rows, columns = folded(source), folded(target)
        matrix = smoothed(alignment_matrix(rows, columns, self.lexicon), self.smoothing)
        anchors = anchor_points(matrix)
        patterns = self.patterns.find(rows, columns, anchors)
        blocks = diagonal(len(source), len(target), anchors, [found.span for found in patterns])
        return Alignment(source, target, matrix, anchors, patterns, blocks)


def diagonal(
    height: int, width: int, anchors: Iterable[Link], patterns: Iterable[SpanPair] = ()
) -> list[SpanPair]:
    """The blocks of a matrix, in order.

    Words between two anchors make a block with those anchors at its corners. An anchor that
    touches the anchors on both sides of it is a block alone.
    """
    if not height or not width:
        return []
    steps = _uncrossed([*(SpanPair(i, i + 1, j, j + 1) for i, j in anchors), *patterns])
    first, last = SpanPair(0, 0, 0, 0), SpanPair(height, height, width, width)
    blocks: list[SpanPair] = []
    taken = True
    for before, after in pairwise([first, *steps, last]):
        gap = before.end < after.start or before.target_end < after.target_start
        if gap:
            blocks.append(join(before, after))
        elif not taken:
            blocks.append(before)
        taken = gap
    return blocks


def _uncrossed(rectangles: list[SpanPair]) -> list[SpanPair]:
    """Enlarge rectangles until each lies wholly below and to the right of the one before."""
    steps: list[SpanPair] = []
    for step in sorted(rectangles):
        while steps and (step.start < steps[-1].end or step.target_start < steps[-1].target_end):
            step = join(steps.pop(), step)
        steps.append(step)
    return steps


def join(a: SpanPair, b: SpanPair) -> SpanPair:
    """The smallest rectangle that holds both."""
    return SpanPair(min(a[0], b[0]), max(a[1], b[1]), min(a[2], b[2]), max(a[3], b[3]))


def joins(blocks: Sequence[SpanPair], size: int) -> Iterator[SpanPair]:
    """Each run of `size` neighbouring blocks, as one."""
    for first, last in zip(blocks, blocks[size - 1 :], strict=False):
        yield SpanPair(first.start, last.end, first.target_start, last.target_end)


def smallest_join(blocks: Sequence[SpanPair], start: int, end: int) -> SpanPair:
    """The shortest run of blocks that holds a source span."""
    opening = max(n for n, block in enumerate(blocks) if block.start <= start)
    closing = min(n for n, block in enumerate(blocks) if block.end >= end)
    if closing <= opening:  # one block holds it; two do, if it lies in the anchor they share
        return min(blocks[closing : opening + 1], key=lambda block: block.end - block.start)
    return join(blocks[opening], blocks[closing])
