"""Probabilistic translation dictionaries: for each word, its count and its translations."""

from collections.abc import Mapping
from typing import NamedTuple


def fold(word: str) -> str:
    """The form under which dictionaries know a word."""
    # Python lowers the Turkish dotted capital to two characters.
    return word.replace("İ", "i").lower()


class Entry(NamedTuple):
    occurrences: int
    translations: Mapping[str, float]
    """Likeliest first."""


NO_ENTRY = Entry(0, {})


class Dictionary:
    """One direction's P(translation | word), over case-folded words."""

    def __init__(self, entries: Mapping[str, Entry]) -> None:
        self.entries = entries

    def entry(self, word: str) -> Entry:
        return self.entries.get(fold(word), NO_ENTRY)

    def probability(self, word: str, translation: str) -> float:
        return self.entry(word).translations.get(fold(translation), 0.0)


class Lexicon(NamedTuple):
    """The dictionaries of both directions."""

    forward: Dictionary
    backward: Dictionary

    def reversed(self) -> "Lexicon":
        return Lexicon(self.backward, self.forward)
