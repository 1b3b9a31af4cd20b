"""What the modules of this package share: a run with its markup hidden, and a vote for a habit."""

import re
from typing import NamedTuple

from ebmt_prolog.text.structure.conventions import Conventions
from ebmt_prolog.text.structure.markup import Kind, Markup
from ebmt_prolog.text.structure.runs import Run
from ebmt_prolog.text.structure.values import RANGE

ARGUMENT, CODE, TAG = "\ue000", "\ue001", "\ue002"
"""What stands for each character of a placeholder, of code, and of a tag or other delimiter."""

_FILLERS = {
    Kind.PLACEHOLDER: ARGUMENT,
    Kind.LITERAL: ARGUMENT,
    Kind.CODE: CODE,
    Kind.VALUE: CODE,
    Kind.OPEN: TAG,
    Kind.CLOSE: TAG,
    Kind.WRAP: " ",
    Kind.BREAK: "\n",
}
_MAY_BE_A_FIGURE = re.compile(rf"%[%1-9]|{RANGE}")
"""A percent sign or a range. `%7` is a placeholder in Qt and a percentage in Turkish."""


class Vote(NamedTuple):
    """An example's evidence that the habit `key` has this `value`."""

    key: str
    value: str
    weight: int = 1
    witness: str = ""
    """Votes with the same witness count once."""


class Prose(NamedTuple):
    text: str
    blank: str
    """The same with its markup written over, so that only the words and signs are found."""
    conventions: Conventions

    @classmethod
    def of(cls, run: Run, conventions: Conventions) -> "Prose":
        blank = list(run.written)
        for piece in run.markup:
            if not _MAY_BE_A_FIGURE.fullmatch(run.at(piece)):
                blank[piece.start : piece.end] = _filler(run, piece) * (piece.end - piece.start)
        return cls(run.written, "".join(blank), conventions)

    @property
    def habits(self) -> dict[str, str]:
        return self.conventions.habits


def _filler(run: Run, piece: Markup) -> str:
    is_tag = piece.kind is Kind.LITERAL and run.written[piece.start] in "<&"
    return TAG if is_tag else _FILLERS[piece.kind]
