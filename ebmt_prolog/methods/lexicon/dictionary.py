"""Probabilistic translation dictionaries: for each word, its count and its translations."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple, TypeAlias

Words: TypeAlias = tuple[str, ...]

SHORT_STEM, STEM = 4, 5
"""Words that share so many first letters count as forms of one. Only a long word has the second."""


def fold(word: str) -> str:
    """The form under which dictionaries know a word."""
    # Python lowers the Turkish dotted capital to two characters.
    return word.replace("İ", "i").lower()


def folded(words: Iterable[str]) -> Words:
    return tuple(map(fold, words))


@lru_cache(1 << 16)
def stem(word: str) -> str:
    """Enough of a word's start to tell it from others, and too little to hold its ending."""
    return fold(word)[: STEM if len(word) > STEM + 1 else SHORT_STEM]


class DictionaryEntry(NamedTuple):
    occurrences: int
    translations: Mapping[str, float]
    """Likeliest first."""


NO_ENTRY = DictionaryEntry(0, {})


class Dictionary:
    """One direction's P(translation | word), over case-folded words."""

    def __init__(self, entries: Mapping[str, DictionaryEntry]) -> None:
        self.entries = entries

    def entry(self, word: str) -> DictionaryEntry:
        return self.entries.get(fold(word), NO_ENTRY)

    def probability(self, word: str, translation: str) -> float:
        return self.entry(word).translations.get(fold(translation), 0.0)


class Lexicon(NamedTuple):
    """The dictionaries of both directions."""

    forward: Dictionary
    backward: Dictionary

    def reversed(self) -> "Lexicon":
        return Lexicon(self.backward, self.forward)
