"""The gaps of one table, and the cells that change when they are filled."""

from collections.abc import Iterable
from itertools import count
from pathlib import Path
from typing import TypeAlias

from ebmt_prolog.files.options import ReadContext
from ebmt_prolog.formats.document import SIGNATURE, Draft, FillOptions, Gap, draft_mark
from ebmt_prolog.formats.tables.error_values import is_error
from ebmt_prolog.formats.tables.layout import (
    DRAFT,
    KEY,
    Row,
    as_typed,
    find_header,
    find_layout,
    heading_languages,
    role,
)
from ebmt_prolog.result import Request
from ebmt_prolog.text.language_codes import Sides, nearest_languages

Changes: TypeAlias = dict[tuple[int, int], str]
"""New text by line and column."""

OBSOLETE = "obsolete: no longer in the input"
"""The review cell of a row that is kept only for the work in it."""


def review_note(source: str, draft: Draft, *, suggest: bool) -> str:
    marks = [] if suggest else [draft_mark(source, draft.texts[0])]
    return DRAFT.removesuffix("confidence") + " | ".join([*draft.comments(suggest), *marks])


class Grid:
    def __init__(
        self, path: Path, rows: list[Row], reading: ReadContext, options: FillOptions
    ) -> None:
        self._options = options
        self.changes: Changes = {}
        self._used = {k for row in rows for k, cell in enumerate(row.cells) if cell.strip()}
        self.lacked_target = False
        """Whether the target's column had to be added."""
        self.rows = self._with_target_heading(rows, reading)
        self.layout = layout = find_layout(path, self.rows, reading)
        self._used |= {layout.source, layout.target}
        self.header = self.rows[layout.start - 1] if layout.start else None
        self.body = [row for row in self.rows[layout.start :] if self.source(row).strip()]
        self.open = [row for row in self.body if self._is_open(row)]
        self._review = layout.review

    @property
    def languages(self) -> tuple[Sides, Sides]:
        """Those that the header states, and those that only the file's name suggests."""
        found, unknown = self.layout.languages, (None, None)
        return (unknown, found) if self.layout.from_name else (found, unknown)

    def source(self, row: Row) -> str:
        return as_typed(row.cell(self.layout.source))

    def translation(self, row: Row) -> str:
        """The target, unless it is still the draft that we wrote."""
        target, review = row.cell(self.layout.target), row.cell(self.layout.review)
        marks = (draft_mark(self.source(row), text) for text in (target, as_typed(target)))
        is_draft = review.startswith(DRAFT) and any(mark in review for mark in marks)
        return "" if is_draft else target.strip()

    def holds_work(self, row: Row) -> bool:
        """Whether a row has a translation, or other words that a person may have added."""
        layout = self.layout
        ours = {layout.source, layout.target, layout.context}
        if row.cell(layout.review).startswith((DRAFT, OBSOLETE)):
            ours.add(layout.review)
        others = (cell.strip() for k, cell in enumerate(row.cells) if k not in ours)
        return bool(self.translation(row)) or not all(map(KEY.fullmatch, others))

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
            self.set_review(row.line, review_note(self.source(row), draft, suggest=suggest))

    def set_review(self, line: int, text: str) -> None:
        if self._review is None:
            self._review = self.add_column(SIGNATURE)
        self.changes[line, self._review] = text

    @property
    def review_column(self) -> int:
        """Where the notes are, or will be."""
        return self._free_column(self.header) if self._review is None else self._review

    def add_column(self, heading: str) -> int:
        column = self._free_column(self.header)
        self._used.add(column)
        if self.header:
            self.changes[self.header.line, column] = heading
        return column

    def _free_column(self, header: Row | None) -> int:
        """The first empty one to the right of the table. A stray cell further out is no part."""
        headed = [k for k, cell in enumerate(header.cells) if cell.strip()] if header else []
        last = max(headed) if headed else max(self.layout.source, self.layout.target)
        return next(k for k in count(last + 1) if k not in self._used)

    def _is_open(self, row: Row) -> bool:
        if is_error(self.source(row)) or row.cell(self.layout.review) == OBSOLETE:
            return False
        is_empty = not row.cell(self.layout.target).strip()
        return is_empty or (self._options.renews_drafts and not self.translation(row))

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
                column = self._free_column(rows[k])
                self.changes[rows[k].line, column] = target
                self.lacked_target = True
                header = Row(rows[k].line, [*map(rows[k].cell, range(column)), target])
                return [*rows[:k], header, *rows[k + 1 :]]
        return rows
