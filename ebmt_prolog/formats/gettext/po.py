"""Parsing PO and POT files. Every line belongs to an entry, or to the file's end."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.formats.bitext import Bitext
from ebmt_prolog.formats.encoding import decode, preview, split_lines
from ebmt_prolog.formats.file_names import catalog_language
from ebmt_prolog.formats.gettext.catalog import (
    Message,
    charset,
    header_languages,
    parse_header,
    read_catalog,
)
from ebmt_prolog.formats.gettext.lines import STATEMENT, STRING, Line, made, read_lines, write_lines
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.files.reading import read_bytes
from ebmt_prolog.text.language_codes import Sides

_START = re.compile(r'(?>(?:\s+|#[^\r\n]*)*)(?:msgid|msgctxt|domain)\s*"')
_STRING = re.compile(STRING)
_ESCAPE = re.compile(r"((?:\\[0-3]?[0-7]{1,2}|\\x[0-9a-fA-F]{1,2})+)|\\(.)")
_LETTERS = dict(zip('ntrabfv"\\', '\n\t\r\a\b\f\v"\\', strict=True))
_ESCAPES = {ord(character): "\\" + letter for letter, character in _LETTERS.items()}


class Entry(NamedTuple):
    message: Message
    before: list[Line]
    """What stands between the entry and the one before it: blank lines, or a `domain`."""
    head: list[Line]
    """Its comments, context and msgids."""
    body: list[Line]
    """Its translations."""
    is_obsolete: bool = False

    @property
    def lines(self) -> list[Line]:
        return [*self.before, *self.head, *self.body]

    @property
    def is_header(self) -> bool:
        return self.message.is_header and not self.is_obsolete


class PoFile(NamedTuple):
    entries: list[Entry]
    ending: list[Line]
    header: dict[str, str]
    encoding: str
    """What it is written in again. gettext reads neither UTF-16 nor a byte-order mark."""
    newline: str

    def write(self, entries: Iterable[Entry]) -> bytes:
        lines = [line for entry in entries for line in entry.lines]
        return write_lines([*lines, *self.ending], self.encoding, self.newline)

    def can_hold(self, text: str) -> bool:
        return text.encode(self.encoding, "replace").decode(self.encoding) == text


def is_po(head: bytes) -> bool:
    return _START.match(preview(head)) is not None


def read_po(path: Path, reading: ReadContext) -> Iterator[Bitext]:
    file = parse_po(path, read_bytes(path), reading)
    current = (entry for entry in file.entries if not entry.is_obsolete)
    messages = [entry.message._replace(line=entry.body[0].number) for entry in current]
    yield read_catalog(path, file.header, messages, reading)


def po_languages(path: Path, reading: ReadContext) -> Sides:
    """The languages that `read_po` would give, from the header alone."""
    return read_catalog(path, _glimpse_header(path, read_bytes(path)), (), reading).languages


def parse_po(path: Path, data: bytes, reading: ReadContext) -> PoFile:
    glimpse = _glimpse_header(path, data)
    language = header_languages(glimpse)[1] or catalog_language(path, reading.wanted)
    languages = [language] if language else reading.wanted
    text, found = decode(data, path, reading, languages, charset(glimpse))
    encoding = found.name
    if encoding.startswith("utf"):
        data, encoding = text.encode(), "utf-8"
    parser = _Parser(path, encoding)
    entries = list(parser.entries(read_lines(text, data, encoding)))
    first_break = re.search(r"\r?\n", text) or re.search(r"\r", text)
    newline = first_break[0] if first_break else "\n"
    return PoFile(entries, parser.loose, _header(entries), encoding, newline)


def _glimpse_header(path: Path, data: bytes) -> dict[str, str]:
    """The header, read before the encoding that it names is known."""
    text = preview(data[: 1 << 18])
    try:
        return _header(_Parser(path, "utf-8").entries(read_lines(text, text.encode(), "utf-8")))
    except CorpusError:
        # Until it is decoded, a double-byte character can look like a backslash.
        lines = split_lines(text)[:100]
        return parse_header("\n".join(line.strip('"').removesuffix("\\n") for line in lines))


def _header(entries: Iterable[Entry]) -> dict[str, str]:
    found = next((entry for entry in entries if entry.is_header), None)
    return parse_header(found.message.translations[0]) if found else {}


def uncommented(text: str) -> str:
    """A line of an obsolete entry as it was before."""
    return re.sub(r"^\s*#~(\|)? ?", lambda found: "#| " if found[1] else "", text)


@dataclass
class _Partial:
    """An entry while its lines are read."""

    head: list[Line] = field(default_factory=list)
    body: list[Line] = field(default_factory=list)
    strings: dict[str, list[str]] = field(default_factory=dict)

    def expected(self) -> tuple[str, ...]:
        match next(reversed(self.strings), None):
            case None:
                return ("msgid", "msgctxt")
            case "msgctxt":
                return ("msgid",)
            case "msgid":
                return ("msgstr", "msgid_plural")
            case "msgstr":
                return ("msgid",)
        return (f"msgstr[{sum(keyword.startswith('msgstr') for keyword in self.strings)}]",)

    def message(self) -> Message:
        texts = {keyword: "".join(parts) for keyword, parts in self.strings.items()}
        comments = (line.text.strip() for line in self.head)
        flags = [flag for c in comments if c.startswith(("#,", "#=")) for flag in c[2:].split(",")]
        return Message(
            texts.get("msgctxt"),
            texts["msgid"],
            texts.get("msgid_plural"),
            [text for keyword, text in texts.items() if keyword.startswith("msgstr")],
            tuple(filter(None, map(str.strip, flags))),
        )


class _Parser:
    def __init__(self, path: Path, encoding: str) -> None:
        self._path, self._encoding = path, encoding
        self.loose: list[Line] = []
        """The lines since the last entry that belong to none."""
        self._entry = _Partial()
        self._blanks: list[Line] = []

    def entries(self, lines: Iterable[Line]) -> Iterator[Entry]:
        for is_obsolete, run in groupby(lines, lambda line: line.text.lstrip().startswith("#~")):
            if is_obsolete:
                yield from self._finish_if_whole()
                yield from self._obsolete(list(run))
            else:
                for line in run:
                    yield from self._take(line)
        if self._entry.strings:
            yield self._finish()
        self.loose += [*self._entry.head, *self._blanks]

    def _take(self, line: Line) -> Iterator[Entry]:
        text = line.text.strip()
        if not text:
            self._blanks.append(line)
            return
        if text.startswith(("#", "msgid", "msgctxt", "domain")):
            yield from self._finish_if_whole()
        entry = self._entry
        is_domain = text.startswith("domain") and not entry.strings and STATEMENT.fullmatch(text)
        if is_domain:
            self.loose += [*entry.head, *self._blanks, line]
            entry.head = []
        else:
            (entry.body or entry.head or self.loose).extend(self._blanks)
            keyword = "" if text.startswith("#") else self._add_strings(text, line.number)
            (entry.body if entry.body or keyword.startswith("msgstr") else entry.head).append(line)
        self._blanks = []

    def _add_strings(self, text: str, number: int) -> str:
        """Returns the keyword that the line begins with, if any."""
        entry, found = self._entry, STATEMENT.fullmatch(text)
        if not found:
            raise CorpusError(
                "expected a keyword and a string in double quotes", self._path, number
            )
        keyword = "".join((found[1] or "").split())
        if (keyword or not entry.strings) and keyword not in entry.expected():
            cause = f"expected {entry.expected()[0]}, not {keyword or 'a string'}"
            raise CorpusError(cause, self._path, number)
        if keyword:
            entry.strings[keyword] = []
        strings = [_unescape(s[1:-1], self._encoding) for s in _STRING.findall(found[2])]
        next(reversed(entry.strings.values())).extend(strings)
        return keyword

    def _finish_if_whole(self) -> Iterator[Entry]:
        if self._entry.body:
            yield self._finish()

    def _finish(self) -> Entry:
        entry, before = self._entry, self.loose
        if not entry.body:
            cause = f"expected {entry.expected()[0]} after this line"
            raise CorpusError(cause, self._path, entry.head[-1].number)
        self._entry, self.loose = _Partial(), []
        return Entry(entry.message(), before, entry.head, entry.body)

    def _obsolete(self, run: Sequence[Line]) -> Iterator[Entry]:
        """Lines under `#~` that are not whole entries are mere comments."""
        if self._entry.strings:
            self._entry.head += [*self._blanks, *run]
            self._blanks = []
            return
        comments, blanks = self._entry.head, self._blanks
        lines = [*comments, *blanks, *run]
        self._entry, self._blanks = _Partial(), []
        parser = _Parser(self._path, self._encoding)
        numbered = (Line(uncommented(line.text), k) for k, line in enumerate(lines))
        try:
            entries = list(parser.entries(numbered))
        except CorpusError:
            self.loose += lines
            return
        for entry in entries:
            before, head, body = (
                [lines[line.number] for line in part]
                for part in (entry.before, entry.head, entry.body)
            )
            yield Entry(entry.message, [*self.loose, *before], head, body, is_obsolete=True)
            self.loose = []
        self.loose += [lines[line.number] for line in parser.loose]


def _unescape(text: str, encoding: str) -> str:
    def replace(found: re.Match[str]) -> str:
        if found[2]:
            return _LETTERS.get(found[2], found[0])
        numbers = found[1].split("\\")[1:]
        data = bytes(int(n[1:], 16) if n[0] == "x" else int(n, 8) for n in numbers)
        return data.decode(encoding, "replace")

    return _ESCAPE.sub(replace, text) if "\\" in text else text


def format_string(keyword: str, text: str) -> list[Line]:
    """The lines of one keyword and its string, broken after each line feed as gettext does."""
    parts = [f'"{part.translate(_ESCAPES)}"' for part in re.findall(r"[^\n]*\n|[^\n]+", text)]
    return made([f"{keyword} {parts[0]}"] if len(parts) == 1 else [f'{keyword} ""', *parts])


def format_translations(message: Message, texts: Sequence[str]) -> list[Line]:
    if message.msgid_plural is None:
        return format_string("msgstr", texts[0])
    return [line for k, text in enumerate(texts) for line in format_string(f"msgstr[{k}]", text)]
