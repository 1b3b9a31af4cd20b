"""Detect a pair whose source and target have been swapped."""

import re
from collections.abc import Callable
from typing import TypeAlias

from ebmt_prolog.text.example import Example

Frequency: TypeAlias = Callable[[int, str], int]
"""How often a lower-case word occurs on side 0 or side 1 of the other examples."""

COMMONER = 3
"""A word belongs to the side on which it is more than so many times as common."""
LEAST_WITNESSES = 2

_WORD = re.compile(r"[^\W\d_]{2,}")


def looks_swapped(example: Example, frequency: Frequency, witnesses: int = LEAST_WITNESSES) -> bool:
    """Whether each side's words are far more at home on the other side."""
    at_home = misplaced = 0
    sides = words_of(example)
    for side in (0, 1):
        here = there = 0
        for word in sides[side] - sides[1 - side]:  # A name may stand on both sides.
            own, other = frequency(side, word), frequency(1 - side, word)
            here += own > COMMONER * other
            there += other > COMMONER * own
        if here > there:
            return False
        at_home, misplaced = at_home + here, misplaced + there
    return misplaced >= witnesses and misplaced > COMMONER * at_home


def words_of(example: Example) -> list[set[str]]:
    return [set(_WORD.findall(text.replace("İ", "i").lower())) for text in example[:2]]
