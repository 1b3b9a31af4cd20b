"""Translations for a word that the corpus never had: by its stem, its parts or its spelling."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from rapidfuzz.distance import Prefix

from ebmt_prolog.methods.lexicon.dictionary import NO_ENTRY, Dictionary, DictionaryEntry, fold

LEAST_WORDS = 500
"""With a smaller dictionary nothing is guessed: tuning could not say what a guess is worth."""
STEM = 4
"""The fewest letters of a stem, and the most of an ending."""
PART = 3
"""The fewest letters of a part of a compound."""
RARE = 2
"""A word seen no more often than this gets guesses too."""
LIKELY = 0.15
LEAST_COGNATES = 4
"""How many pairs of words must show a change of ending."""


class Guess(NamedTuple):
    words: tuple[str, ...]
    means: str
    """`stemmed`, `compound` or `respelled`."""
    doubt: float
    """From 0 to 1."""


class Guesser:
    def __init__(self, dictionary: Dictionary, learned: Dictionary) -> None:
        """Changes of spelling come from `learned`, so a correction need not recount them."""
        self.dictionary, self._learned = dictionary, learned
        self.refresh()

    def refresh(self) -> None:
        """Follow the dictionary, which has changed."""
        self._entries = self.dictionary.entries
        self._sorted_words: list[str] = []

    def guesses(self, token: str) -> list[Guess]:
        word = fold(token)
        if len(self._entries) < LEAST_WORDS or len(word) < STEM or not word.isalpha():
            return []
        if word in self._entries:
            # The links of a word seen once or twice are often wrong, and its other forms may know.
            return [*self._by_stem(word)] if self._entries[word].occurrences <= RARE else []
        return [*self._by_stem(word), *self._by_parts(word), *self._by_spelling(word)]

    def _best(self, word: str, count: int = 1) -> list[tuple[str, float]]:
        return _likely(self._entries.get(word, NO_ENTRY))[:count]

    def _by_stem(self, word: str) -> Iterator[Guess]:
        """The translations of the known words that differ least, and only in their endings."""
        stem = word[: max(min(STEM, len(word) - 1), len(word) - STEM)]
        self._sorted_words = words = self._sorted_words or sorted(self._entries)
        start, end = (bisect_left(words, text) for text in (stem, stem + "\U0010ffff"))
        doubts: dict[str, float] = {}
        for known in words[start:end]:
            shared = Prefix.similarity(word, known)
            unlike = 1 - 2 * shared / (len(word) + len(known))
            for other, probability in (
                self._best(known, 2) if 0 < unlike < 0.3 and shared >= min(STEM, len(known)) else ()
            ):
                doubts[other] = min(doubts.get(other, 1), 2 * unlike + 0.4 * (1 - probability))
        for other in sorted(doubts, key=doubts.__getitem__)[:3]:
            yield Guess((other,), "stemmed", doubts[other])

    def _by_parts(self, word: str) -> Iterator[Guess]:
        """Two words, perhaps with a letter or two between them. One of them may be unknown."""
        splits = []
        for cut in range(PART, len(word) - PART + 1):
            heads = (self._best(word[: cut - joint], 2) for joint in range(min(3, cut - PART + 1)))
            firsts, lasts = next(filter(None, heads), []), self._best(word[cut:], 2)
            splits += [(1 - p * q, (one, other)) for one, p in firsts for other, q in lasts]
            if not firsts and len(word) - cut > STEM:
                splits += [(2 - q, (word[:cut], other)) for other, q in lasts[:1]]
            if not lasts and cut > STEM:
                splits += [(2 - p, (one, word[cut:])) for one, p in self._best(word[:cut])]
        for doubt, words in sorted(splits)[:3]:
            yield Guess(words, "compound", doubt / 2)

    def _by_spelling(self, word: str) -> Iterator[Guess]:
        """The change that cognates most often make to the longest ending that they share."""
        for size in range(min(STEM + 1, len(word) - PART), 0, -1):
            changes = self._endings.get(word[-size:], Counter())
            for ending, count in changes.most_common(1):
                if count >= LEAST_COGNATES:
                    if ending != word[-size:]:
                        doubt = 1 - count / (changes.total() + 1)
                        yield Guess((word[:-size] + ending,), "respelled", doubt)
                    return

    @cached_property
    def _endings(self) -> dict[str, Counter[str]]:
        endings: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for word, entry in sorted(self._learned.entries.items()):
            for other, _ in _likely(entry)[:1] if word.isalpha() else ():
                shared = Prefix.similarity(word, other)
                for cut in range(max(PART, len(word) - STEM - 1), min(shared + 1, len(word))):
                    endings[word[cut:]][other[cut:]] += 1
        return dict(endings)


def _likely(entry: DictionaryEntry) -> list[tuple[str, float]]:
    return [
        (other, p) for other, p in entry.translations.items() if p >= LIKELY and other.isalpha()
    ]
