"""A sentence pair with its word alignment, and the templates that are cut from it."""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

from ebmt_prolog.methods.templates.template import Link, Side, Symbol, Template
from ebmt_prolog.text.sentence import Sentence

LARGE_CORPUS = 300
"""From this many pairs on, counts can be trusted. With fewer, one wrong or exceptional example is
not outvoted, so the aligner and each method take more care."""


class Pair(NamedTuple):
    """A tokenised sentence of an example, and its translation."""

    id: int
    """In a model, that of its example. While learning, each pair has a number of its own."""
    source: Sentence
    target: Sentence
    links: tuple[Link, ...] = ()
    """The word alignment."""

    def side(self, number: int) -> Sentence:
        return self.target if number else self.source

    def reversed(self) -> "Pair":
        links = tuple(sorted(map(_turned, self.links)))
        return Pair(self.id, self.target, self.source, links)


@cache
def _turned(link: Link) -> Link:
    """Cached so that all the pairs of a corpus share these few tuples."""
    return link[1], link[0]


class SpanPair(NamedTuple):
    """A run of source tokens and a run of target tokens. Ends are exclusive."""

    start: int
    end: int
    target_start: int
    target_end: int

    def side(self, number: int) -> tuple[int, int]:
        return self[2:] if number else self[:2]

    def is_closed(self, links: Iterable[Link]) -> bool:
        """Whether none of these links joins a word inside to one outside."""
        top, bottom, left, right = self
        return all((top <= i < bottom) == (left <= j < right) for i, j in links)


def cut(pair: Pair, span: SpanPair, slots: tuple[SpanPair, ...] = ()) -> Template:
    """The template for `span`, with a variable for each of `slots`, given in source order."""
    source, rows = with_variables(pair.source.tokens, span.start, span.end, [s[:2] for s in slots])
    target, columns = with_variables(
        pair.target.tokens, span.target_start, span.target_end, [s[2:] for s in slots]
    )
    links = tuple((rows[i], columns[j]) for i, j in pair.links if i in rows and j in columns)
    return Template(Side(source), Side(target), links, (), 1, (pair.id,))


def with_variables(
    tokens: Sequence[str], start: int, end: int, holes: Sequence[tuple[int, int]]
) -> tuple[tuple[Symbol, ...], dict[int, int]]:
    """A span's symbols, with a variable for each hole, and where each token that stays has gone."""
    if not holes:
        return tuple(tokens[start:end]), {at: at - start for at in range(start, end)}
    variables = {first: (number, last) for number, (first, last) in enumerate(holes, 1)}
    symbols: list[Symbol] = []
    places: dict[int, int] = {}
    while start < end:
        if start in variables:
            number, start = variables[start]
            symbols.append(number)
        else:
            places[start] = len(symbols)
            symbols.append(tokens[start])
            start += 1
    return tuple(symbols), places
