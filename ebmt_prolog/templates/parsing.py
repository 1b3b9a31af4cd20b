"""What the template syntax and the Prolog form share: their parsers, and unsafe characters."""

from functools import cache
from os import PathLike
from typing import TYPE_CHECKING, TypeAlias

from ebmt_prolog.support.errors import NotationError
from ebmt_prolog.support.resources import GRAMMAR

if TYPE_CHECKING:
    from lark import Lark, Token, Tree

FileName: TypeAlias = str | PathLike[str] | None

INVISIBLE = (
    r"\x00-\x1f\x7f-\xa0\xad\u1680\u2000-\u200b\u200e\u200f\u2028-\u202f\u205f-\u206f"
    r"\u3000\ufeff\ufffe\uffff"
)
"""For a character class: controls, unusual spaces and marks that reorder the display."""


@cache
def _parser(grammar: str) -> "Lark":
    from lark import Lark

    return Lark((GRAMMAR / f"{grammar}.lark").read_text(encoding="utf-8"), parser="lalr")


def parse(grammar: str, text: str, advice: str) -> "Tree[Token]":
    """Parse by a file of the grammar folder. `advice` ends the message of a syntax error."""
    from lark import UnexpectedInput, UnexpectedToken

    try:
        return _parser(grammar).parse(text)
    except UnexpectedInput as error:
        if isinstance(error, UnexpectedToken) and error.token.type == "$END":
            lines = text.rstrip().split("\n")
            message = f"the {grammar} ends too soon; {advice}"
            raise NotationError(message, None, len(lines), len(lines[-1]) + 1) from None
        rest = text[error.pos_in_stream :][:30]
        found = rest.split()[0] if rest.strip() else rest[:1]
        message = f"unexpected {found!r}; {advice}"
        raise NotationError(message, None, error.line, error.column) from None


def fault(message: str, token: "Token") -> NotationError:
    return NotationError(message, None, token.line, token.column)


def character(code: int, token: "Token") -> str:
    """The character that a numeric escape in `token` stands for."""
    if code > 0x10FFFF or 0xD800 <= code <= 0xDFFF:
        raise fault(f"no character has the code {code:X}", token)
    return chr(code)
