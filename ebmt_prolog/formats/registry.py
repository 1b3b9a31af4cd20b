"""The table of formats, and how a file is recognised as one of them."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path

from ebmt_prolog.files.encoding import preview, read_chunks, split_lines
from ebmt_prolog.files.options import ReadContext
from ebmt_prolog.formats.bitext import Bitext
from ebmt_prolog.formats.file_names import suffix
from ebmt_prolog.formats.gettext.mo import BYTE_ORDERS, read_mo
from ebmt_prolog.formats.gettext.po import read_po
from ebmt_prolog.formats.tables.delimited import read_delimited
from ebmt_prolog.formats.tables.xlsx import read_xlsx
from ebmt_prolog.formats.tmx import read_tmx
from ebmt_prolog.formats.xliff.read import read_xliff

READERS: dict[str, Callable[[Path, ReadContext], Iterator[Bitext]]] = {
    "MO": read_mo,
    "PO": read_po,
    "table": read_delimited,
    "TMX": read_tmx,
    "XLIFF": read_xliff,
    "xlsx": read_xlsx,
}
SUFFIXES = {
    **dict.fromkeys((".mo", ".gmo"), "MO"),
    **dict.fromkeys((".po", ".pot"), "PO"),
    **dict.fromkeys((".csv", ".tsv", ".tab"), "table"),
    **dict.fromkeys((".xlf", ".xliff", ".sdlxliff", ".mqxliff", ".mxliff"), "XLIFF"),
    **dict.fromkeys((".xlsx", ".xlsm"), "xlsx"),
    ".tmx": "TMX",
}
UNSUPPORTED = (
    "is in none of the formats that can be read: TMX, PO, MO, XLIFF, CSV, TSV, xlsx, text and "
    "CoNLL-U. Save or unpack it as one of them"
)

_FOREIGN = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF-", b"BZh9", b"\xfd7zXZ", b"SQLite format")
_ROOT = re.compile(
    r"(?>(?:\s+|<\?.*?\?>|<!--.*?-->)*)<(?:!DOCTYPE\s+)?(?:\w+:)?(tmx|xliff)\b", re.DOTALL
)
_PO_START = re.compile(r'(?>(?:\s+|#[^\r\n]*)*)(?:msgid|msgctxt)\s*"')


def recognise(path: Path) -> str | None:
    """A key of READERS, `text` for plain text or CoNLL-U, or None. Content outranks the name."""
    by_name = SUFFIXES.get(suffix(path))
    if path.exists() and not path.is_file():
        return by_name or "text"  # A pipe can be read only once.
    head = next(read_chunks(path), b"")
    if head[:4] in BYTE_ORDERS:
        return "MO"
    if head.startswith(_FOREIGN):
        is_workbook = head.startswith(b"PK") and (by_name == "xlsx" or b"xl/" in head[:4096])
        return "xlsx" if is_workbook else None
    text = preview(head[: 1 << 16])
    if root := _ROOT.match(text):
        return root[1].upper()
    if _PO_START.match(text):
        return "PO"
    return by_name or (None if text.lstrip().startswith("<?xml") else "text")


def has_columns(path: Path) -> bool:
    """Whether most lines of a text file are divided by tabs."""
    head = preview(next(read_chunks(path), b""))
    lines = [line for line in split_lines(head) if line.strip()]
    return 2 * sum("\t" in line.lstrip() for line in lines) > len(lines)
