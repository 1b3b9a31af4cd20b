"""Templates as people write them: `i will drink X1 <-> Y1 iç +FUT +1SG`."""

import re
from functools import lru_cache
from typing import TYPE_CHECKING, Any, Literal

from ebmt_prolog.methods.templates.parsing import INVISIBLE, FileName, character, fault
from ebmt_prolog.methods.templates.template import USER, Side, Symbol, Template
from ebmt_prolog.support.errors import NotationError
from ebmt_prolog.support.grammars import parse

if TYPE_CHECKING:
    from lark import Token

_ADVICE = "write WORDS <-> WORDS, and put a word that reads as syntax in double quotes"
# A word such as `[a\` could join the next one in a category, since `\ ` escapes a space there.
_READS_AS_SYNTAX = re.compile(
    rf"""^(?:["'#]|[XY][0-9]+(?:\[|$)|<->$|\[.+[\]\\]$|\[\\$)|[ {INVISIBLE}]"""
)
_UNSAFE = {
    closer: re.compile(rf"[\\{extra}{INVISIBLE}]")
    for closer, extra in (('"', '"'), ("'", "'"), ("]", r"\] "))
}
_ESCAPE = re.compile(r"\\(u[0-9a-fA-F]{4}|.)")
_LETTERS = {"\n": "n", "\r": "r", "\t": "t"}
_LITERALS = "\\\"'] "
_MEANINGS = {letter: c for c, letter in _LETTERS.items()} | {c: c for c in _LITERALS}


def format_template(template: Template) -> str:
    return f"{format_side(template.source, 'X')} <-> {format_side(template.target, 'Y')}"


def format_side(side: Side, letter: Literal["X", "Y"]) -> str:
    """One side, with `letter` naming its variables and quotes only where they are needed."""
    parts = [_format_category(side.category)] if side.category else []
    for position, symbol in enumerate(side.symbols):
        if isinstance(symbol, int):
            category = side.slots[symbol - 1] if side.slots else ""
            parts.append(f"{letter}{symbol}{_format_category(category)}")
        elif position in side.exact:
            parts.append(f"'{_escape(symbol, chr(39))}'")
        else:
            parts.append(_format_word(symbol))
    return " ".join(parts)


def parse_template(text: str) -> Template:
    """Read one template, as the user's own."""
    parts: list[Any] = parse("template", text, _ADVICE).children
    left, right = parts[0].children, parts[1].children
    sources, targets = _variables(left, "X"), _variables(right, "Y")
    for own, other, letter in ((sources, targets, "Y"), (targets, sources, "X")):
        for name, token in own.items():
            if name not in other:
                raise fault(f"{token} has no {letter}{name} on the other side", token)
    for binding in parts[2].children if len(parts) > 2 else ():
        first, _, second = binding.split()
        if first[1:] != second[1:] or first[1:] not in sources:
            raise fault(f"{binding} does not bind an Xn of this template to its Yn", binding)
    numbers = {name: number for number, name in enumerate(sources, 1)}
    source, target = _side(left, numbers), _side(right, numbers)
    if not source.symbols:
        raise NotationError("the left side is empty", None, 1, 1)
    if not target.symbols:
        raise NotationError("the right side is empty", None, 1, len(text.rstrip()) + 1)
    return Template(source, target, methods=(USER,))


def parse_templates(text: str, path: FileName = None) -> list[Template]:
    """Read one template a line, passing over comments and blank lines."""
    templates = []
    for number, line in enumerate(re.split(r"\r\n?|\n", text.removeprefix("\ufeff")), 1):
        if line.strip() and not line.lstrip().startswith("#"):
            try:
                templates.append(parse_template(line))
            except NotationError as error:
                raise NotationError(error.message, path, number, error.column) from None
    return templates


@lru_cache(maxsize=1 << 16)
def _format_word(word: str) -> str:
    return f'"{_escape(word, chr(34))}"' if _READS_AS_SYNTAX.search(word) else word


def _format_category(category: str) -> str:
    return f"[{_escape(category, ']')}]" if category else ""


def _escape(text: str, closer: str) -> str:
    def escape(found: re.Match[str]) -> str:
        c = found[0]
        return "\\" + (c if c in _LITERALS else _LETTERS.get(c, f"u{ord(c):04x}"))

    return _UNSAFE[closer].sub(escape, text)


def _unescape(text: str, token: "Token") -> str:
    def meaning(found: re.Match[str]) -> str:
        if len(found[1]) > 1:
            return character(int(found[1][1:], 16), token)
        if found[1] not in _MEANINGS:
            raise fault(f"unknown escape {found[0]}; write \\\\ for a backslash", token)
        return _MEANINGS[found[1]]

    return _ESCAPE.sub(meaning, text)


def _variables(tokens: list["Token"], letter: str) -> dict[str, "Token"]:
    """One side's variables in order, under the digits of their names."""
    found: dict[str, Token] = {}
    for token in tokens:
        if token.type == "VARIABLE":
            name = token.partition("[")[0]
            if name[0] != letter:
                message = f"{name} is on the wrong side: Xn goes on the left and Yn on the right"
                raise fault(message, token)
            if name[1:] in found:
                raise fault(f"{name} occurs twice", token)
            found[name[1:]] = token
    return found


def _side(tokens: list["Token"], numbers: dict[str, int]) -> Side:
    symbols: list[Symbol] = []
    category, slots, exact = "", [""] * len(numbers), []
    for token in tokens:
        if token.type == "CATEGORY":
            category = _unescape(token[1:-1], token)
        elif token.type == "VARIABLE":
            name, _, slot = token[1:].partition("[")
            symbols.append(numbers[name])
            slots[numbers[name] - 1] = _unescape(slot[:-1], token)
        elif token.type == "WORD":
            symbols.append(str(token))
        else:
            if token.type == "EXACT":
                exact.append(len(symbols))
            symbols.append(_unescape(token[1:-1], token))
    return Side(tuple(symbols), category, tuple(slots) if any(slots) else (), tuple(exact))
