"""CSV and TSV."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.formats.bitext import Bitext
from ebmt_prolog.formats.encoding import Encoding, decode, preview, split_lines
from ebmt_prolog.formats.file_names import pair_in_name, suffix
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.formats.tables.examples import read_rows
from ebmt_prolog.formats.tables.layout import (
    Layout,
    Row,
    find_header,
    find_layout,
    heading_languages,
)
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.files.reading import MAX_BYTES, read_bytes
from ebmt_prolog.support.progress import Progress

DELIMITERS = {"\t": "tab", ",": "comma", ";": "semicolon"}
_SAMPLE = 1 << 16
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[,;\t]*\r?\n', re.IGNORECASE)
_QUOTED_CELL = re.compile(r'(?<![^\t\n])"(?>(?:[^"]++|""){1,1000})*"(?![^\t\r\n])')
_TSV_LINE = r"[^\n]+\n?|\n"
_CSV_LINE = r"[^\r\n]+(?:\r\n?|\n)?|\r\n?|\n"
_WITH_BLANK_LINES = r"(?:{})[\r\n]*"
"""A line and the blank ones after it, which then cost no time or memory each."""


class Delimited(NamedTuple):
    """A table, and how it was written."""

    rows: list[Row]
    delimiter: str
    quoting: bool
    encoding: Encoding
    newline: str
    hint: str
    """Excel's first line that names the delimiter, if there is one."""


def read_delimited(path: Path, reading: ReadContext) -> Iterator[Bitext]:
    table = parse_delimited(path, read_bytes(path), reading)
    layout = find_layout(path, table.rows, reading)
    check_widths(path, table, layout, reading)
    yield from read_rows(path, table.rows, layout, reading)


def parse_delimited(
    path: Path, data: bytes, reading: ReadContext, *, keeps_blank_lines: bool = False
) -> Delimited:
    options = reading.options
    languages = _languages(path, data, reading)
    text, encoding = decode(data, path, reading, languages, keeps_blank_lines=keeps_blank_lines)
    newline = "\r\n" if text.partition("\n")[0].endswith("\r") else "\n"
    text = text.removesuffix("\x1a") if "\n" in text else text.replace("\r", "\n")
    hint = _EXCEL_HINT.match(text)
    text = text[hint.end() :] if hint else text
    delimiter = options.delimiter or (hint[1] if hint else _guess_delimiter(path, text, reading))
    quoting = options.quoting
    if quoting is None:
        quoting = delimiter != "\t" or _is_quoted(path, text, reading)
    one = _CSV_LINE if quoting else _TSV_LINE
    lines = re.finditer(one if keeps_blank_lines else _WITH_BLANK_LINES.format(one), text)
    found = _rows(path, (line[0] for line in lines), delimiter, quoting, first=2 if hint else 1)
    rows = [row for row in found if keeps_blank_lines or "".join(row.cells).strip()]
    return Delimited(rows, delimiter, quoting, encoding, newline, hint[0] if hint else "")


def check_widths(path: Path, table: Delimited, layout: Layout, reading: ReadContext) -> None:
    """Refuse a row in which a stray delimiter has split some cell in two."""
    body = table.rows[layout.start :]
    widths = Counter(len(row.cells) for row in body if len(row.cells) > 1)
    if widths and not reading.options.columns:
        width = max(widths, key=lambda width: (widths[width], -width))
        width = max(width, len(layout.header.cells) if layout.header else 0)
        for row in body:
            if any(cell.strip() for cell in row.cells[width:]):
                name = DELIMITERS.get(table.delimiter, repr(table.delimiter))
                raise CorpusError(
                    f"has {len(row.cells)} cells where the table has {width}; if a {name} belongs "
                    "to the text, quote the cell (--quoting), or else give --columns",
                    path,
                    row.line,
                )


def _languages(path: Path, data: bytes, reading: ReadContext) -> Iterator[str | None]:
    """The languages that the table is likely to hold, for choosing a code page."""
    yield from reading.wanted
    yield from pair_in_name(path, reading.wanted)
    lines = split_lines(preview(data[:_SAMPLE]))
    rows = [Row(0, re.split("[\t,;]", line.replace('"', ""))) for line in lines]
    if not all(reading.wanted) and (start := find_header(rows, reading)):
        yield from heading_languages(rows[start - 1].cells, reading.wanted)


def _rows(
    path: Path, lines: Iterator[str], delimiter: str, quoting: bool, first: int
) -> Iterator[Row]:
    """Each of `lines` has its line ends. `first` is the number of the first."""
    line = following = first

    def counted() -> Iterator[str]:
        nonlocal following
        for content in chain([top] if top else [], lines):
            following += content.count("\n")
            yield content

    top = next(lines, "")
    csv.field_size_limit(MAX_BYTES)
    # The csv module wants a quote right at the delimiter; people leave a space there.
    spaced = re.search(f'{re.escape(delimiter)} +"', top) is not None
    records: Iterator[list[str]]
    if quoting:
        records = csv.reader(counted(), delimiter=delimiter, strict=True, skipinitialspace=spaced)
    else:  # Joining files with `cat` leaves their byte-order marks at the start of lines.
        records = (text.rstrip("\r\n").lstrip("\ufeff").split(delimiter) for text in counted())
    try:
        for cells in records:
            yield Row(line, [cell.replace("\r\n", "\n") for cell in cells])
            line = following = max(following, line + 1)  # A lone carriage return ends a row too.
    except csv.Error as error:
        raise CorpusError(
            f"a quoted cell is not closed properly ({error}); "
            "if quotes are part of the text, give --no-quoting",
            path,
            line,
        ) from error


def _guess_delimiter(path: Path, text: str, reading: ReadContext) -> str:
    usual = "," if suffix(path) == ".csv" else "\t"
    if usual == "\t" and 2 * text.count("\t") > len(re.findall(r"(?m)^.*\S", text)):
        return usual
    scores = {sign: _regularity(text[:_SAMPLE], sign, reading) for sign in DELIMITERS}
    best = [sign for sign, score in scores.items() if score == max(scores.values())]
    has_header, share, _ = scores[best[0]]
    if not has_header and (share <= 0.5 or (usual == "\t" and "\t" in text)):
        return usual
    if best == [",", ";"]:
        raise CorpusError("commas and semicolons both divide it evenly; give --delimiter", path)
    if best[0] != usual:
        reading.progress.note(
            f"{path}: took the {DELIMITERS[best[0]]} as the delimiter. "
            "If that is wrong, give --delimiter."
        )
    return best[0]


def _regularity(sample: str, delimiter: str, reading: ReadContext) -> tuple[bool, float, int]:
    """Whether the delimiter shows a header, the share of rows it divides alike, and its quotes."""
    csv.field_size_limit(MAX_BYTES)
    reader = csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter)
    rows = [Row(0, cells) for cells in islice(reader, 200) if cells]
    widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
    share = max(widths.values()) / len(rows) if widths else 0.0
    stray_quotes = sum(cell.count('"') for row in rows for cell in row.cells)
    return find_header(rows, reading) > 0, share, -stray_quotes


def _is_quoted(path: Path, text: str, reading: ReadContext) -> bool:
    """Whether a spreadsheet has quoted this TSV, which otherwise takes quotes as text."""
    cells = _QUOTED_CELL.findall(text)
    rest = _QUOTED_CELL.sub("", text)
    is_quoted = _mends_rows(text, cells)
    if not is_quoted and (not cells or '"' in rest):
        return False
    if is_quoted or not rest.strip() or any('""' in cell[1:-1] for cell in cells):
        reading.progress.note(f"{path}: took its cells as quoted. If not, give --no-quoting.")
        return True
    reading.progress.note(f"{path}: took quotes as text. If they enclose cells, give --quoting.")
    return False


def _mends_rows(text: str, quoted_cells: list[str]) -> bool:
    """Whether the rows are more even once the breaks and tabs within quotes are taken as text."""

    def uneven_rows(table: str) -> int:
        widths = Counter(line[0].count("\t") for line in re.finditer(r"(?m)^.*\S.*", table))
        usual = max((count for width, count in widths.items() if width), default=0)
        return widths.total() - usual

    has_breaks = any("\n" in cell or "\t" in cell for cell in quoted_cells)
    return has_breaks and uneven_rows(_QUOTED_CELL.sub("cell", text)) < uneven_rows(text)


def write_delimited(
    path: Path, table: Delimited, rows: Sequence[Sequence[str]], progress: Progress
) -> bytes:
    """These rows, saved as `table` was. UTF-8 takes the place of a code page that is too small."""
    has_breaks = any("\n" in cell or table.delimiter in cell for row in rows for cell in row)
    text = table.hint + format_rows(
        rows, table.delimiter, table.quoting or has_breaks, table.newline
    )
    try:
        return table.encoding.encode(text)
    except UnicodeEncodeError:
        progress.note(f"{path}: {table.encoding.name} cannot hold the new text; wrote UTF-8.")
        return text.encode("utf-8-sig")


def format_rows(rows: Iterable[Sequence[str]], delimiter: str, quoting: bool, newline: str) -> str:
    if not quoting:
        return "".join(delimiter.join(row) + newline for row in rows)
    lines = []
    for row in rows:
        # With CRLF as its terminator, the writer quotes a cell for either character.
        csv.writer(line := io.StringIO(), delimiter=delimiter).writerow(row)
        lines.append(line.getvalue().removesuffix("\r\n") + newline)
    return "".join(lines)
