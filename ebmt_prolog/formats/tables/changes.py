"""The cells of a table that get new text, and the room for new columns."""

from collections.abc import Sequence
from itertools import count
from typing import TypeAlias

from ebmt_prolog.formats.tables.layout import Layout, Row

Changes: TypeAlias = dict[tuple[int, int], str]
"""New text by line and column."""


class Editor:
    def __init__(self, rows: Sequence[Row], layout: Layout, changes: Changes) -> None:
        self.changes = changes
        self.header = header = rows[layout.start - 1] if layout.start else None
        self._used = filled_columns(rows) | {layout.source, layout.target}
        last = max(filled_columns([header]) if header else {layout.source, layout.target})
        self.next_column = free_column(last, self._used)
        self.formulas: set[tuple[int, int]] = set()
        """The lines and columns of a workbook's cells that are computed."""

    def cell(self, row: Row, column: int) -> str:
        """With the changes so far."""
        return self.changes.get((row.line, column), row.cell(column))

    def add_column(self, heading: str) -> int:
        column = self.next_column
        self.next_column = free_column(column, self._used)
        if self.header:
            self.changes[self.header.line, column] = heading
        return column


def filled_columns(rows: Sequence[Row]) -> set[int]:
    return {k for row in rows for k, cell in enumerate(row.cells) if cell.strip()}


def free_column(last: int, used: set[int]) -> int:
    """The first empty one after the table's last. A stray cell further out is no part of it."""
    return next(k for k in count(last + 1) if k not in used)
