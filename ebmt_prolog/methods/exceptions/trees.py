"""The part of an example's dependency tree that one side of a template covers."""

from collections.abc import Sequence
from typing import NamedTuple

from ebmt_prolog.methods.templates.matching import word_places
from ebmt_prolog.methods.templates.template import Symbol
from ebmt_prolog.text.sentence import Sentence

FUNCTION_ROLES = frozenset({"aux", "case", "cc", "clf", "cop", "det", "mark", "punct"})
"""The relations of Universal Dependencies that the paper's structures have no node for."""


class Fragment(NamedTuple):
    root: int
    """The position of the highest word."""
    nodes: tuple[tuple[str, int] | None, ...]
    """Each content word's role and the position of its head, or -1 if that is no word here."""


def fragment(symbols: Sequence[Symbol], sentence: Sentence) -> Fragment | None:
    """None if the sentence has no tree or does not hold the symbols."""
    if not (sentence.heads and sentence.roles):
        return None
    places = word_places(symbols, sentence.tokens)
    if not places:
        return None
    root = min(places, key=lambda place: _depth(place, sentence.heads))
    nodes: list[tuple[str, int] | None] = [None] * len(symbols)
    for place, position in places.items():
        role = sentence.roles[place].partition(":")[0]
        if role not in FUNCTION_ROLES:
            head = places.get(sentence.heads[place], -1)
            nodes[position] = ("root" if place == root else role), head
    return Fragment(places[root], tuple(nodes))


def _depth(place: int, heads: Sequence[int]) -> int:
    for depth in range(len(heads)):
        place = heads[place]
        if place < 0:
            return depth
    return len(heads)
