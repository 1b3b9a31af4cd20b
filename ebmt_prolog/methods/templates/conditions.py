"""The conditions of templates and joints, as both of their written forms spell them."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from ebmt_prolog.methods.templates.template import (
    AGREES,
    BEGINS_WITH,
    ENDS_WITH,
    FIRST,
    INFLECTS,
    IS_A,
    JOINS,
    Condition,
)

USAGE = {
    IS_A: "is_a(Variable, feature)",
    BEGINS_WITH: "begins_with(Variable, vowel)",
    ENDS_WITH: "ends_with(Variable, consonant)",
    AGREES: "agrees(word, Variable)",
    INFLECTS: "inflects(word, feature)",
    JOINS: "joins(Variable)",
    FIRST: "first(Variable)",
}
SOUNDS = ("vowel", "consonant")


class Name(NamedTuple):
    """A word or a variable, as it was written."""

    text: str
    is_variable: bool = False


def read_condition(name: str, arguments: Sequence[Name], places: Mapping[Name, int]) -> Condition:
    """`places` has the position of each symbol of one side. Raises ValueError with the cause."""
    if name not in USAGE:
        raise ValueError(f"there is no condition {name}; there are {', '.join(USAGE.values())}")
    if len(arguments) != (1 if name in (FIRST, JOINS) else 2):
        raise ValueError(f"write {USAGE[name]}")
    subject, argument = arguments[0], arguments[-1]
    for wanted in (subject, argument) if name == AGREES else (subject,):
        if wanted not in places:
            raise ValueError(f"{wanted.text} must stand on the side that {name} is about")
    if name == JOINS and subject.is_variable:
        return Condition(name, places[subject])
    if name == FIRST:
        if places[subject]:
            raise ValueError("only a joint's first word can be first")
        return Condition(name, 0)
    if argument.is_variable != (name == AGREES) or argument == subject:
        raise ValueError(f"write {USAGE[name]}")
    if not (subject.is_variable or name in (AGREES, INFLECTS)):
        raise ValueError(f"write {USAGE[name]}")
    if name in (BEGINS_WITH, ENDS_WITH) and not (
        argument.text in SOUNDS or len(argument.text) == 1
    ):
        raise ValueError(f"{name} takes vowel, consonant or one letter, not {argument.text}")
    return Condition(name, places[subject], places[argument] if name == AGREES else argument.text)


def format_condition(
    condition: Condition, symbols: Sequence[str], quote: Callable[[str], str], *more: str
) -> str:
    """`symbols` are those of its side, as they are written."""
    name, place, argument = condition
    second = symbols[argument] if isinstance(argument, int) else argument and quote(argument)
    return f"{name}({', '.join(filter(None, [symbols[place], second, *more]))})"
