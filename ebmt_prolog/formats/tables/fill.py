"""Filling CSV, TSV and xlsx."""

from collections.abc import Iterable, Sequence
from typing import Self

from ebmt_prolog.formats.document import Document, Draft, Gap
from ebmt_prolog.formats.tables.delimited import check_widths, parse_delimited, write_delimited
from ebmt_prolog.formats.tables.grid import Grid
from ebmt_prolog.formats.tables.layout import Changes, Row, ambiguous_columns, as_text
from ebmt_prolog.formats.tables.merge import merge
from ebmt_prolog.formats.tables.sheet_xml import MAX_CELL, merged_ranges, patched
from ebmt_prolog.formats.tables.xlsx import choose_sheets, load_sheets
from ebmt_prolog.support.errors import CorpusError

HIDDEN = "whose cell is hidden in a merged range"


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


class WorkbookDocument(Document):
    def _load(self) -> None:
        results = load_sheets(self.path, self.data, self.reading)
        formulas = load_sheets(self.path, self.data, self.reading, formulas=True)
        self._grids = {}
        for title, rows in choose_sheets(self.path, results, self.reading).items():
            self._grids[title] = grid = Grid(self.path, rows, self.reading, self.options)
            self._leave_formulas(grid, rows, formulas[title])
            self._leave_hidden_cells(title, grid)
            self.sources += map(grid.source, grid.body)
            self.translations += filter(None, map(grid.translation, grid.body))
        if self._grids:
            self.languages, self.named_languages = next(iter(self._grids.values())).languages

    def _leave_formulas(self, grid: Grid, results: list[Row], formulas: list[Row]) -> None:
        """A formula is not a gap, even if its result is empty, and no note may take its place."""
        shown = {row.line: row for row in results}
        grid.editor.formulas = {
            (row.line, k)
            for row in formulas
            for k in (grid.layout.target, grid.editor.review_column)
            if row.line in shown and row.cell(k) != shown[row.line].cell(k)
        }
        computed = {line for line, _ in grid.editor.formulas}
        grid.open = [row for row in grid.open if row.line not in computed]

    def _leave_hidden_cells(self, title: str, grid: Grid) -> None:
        """Neither a draft nor its note may go where nobody would see it."""
        hidden: set[int] = set()
        for lines, columns in merged_ranges(self.data, title):
            for column in (grid.layout.target, grid.editor.review_column):
                if column in columns:
                    hidden.update(lines[1:] if column == columns[0] else lines)
        visible = [row for row in grid.open if row.line not in hidden]
        self.unfillable.update([HIDDEN] * (len(grid.open) - len(visible)))
        grid.open = visible

    def updated_from(self, template: Self) -> bytes:
        """Rows are never moved, since formulas may refer to them. New ones go below."""
        is_single = len(self._grids) == len(template._grids) == 1
        for title, new in template._grids.items():
            old = next(iter(self._grids.values())) if is_single else self._grids.get(title)
            if old is None:
                raise CorpusError(f"has no sheet {title!r} to merge the input's into", self.path)
            merge(self, old, new)
        return self._patched()

    def gaps(self, languages: tuple[str, str]) -> list[Gap]:
        gaps = [gap for grid in self._grids.values() for gap in grid.gaps]
        self.untouched = len(self.sources) - len(gaps) - self.unfillable.total()
        return gaps

    def can_hold(self, text: str) -> bool:
        return len(text) <= MAX_CELL

    def render(self, drafts: Iterable[Draft | None]) -> bytes:
        remaining = iter(drafts)
        for grid in self._grids.values():
            grid.fill(remaining)
        return self._patched()

    def _patched(self) -> bytes:
        return patched(self.data, {title: grid.changes for title, grid in self._grids.items()})
