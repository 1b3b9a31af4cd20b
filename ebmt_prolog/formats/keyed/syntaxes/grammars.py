"""Parsing JSON and .strings files with their lark grammars."""

import re
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from ebmt_prolog.formats.keyed.entries import Span
from ebmt_prolog.formats.keyed.layout import Comment
from ebmt_prolog.support.errors import CorpusError, NotationError
from ebmt_prolog.support.grammars import parse

if TYPE_CHECKING:
    from lark import Token, Tree

_STRING_OR_COMMENT = re.compile(
    r'"[^"\\]*+(?>(?:\\.[^"\\]*+)*)"|/\*(.*?)\*/|//([^\r\n]*)', re.DOTALL
)


@lru_cache(maxsize=2)  # A file of many languages is opened once for each.
def parsed(grammar: str, text: str, path: Path, advice: str) -> "Tree[Token]":
    try:
        return parse(grammar, text, advice)
    except NotationError as error:
        message = error.message.replace(f"the {grammar} ends", "the file ends")
        raise CorpusError(message, path, error.line, error.column) from error


def span_of(token: "Token") -> Span:
    return Span(token.start_pos or 0, token.end_pos or 0)


def slash_comments(text: str) -> list[Comment]:
    """The `/* ... */` and `// ...` comments of a text that has been parsed."""
    return [
        Comment(Span(*found.span()), (found[1] or found[2] or "").strip())
        for found in _STRING_OR_COMMENT.finditer(text)
        if found[0][0] == "/"
    ]
