"""Matching one side of a template against a sentence."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple, cast

from ebmt_prolog.methods.templates.template import Symbol, Template


class Match(NamedTuple):
    before: tuple[str, ...]
    fillers: list[tuple[str, ...]]
    """The tokens that each variable takes, from left to right."""
    last: str
    """The last token that was matched."""
    after: tuple[str, ...]


def contains(source: Sequence[str], target: Sequence[str], template: Template) -> bool:
    """Whether an example with these tokens has both sides of the template.

    A general one writes its words in any form, so only the side that it matches must be there.
    """
    if template.is_general:
        side = int(not template.forward.enabled)
        return occurs(template.side(side).symbols, (source, target)[side])
    return occurs(template.source.symbols, source) and occurs(template.target.symbols, target)


def occurs(symbols: Sequence[Symbol], tokens: Sequence[str]) -> bool:
    """Whether some run of the tokens has the side's words, and a token or more for a variable."""
    return _places(symbols, tuple(tokens)) is not None


def find(symbols: Sequence[Symbol], tokens: Sequence[str]) -> Match | None:
    """The earliest match. A variable at an edge of the side reaches to that of the sentence."""
    words = tuple(tokens)
    if (places := _places(symbols, words)) is None:
        return None
    if isinstance(symbols[-1], int):
        places[-1] = len(words), len(words)
    start, end = places[0][0], places[-1][1]
    fillers = [words[left[1] : right[0]] for left, right in pairwise(places)]
    return Match(words[:start], fillers, words[end - 1], words[end:])


def word_places(symbols: Sequence[Symbol], tokens: tuple[str, ...]) -> dict[int, int]:
    """For each token that a word of the side matches, that word's position. Empty if no match."""
    matched = [place for span in _places(symbols, tokens) or () for place in range(*span)]
    positions = [k for k, symbol in enumerate(symbols) if isinstance(symbol, str)]
    return dict(zip(matched, positions, strict=False))


def _places(symbols: Sequence[Symbol], words: tuple[str, ...]) -> list[tuple[int, int]] | None:
    """The span of each of the side's runs of words."""
    places, at = [], 0
    for run in _runs(symbols):
        # The earliest place leaves the most room for the rest.
        try:
            while words[at : at + len(run)] != run:
                at = words.index(run[0], at + 1)
        except ValueError:
            return None
        if at + len(run) > len(words):
            return None
        places.append((at, at + len(run)))
        at += len(run) + 1
    return places


def spans(symbols: Sequence[Symbol], tokens: Sequence[str]) -> bool:
    """Whether the side matches the tokens from the first to the last."""
    # No token is empty, so these two ends match only each other.
    return occurs(("", *symbols, ""), ("", *tokens, ""))


def _runs(symbols: Sequence[Symbol]) -> list[tuple[str, ...]]:
    """The words before, between and after the variables. Such a run may be empty."""
    if int not in map(type, symbols):
        return [tuple(cast(Sequence[str], symbols))]
    runs: list[list[str]] = [[]]
    for symbol in symbols:
        if isinstance(symbol, int):
            runs.append([])
        else:
            runs[-1].append(symbol)
    return list(map(tuple, runs))
