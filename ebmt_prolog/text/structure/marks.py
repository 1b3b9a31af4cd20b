"""The stretches of a message that are not plain text."""

from collections.abc import Iterable
from enum import Enum, auto
from typing import NamedTuple

MAX_DEPTH = 16
"""Marks, brackets and quotes that are nested deeper than this are copied, each by itself."""


class Kind(Enum):
    CODE = auto()
    """A code span, a role, a reference or an escape."""
    VALUE = auto()
    """A path, an option, a version and the like."""
    PLACEHOLDER = auto()
    """One that the tokeniser would cut up."""
    LITERAL = auto()
    """A placeholder or a lone tag that the tokeniser keeps whole."""
    OPEN = auto()
    CLOSE = auto()
    """These two stand round text: emphasis, a link, a pair of tags."""
    WRAP = auto()
    """A line break inside a paragraph, with the indent after it."""
    BREAK = auto()
    """What no word may cross: a line's end, a list mark, a column gap, a block's tag."""


class Mark(NamedTuple):
    start: int
    end: int
    kind: Kind
    partner: int = -1
    """Where the other mark of a pair starts."""
    is_ordered: bool = False
    """Whether it must keep its place among the other such marks, as `%s` must."""

    def moved(self, by: int) -> "Mark":
        partner = self.partner + by if self.partner >= 0 else -1
        return Mark(self.start + by, self.end + by, self.kind, partner, self.is_ordered)


def blanked(text: str, marks: Iterable[Mark], fillers: dict[Kind, str]) -> str:
    """The text at its own length, with the marks of these kinds written over. They are in order."""
    pieces, done = [], 0
    for mark in marks:
        if mark.kind in fillers:
            pieces += [text[done : mark.start], fillers[mark.kind] * (mark.end - mark.start)]
            done = mark.end
    return "".join([*pieces, text[done:]])
