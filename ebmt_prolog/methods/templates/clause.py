"""A template, a joint or a fact as a bare Prolog clause, and back. Nothing here runs Prolog."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache, partial
from typing import TYPE_CHECKING, Any, TypeAlias

from ebmt_prolog.methods.templates.conditions import Name, format_condition, read_condition
from ebmt_prolog.methods.templates.facts import Joint, WordFact
from ebmt_prolog.methods.templates.parsing import INVISIBLE, character, fault
from ebmt_prolog.methods.templates.template import (
    AGREES,
    FIRST,
    INFLECTS,
    JOINS,
    Condition,
    Side,
    Symbol,
    Template,
)
from ebmt_prolog.support.errors import NotationError
from ebmt_prolog.support.grammars import parse

if TYPE_CHECKING:
    from lark import Token

Sides: TypeAlias = tuple[Side, Side]
"""With their symbols and conditions, which is all that a clause says without its comment."""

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
_OUR_FACT = re.compile(
    r"(word|ending)\(([a-z]\w*), ([^\W\d_]\w*), \[([a-z]\w*(?:, [a-z]\w*)*?)"
    r"(?:, form_of\(([^\W\d_]\w*)\))?\]\)\."
)
_CACHED_WORDS = 1 << 17


def format_clause(template: Template) -> str:
    """The clause without its comment."""
    if template.source.conditions or template.target.conditions:
        return _with_conditions(template)
    source = ", ".join(map(_format_source, template.source.symbols))
    target = ", ".join(map(_format_target, template.target.symbols))
    return f"trans([{source}], [{target}]){_ending(template.arity)}"


def _with_conditions(template: Template) -> str:
    """A word whose form is open stands in its list as a variable, which its condition binds."""
    lists, open_words = [], 0
    goals = [f"trans(X{n}, Y{n})" for n in range(1, template.arity + 1)]
    for side, write in ((template.source, _format_source), (template.target, _format_target)):
        symbols = list(map(write, side.symbols))
        listed = list(symbols)
        for condition in side.conditions:
            if is_word := isinstance(side.symbols[condition.place], str):
                open_words += 1
                listed[condition.place] = f"W{open_words}"
            goals.append(format_condition(condition, symbols, _atom, *[f"W{open_words}"] * is_word))
        lists.append(", ".join(listed))
    return f"trans([{lists[0]}], [{lists[1]}]) :- {', '.join(goals)}."


def format_joint(joint: Joint) -> str:
    pattern, result = ([_format_symbol("W", s) for s in side] for side in joint[1:3])
    goals = []
    for condition in joint.conditions:
        if is_change := condition is joint.change:
            result[joint.result.index(joint.pattern[condition.place])] = "New"
        goals.append(format_condition(condition, pattern, _atom, *["New"] * is_change))
    head = f"joint({_atom(joint.language)}, [{', '.join(pattern)}], [{', '.join(result)}])"
    return f"{head} :- {', '.join(goals)}." if goals else f"{head}."


def format_fact(fact: WordFact) -> str:
    features = [*map(_atom, fact.features), *[f"form_of({_atom(fact.lemma)})"] * bool(fact.lemma)]
    name = "ending" if fact.is_ending else "word"
    return f"{name}({_atom(fact.language)}, {_atom(fact.text)}, [{', '.join(features)}])."


def read_written_fact(clause: str) -> WordFact | None:
    """Quickly read a fact that has no quotes and is laid out as `format_fact` does it."""
    if not (found := _OUR_FACT.fullmatch(clause)):
        return None
    name, language, text, features, lemma = found.groups("")
    if not (text.islower() and lemma == lemma.lower()) and not _is_plain(text + lemma):
        return None
    return WordFact(language, text, tuple(features.split(", ")), lemma, name == "ending")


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
        return Side(source), Side(target)
    return None


@lru_cache(1 << 13)  # Compiling a model reads each clause with conditions four times.
def read_clause(text: str) -> Sides | Joint | WordFact:
    """Read a clause in any layout. Errors count lines from the start of `text`."""
    parts: list[Any] = parse("clause", text, _ADVICE).children
    (functor, *arguments), goals = parts[0].children, [goal.children for goal in parts[1:]]
    if functor.type == "TRANS":
        return _read_sides(arguments[0].children, arguments[1].children, goals)
    if functor.type == "JOINT":
        pattern, result = (side.children for side in arguments[1:])
        return _read_joint(_constant(arguments[0]), pattern, result, goals)
    if goals:
        raise fault("a fact has no conditions", goals[0][0])
    language, word, listed = arguments
    features = [_constant(each) for each in listed.children if not hasattr(each, "children")]
    lemmas = [_constant(each.children[0]) for each in listed.children if hasattr(each, "children")]
    is_ending = functor == "ending("
    text = "" if is_ending and word == "''" else _constant(word)
    return WordFact(_constant(language), text, tuple(features), "".join(lemmas[:1]), is_ending)


def _read_sides(left: list["Token"], right: list["Token"], goals: list[list["Token"]]) -> Sides:
    if not left or not right:
        raise NotationError("a side of the rule is empty", None, 1)
    sources = _variables(left, {})
    targets = _variables(right, sources)
    conditions = [goal for goal in goals if goal[0].type != "TRANS"]
    # In `agrees(aucun, Y1, W1)`, W1 is that word with its form left open.
    open_words = {str(g[3]): _constant(g[1]) for g in conditions if _names_new_form(g)}
    order = {name: n for n, name in enumerate((s for s in sources if s not in open_words), 1)}
    numbers: dict[str, int] = {}
    for _, *both in (goal for goal in goals if goal[0].type == "TRANS"):
        for token, known, side in zip(both, (sources, targets), ("first", "second"), strict=True):
            if token not in known or token in open_words:
                raise fault(f"{token} is not a variable of the {side} list", token)
            if token in numbers:
                raise fault(f"{token} is in two goals", token)
            numbers[token] = order[both[0]]
    for name, token in (sources | targets).items():
        if name not in numbers and name not in open_words:
            message = f"{name} is a variable that no goal binds; write '{name}' if it is a word"
            raise fault(message, token)
    found: tuple[list[Condition], ...] = ([], [])
    for goal in conditions:
        if goal[0] == f"{FIRST}(":
            raise fault("only a joint can have the condition first", goal[0])
        subject, *others = [goal[3], goal[2]] if _names_new_form(goal) else goal[1:]
        is_target = subject not in sources
        found[is_target].append(_condition(goal[0], [subject, *others], (left, right)[is_target]))
    source, target = (
        tuple(numbers.get(token) or open_words.get(token) or _word(token) for token in side)
        for side in (left, right)
    )
    return Side(source, conditions=tuple(found[0])), Side(target, conditions=tuple(found[1]))


def _read_joint(
    language: str, pattern: list["Token"], result: list["Token"], goals: list[list["Token"]]
) -> Joint:
    if not pattern or not result:
        raise NotationError("a side of the joint is empty", None, 1)
    symbols: dict[str, Symbol] = {name: n for n, name in enumerate(_variables(pattern, {}), 1)}
    conditions = []
    for goal in goals:
        is_change = _names_new_form(goal)
        conditions.append(_condition(goal[0], goal[1:3] if is_change else goal[1:], pattern))
        if is_change:
            symbols[goal[3]] = symbols.get(goal[1]) or _word(goal[1])
    for name, token in _variables(result, {}).items():
        if name not in symbols:
            raise fault(f"{name} is not a variable of the first list", token)
    old, new = (tuple(symbols.get(t) or _word(t) for t in side) for side in (pattern, result))
    try:
        return checked_joint(Joint(language, old, new, tuple(conditions), is_learned=False))
    except ValueError as error:
        raise fault(str(error), pattern[0]) from None


def checked_joint(joint: Joint) -> Joint:
    """Raises ValueError for one that the engine could not apply, or that could lose a word."""
    changes = [each for each in joint.conditions if each.name in (AGREES, INFLECTS)]
    if len(changes) > 1 or (changes and joint.pattern != joint.result):
        raise ValueError("a joint that chooses a form changes that one word, and nothing else")
    if any(each.name == JOINS for each in joint.conditions):
        raise ValueError("only a template can have the condition joins")
    return joint


def _names_new_form(goal: Sequence["Token"]) -> bool:
    return goal[0][:-1] in (AGREES, INFLECTS) and len(goal) == 4 and _is_variable(goal[3])


def _condition(functor: "Token", arguments: Sequence["Token"], side: list["Token"]) -> Condition:
    places = {_name(token): place for place, token in reversed(list(enumerate(side)))}
    try:
        return read_condition(functor[:-1], list(map(_name, arguments)), places)
    except ValueError as error:
        raise fault(str(error), functor) from None


def _name(token: "Token") -> Name:
    return Name(str(token), is_variable=True) if _is_variable(token) else Name(_word(token))


def _is_variable(token: "Token") -> bool:
    return token.type == "NAME" and (token[0] == "_" or token[0].isupper())


def _constant(token: "Token") -> str:
    if _is_variable(token):
        raise fault(f"{token} is a variable; write '{token}' if it is a word", token)
    return _word(token)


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


@lru_cache(_CACHED_WORDS)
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
        if _is_variable(token):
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
