"""Markup: any stretch of a message that is not plain text."""

from collections.abc import Iterable
from enum import Enum, auto
from typing import NamedTuple

MAX_DEPTH = 16
"""Markup, brackets and quotes that are nested deeper than this are copied, each by itself."""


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
    """What no word may cross: a line's end, a bullet, a column gap, a block's tag."""


class Markup(NamedTuple):
    """One piece of markup, by its character offsets."""

    start: int
    end: int
    kind: Kind
    partner: int = -1
    """Where the other half of a pair starts."""
    is_ordered: bool = False
    """Whether it must keep its place among the other such pieces, as `%s` must."""

    def moved(self, by: int) -> "Markup":
        partner = self.partner + by if self.partner >= 0 else -1
        return Markup(self.start + by, self.end + by, self.kind, partner, self.is_ordered)


def blanked(text: str, markup: Iterable[Markup], fillers: dict[Kind, str]) -> str:
    """The text at its own length, with the markup of these kinds written over. It is in order."""
    parts, done = [], 0
    for piece in markup:
        if piece.kind in fillers:
            parts += [text[done : piece.start], fillers[piece.kind] * (piece.end - piece.start)]
            done = piece.end
    return "".join([*parts, text[done:]])
