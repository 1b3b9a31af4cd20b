"""The alignment matrix of a pair, its smoothing and its anchor points (the paper's section 3.1)."""

from collections.abc import Sequence
from statistics import StatisticsError, correlation
from typing import TypeAlias

from ebmt_prolog.methods.lexicon.dictionary import NO_ENTRY, Lexicon, folded
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.templates.template import Link

Matrix: TypeAlias = list[list[float]]
"""A row for each source word and a column for each target word."""

ALIKE = 0.8
"""The value of a cell whose two words are written alike."""
MARGIN = 1.2
"""An anchor point is 20% above the rest of its row and of its column."""
SAMPLE = 500
"""How many pairs show a corpus's word order."""


def alignment_matrix(source: Sequence[str], target: Sequence[str], lexicon: Lexicon) -> Matrix:
    """The mean of both translation probabilities, for case-folded words."""
    backward = [(w, lexicon.backward.entries.get(w, NO_ENTRY).translations.get) for w in target]
    matrix = []
    for word in source:
        forward = lexicon.forward.entries.get(word, NO_ENTRY).translations.get
        matrix.append(
            [
                ALIKE if other == word else (forward(other, 0.0) + back(word, 0.0)) / 2
                for other, back in backward
            ]
        )
    return matrix


def smoothed(matrix: Matrix, strength: float) -> Matrix:
    """Lower each cell by `strength` times its distance from the diagonal; both run from 0 to 1."""
    if not matrix or not strength:
        return matrix
    across = _centres(len(matrix[0]))
    return [
        [
            value and value * (1 - strength * abs(y - x))
            for value, x in zip(row, across, strict=True)
        ]
        for row, y in zip(matrix, _centres(len(matrix)), strict=True)
    ]


def anchor_points(matrix: Matrix) -> list[Link]:
    """The cells that stand out from both their row and their column, by row."""
    columns = list(zip(*matrix, strict=True))
    anchors = []
    for i, row in enumerate(matrix):
        if best := max(row, default=0.0):
            j = row.index(best)
            if _stands_out(best, row) and _stands_out(best, columns[j]):
                anchors.append((i, j))
    return anchors


def smoothing_strength(pairs: Sequence[Pair], lexicon: Lexicon) -> float:
    """How far word order is shared: the squared correlation of unsmoothed anchors' positions."""
    rows, columns = [], []
    for number in range(0, len(pairs), len(pairs) // SAMPLE + 1):
        pair = pairs[number]
        source, target = folded(pair.source.tokens), folded(pair.target.tokens)
        down, across = _centres(len(source)), _centres(len(target))
        for i, j in anchor_points(alignment_matrix(source, target, lexicon)):
            rows.append(down[i])
            columns.append(across[j])
    try:
        return round(max(0.0, correlation(rows, columns)) ** 2, 2)
    except StatisticsError:  # too few anchors to tell
        return 0.0


def _centres(length: int) -> list[float]:
    return [(position + 0.5) / length for position in range(length)]


def _stands_out(value: float, line: Sequence[float]) -> bool:
    """Whether `value`, which is in `line`, beats all the rest of it by the margin."""
    return len(line) == 1 or value >= MARGIN * sorted(line)[-2]
