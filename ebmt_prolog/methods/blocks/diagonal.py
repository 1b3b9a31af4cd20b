"""The translation diagonal: blocks from anchor to anchor, and their joins (sections 3.1, 3.2)."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from ebmt_prolog.methods.blocks.matrix import Matrix, alignment_matrix, anchor_points, smoothed
from ebmt_prolog.methods.blocks.patterns import PatternBlock, Patterns
from ebmt_prolog.methods.lexicon.dictionary import Lexicon, folded
from ebmt_prolog.methods.lexicon.pair import SpanPair
from ebmt_prolog.methods.templates.template import Link

JOINED = 3
"""The most blocks that one example joins."""

Phrases: TypeAlias = tuple[tuple[str, ...], tuple[str, ...]]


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
    displaced: list[list[SpanPair]]
    """Short diagonals inside those blocks, where words change order and no pattern says so."""

    def phrases(self, span: SpanPair) -> Phrases:
        return self.source[span.start : span.end], self.target[span.target_start : span.target_end]

    def record(self) -> dict[str, object]:
        """The form that JSON output takes."""
        return {
            **self._asdict(),
            "matrix": [[round(value, 4) for value in row] for row in self.matrix],
            "patterns": [{"name": name, **span._asdict()} for name, span in self.patterns],
            "blocks": [span._asdict() for span in self.blocks],
            "displaced": [[span._asdict() for span in run] for run in self.displaced],
        }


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
        spans = [found.span for found in patterns]
        blocks, displaced = diagonals(len(source), len(target), anchors, spans)
        return Alignment(source, target, matrix, anchors, patterns, blocks, displaced)


def diagonals(
    height: int, width: int, anchors: Iterable[Link], patterns: Sequence[SpanPair] = ()
) -> tuple[list[SpanPair], list[list[SpanPair]]]:
    """The blocks of a matrix's main diagonal, and those of each displaced one.

    The main diagonal passes through the anchors that cross no other. Each run of the rest that
    keeps its own order is a displaced diagonal.
    """
    if not height or not width:
        return [], []
    inside = {row for span in patterns for row in range(span.start, span.end)}
    points = [SpanPair(i, i + 1, j, j + 1) for i, j in anchors if i not in inside]
    steps = sorted([*points, *patterns])
    ranks = {column: n for n, column in enumerate(sorted(step.target_start for step in steps))}
    main = [SpanPair(0, 0, 0, 0)]
    runs: list[list[SpanPair]] = []
    highest, before = -1, None
    for position, step in enumerate(steps):
        rank = ranks[step.target_start]
        if highest < rank == position:
            main.append(step)
        elif rank - 1 == before:
            runs[-1].append(step)
        else:
            runs.append([step])
        before = None if step is main[-1] else rank
        highest = max(highest, rank)
    main.append(SpanPair(height, height, width, width))
    return _blocks(main), [_blocks(run) for run in runs]


def _blocks(steps: list[SpanPair]) -> list[SpanPair]:
    """Words between two anchors make a block with those anchors at its corners.

    Any other anchor is a block alone, except the empty ones at a matrix's corners.
    """
    blocks = []
    taken = False
    for step, following in pairwise([*steps, steps[-1]]):
        gap = step.end < following.start or step.target_end < following.target_start
        if gap:
            blocks.append(join(step, following))
        elif not taken and step.start < step.end:
            blocks.append(step)
        taken = gap
    return blocks


def join(first: SpanPair, last: SpanPair) -> SpanPair:
    """The rectangle from one to another further down the same diagonal."""
    return SpanPair(first.start, last.end, first.target_start, last.target_end)


def joins(blocks: Sequence[SpanPair], size: int) -> Iterator[SpanPair]:
    """Each run of `size` neighbouring blocks, as one."""
    return map(join, blocks, blocks[size - 1 :])


def smallest_join(blocks: Sequence[SpanPair], start: int, end: int) -> SpanPair | None:
    """The shortest run of a diagonal's blocks that holds a source span, if any does."""
    if not blocks or start < blocks[0].start or blocks[-1].end < end:
        return None
    opening = max(n for n, block in enumerate(blocks) if block.start <= start)
    closing = min(n for n, block in enumerate(blocks) if block.end >= end)
    if closing <= opening:  # one block holds it; two do, if it lies in the anchor they share
        return min(blocks[closing : opening + 1], key=lambda block: block.end - block.start)
    return join(blocks[opening], blocks[closing])
