"""The table of formats. Recognition, help texts, messages and the workbench are made from it."""

import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.formats.bitext import Bitext
from ebmt_prolog.formats.conllu import read_conllu
from ebmt_prolog.formats.document import Document
from ebmt_prolog.formats.encoding import preview, split_lines
from ebmt_prolog.formats.file_names import suffix
from ebmt_prolog.formats.gettext.fill import PoDocument
from ebmt_prolog.formats.gettext.mo import is_mo, read_mo
from ebmt_prolog.formats.gettext.po import is_po, read_po
from ebmt_prolog.formats.keyed.catalog import Catalog
from ebmt_prolog.formats.keyed.fill import KeyedDocument
from ebmt_prolog.formats.keyed.places import is_plays
from ebmt_prolog.formats.keyed.syntaxes.android import AndroidCatalog
from ebmt_prolog.formats.keyed.syntaxes.fluent import FluentCatalog
from ebmt_prolog.formats.keyed.syntaxes.javascript import Json5Catalog, ModuleCatalog
from ebmt_prolog.formats.keyed.syntaxes.json import ArbCatalog, JsonCatalog
from ebmt_prolog.formats.keyed.syntaxes.php import PhpCatalog
from ebmt_prolog.formats.keyed.syntaxes.play import PlayCatalog
from ebmt_prolog.formats.keyed.syntaxes.properties import PropertiesCatalog
from ebmt_prolog.formats.keyed.syntaxes.qt import QtCatalog
from ebmt_prolog.formats.keyed.syntaxes.resx import ResxCatalog
from ebmt_prolog.formats.keyed.syntaxes.strings import StringsCatalog
from ebmt_prolog.formats.keyed.syntaxes.stringsdict import StringsdictCatalog
from ebmt_prolog.formats.keyed.syntaxes.toml import TomlCatalog
from ebmt_prolog.formats.keyed.syntaxes.xcstrings import XcstringsCatalog
from ebmt_prolog.formats.keyed.syntaxes.yaml import YamlCatalog
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.formats.plain_text import TextDocument, read_lines
from ebmt_prolog.formats.prose.files import MARKDOWN_SUFFIXES
from ebmt_prolog.formats.prose.fill import MarkdownDocument, ProseDocument
from ebmt_prolog.formats.tables.delimited import read_delimited
from ebmt_prolog.formats.tables.fill import DelimitedDocument, WorkbookDocument
from ebmt_prolog.formats.tables.xlsx import is_xlsx, read_xlsx
from ebmt_prolog.formats.tmx import read_tmx
from ebmt_prolog.formats.xliff.fill import XliffDocument
from ebmt_prolog.formats.xliff.read import read_xliff
from ebmt_prolog.formats.xml import root_name
from ebmt_prolog.support.files.reading import read_chunks
from ebmt_prolog.text.language_codes import Sides


class Format(NamedTuple):
    names: tuple[str, ...]
    """What users call it."""
    suffixes: tuple[str, ...]
    read: Callable[[Path, ReadContext], Iterator[Bitext]] | None = None
    """The examples of a file that holds both languages."""
    read_pair: Callable[[Path, Path, Sides, ReadContext], Bitext] | None = None
    """The examples of two files that hold one language each."""
    is_content: Callable[[bytes], bool] | None = None
    """Recognises a file by its first bytes, whatever its name."""
    document: type[Document] | None = None
    """How it is filled, if it can be."""
    in_workbench: bool = False
    """Whether the workbench reviews it. It must need no reading options."""
    catalog: type[Catalog] | None = None
    """The syntax of a format that is paired by key."""
    also_for_settings: bool = False
    """Whether programs keep their configuration in it too."""
    is_named: Callable[[Path], bool] | None = None
    """Recognises a file whose name has no suffix of its own."""

    @property
    def is_monolingual(self) -> bool:
        """Whether each file holds one language."""
        return not (self.read or (self.catalog and self.catalog.is_bilingual))


def _has_root(name: str) -> Callable[[bytes], bool]:
    return lambda head: root_name(head) == name


def _keyed(
    name: str,
    suffixes: tuple[str, ...],
    catalog: type[Catalog],
    is_content: Callable[[bytes], bool] | None = None,
    also_for_settings: bool = False,
) -> Format:
    document = KeyedDocument.of(catalog)
    row = Format((name,), suffixes, is_content=is_content, document=document, catalog=catalog)
    return row._replace(in_workbench=True, also_for_settings=also_for_settings)


TMX = Format(("TMX",), (".tmx",), read=read_tmx, is_content=_has_root("tmx"))
PO = Format(
    ("PO", "POT"),
    (".po", ".pot"),
    read=read_po,
    is_content=is_po,
    document=PoDocument,
    in_workbench=True,
)
MO = Format(("MO",), (".mo", ".gmo"), read=read_mo, is_content=is_mo)
XLIFF = Format(
    ("XLIFF",),
    (".xlf", ".xliff", ".sdlxliff", ".mqxliff", ".mxliff"),
    read=read_xliff,
    is_content=_has_root("xliff"),
    document=XliffDocument,
    in_workbench=True,
)
TABLE = Format(
    ("CSV", "TSV"), (".csv", ".tsv", ".tab"), read=read_delimited, document=DelimitedDocument
)
XLSX = Format(
    ("xlsx",), (".xlsx", ".xlsm"), read=read_xlsx, is_content=is_xlsx, document=WorkbookDocument
)
TEXT = Format(("text",), (), read_pair=read_lines, document=TextDocument)
MARKDOWN = Format(("Markdown",), MARKDOWN_SUFFIXES, document=MarkdownDocument, in_workbench=True)
PROSE = Format(("text",), (), document=ProseDocument)
"""What `TEXT` is taken for with --documents."""
CONLLU = Format(("CoNLL-U",), (".conllu",), read_pair=read_conllu)

QT = _keyed("Qt .ts", (".ts",), QtCatalog, _has_root("TS"))
MODULE = _keyed(
    "JavaScript",
    (".js", ".mjs", ".cjs", ".jsx", ".ts", ".mts", ".tsx"),
    ModuleCatalog,
    also_for_settings=True,
)._replace(names=("JavaScript", "TypeScript"))
KEYED = (
    _keyed("Android XML", (".xml",), AndroidCatalog, _has_root("resources")),
    _keyed("JSON", (".json", ".jsonc"), JsonCatalog, also_for_settings=True),
    _keyed("ARB", (".arb",), ArbCatalog),
    _keyed(".strings", (".strings",), StringsCatalog),
    _keyed(".stringsdict", (".stringsdict",), StringsdictCatalog),
    _keyed(".xcstrings", (".xcstrings",), XcstringsCatalog),
    _keyed(".properties", (".properties",), PropertiesCatalog, also_for_settings=True),
    _keyed("YAML", (".yml", ".yaml"), YamlCatalog, also_for_settings=True),
    _keyed("Fluent", (".ftl",), FluentCatalog),
    QT,
    _keyed(".resx", (".resx", ".resw"), ResxCatalog),
    _keyed("PHP", (".php",), PhpCatalog, also_for_settings=True),
    MODULE,
    _keyed("JSON5", (".json5",), Json5Catalog, also_for_settings=True),
    _keyed("TOML", (".toml",), TomlCatalog, also_for_settings=True),
    _keyed("Play messages", (), PlayCatalog)._replace(is_named=is_plays),
)

FORMATS = (TMX, PO, MO, XLIFF, *KEYED, TABLE, XLSX, MARKDOWN, TEXT, CONLLU)
FILLED = tuple(row for row in FORMATS if row.document)
SERVED = tuple(row for row in FILLED if row.in_workbench)

_ZIP = b"PK\x03\x04"
_FOREIGN = (_ZIP, b"\xd0\xcf\x11\xe0", b"%PDF-", b"BZh9", b"\xfd7zXZ", b"SQLite format")
_SNIFFED_BYTES = 1 << 16
_UNSUPPORTED = {
    "INI": (".ini",),
    "Lua tables": (".lua",),
    "DTD entities": (".dtd",),
    "WiX strings": (".wxl",),
    "XAML dictionaries": (".xaml", ".axaml"),
    "XML other than Android's, Qt's and XLIFF": (".xml",),
    "property lists": (".plist",),
    "Minecraft's language files": (".lang",),
    "CSV with one language a file": (".csv",),
}
UNSUPPORTED = {suffix: name for name, suffixes in _UNSUPPORTED.items() for suffix in suffixes}
"""Other formats that apps keep their translations in."""
_UNREAD = re.compile(r"\.(?:cfg|jsonl|vue|py|rb|rc|x?html?|svg|xib|storyboard|srt|vtt|tex|rtf)")
"""Like those, these are no plain text: as lines, their keys and syntax would be translated."""
LANGUAGE_SUFFIXES = (".arb", ".ts")
"""Arabic and Tsonga: `train.arb` is plain text."""
_STRUCTURE = re.compile(r"\s*(?:[{<]|/[/*]|\Z)")
_TYPESCRIPT = re.compile(
    r"(?m)\A\s*(?:/[/*]|\Z)|^(?:(?:import|export|const|declare|interface) |module\.exports)"
)


def listed(formats: Iterable[Format], conjunction: str) -> str:
    """As in "PO, POT or XLIFF"."""
    *others, last = (name for row in formats for name in row.names)
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def with_suffix(path: Path) -> list[Format]:
    """The formats that the name allows. Only `.ts` has two."""
    own = suffix(path)
    rows = [row for row in FORMATS if own in row.suffixes]
    return rows or [row for row in FORMATS if row.is_named and row.is_named(path)]


def by_suffix(path: Path) -> Format | None:
    return next(iter(with_suffix(path)), None)


def recognise(path: Path) -> Format | None:
    """Content outranks the name. What neither shows is plain text, unless it is surely not."""
    named = by_suffix(path)
    if path.exists() and not path.is_file():
        return named or TEXT  # A pipe can be read only once.
    if named is MARKDOWN:  # It may begin by quoting any other format.
        return named
    head = next(read_chunks(path), b"")[:_SNIFFED_BYTES]
    for row in (MO, XLSX, *FORMATS):  # The binary ones first, as they need no decoding.
        if row.is_content and row.is_content(head):
            return row
    if head.startswith(_FOREIGN):
        return named if named is XLSX and head.startswith(_ZIP) else None
    text = preview(head)
    if _UNREAD.fullmatch(suffix(path)) or (suffix(path) in UNSUPPORTED and not named):
        return None
    if named is QT and _TYPESCRIPT.search(text):
        return MODULE
    if suffix(path) in LANGUAGE_SUFFIXES and not _STRUCTURE.match(text):
        return TEXT
    return named or (None if text.lstrip().startswith("<?xml") else TEXT)


def kind_of(path: Path) -> str:
    """For a message about a file that cannot be used: "is a .html file, which"."""
    return f"is a {suffix(path)} file, which" if suffix(path) else "is a file that"


def has_columns(path: Path) -> bool:
    """Whether most lines of a text file are divided by tabs."""
    head = preview(next(read_chunks(path), b""))
    lines = [line for line in split_lines(head) if line.strip()]
    return 2 * sum("\t" in line.lstrip() for line in lines) > len(lines)
