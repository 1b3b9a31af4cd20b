"""What a model's dictionaries show of how words are built and spelt, for guessing new ones."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property
from itertools import combinations, product

from rapidfuzz.distance import Prefix

from ebmt_prolog.methods.lexicon.cognates import Cognates
from ebmt_prolog.methods.lexicon.dictionary import SHORT_STEM, Dictionary, DictionaryEntry
from ebmt_prolog.methods.lexicon.endings import Endings, Vocabulary

LIKELY = 0.15
MOST_WORDS = 2500
"""Habits are learned from so many of a dictionary's commonest words."""
PREFIX_SIZES = (2, 3, 4)


class Habits:
    """Each part is learned when first needed, so a model that never guesses opens no word list."""

    def __init__(self, languages: Sequence[str], dictionaries: Sequence[Dictionary]) -> None:
        """`dictionaries` are the memory's, and the background's if there is one."""
        self._languages, self._dictionaries = languages, dictionaries

    @cached_property
    def source(self) -> Vocabulary:
        return Vocabulary(self._languages[0])

    @cached_property
    def target(self) -> Vocabulary:
        return Vocabulary(self._languages[1])

    @cached_property
    def endings(self) -> Endings:
        return Endings(self._pairs, self.source, self.target)

    @cached_property
    def cognates(self) -> Cognates:
        return Cognates(self._pairs, self.endings)

    @cached_property
    def prefixes(self) -> dict[str, Counter[str]]:
        """What each source prefix becomes: `un` is `in` where `unknown` is `inconnu`."""
        translations, found = defaultdict(list), defaultdict[str, Counter[str]](Counter)
        for word, other in self._pairs:
            translations[word].append(other)
        for (word, other), size in product(self._pairs, PREFIX_SIZES):
            for plain in translations.get(word[size:], ()):
                if (start := other.find(plain[:SHORT_STEM])) > 0:
                    found[word[:size]][other[:start]] += 1
        return dict(found)

    def is_derivation(self, one: str, other: str) -> bool:
        """Whether two source words differ as known words do whose translations share a stem."""
        return (
            _unlike_endings(self.source.lemma(one), self.source.lemma(other)) in self._derivations
        )

    @cached_property
    def _derivations(self) -> set[frozenset[str]]:
        families = defaultdict[tuple[str, str], set[str]](set)
        for word, other in self._pairs:
            families[word[:SHORT_STEM], other[:SHORT_STEM]].add(self.source.lemma(word))
        return {
            _unlike_endings(*pair)
            for lemmas in families.values()
            for pair in combinations(lemmas, 2)
        }

    @cached_property
    def _pairs(self) -> list[tuple[str, str]]:
        """Words with their likely translations. A copy counts only if it is a target word too."""
        pairs = []
        for dictionary in self._dictionaries:
            entries = dictionary.entries
            words = (word for word in entries if len(word) >= SHORT_STEM and word.isalpha())
            for word in sorted(words, key=lambda w: (-entries[w].occurrences, w))[:MOST_WORDS]:
                others = (other for other, _ in likely(entries[word]) if len(other) > 2)
                pairs += [
                    (word, other) for other in others if other != word or other in self.target
                ]
        return pairs


def likely(entry: DictionaryEntry) -> list[tuple[str, float]]:
    return [
        (other, p) for other, p in entry.translations.items() if p >= LIKELY and other.isalpha()
    ]


def _unlike_endings(one: str, other: str) -> frozenset[str]:
    shared = Prefix.similarity(one, other)
    return frozenset((one[shared:], other[shared:]))
