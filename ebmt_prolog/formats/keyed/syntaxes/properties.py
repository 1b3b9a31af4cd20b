"""Java's .properties files."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from ebmt_prolog.formats.encoding import with_whole_characters
from ebmt_prolog.formats.keyed.catalog import UTF8, Catalog, files_near
from ebmt_prolog.formats.keyed.entries import Item, Kind, Span, by_name
from ebmt_prolog.formats.keyed.icu import (
    QUOTED_BRACES,
    read_apostrophes,
    with_safe_apostrophes,
    with_text,
)
from ebmt_prolog.text.structure import icu
from ebmt_prolog.text.structure.patterns import APOSTROPHE, Branch, joined, shown, spelled

_LINE = re.compile(
    r"(?P<comment>[#!][^\r\n]*+)|(?=[^ \t\f\r\n])(?:[^\\\r\n]++|\\(?:\r\n|[\s\S]|\Z))+"
)
_CONTINUATION = re.compile(r"\\(?:\r\n?|\n)[ \t\f]*|(\\.)")
_HEAD = re.compile(r"(?s)(?:\\\r?\n[ \t\f]*|\\.|[^\\=: \t\f\r\n]++)*[ \t\f]*([=:]?)[ \t\f]*")
_BAD_ESCAPE = re.compile(r"(?<!\\)(?:\\\\)*\\u(?![0-9a-fA-F]{4})")
_ARGUMENT = re.compile(r"\{\d+[,}]")
_MESSAGE_FORMAT = "MessageFormat"
"""The style of a text in which an apostrophe is written twice."""
_ESCAPES = str.maketrans({"\\": r"\\", "\n": r"\n", "\r": r"\r", "\t": r"\t", "\f": r"\f"})


class PropertiesCatalog(Catalog):
    printf_flag = "java-printf"
    usual_code_page = "cp1252"  # Java reads Latin-1, which this includes.

    def _parse(self) -> Item:
        entries = by_name(filter(None, map(self._entry, self._entry_lines(_LINE))))
        root = Item("", Kind.GROUP, children=entries, takes_children=True)
        self._undouble_apostrophes(root)
        root.children = by_name(with_text(entry, entry.written) for entry in root.children.values())
        # Some apps pass every text through MessageFormat, also one without arguments.
        plain = (entry for entry in root.children.values() if not _ARGUMENT.search(entry.written))
        self.doubles_apostrophes = read_apostrophes(plain)
        return root

    def _entry(self, line: re.Match[str]) -> Item | None:
        import javaproperties  # It loads much of the network library, so it waits until now.

        # The library joins continued lines in quadratic time, so it gets them joined.
        whole = _CONTINUATION.sub(r"\1", line[0]) if "\\" in line[0] else line[0]
        try:
            element = next(javaproperties.parse(whole), None)
        except javaproperties.InvalidUEscapeError as error:
            found = _BAD_ESCAPE.search(self.text, line.start())
            position = found.end() - 2 if found else line.start()
            raise self.fault(r"\u must have four hexadecimal digits", position) from error
        span = Span(*line.span())
        found = _HEAD.match(self.text, *span)
        if not (found and isinstance(element, javaproperties.KeyValue)):
            return None
        head = found[0] if found[1] or element.value else f"{found[0]}="
        text = with_whole_characters(element.value)
        inner = Span(found.end(), span.end)
        return Item(element.key, Kind.TEXT, span, inner, joined([text]), head=head, written=text)

    def _undouble_apostrophes(self, root: Item) -> None:
        """Read `''` beside {0} as one, and note whether the file writes apostrophes so."""
        formatted = [entry for entry in root.children.values() if _ARGUMENT.search(entry.written)]
        doubled = sum("''" in entry.written for entry in formatted)
        lone = sum("'" in entry.written.replace("''", "") for entry in formatted)
        self._doubles = doubled > lone if doubled != lone else None
        """None if the file does not show."""
        for entry in formatted:
            entry.style = _MESSAGE_FORMAT if doubled >= lone else ""
            if re.search(r"(?<!')'[{}]", entry.written) and entry.style:
                entry.obstacle = QUOTED_BRACES
            entry.written = entry.written.replace("''", "'")

    @cached_property
    def _last_plain_character(self) -> int:
        """Java 8 reads no UTF-8, so it is written only where the project shows that it may be."""
        if not self.encoding.name.startswith("utf"):
            return 0xFF if self.encoding.name == self.usual_code_page else 0x7E
        shows_unicode = not self.text.isascii() or self.encoding != UTF8
        neighbours = files_near(self.path, self.path.parent, "*.properties")
        return 0x10FFFF if shows_unicode or any(map(_has_utf8, neighbours)) else 0x7E

    def _within_encoding(self, text: str) -> str:
        def escape(character: str) -> str:
            is_control = character < " " or "\x7f" <= character <= "\x9f"
            if not is_control and ord(character) <= self._last_plain_character:
                return character
            units = character.encode("utf-16-be").hex(" ", 2).split()
            return "".join(rf"\u{unit}" for unit in units)

        return "".join(map(escape, text))

    def lines(self, entry: Item) -> list[str]:
        head = re.sub(r"\\\r?\n[ \t\f]*", "", entry.head)
        head = re.sub(r"[^\x00-\x7f]", lambda found: self._within_encoding(found[0]), head)
        return [head + self.value(replace(entry, inner=Span(0, 0)), entry)]

    def value(self, old: Item, new: Item) -> str:
        text = icu.written(new.value)
        doubles = new.style == _MESSAGE_FORMAT if self._doubles is None else self._doubles
        if doubles and _ARGUMENT.search(text):
            text = text.replace("'", "''")
        text = re.sub(r"\A(?=[ =:])", r"\\", self._within_encoding(text.translate(_ESCAPES)))
        lacks_separator = old.inner.start and not self.text.endswith(old.head, 0, old.inner.start)
        return f"={text}" if lacks_separator else text

    def _comment_lines(self, notes: Sequence[str]) -> list[str]:
        return super()._comment_lines([self._within_encoding(note) for note in notes])

    def can_hold(self, text: str) -> bool:
        return "\0" not in text

    def tidied(self, source: Branch, draft: str) -> str:
        if _ARGUMENT.search(shown(source.pattern)):
            return re.sub("''+", "'", draft)  # `value` doubles them.
        if source.key:
            return with_safe_apostrophes(source, draft, doubles=False)
        if self.doubles_apostrophes or APOSTROPHE in source.pattern:
            return with_safe_apostrophes(source, draft, doubles=True)
        return draft

    def format_flags(self, entry: Item) -> tuple[str, ...]:
        if _ARGUMENT.search(spelled(entry.value)):
            return ("python-brace",)
        return super().format_flags(entry)


def _has_utf8(path: Path) -> bool:
    try:
        return not path.read_text(encoding="utf-8").isascii()
    except (OSError, UnicodeDecodeError):
        return False
