"""`ebmt-prolog align`."""

import shutil
import sys
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

import click
from rich.cells import cell_len

import ebmt_prolog
from ebmt_prolog.app.workflows.queries import alignments
from ebmt_prolog.cli import common
from ebmt_prolog.cli.common import visible
from ebmt_prolog.cli.segments import text_argument
from ebmt_prolog.methods.blocks.diagonal import Alignment
from ebmt_prolog.methods.lexicon.pair import SpanPair

_CELL = len("[100.0*]")


@click.command()
@common.model_argument
@click.argument("source_text", metavar="SOURCE")
@click.argument("target_text", metavar="[TARGET]", required=False)
@common.from_option
@common.format_option("text", "jsonl")
def align(
    model_path: Path,
    source_text: str,
    target_text: str | None,
    source: str | None,
    output_format: str,
) -> None:
    """Show the alignment matrix of SOURCE and its translation TARGET, and the blocks cut from it.

    Without TARGET, show each stored example whose source is SOURCE.

    \b
    Example:
      ebmt-prolog align model "invalid file name" "nombre de archivo no válido"
      ebmt-prolog align model "could not open file"
    """
    direction = ebmt_prolog.load(model_path).direction(source)
    text = text_argument("SOURCE", source_text)
    target = target_text and text_argument("TARGET", target_text)
    aligner = direction.overlay.concordance.aligner
    for number, alignment in enumerate(alignments(direction, text, target)):
        if output_format == "jsonl":
            common.emit_json(alignment.record())
        else:
            common.emit("\n" * bool(number) + "\n".join(_draw(alignment, aligner.smoothing)))


def _draw(alignment: Alignment, smoothing: float) -> Iterator[str]:
    yield from _grid(alignment)
    yield f"Percentages after smoothing of strength {smoothing:g}. * anchor, + pattern, [ ] blocks."
    if alignment.patterns:
        yield "\nPatterns:"
        for name, span in alignment.patterns:
            yield f"  {_phrases(alignment, span)}  ({visible(name)})"
    yield "\nBlocks:"
    for span in alignment.blocks:
        yield f"  {_phrases(alignment, span)}"
    if alignment.displaced:
        yield "\nBlocks off the diagonal:"
        for span in chain.from_iterable(alignment.displaced):
            yield f"  {_phrases(alignment, span)}"


def _grid(alignment: Alignment) -> Iterator[str]:
    """The matrix, in bands of columns if a terminal is too narrow for it."""
    labels = ["", *map(visible, alignment.source)]
    margin = max(map(cell_len, labels))
    labels = [label + " " * (margin - cell_len(label)) for label in labels]
    rows = [[f" {visible(word)}  " for word in alignment.target]]
    rows += [_cells(alignment, row) for row in range(len(alignment.source))]
    room = shutil.get_terminal_size().columns if sys.stdout.isatty() else sys.maxsize
    lines = labels
    for column in zip(*rows, strict=True):
        width = max(_CELL, cell_len(column[0]))
        if lines is not labels and cell_len(lines[0]) + width > room:
            yield from map(str.rstrip, [*lines, ""])
            lines = labels
        lines = [
            line + " " * (width - cell_len(cell)) + cell
            for line, cell in zip(lines, column, strict=True)
        ]
    yield from map(str.rstrip, [*lines, ""])


def _cells(alignment: Alignment, row: int) -> list[str]:
    blocks = [block for block in alignment.blocks if block.start <= row < block.end]
    first, last = blocks[0].target_start, blocks[-1].target_end - 1
    signs = {
        column: "+"
        for _, span in alignment.patterns
        if span.start <= row < span.end
        for column in range(span.target_start, span.target_end)
    }
    signs |= {column: "*" for anchored, column in alignment.anchors if anchored == row}
    cells = []
    for column, value in enumerate(alignment.matrix[row]):
        number = f"{100 * value:.1f}" if value >= 0.0005 else "·"
        opening, closing = "[" if column == first else " ", "]" if column == last else " "
        cells.append(f"{opening}{number:>5}{signs.get(column, ' ')}{closing}")
    return cells


def _phrases(alignment: Alignment, span: SpanPair) -> str:
    return " → ".join(visible(" ".join(side)) for side in alignment.phrases(span))
