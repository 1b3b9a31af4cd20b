"""Apple's .strings files."""

import re
from typing import TYPE_CHECKING, cast

from ebmt_prolog.formats.encoding import with_whole_characters
from ebmt_prolog.formats.keyed.catalog import Catalog
from ebmt_prolog.formats.keyed.entries import Item, Kind, Span, by_name
from ebmt_prolog.formats.keyed.layout import slash_comments
from ebmt_prolog.support.errors import CorpusError, NotationError
from ebmt_prolog.support.grammars import parse
from ebmt_prolog.text.structure import icu
from ebmt_prolog.text.structure.patterns import joined

if TYPE_CHECKING:
    from lark import Token, Tree

_ADVICE = 'each entry must be written "key" = "value";'
_ESCAPE = re.compile(r"\\(?:[Uu]([0-9a-fA-F]{4})|([0-7]{1,3})|(.))", re.DOTALL)
_CONTROLS = {"a": "\a", "b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v"}
_ESCAPES = str.maketrans({"\\": r"\\", '"': r"\"", "\n": r"\n", "\r": r"\r", "\t": r"\t"})
_VARIABLES = re.compile(r"(?:%(?:\d+\$)?#@\w+@\s*)+")


def is_only_variables(text: str) -> bool:
    """Whether a format string only names plurals, as `%#@files@` does."""
    return bool(_VARIABLES.fullmatch(text))


class StringsCatalog(Catalog):
    printf_flag = "objc"
    has_block_comments = True

    def _parse(self) -> Item:
        try:
            nodes = parse("strings", self.text, _ADVICE).children
        except NotationError as error:
            message = error.message.replace("the strings ends", "the file ends")
            raise CorpusError(message, self.path, error.line, error.column) from error
        self.comments = slash_comments(self.text)
        entries = by_name(_entry(cast("Tree[Token]", node)) for node in nodes)
        return Item("", Kind.GROUP, children=entries, takes_children=True)

    def lines(self, entry: Item) -> list[str]:
        return [f"{_quoted(entry.name)} = {self.value(entry, entry)};"]

    def value(self, old: Item, new: Item) -> str:
        return _quoted(icu.written(new.value))


def _entry(node: "Tree[Token]") -> Item:
    *texts, end = cast("list[Token]", node.children)
    key, value = texts[0], texts[-1]
    return Item(
        _unquoted(key),
        Kind.TEXT,
        Span(_span(key).start, _span(end).end),
        _span(value),
        joined([_unquoted(value)]),
        is_locked=key is value,
    )


def _span(token: "Token") -> Span:
    return Span(token.start_pos or 0, token.end_pos or 0)


def _unquoted(token: "Token") -> str:
    return unescaped(token[1:-1] if token.type == "STRING" else str(token))


def unescaped(text: str) -> str:
    def character(found: re.Match[str]) -> str:
        hexadecimal, octal, other = found.groups()
        if other:
            return _CONTROLS.get(other, other)
        return chr(int(hexadecimal, 16) if hexadecimal else int(octal, 8))

    return with_whole_characters(_ESCAPE.sub(character, text.replace("\r\n", "\n")))


def _quoted(text: str) -> str:
    return f'"{text.translate(_ESCAPES)}"'
