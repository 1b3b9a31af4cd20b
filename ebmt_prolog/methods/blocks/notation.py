"""Pattern files: reading one, and choosing the one that ships for a pair of languages."""

import re
from functools import cache
from itertools import product
from os import PathLike
from typing import TYPE_CHECKING, Any

from ebmt_prolog.methods.blocks.patterns import Pattern, Patterns, Place
from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.support.errors import NotationError
from ebmt_prolog.support.resources import GRAMMAR
from ebmt_prolog.text.language_codes import base_language, parse_code

if TYPE_CHECKING:
    from lark import Lark, Token, Tree, UnexpectedInput

ROMANCE = frozenset({"an", "ast", "ca", "co", "es", "fr", "gl", "it", "oc", "pt", "ro", "sc"})
MAX_OPTIONAL = 6
"""Each optional word doubles the rectangles that a line stands for."""

_TERMINALS = {
    "VARIABLE": "a variable",
    "WORD": "a word",
    "SET": "a word set",
    "_ARROW": '"<->"',
    "EQUAL": '"="',
    "VBAR": '"|"',
    "RPAR": '")"',
    "_NEWLINE": "the end of the line",
}


def default_patterns(languages: tuple[str, str]) -> str:
    """The text of the shipped patterns for two languages in this order, or "" if none suit."""
    first, second = (base_language(parse_code(code) or "") for code in languages)
    if not (first == "en" and second in ROMANCE) and not (second == "en" and first in ROMANCE):
        return ""
    text = (GRAMMAR / "english-romance.patterns").read_text(encoding="utf-8")
    if first == "en":
        return text
    return re.sub(r"(?m)^([\w-]+: )(.+) <-> (.+)$", r"\1\3 <-> \2", text)


def parse_patterns(text: str, path: str | PathLike[str] | None = None) -> Patterns:
    """Read a pattern file. Its left sides are the source language; `path` is for errors."""
    if not text.strip():
        return Patterns()
    from lark import UnexpectedInput

    text = re.sub(r"\r\n?", "\n", text.removeprefix("\ufeff")) + "\n"
    try:
        tree = _parser().parse(text)
    except UnexpectedInput as error:
        raise NotationError(_complaint(error, text), path, error.line, error.column) from None
    reader = _Reader(path)
    return Patterns(pattern for line in tree.children for pattern in reader.statement(line))


@cache
def _parser() -> "Lark":
    from lark import Lark

    grammar = (GRAMMAR / "patterns.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", lexer="basic", propagate_positions=True)


def _complaint(error: "UnexpectedInput", text: str) -> str:
    from lark import UnexpectedToken

    if isinstance(error, UnexpectedToken):
        found = "end of line" if error.token == "\n" else repr(str(error.token))
        accepted = error.accepts or error.expected
        wanted = [words for name, words in _TERMINALS.items() if name in accepted]
        return f"unexpected {found}; expected {' or '.join(wanted)}"
    found = text[error.pos_in_stream :].split()[0]
    if found.startswith('"'):
        return "quotes must close, and hold one word without spaces"
    if found[0].isupper():
        return f"{found!r} is not a variable (A, B, X1); write words and names in lower case"
    return f"unexpected {found[0]!r}; put it in double quotes if it is a word"


class _Reader:
    """Turns statements into patterns, and remembers the word sets defined so far."""

    def __init__(self, path: str | PathLike[str] | None) -> None:
        self._path = path
        self._sets: dict[str, frozenset[str]] = {}

    def statement(self, tree: Any) -> list[Pattern]:
        if tree.data == "definition":
            name, choice = tree.children
            if name in self._sets:
                raise self._error(f"the word set {name} is already defined", name)
            self._sets[str(name)] = self._words(choice)
            return []
        *label, source, target = tree.children
        self._check(tree, source, target)
        name = str(label[0]) if label else f"line {tree.meta.line}"
        return [Pattern(name, *sides) for sides in product(*map(self._forms, (source, target)))]

    def _check(self, pattern: "Tree[Token]", source: "Tree[Token]", target: "Tree[Token]") -> None:
        left, right = _tokens(source, "VARIABLE"), _tokens(target, "VARIABLE")
        for own, other in ((left, right), (right, left)):
            for position, variable in enumerate(own):
                if variable in own[:position]:
                    raise self._error(f"the variable {variable} stands twice on a side", variable)
                if variable not in other:
                    raise self._error(f"the variable {variable} is on one side only", variable)
        if not left:
            raise self._error("a pattern needs a variable, such as A", source.meta)
        if extra := _tokens(pattern, "OPTIONAL")[MAX_OPTIONAL:]:
            raise self._error(f"a pattern may have at most {MAX_OPTIONAL} optional words", extra[0])

    def _forms(self, side: "Tree[Token]") -> list[tuple[Place, ...]]:
        """A side with and without each of its optional words."""
        forms: list[tuple[Place, ...]] = [()]
        for item in side.children:
            if isinstance(item, str):
                forms = [(*form, str(item)) for form in forms]
            else:
                words = self._words(item)
                longer = [(*form, words) for form in forms]
                forms = forms + longer if _tokens(item, "OPTIONAL") else longer
        return forms

    def _words(self, tree: "Tree[Token]") -> frozenset[str]:
        words = {fold(word) for word in _tokens(tree, "WORD")}
        words |= {fold(re.sub(r"\\(.)", r"\1", word[1:-1])) for word in _tokens(tree, "QUOTED")}
        for name in _tokens(tree, "SET"):
            if name not in self._sets:
                raise self._error(f"the word set {name} is not defined above this line", name)
            words |= self._sets[name]
        return frozenset(words)

    def _error(self, message: str, place: Any) -> NotationError:
        return NotationError(message, self._path, place.line, place.column)


def _tokens(tree: "Tree[Token]", kind: str) -> "list[Token]":
    return list(tree.scan_values(lambda token: getattr(token, "type", None) == kind))
