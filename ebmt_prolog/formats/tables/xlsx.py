"""Excel workbooks."""

import datetime
import io
import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ebmt_prolog.formats.bitext import Bitext
from ebmt_prolog.formats.encoding import preview, with_whole_characters
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.formats.tables.examples import read_rows
from ebmt_prolog.formats.tables.layout import Row, find_header, find_layout
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.files.reading import check_size, read_bytes

# openpyxl lets through whatever a damaged part makes its helpers raise.
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    LookupError,
    OSError,
    RuntimeError,
    SyntaxError,
    TypeError,
    ValueError,
)


def is_xlsx(head: bytes) -> bool:
    return head.startswith(b"PK\x03\x04") and b"xl/" in head[:4096]


def read_xlsx(path: Path, reading: ReadContext) -> Iterator[Bitext]:
    sheets = load_sheets(path, read_bytes(path), reading)
    for rows in choose_sheets(path, sheets, reading).values():
        yield from read_rows(path, rows, find_layout(path, rows, reading), reading)


def load_sheets(
    path: Path, data: bytes, reading: ReadContext, *, formulas: bool = False
) -> dict[str, list[Row]]:
    """The rows with text in the sheet that the user named, or else in each visible sheet.

    A formula's cell holds its last result, or with `formulas` the formula itself.
    """
    import openpyxl

    wanted, sheets = (reading.options.sheet or "").lower(), {}
    try:
        _check_archive(path, data)
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=not formulas)
            for sheet in book.worksheets:
                if sheet.title.lower() == wanted or (not wanted and sheet.sheet_state == "visible"):
                    sheets[sheet.title] = list(_rows(sheet))
    except _DAMAGE as error:
        raise CorpusError(f"is damaged or is not an xlsx workbook ({error})", path) from error
    if wanted and not sheets:
        names = ", ".join(book.sheetnames)
        raise CorpusError(f"has no sheet {reading.options.sheet!r}; it has: {names}", path)
    return {title: rows for title, rows in sheets.items() if rows}


def _rows(sheet: Any) -> Iterator[Row]:
    """Each row up to its last value. Formatted empty cells may stand 16,000 columns further on."""
    sheet.reset_dimensions()  # Many programs state them wrongly.
    for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
        filled = len(values) - values.count(None)
        cells = []
        for value in values:
            if not filled:
                break
            cells.append(_text(value))
            filled -= value is not None
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield Row(line, cells)


def choose_sheets(
    path: Path, sheets: dict[str, list[Row]], reading: ReadContext
) -> dict[str, list[Row]]:
    """The sheets that have a header, or else the first."""
    chosen = [title for title, rows in sheets.items() if find_header(rows, reading)]
    chosen = chosen or list(sheets)[:1]
    if others := [title for title in sheets if title not in chosen]:
        reading.progress.note(
            f"{path}: left out the sheets {', '.join(others)}, which have no header of languages. "
            "To use one, give --sheet."
        )
    return {title: sheets[title] for title in chosen}


def _check_archive(path: Path, data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile never gives more of a part than the size stated here.
        check_size(path, sum(part.file_size for part in archive.infolist()), len(data))
        for name in archive.namelist():
            with archive.open(name) as part:
                if name.endswith((".xml", ".rels")) and "<!DOCTYPE" in preview(part.read(1 << 16)):
                    raise CorpusError(f"its part {name} may define XML entities; refused", path)


def _text(value: object) -> str:
    if isinstance(value, str):
        text = re.sub("_x([0-9A-Fa-f]{4})_", lambda found: chr(int(found[1], 16)), value)
        return with_whole_characters(text).replace("\r\n", "\n")
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return "" if value is None else str(value)
