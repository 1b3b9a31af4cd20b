"""Translation dictionaries: probabilistic ones of words, and lists of known phrases."""

from collections.abc import Iterable, Iterator, Mapping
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


class KnownPhrases:
    """Phrases that translate each other, such as the user's entries. It holds them case-folded."""

    def __init__(self, entries: Iterable[tuple[Words, Words]] = ()) -> None:
        self.entries = list(dict.fromkeys((folded(s), folded(t)) for s, t in entries if s and t))
        self._by_first_word: dict[str, list[tuple[Words, Words]]] = {}
        for entry in self.entries:
            self._by_first_word.setdefault(entry[0][0], []).append(entry)

    def find(self, source: Words, target: Words) -> Iterator[tuple[list[range], list[range]]]:
        """For each entry that the pair may have, the places of its two phrases."""
        if self.entries:
            source, target = folded(source), folded(target)
            for word in dict.fromkeys(source):
                for phrase, translation in self._by_first_word.get(word, ()):
                    yield places(phrase, source), places(translation, target)


def places(phrase: Words, words: Words) -> list[range]:
    size = len(phrase)
    return [range(i, i + size) for i in range(len(words)) if words[i : i + size] == phrase]
