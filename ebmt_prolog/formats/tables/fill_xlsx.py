"""Filling xlsx."""

from collections.abc import Iterable
from typing import Self

from ebmt_prolog.formats.document import Document, Draft, Gap
from ebmt_prolog.formats.tables.grid import Grid
from ebmt_prolog.formats.tables.layout import Row
from ebmt_prolog.formats.tables.merge import merge
from ebmt_prolog.formats.tables.sheet_xml import MAX_CELL, merged_ranges, patched
from ebmt_prolog.formats.tables.xlsx import choose_sheets, load_sheets
from ebmt_prolog.support.errors import CorpusError

HIDDEN = "whose cell is hidden in a merged range"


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
        shown, written = (
            {row.line: row for row in results},
            (grid.layout.target, grid.reviews.column),
        )
        grid.editor.formulas = {
            (row.line, k)
            for row in formulas
            for k in written
            if row.line in shown and row.cell(k) != shown[row.line].cell(k)
        }
        computed = {line for line, _ in grid.editor.formulas}
        grid.open = [row for row in grid.open if row.line not in computed]

    def _leave_hidden_cells(self, title: str, grid: Grid) -> None:
        """Neither a draft nor its note may go where nobody would see it."""
        hidden: set[int] = set()
        for lines, columns in merged_ranges(self.data, title):
            for column in (grid.layout.target, grid.reviews.column):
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
