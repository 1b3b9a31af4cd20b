"""Plain text, one segment a line: read as two aligned files, and filled one side at a time."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from ebmt_prolog.formats.bitext import Bitext, Located
from ebmt_prolog.formats.document import SIGNATURE, Document, Draft, Gap
from ebmt_prolog.formats.encoding import decode, read_text, split_lines
from ebmt_prolog.formats.file_names import bare
from ebmt_prolog.formats.options import ReadContext, ReadOptions
from ebmt_prolog.formats.tables.delimited import format_rows, parse_delimited
from ebmt_prolog.formats.tables.layout import as_text, as_typed
from ebmt_prolog.formats.tables.review_cell import ReviewCell, is_ours, review_note
from ebmt_prolog.formats.tables.review_columns import is_draft
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.files.reading import read_bytes
from ebmt_prolog.support.result import Request
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.language_codes import Sides


def read_lines(first: Path, second: Path, languages: Sides, reading: ReadContext) -> Bitext:
    def examples() -> Iterator[Located]:
        sources = _lines(first, languages[0] or reading.wanted[0], reading)
        targets = _lines(second, languages[1] or reading.wanted[1], reading)
        shared = min(len(sources), len(targets))
        if any(sources[shared:]) or any(targets[shared:]):
            raise CorpusError(
                f"unequal line counts: {first} has {len(sources)} lines and {second} has "
                f"{len(targets)}, so they cannot be paired line by line. If they are prose in "
                "paragraphs, give --documents",
                first if len(sources) > shared else second,
                shared + 1,
            )
        # Either file may be the one that was filled.
        drafted = _flagged_lines(first, sources, targets, reading)
        drafted |= _flagged_lines(second, targets, sources, reading)
        reading.skipped["awaiting review"] += len(drafted)
        pairs = enumerate(map(Example, sources, targets), 1)
        yield from (Located(e, second, f"line {n}") for n, e in pairs if n not in drafted)

    return Bitext(first, languages, examples())


def _flagged_lines(
    path: Path, lines: list[str], partners: list[str], reading: ReadContext
) -> set[int]:
    """The numbers of the lines of `path` that the review table beside it still flags."""
    tables = (review_path(path), review_path(bare(path)))
    if (table := next(filter(Path.is_file, tables), None)) is None:
        return set()
    # A spreadsheet may have saved it with another delimiter or encoding.
    own = ReadContext(reading.wanted, ReadOptions(encoding=reading.options.encoding))
    sources, drafts, accepted = set(), set(), set()
    for row in parse_delimited(table, read_bytes(table), own).rows:
        number, source, draft = (_unguarded(row.cell(k)) for k in range(3))
        reviews = [ReviewCell.parse(cell) for cell in row.cells if is_ours(cell)]
        if any(review.note and not review.is_suggestion for review in reviews):
            sources.add(source)
            drafts.add(draft)
        else:
            accepted.add((number, source))
    # Lines are known by their text too, since either file may have gained or lost some.
    numbers = set()
    for n, (partner, line) in enumerate(zip(partners, lines, strict=False), 1):
        is_flagged = _unguarded(partner) in sources or _unguarded(line) in drafts
        if line and is_flagged and (str(n), _unguarded(partner)) not in accepted:
            numbers.add(n)
    if numbers:
        reading.progress.note(
            f"{path}: left out {len(numbers):,} of its lines, which {table.name} flags. To accept "
            "one, clear its review cell; to accept all, delete that table."
        )
    return numbers


def _unguarded(text: str) -> str:
    """Without the apostrophe that guards a formula, which a spreadsheet may keep or drop."""
    return text.strip().lstrip("'").strip()


def _lines(path: Path, language: str | None, reading: ReadContext) -> list[str]:
    return [line.strip() for line in split_lines(read_text(path, reading, language))]


class TextDocument(Document):
    needs_review_table = True

    def _load(self) -> None:
        text, _ = decode(self.data, self.path, self.reading, self.reading.wanted[:1])
        self._newline = "\r\n" if "\r\n" in text else "\n"
        self._lines = split_lines(text)
        self.sources = [line for line in self._lines if line.strip()]

    def holds_work(self) -> bool:
        """Only the review table can tell our drafts from a person's lines."""
        table = review_path(self.path)
        drafts = unedited_drafts(table.read_bytes()) if table.is_file() else None
        lines = {number: line for number, line in enumerate(self._lines, 1) if line.strip()}
        return bool(lines) and {n: line.strip() for n, line in lines.items()} != drafts

    def gaps(self, languages: tuple[str, str]) -> list[Gap]:
        self._languages = languages
        if sum(map(_is_wrapped, self._lines, self._lines[1:])) >= max(len(self.sources) // 4, 1):
            self.reading.progress.note(
                f"{self.path}: each line is translated by itself. If it is prose in paragraphs, "
                "give --documents."
            )
        return [Gap((Request(line),)) for line in self.sources]

    def render(self, drafts: Iterable[Draft | None]) -> bytes:
        texts = (self._text(draft) for draft in drafts)
        lines = (next(texts) if line.strip() else line for line in self._lines)
        return "".join(line + self._newline for line in lines).encode()

    def review_table(self, drafts: Iterable[Draft | None]) -> bytes:
        rows = [["line", *self._languages, SIGNATURE]]
        numbers = (number for number, line in enumerate(self._lines, 1) if line.strip())
        for number, line, draft in zip(numbers, self.sources, drafts, strict=True):
            note = review_note(line, draft, suggest=self.options.comment_only) if draft else ""
            rows.append([str(number), as_text(line), as_text(self._text(draft)), note])
        return format_rows(rows, ",", True, self._newline).encode("utf-8-sig")

    def _text(self, draft: Draft | None) -> str:
        if draft is None or self.options.comment_only:
            return ""
        return re.sub(r"\r?\n", " ", draft.texts[0])


def _is_wrapped(line: str, following: str) -> bool:
    return line[-1:].isalpha() and line != line.lower() and following[:1].islower()


def review_path(output: Path) -> Path:
    return output.with_name(output.name + ".review.csv")


def unedited_drafts(review_table: bytes) -> dict[int, str] | None:
    """The drafts by line number. None if a person has accepted, changed or added anything."""
    drafts = {}
    try:
        header, *rows = csv.reader(io.StringIO(review_table.decode("utf-8-sig"), newline=""))
        for number, source, target, cell in rows:
            review = ReviewCell.parse(cell)
            is_changed = "| draft " in cell and not is_draft(review, source, target)
            if is_changed or review.remarks or review.is_edited or (target and not review.note):
                return None
            drafts[int(number)] = as_typed(target).strip()
    except (ValueError, csv.Error):
        return None
    return {n: text for n, text in drafts.items() if text} if header[-1:] == [SIGNATURE] else None
