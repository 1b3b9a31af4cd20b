"""What the template syntax and the Prolog form share: errors, and unsafe characters."""

from os import PathLike
from typing import TYPE_CHECKING, TypeAlias

from ebmt_prolog.support.errors import NotationError

if TYPE_CHECKING:
    from lark import Token

FileName: TypeAlias = str | PathLike[str] | None

INVISIBLE = (
    r"\x00-\x1f\x7f-\xa0\xad\u1680\u2000-\u200b\u200e\u200f\u2028-\u202f\u205f-\u206f"
    r"\u3000\ufeff\ufffe\uffff"
)
"""For a character class: controls, unusual spaces and signs that reorder the display."""


def fault(message: str, token: "Token | None") -> NotationError:
    return (
        NotationError(message, None, token.line, token.column) if token else NotationError(message)
    )


def character(code: int, token: "Token | None") -> str:
    """The character that a numeric escape in `token` stands for."""
    if code > 0x10FFFF or 0xD800 <= code <= 0xDFFF:
        raise fault(f"no character has the code {code:X}", token)
    return chr(code)
