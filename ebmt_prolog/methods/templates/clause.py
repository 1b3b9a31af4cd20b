"""A template's two sides as a bare `trans/2` clause, and back. Nothing here runs Prolog."""

import re
import unicodedata
from functools import cache, lru_cache, partial
from typing import TYPE_CHECKING, Any, TypeAlias

from ebmt_prolog.methods.templates.parsing import INVISIBLE, character, fault
from ebmt_prolog.methods.templates.template import Symbol, Template
from ebmt_prolog.support.errors import NotationError
from ebmt_prolog.support.grammars import parse

if TYPE_CHECKING:
    from lark import Token

Sides: TypeAlias = tuple[tuple[Symbol, ...], tuple[Symbol, ...]]

QUOTED = r"'(?>(?:[^'\\\n]|''|\\x[0-9a-fA-F]+\\?|\\[0-7]+\\?|\\.)*)'"
"""The pattern of a quoted atom."""

_ADVICE = (
    "a rule reads trans([word, 'Word', X1], [Y1, word]) :- trans(X1, Y1). and ends with a full stop"
)
_OPERATORS = frozenset({
    "as", "discontiguous", "div", "divmod", "dynamic", "initialization", "is", "meta_predicate",
    "mod", "module_transparent", "multifile", "public", "rdiv", "rem", "table", "tdiv",
    "thread_initialization", "thread_local", "tnot", "volatile", "xor",
})  # fmt: skip
_UNSAFE = re.compile(rf"[\\'{INVISIBLE}]")
_ESCAPES = {"\\": "\\\\", "'": "\\'", "\n": "\\n", "\t": "\\t"}
_ESCAPE = re.compile(r"''|\\(?:x([0-9a-fA-F]+)\\?|([0-7]+)\\?|u(\w{4})|U(\w{8})|(.))")
_MEANINGS = dict(zip("abefnrstv\\'\"`", "\a\b\x1b\f\n\r \t\v\\'\"`", strict=True))
_OUR_QUOTED = re.compile(r"'(?:[^'\\\n]|\\[\\'])+'")
_CACHED_WORDS = 1 << 17


def format_clause(template: Template) -> str:
    """The clause without its comment."""
    source = ", ".join(map(_format_source, template.source.symbols))
    target = ", ".join(map(_format_target, template.target.symbols))
    return f"trans([{source}], [{target}]){_ending(template.arity)}"


def read_written(clause: str) -> Sides | None:
    """Quickly read a clause laid out as `format_clause` does it; None for any other text."""
    head, _, ending = clause.rpartition("])")
    left, _, right = head.partition("], [")
    if not left.startswith("trans(["):
        return None
    # A cut that falls inside quotes leaves a piece that is no atom.
    try:
        source = tuple(map(_read_source, left[7:].split(", ")))
        target = tuple(map(_read_target, right.split(", ")))
    except ValueError:
        return None
    variables = [symbol for symbol in source if type(symbol) is int]
    if (
        ending == _ending(len(variables))
        and variables == sorted([symbol for symbol in target if type(symbol) is int])
        and variables == list(range(1, len(variables) + 1))
    ):
        return source, target
    return None


def read_clause(text: str) -> Sides:
    """Read a clause in any layout. Errors count lines from the start of `text`."""
    parts: list[Any] = parse("clause", text, _ADVICE).children
    left, right, *goals = parts
    if not left.children or not right.children:
        raise NotationError("a side of the rule is empty", None, 1)
    sources = _variables(left.children, {})
    targets = _variables(right.children, sources)
    order = {name: number for number, name in enumerate(sources, 1)}
    numbers: dict[str, int] = {}
    for goal in goals:
        for token, known, side in zip(
            goal.children, (sources, targets), ("first", "second"), strict=True
        ):
            if token not in known:
                raise fault(f"{token} is not a variable of the {side} list", token)
            if token in numbers:
                raise fault(f"{token} is in two goals", token)
            numbers[token] = order[goal.children[0]]
    for name, token in (sources | targets).items():
        if name not in numbers:
            message = f"{name} is a variable that no goal binds; write '{name}' if it is a word"
            raise fault(message, token)
    source, target = (
        tuple(numbers.get(token) or _word(token) for token in side.children)
        for side in (left, right)
    )
    return source, target


@cache
def _ending(arity: int) -> str:
    goals = ", ".join(f"trans(X{n}, Y{n})" for n in range(1, arity + 1))
    return f" :- {goals}." if goals else "."


def _is_plain(word: str) -> bool:
    """Whether every SWI-Prolog reads the word unquoted as the atom of the same text."""
    # Unicode 3.2 is a fixed table, so the file does not depend on the version of Python.
    category = unicodedata.ucd_3_2_0.category
    return (
        word.isidentifier()
        and word not in _OPERATORS
        and category(word[0]) in ("Ll", "Lo")
        and not word[0].isupper()  # Cherokee letters have since become capitals.
        and all(category(c)[0] in "LM" or c in "0123456789_" for c in word)
    )


def _atom(word: str) -> str:
    if _is_plain(word):
        return word
    return "'" + _UNSAFE.sub(lambda c: _ESCAPES.get(c[0], f"\\x{ord(c[0]):X}\\"), word) + "'"


def _format_symbol(letter: str, symbol: Symbol) -> str:
    return _atom(symbol) if isinstance(symbol, str) else f"{letter}{symbol}"


def _read_symbol(letter: str, text: str) -> Symbol:
    if _is_plain(text):
        return text
    if _OUR_QUOTED.fullmatch(text):
        return re.sub(r"\\(.)", r"\1", text[1:-1])
    if re.fullmatch(f"{letter}[1-9][0-9]*", text):
        return int(text[1:])
    raise ValueError(text)


_format_source = lru_cache(_CACHED_WORDS)(partial(_format_symbol, "X"))
_format_target = lru_cache(_CACHED_WORDS)(partial(_format_symbol, "Y"))
_read_source = lru_cache(_CACHED_WORDS)(partial(_read_symbol, "X"))
_read_target = lru_cache(_CACHED_WORDS)(partial(_read_symbol, "Y"))


def _variables(tokens: list["Token"], taken: dict[str, "Token"]) -> dict[str, "Token"]:
    found: dict[str, Token] = {}
    for token in tokens:
        if token.type == "NAME" and (token[0] == "_" or token[0].isupper()):
            if token == "_":
                raise fault("a variable needs a name; write '_' if it is a word", token)
            if token in found or token in taken:
                message = f"the variable {token} occurs twice; write '{token}' if it is a word"
                raise fault(message, token)
            found[str(token)] = token
    return found


def _word(token: "Token") -> str:
    def meaning(found: re.Match[str]) -> str:
        if found[0] == "''":
            return "'"
        if found[5] in _MEANINGS:
            return _MEANINGS[found[5]]
        try:
            code = int(found[found.lastindex or 0], 8 if found[2] or found[5] else 16)
        except ValueError:
            raise fault(f"unknown escape {found[0]}; write \\\\ for a backslash", token) from None
        return character(code, token)

    if token == "''":
        raise fault("a word is empty", token)
    return _ESCAPE.sub(meaning, token[1:-1]) if token.type == "QUOTED" else str(token)
