"""What Prolog derived for one part: each candidate's words, their origins and its proof tree."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ebmt_prolog.methods.templates.template import Symbol
from ebmt_prolog.translation.decoder.lattice import Reading

DISAGREEING, JOINED = -1, -2
"""In a joint's place: no form of the word agrees; or the word begins a compound."""


class Step(NamedTuple):
    """A rule applied to a span. Positions are those of the part that was searched."""

    rule: int
    start: int
    end: int
    children: Sequence["Step"]
    """One for each variable."""
    widths: Sequence[int]
    """How many tokens each symbol of the rule's target became."""
    inexact: Mapping[int, tuple[str, Reading]]
    """By their position, the tokens that were taken for another word, with that word."""
    rows: list[int]
    """The places of this step and all below it, among the steps of the search."""

    def walk(self) -> Iterator["Step"]:
        yield self
        for child in self.children:
            yield from child.walk()

    def positions(self, source: Sequence[Symbol]) -> Iterator[int]:
        """Where each symbol of the rule's source side begins."""
        start = self.start
        for symbol in source:
            yield start
            start = self.children[symbol - 1].end if isinstance(symbol, int) else start + 1


class Derivation(NamedTuple):
    tokens: tuple[str, ...]
    origins: Sequence[int]
    """For each token, the position of the source token that it translates."""
    root: Step
    places: Sequence[int] = ()
    """For each token, its place in what the rules wrote, before any joint applied."""
    uses: Sequence[Sequence[int]] = ()
    """Each change by a joint: its id, and such a place. See `joined/4` of `prolog/joints.pl`."""

    @property
    def compounds(self) -> list[int]:
        """The tokens that are written as one word with the next."""
        joined = {place for id, place in self.uses if id == JOINED}
        return [k for k, place in enumerate(self.places) if place in joined] if joined else []
