"""The gaps of one table, and the cells that change when they are filled."""

from collections.abc import Collection, Iterable
from pathlib import Path

from ebmt_prolog.formats.document import Draft, FillOptions, Gap
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.formats.tables.editor import Editor
from ebmt_prolog.formats.tables.examples import is_error
from ebmt_prolog.formats.tables.layout import (
    KEY,
    Changes,
    Row,
    as_typed,
    filled_columns,
    find_header,
    find_layout,
    free_column,
    heading_languages,
    role,
)
from ebmt_prolog.formats.tables.review_cell import ReviewCell, review_note
from ebmt_prolog.formats.tables.review_columns import is_draft
from ebmt_prolog.support.result import Request
from ebmt_prolog.text.language_codes import Sides, nearest_languages


class Grid:
    def __init__(
        self, path: Path, rows: list[Row], reading: ReadContext, options: FillOptions
    ) -> None:
        self._options = options
        self.changes: Changes = {}
        self.lacked_target = False
        """Whether the target's column had to be added."""
        self.rows = self._with_target_heading(rows, reading)
        self.layout = layout = find_layout(path, self.rows, reading)
        self.editor = Editor(self.rows, layout, self.changes)
        self.body = [row for row in self.rows[layout.start :] if self.source(row).strip()]
        if self.lacked_target:
            self.editor.label_shared_column(self.body)
        self.open = [row for row in self.body if self._is_open(row)]

    @property
    def has_spare_column(self) -> bool:
        """Whether a guessed target that has text is followed by a column that is all empty."""
        target = self.layout.target
        is_empty = (len(r.cells) > target + 1 and not r.cell(target + 1).strip() for r in self.body)
        has_text = (row.cell(target).strip() for row in self.body)
        return self.layout.is_guessed and all(is_empty) and any(has_text)

    @property
    def languages(self) -> tuple[Sides, Sides]:
        """Those that the header states, and those that only the file's name suggests."""
        found, unknown = self.layout.languages, (None, None)
        return (unknown, found) if self.layout.from_name else (found, unknown)

    def source(self, row: Row) -> str:
        return as_typed(row.cell(self.layout.source))

    def translation(self, row: Row) -> str:
        """The target, unless it is still the draft that we wrote."""
        target = row.cell(self.layout.target)
        review = self.editor.review_on_target(row)
        return "" if is_draft(review, row.cell(self.layout.source), target) else target.strip()

    @property
    def key_columns(self) -> set[int]:
        """The context, and the columns before the source that have something in every row."""
        layout = self.layout
        full = (k for k in range(layout.source) if all(row.cell(k).strip() for row in self.body))
        return {k for k in (*full, layout.context) if k is not None}

    def holds_work(self, row: Row, keys: Collection[int]) -> bool:
        """Whether a row has a translation, or anything but `keys` that may be a person's."""
        layout = self.layout

        def is_work(column: int, cell: str) -> bool:
            if column in layout.reviews:
                return self.editor.has_words(row, column)
            is_key = column in keys and (column == layout.context or KEY.fullmatch(cell))
            return not is_key and column not in (layout.source, layout.target)

        cells = ((k, cell.strip()) for k, cell in enumerate(row.cells) if cell.strip())
        return bool(self.translation(row)) or any(is_work(k, cell) for k, cell in cells)

    @property
    def gaps(self) -> list[Gap]:
        context = self.layout.context
        return [Gap((Request(self.source(row), row.cell(context).strip()),)) for row in self.open]

    def fill(self, drafts: Iterable[Draft | None]) -> None:
        """Take one of `drafts` for each gap."""
        suggest = self._options.comment_only
        for row, draft in zip(self.open, drafts, strict=False):
            if draft is None:
                continue
            if not suggest:
                self.changes[row.line, self.layout.target] = draft.texts[0]
            self.editor.drop_note(row)
            note = review_note(self.source(row), draft, suggest=suggest)
            self.editor.add_review(row, self.layout.target, ReviewCell(note))

    def _is_open(self, row: Row) -> bool:
        if is_error(self.source(row)) or self.editor.is_obsolete(row):
            return False
        if not row.cell(self.layout.target).strip():
            return True
        return self._options.renews_drafts and not self.translation(row)

    def _with_target_heading(self, rows: list[Row], reading: ReadContext) -> list[Row]:
        """The rows, with a new column if the header has the source language but not the target."""
        source, target = reading.wanted
        if not source or not target or reading.options.columns or reading.options.header is False:
            return rows
        unguided = ReadContext(options=reading.options)
        start = find_header(rows, reading) or find_header(rows, unguided)
        for k in [start - 1] if start else range(min(len(rows), 1)):
            cells = rows[k].cells
            codes, roles = heading_languages(cells, reading.wanted), set(map(role, cells))
            has_source = nearest_languages(source, codes) or "source" in roles
            if has_source and not nearest_languages(target, codes) and "target" not in roles:
                column = free_column(max(filled_columns([rows[k]])), filled_columns(rows))
                self.changes[rows[k].line, column] = target
                self.lacked_target = True
                header = Row(rows[k].line, [*map(rows[k].cell, range(column)), target])
                return [*rows[:k], header, *rows[k + 1 :]]
        return rows
