"""The memory's established terms: words that it nearly always translates with the same stem."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from ebmt_prolog.methods.lexicon.dictionary import fold, stem
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.text.words import is_word

SETTLED_COUNT = 3
SETTLED_SHARE = 0.8
"""A term is settled if it occurs so often, and has one translation so many times out of those."""
SAMPLE = 200
"""So many examples are enough to judge a word by."""

_ENDS_IN_OPPOSITE = re.compile(
    r"\b(?:de|dé|des|dés|dez|dis|un|on|in|im|non|ne|nie|epä|не|де|без|бес)\Z"
)
_LONGEST_OPPOSITE = 3


class Settled(NamedTuple):
    stems: tuple[str, ...]
    """The usual translation has them all."""
    words: tuple[str, ...]
    """The commonest form of each."""
    following: list[Pair]
    occurrences: int

    def is_in(self, tokens: Iterable[str]) -> bool:
        text = fold(" ".join(tokens))
        return all(has_stem(text, root) for root in self.stems)


def has_stem(text: str, root: str) -> bool:
    """In folded text. A stem may stand inside a compound, but not after a negative prefix."""
    place = text.find(root)
    while place > 0 and _ENDS_IN_OPPOSITE.search(text, max(place - _LONGEST_OPPOSITE, 0), place):
        place = text.find(root, place + len(root))
    return place >= 0


class Renderings:
    def __init__(self, pairs: Iterable[Pair]) -> None:
        self._pairs: dict[str, list[Pair]] = {}
        for pair in pairs:
            for word in dict.fromkeys(map(fold, pair.source.tokens)) if pair.links else ():
                self._pairs.setdefault(word, []).append(pair)
        self.settled = lru_cache(1 << 14)(self._settled)

    def with_word(self, word: str) -> Sequence[Pair]:
        pairs = self._pairs.get(fold(word), [])
        return pairs[:: len(pairs) // SAMPLE + 1]

    def _settled(self, word: str, without: frozenset[int] = frozenset()) -> Settled | None:
        """The examples whose ids are in `without` are not counted."""
        pairs = [pair for pair in self.with_word(word) if pair.id not in without]
        if len(pairs) < SETTLED_COUNT or not is_word(word):
            return None
        linked = Counter(other for pair in pairs for other in _linked_to(fold(word), pair))
        texts = [fold(" ".join(pair.target.tokens)) for pair in pairs]
        least = SETTLED_SHARE * len(pairs)
        usual: dict[str, str] = {}
        for other, _ in linked.most_common():
            root = stem(other)
            is_linked = 2 * sum(n for form, n in linked.items() if root in form) > len(pairs)
            is_usual = is_linked and sum(has_stem(text, root) for text in texts) >= least
            if is_usual and not any(root in known or known in root for known in usual):
                usual[root] = other
        found = Settled(tuple(usual), tuple(usual.values()), [], len(pairs))
        following = [pair for pair in pairs if found.is_in(pair.target.tokens)]
        return found._replace(following=following) if usual else None


def _linked_to(word: str, pair: Pair) -> dict[str, None]:
    source, target = pair.source.tokens, pair.target.tokens
    linked = (target[j] for i, j in pair.links if fold(source[i]) == word)
    return dict.fromkeys(map(fold, filter(is_word, linked)))
