"""Templates that are off or deleted in rules.pl, which no sentence rule may bring back."""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.methods.templates.template import Symbol

Shape: TypeAlias = tuple[tuple[Symbol, ...], ...]
"""The symbols of a template's two sides, in the direction of translation."""
Sides: TypeAlias = Sequence[Sequence[Symbol]]


class Withheld:
    def __init__(self, off: Iterable[Sides], struck_out: Iterable[Sides]) -> None:
        """What a person has `struck_out` is barred in any case, since look-ups ignore case too."""
        self._off = {tuple(map(tuple, sides)) for sides in off}
        self._struck_out = set(map(_folded, struck_out))

    def __contains__(self, shape: object) -> bool:
        if shape in self._off:
            return True
        return bool(self._struck_out) and isinstance(shape, tuple) and self.is_struck_out(shape)

    def is_struck_out(self, shape: Shape) -> bool:
        return _folded(shape) in self._struck_out

    def __bool__(self) -> bool:
        return bool(self._off or self._struck_out)


def _folded(sides: Sides) -> Shape:
    return tuple(tuple(fold(s) if isinstance(s, str) else s for s in side) for side in sides)
