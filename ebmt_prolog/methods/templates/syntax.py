"""Templates as people write them: `i will drink X1 <-> Y1 iç +FUT +1SG`.

A line without `<->` is about one language: a joint, `fr: à le -> au`, or a fact, `fr: vue = noun`.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any, Literal

from ebmt_prolog.methods.templates.clause import checked_joint
from ebmt_prolog.methods.templates.conditions import Name, format_condition, read_condition
from ebmt_prolog.methods.templates.facts import Joint, WordFact
from ebmt_prolog.methods.templates.parsing import INVISIBLE, FileName, character, fault
from ebmt_prolog.methods.templates.template import FIRST, USER, Condition, Side, Symbol, Template
from ebmt_prolog.support.errors import NotationError
from ebmt_prolog.support.grammars import parse

if TYPE_CHECKING:
    from lark import Token

_ADVICE = "write WORDS <-> WORDS, and put a word that reads as syntax in double quotes"
# A word such as `[a\` could join the next one in a category, since `\ ` escapes a space there.
_READS_AS_SYNTAX = re.compile(
    rf"""^(?:["'#]|[XY][0-9]+(?:\[|$)|<->$|[a-z_]+\(|\[.+[\]\\]$|\[\\$)|[ {INVISIBLE}]"""
)
_ARGUMENT = re.compile(r'"((?:[^"\\]|\\.)+)"|([^\s,]+)')
_OF_ONE_LANGUAGE = re.compile(r"\s*([\w-]+): +(.+?) +(->|=) +(.+?)(?: +if +(\w+\(.*\)))?(?: +#.*)?")
_UNSAFE = {
    closer: re.compile(rf"[\\{extra}{INVISIBLE}]")
    for closer, extra in (('"', '"'), ("'", "'"), ("]", r"\] "))
}
_ESCAPE = re.compile(r"\\(u[0-9a-fA-F]{4}|.)")
_LETTERS = {"\n": "n", "\r": "r", "\t": "t"}
_LITERALS = "\\\"'] "
_MEANINGS = {letter: c for c, letter in _LETTERS.items()} | {c: c for c in _LITERALS}


def format_template(template: Template) -> str:
    source, target = template.source, template.target
    text = f"{format_side(source, 'X')} <-> {format_side(target, 'Y')}"
    return text + format_conditions(template)


def format_conditions(template: Template) -> str:
    """With the ` if` before them; empty if it has none."""
    return _format_conditions((template.source, "X"), (template.target, "Y"))


def format_joint_text(joint: Joint) -> str:
    pattern, result = (" ".join(_written(side, "W")) for side in joint[1:3])
    conditions = _format_conditions((Side(joint.pattern, conditions=joint.conditions), "W"))
    return f"{joint.language}: {pattern} -> {result}{conditions}"


def _format_conditions(*sides: tuple[Side, str]) -> str:
    found = [
        format_condition(condition, _written(side.symbols, letter), _format_argument)
        for side, letter in sides
        for condition in side.conditions
    ]
    return f" if {' and '.join(found)}" if found else ""


def _written(symbols: Sequence[Symbol], letter: str) -> list[str]:
    return [f"{letter}{s}" if isinstance(s, int) else _format_argument(s) for s in symbols]


def _format_argument(word: str) -> str:
    return f'"{_escape(word, chr(34))}"' if set(word) & set('(),"') else _format_word(word)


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
    asked = parts[2].children if len(parts) > 2 else []
    for binding in (token for token in asked if token.type == "BINDING"):
        first, _, second = binding.split()
        if first[1:] != second[1:] or first[1:] not in sources:
            raise fault(f"{binding} does not bind an Xn of this template to its Yn", binding)
    numbers = {name: number for number, name in enumerate(sources, 1)}
    source, target = _side(left, numbers), _side(right, numbers)
    if not source.symbols:
        raise NotationError("the left side is empty", None, 1, 1)
    if not target.symbols:
        raise NotationError("the right side is empty", None, 1, len(text.rstrip()) + 1)
    sides = [source, target]
    for token in (token for token in asked if token.type == "CONDITION"):
        name, arguments = _call(token, token)
        names = [_names(source, "X", numbers), _names(target, "Y", numbers)]
        # A word that both sides have is taken for the right one's, unless it agrees with an Xn.
        side = int(all(each in names[1] for each in arguments if each.is_variable))
        side = side if arguments[:1] and arguments[0] in names[side] else 1 - side
        try:
            if name == FIRST:
                raise ValueError("only a joint can have the condition first")
            conditions = (*sides[side].conditions, read_condition(name, arguments, names[side]))
        except ValueError as error:
            raise fault(str(error), token) from None
        sides[side] = sides[side]._replace(conditions=conditions)
    return Template(sides[0], sides[1], methods=(USER,))


def _names(side: Side, letter: str, numbers: dict[str, int]) -> dict[Name, int]:
    """The place of each symbol, under the name that the person gave it."""
    digits = {number: name for name, number in numbers.items()}
    found = (
        Name(s) if isinstance(s, str) else Name(letter + digits[s], True) for s in side.symbols
    )
    return {name: place for place, name in reversed(list(enumerate(found)))}


def _call(text: str, token: "Token | None" = None) -> tuple[str, list[Name]]:
    name, _, inside = text.partition("(")
    return name, _arguments(inside[:-1], token)


def _arguments(text: str, token: "Token | None" = None) -> list[Name]:
    return [
        Name(plain, bool(re.fullmatch("[XYW][0-9]+", plain)))
        if plain
        else Name(_unescape(q, token))
        for q, plain in _ARGUMENT.findall(text)
    ]


def _of_one_language(found: re.Match[str]) -> Joint | WordFact:
    """Raises ValueError with the cause."""
    language, left, sign, right, asked = found.groups("")
    if sign == "=":
        name, lemma = "form_of", [each for each in right.split() if each.startswith("form_of(")]
        features = tuple(
            each for each in right.replace(",", " ").split() if not each.startswith(name)
        )
        is_ending = left.startswith("-") and len(left) > 1
        return WordFact(language, left[is_ending:], features, "".join(lemma)[8:-1], is_ending)
    pattern, result = _arguments(left), _arguments(right)
    variables = {name: n for n, name in enumerate((n for n in pattern if n.is_variable), 1)}
    if stray := [name.text for name in result if name.is_variable and name not in variables]:
        raise ValueError(f"{stray[0]} is not a variable of the left side")
    places = {name: place for place, name in reversed(list(enumerate(pattern)))}
    calls = re.findall(r"\w+\([^()]*\)", asked)
    conditions: tuple[Condition, ...] = tuple(read_condition(*_call(c), places) for c in calls)
    old, new = (tuple(variables.get(n, n.text) for n in side) for side in (pattern, result))
    return checked_joint(Joint(language, old, new, conditions, is_learned=False))


def parse_templates(text: str, path: FileName = None) -> list[Template]:
    """The templates of a file that has one a line."""
    return [each for each in parse_lines(text, path) if isinstance(each, Template)]


def parse_lines(text: str, path: FileName = None) -> Iterator[Template | Joint | WordFact]:
    """Read one clause a line, passing over comments and blank lines."""
    for number, line in enumerate(re.split(r"\r\n?|\n", text.removeprefix("\ufeff")), 1):
        if line.strip() and not line.lstrip().startswith("#"):
            found = "<->" not in line and _OF_ONE_LANGUAGE.fullmatch(line.rstrip())
            try:
                yield _of_one_language(found) if found else parse_template(line)
            except NotationError as error:
                raise NotationError(error.message, path, number, error.column) from None
            except ValueError as error:
                raise NotationError(str(error), path, number) from None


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


def _unescape(text: str, token: "Token | None") -> str:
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
