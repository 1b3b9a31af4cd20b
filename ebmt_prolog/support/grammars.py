"""Lark parsers and lexers for the files in grammar/."""

from collections.abc import Mapping
from functools import cache
from typing import TYPE_CHECKING

from ebmt_prolog.support.errors import NotationError
from ebmt_prolog.support.resources import GRAMMAR

if TYPE_CHECKING:
    from lark import Lark, Token, Tree


@cache
def _parser(grammar: str) -> "Lark":
    from lark import Lark

    return Lark(_text(grammar), parser="lalr")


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


def lexer(grammar: str, patterns: Mapping[str, str]) -> "Lark":
    """For a file of terminals. Those named in `patterns` get these in place of their own."""
    from lark import Lark
    from lark.lexer import PatternRE, TerminalDef

    def borrow(terminal: TerminalDef) -> None:
        if terminal.name in patterns:
            terminal.pattern = PatternRE(patterns[terminal.name])

    return Lark(_text(grammar), parser=None, lexer="basic", regex=True, edit_terminals=borrow)


def _text(grammar: str) -> str:
    return (GRAMMAR / f"{grammar}.lark").read_text(encoding="utf-8")
