"""PO and POT files. Entries remember their lines, so that the others can be left as they are."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.files.encoding import Encoding, decode, preview, read_bytes, split_lines
from ebmt_prolog.files.options import ReadContext
from ebmt_prolog.formats.bitext import Bitext
from ebmt_prolog.formats.file_names import catalog_language
from ebmt_prolog.formats.gettext.catalog import (
    Message,
    charset,
    header_languages,
    parse_header,
    read_catalog,
)
from ebmt_prolog.support.errors import CorpusError

_LINE = re.compile(
    r'(msgctxt|msgid_plural|msgid|msgstr(?:\s*\[\s*\d+\s*\])?)?\s*((?:"(?:[^"\\]|\\.)*+"\s*)*+)'
)
_STRING = re.compile(r'"((?:[^"\\]|\\.)*+)"')
_ESCAPE = re.compile(r"((?:\\[0-3]?[0-7]{1,2}|\\x[0-9a-fA-F]{1,2})+)|\\(.)")
_LETTERS = dict(zip('ntrabfv"\\', '\n\t\r\a\b\f\v"\\', strict=True))
_ESCAPES = {ord(character): "\\" + letter for letter, character in _LETTERS.items()}


class Entry(NamedTuple):
    """A message and where it stands, as positions in the list of lines."""

    message: Message
    start: int
    """Its first comment, or its first keyword."""
    msgstr: int
    end: int


class PoFile(NamedTuple):
    data: bytes
    encoding: Encoding
    lines: list[str]
    header: dict[str, str]


def read_po(path: Path, reading: ReadContext) -> Iterator[Bitext]:
    file = load_po(path, reading)
    messages = (entry.message for entry in parse_entries(path, file.lines, file.encoding.name))
    yield read_catalog(path, file.header, messages, reading)


def load_po(path: Path, reading: ReadContext) -> PoFile:
    data = read_bytes(path)
    glimpse = _header(path, split_lines(preview(data[: 1 << 18])), "utf-8", strict=False)
    language = header_languages(glimpse)[1] or catalog_language(path, reading.wanted)
    text, encoding = decode(
        data,
        path,
        encoding=reading.options.encoding,
        declared=charset(glimpse),
        languages=[language] if language else reading.wanted,
        progress=reading.progress,
    )
    lines = split_lines(text)
    return PoFile(data, encoding, lines, _header(path, lines, encoding.name, strict=True))


def _header(path: Path, lines: Sequence[str], encoding: str, *, strict: bool) -> dict[str, str]:
    try:
        entry = next(parse_entries(path, lines, encoding), None)
    except CorpusError:
        if strict:
            raise
        # Until it is decoded, a double-byte character can look like a backslash.
        return parse_header("\n".join(line.strip('"').removesuffix("\\n") for line in lines[:100]))
    return parse_header(entry.message.translations[0]) if entry and entry.message.is_header else {}


@dataclass
class _Partial:
    """An entry while its lines are read."""

    start: int
    msgstr: int | None = None
    end: int = 0
    flags: list[str] = field(default_factory=list)
    strings: dict[str, list[str]] = field(default_factory=dict)

    def expected(self) -> tuple[str, ...]:
        match next(reversed(self.strings), None):
            case None:
                return ("msgid", "msgctxt")
            case "msgctxt":
                return ("msgid",)
            case "msgid":
                return ("msgstr", "msgid_plural")
        return (f"msgstr[{sum(keyword.startswith('msgstr') for keyword in self.strings)}]",)

    def finish(self, path: Path) -> Entry:
        if self.msgstr is None:
            raise CorpusError(f"expected {self.expected()[0]} after this line", path, self.end)
        texts = {keyword: "".join(parts) for keyword, parts in self.strings.items()}
        message = Message(
            texts.get("msgctxt"),
            texts["msgid"],
            texts.get("msgid_plural"),
            [text for keyword, text in texts.items() if keyword.startswith("msgstr")],
            tuple(self.flags),
        )
        return Entry(message, self.start, self.msgstr, self.end)


def parse_entries(path: Path, lines: Sequence[str], encoding: str) -> Iterator[Entry]:
    """The entries that are not obsolete."""
    entry: _Partial | None = None
    for k, line in enumerate(line.strip() for line in lines):
        if not line:
            continue
        if entry and entry.msgstr is not None and line.startswith(("#", "msgid", "msgctxt")):
            yield entry.finish(path)
            entry = None
        entry = entry or _Partial(k)
        if line.startswith("#~") and not entry.strings:
            entry = None
        elif line.startswith(("#,", "#=")):
            entry.flags += filter(None, map(str.strip, line[2:].split(",")))
        elif not line.startswith("#"):
            _add_line(entry, line, path, k, encoding)
    if entry and entry.strings:
        yield entry.finish(path)


def _add_line(entry: _Partial, line: str, path: Path, k: int, encoding: str) -> None:
    found = _LINE.fullmatch(line)
    if not found:
        raise CorpusError("expected a keyword and a string in double quotes", path, k + 1)
    keyword = "".join((found[1] or "").split())
    if (keyword or not entry.strings) and (
        keyword not in entry.expected() or "msgstr" in entry.strings
    ):
        wanted = "msgid" if "msgstr" in entry.strings else entry.expected()[0]
        raise CorpusError(f"expected {wanted}, not {keyword or 'a string'}", path, k + 1)
    if keyword:
        entry.strings[keyword] = []
        if keyword.startswith("msgstr") and entry.msgstr is None:
            entry.msgstr = k
    strings = _STRING.findall(found[2])
    next(reversed(entry.strings.values())).extend(_unescape(text, encoding) for text in strings)
    entry.end = k + 1


def _unescape(text: str, encoding: str) -> str:
    def replace(found: re.Match[str]) -> str:
        if found[2]:
            return _LETTERS.get(found[2], found[0])
        numbers = found[1].split("\\")[1:]
        data = bytes(int(n[1:], 16) if n[0] == "x" else int(n, 8) for n in numbers)
        return data.decode("utf-8" if encoding.startswith("utf") else encoding, "replace")

    return _ESCAPE.sub(replace, text)


def format_string(keyword: str, text: str) -> list[str]:
    """The lines of one keyword and its string, broken after each line feed as gettext does."""
    parts = [f'"{part.translate(_ESCAPES)}"' for part in re.findall(r"[^\n]*\n|[^\n]+", text)]
    return [f"{keyword} {parts[0]}"] if len(parts) == 1 else [f'{keyword} ""', *parts]
