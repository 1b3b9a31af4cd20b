"""Filling CSV, TSV and plain text, and what they share with workbooks."""

import csv
import io
import re
from collections.abc import Container, Iterable, Sequence
from pathlib import Path

from ebmt_prolog.files.encoding import decode, read_bytes, split_lines
from ebmt_prolog.files.options import ReadContext
from ebmt_prolog.formats.document import SIGNATURE, Document, Draft, FillOptions, Gap
from ebmt_prolog.formats.tables.delimited import check_widths, parse_delimited
from ebmt_prolog.formats.tables.layout import (
    DRAFT,
    Row,
    as_text,
    as_typed,
    find_header,
    find_layout,
    heading_languages,
    role,
)
from ebmt_prolog.result import Request
from ebmt_prolog.text.language_codes import nearest_languages

_REVIEW = DRAFT.removesuffix("confidence")


class Grid:
    """The gaps of one table, and the cells that change when they are filled."""

    def __init__(
        self, path: Path, rows: list[Row], reading: ReadContext, style: FillOptions
    ) -> None:
        self._style = style
        self.changes: dict[tuple[int, int], str] = {}
        """New text by line and column."""
        self._width = max((len(row.cells) for row in rows), default=0)
        rows = self._with_target_heading(rows, reading)
        self.layout = layout = find_layout(path, rows, reading)
        self._header = rows[layout.start - 1] if layout.start else None
        body = [row for row in rows[layout.start :] if row.cell(layout.source).strip()]
        self.sources = [row.cell(layout.source) for row in body]
        # A reviewer may have corrected a draft and left its note, so no text is ever replaced.
        self._open = [row for row in body if not row.cell(layout.target).strip()]

    @property
    def gaps(self) -> list[Gap]:
        source, context = self.layout.source, self.layout.context
        return [
            Gap((Request(as_typed(row.cell(source)), row.cell(context).strip()),))
            for row in self._open
        ]

    def close(self, lines: Container[int]) -> None:
        """Count these lines as finished."""
        self._open = [row for row in self._open if row.line not in lines]

    def fill(self, drafts: Iterable[Draft | None]) -> None:
        """Take one of `drafts` for each gap."""
        layout, suggest = self.layout, self._style.comment_only
        review = max(self._width, layout.target + 1) if layout.review is None else layout.review
        for row, draft in zip(self._open, drafts, strict=False):
            if draft is None:
                continue
            comments = draft.comments(suggest)
            if not suggest:
                self.changes[row.line, layout.target] = draft.texts[0]
            self.changes[row.line, review] = _REVIEW + " | ".join(comments)
            if self._header and layout.review is None:
                self.changes[self._header.line, review] = SIGNATURE

    def _with_target_heading(self, rows: list[Row], reading: ReadContext) -> list[Row]:
        """The rows, with a new column if the header has the source language but not the target."""
        source, target = reading.wanted
        if not source or not target or reading.options.columns or reading.options.header is False:
            return rows
        start = find_header(rows, reading) or find_header(
            rows, ReadContext(options=reading.options)
        )
        for k in [start - 1] if start else range(min(len(rows), 1)):
            cells = rows[k].cells
            codes, roles = heading_languages(cells, reading.wanted), set(map(role, cells))
            has_source = nearest_languages(source, codes) or "source" in roles
            if has_source and not nearest_languages(target, codes) and "target" not in roles:
                self.changes[rows[k].line, self._width] = target
                header = Row(rows[k].line, [*map(rows[k].cell, range(self._width)), target])
                self._width += 1
                return [*rows[:k], header, *rows[k + 1 :]]
        return rows


class DelimitedDocument(Document):
    def _load(self) -> None:
        self._table = parse_delimited(self.path, self.reading)
        self._grid = Grid(self.path, self._table.rows, self.reading, self.style)
        check_widths(self.path, self._table, self._grid.layout, self.reading)
        self.languages, self.sources = self._grid.layout.languages, self._grid.sources

    def gaps(self, languages: tuple[str, str]) -> list[Gap]:
        self.untouched = len(self.sources) - len(self._grid.gaps)
        return self._grid.gaps

    def render(self, drafts: Iterable[Draft | None]) -> bytes:
        table = self._table
        self._grid.fill(drafts)
        changes = self._grid.changes
        width = max((column + 1 for _, column in changes), default=0)
        rows = [
            [
                as_text(changes[row.line, k]) if (row.line, k) in changes else row.cell(k)
                for k in range(max(len(row.cells), width if row.cells not in ([], [""]) else 0))
            ]
            for row in table.rows
        ]
        text = table.hint + format_rows(rows, table.delimiter, table.quoting, table.newline)
        try:
            return ("\ufeff" * table.encoding.marked + text).encode(table.encoding.name)
        except UnicodeEncodeError:
            self.reading.progress.note(
                f"{self.path}: {table.encoding.name} cannot hold the drafts; wrote UTF-8."
            )
            return text.encode("utf-8-sig")


class TextDocument(Document):
    """One segment a line. Such a file has no place for a flag, so a review table goes with it."""

    def _load(self) -> None:
        text, _ = decode(
            read_bytes(self.path),
            self.path,
            encoding=self.reading.options.encoding,
            languages=self.reading.wanted[:1],
            progress=self.reading.progress,
        )
        self._newline = "\r\n" if "\r\n" in text else "\n"
        self._lines = split_lines(text)
        self.sources = [line for line in self._lines if line.strip()]

    def gaps(self, languages: tuple[str, str]) -> list[Gap]:
        self._languages = languages
        return [Gap((Request(line),)) for line in self.sources]

    def render(self, drafts: Iterable[Draft | None]) -> bytes:
        texts = (self._text(draft) for draft in drafts)
        lines = (next(texts) if line.strip() else line for line in self._lines)
        return "".join(line + self._newline for line in lines).encode()

    def review_table(self, drafts: Iterable[Draft | None]) -> bytes:
        rows = [["line", *self._languages, SIGNATURE]]
        numbers = (number for number, line in enumerate(self._lines, 1) if line.strip())
        for number, line, draft in zip(numbers, self.sources, drafts, strict=True):
            note = _REVIEW + " | ".join(draft.comments(self.style.comment_only)) if draft else ""
            rows.append([str(number), as_text(line), as_text(self._text(draft)), note])
        return format_rows(rows, ",", True, self._newline).encode("utf-8-sig")

    def _text(self, draft: Draft | None) -> str:
        if draft is None or self.style.comment_only:
            return ""
        return re.sub(r"\r?\n", " ", draft.texts[0])


def format_rows(rows: Iterable[Sequence[str]], delimiter: str, quoting: bool, newline: str) -> str:
    if not quoting:
        breaks = re.compile(f"[{re.escape(delimiter)}\n]")
        return "".join(
            delimiter.join(breaks.sub(" ", cell) for cell in row) + newline for row in rows
        )
    lines = []
    for row in rows:
        # With CRLF as its terminator, the writer quotes a cell for either character.
        csv.writer(line := io.StringIO(), delimiter=delimiter).writerow(row)
        lines.append(line.getvalue().removesuffix("\r\n") + newline)
    return "".join(lines)
