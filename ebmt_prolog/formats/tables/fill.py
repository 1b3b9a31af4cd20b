"""Filling CSV and TSV."""

from collections.abc import Iterable, Sequence
from typing import Self

from ebmt_prolog.formats.document import Document, Draft, Gap
from ebmt_prolog.formats.tables.changes import Changes
from ebmt_prolog.formats.tables.delimited import check_widths, parse_delimited, write_delimited
from ebmt_prolog.formats.tables.grid import Grid
from ebmt_prolog.formats.tables.layout import Row, ambiguous_columns, as_text
from ebmt_prolog.formats.tables.merge import merge


class DelimitedDocument(Document):
    def _load(self) -> None:
        self._table = parse_delimited(self.path, self.data, self.reading, keeps_blank_lines=True)
        self._grid = grid = Grid(self.path, self._table.rows, self.reading, self.options)
        check_widths(self.path, self._table, grid.layout, self.reading)
        self.languages, self.named_languages = grid.languages
        self.sources = list(map(grid.source, grid.body))
        self.translations = list(filter(None, map(grid.translation, grid.body)))

    def holds_work(self) -> bool:
        grid, keys = self._grid, self._grid.key_columns
        return any(grid.holds_work(row, keys) for row in grid.rows[grid.layout.start :])

    def updated_from(self, template: Self) -> bytes:
        grid = self._grid
        lines, dropped = merge(self, grid, template._grid)
        by_line = {row.line: row for row in self._table.rows}
        current = [by_line.get(line) or Row(line, []) for line in lines]
        kept = [row for row in self._table.rows if row.line not in dropped]
        if [row.line for row in grid.body] != lines:
            # The template's order, and then what is left: obsolete rows, and those with no source.
            above, placed = kept[: grid.layout.start], set(lines)
            rest = (r for r in kept[len(above) :] if r.line not in placed and any(r.cells))
            kept = [*above, *current, *rest]
        cells = self._cells(kept, grid.changes)
        width = grid.layout.target + 1
        is_unused = not any(any(row[width:]) for row in cells)
        if grid.layout.is_guessed and is_unused and not template._grid.has_spare_column:
            # Review cells that are all cleared would pass for a column that awaits translations.
            cells = [row[:width] for row in cells]
        return write_delimited(self.path, self._table, cells, self.reading.progress)

    def gaps(self, languages: tuple[str, str]) -> list[Gap]:
        if self._grid.open and self._grid.has_spare_column:
            column = self._grid.layout.target + 1
            cause = f"column {column} or the empty one after it may be meant for the translations"
            raise ambiguous_columns(self.path, cause)
        self.untouched = len(self.sources) - len(self._grid.open)
        return self._grid.gaps

    def render(self, drafts: Iterable[Draft | None]) -> bytes:
        self._grid.fill(drafts)
        cells = {place: as_text(text) for place, text in self._grid.changes.items()}
        rows = self._cells(self._table.rows, cells)
        return write_delimited(self.path, self._table, rows, self.reading.progress)

    def _cells(self, rows: Sequence[Row], changes: Changes) -> list[list[str]]:
        width = max((column + 1 for _, column in changes), default=0)
        changed_lines = {line for line, _ in changes}

        def cells(row: Row) -> list[str]:
            if row.cells in ([], [""]) and row.line not in changed_lines:
                return row.cells
            columns = range(max(len(row.cells), width))
            return [changes.get((row.line, k), row.cell(k)) for k in columns]

        return list(map(cells, rows))
