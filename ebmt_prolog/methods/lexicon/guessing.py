"""Translations for a word that the corpus lacks: by its relatives, its parts or its spelling."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from rapidfuzz.distance import Prefix

from ebmt_prolog.methods.lexicon.dictionary import NO_ENTRY, Dictionary, fold
from ebmt_prolog.methods.lexicon.habits import PREFIX_SIZES, Habits, likely

LEAST_WORDS = 500
"""With a smaller dictionary nothing is guessed: tuning could not say what a guess is worth."""
STEM = 4
"""The fewest letters of a stem, and the most of an ending."""
LONG_STEM = 7
"""Words that share so many first letters are seldom unrelated."""
PART = 3
"""The fewest letters of a part of a compound."""
RARE = 2
"""A word seen no more often than this gets guesses too."""
SURE = 0.12
"""If the word's other forms give a guess with less doubt, no other means is tried.

Seven tenths of their links must agree, since half of a rare word's may be wrong.
"""
COGNATE_EVIDENCE = 2
"""The least probability times length of a cognate, since most false friends are short words."""


class Guess(NamedTuple):
    words: tuple[str, ...]
    means: str
    """`stemmed`, `compound` or `respelled`."""
    doubt: float
    """From 0 to 1."""


class Guesser:
    def __init__(self, dictionary: Dictionary, habits: Habits) -> None:
        """The habits stay as they were learned, so a correction need not recount them."""
        self.dictionary, self._habits = dictionary, habits
        self.refresh()

    def refresh(self) -> None:
        """Follow the dictionary, which has changed."""
        self._entries = self.dictionary.entries
        self._sorted_words: list[str] = []
        self._guesses = lru_cache(1 << 12)(self._guess)

    def guesses(self, token: str) -> list[Guess]:
        return [
            guess._replace(words=tuple(map(self._habits.target.written, guess.words)))
            for guess in self._guesses(fold(token))
            if not (guess.means == "respelled" and token.isupper())  # That is an acronym.
        ]

    def support(self, word: str) -> dict[str, float]:
        """How far each folded target word translates a new word, as a dictionary would tell."""
        guesses = sorted(self._guesses(word), key=lambda guess: -guess.doubt)
        by_relatives = {g.words[0]: 1 - g.doubt for g in guesses if g.means == "stemmed"}
        cognates = {g.words[0]: 1.0 for g in guesses if g.means == "respelled"}
        # Without a true relative, a copy is as good as a cognate, whatever words start alike.
        is_alone = not by_relatives and len(self._entries) >= LEAST_WORDS
        return by_relatives | cognates | ({word: 1.0} if is_alone else {})

    def _guess(self, word: str) -> list[Guess]:
        if len(self._entries) < LEAST_WORDS or len(word) < STEM or not word.isalpha():
            return []
        if self._entries.get(word, NO_ENTRY).occurrences > RARE:
            return []
        by_lemma = [*self._by_lemma(word)]
        if word in self._entries:
            # The links of a word seen once or twice are often wrong, and its other forms may know.
            return by_lemma or [*self._by_stem(word)]
        if any(guess.doubt < SURE for guess in by_lemma):
            return by_lemma
        others = (self._by_stem, self._by_prefix, self._by_parts, self._by_spelling)
        return by_lemma + [guess for means in others for guess in means(word)]

    def _best(self, word: str, count: int = 1) -> list[tuple[str, float]]:
        return likely(self._entries.get(word, NO_ENTRY))[:count]

    def _starting_with(self, prefix: str) -> list[str]:
        self._sorted_words = words = self._sorted_words or sorted(self._entries)
        return words[bisect_left(words, prefix) : bisect_left(words, prefix + "\U0010ffff")]

    def _by_lemma(self, word: str) -> Iterator[Guess]:
        """The translations of the word's other forms, as they are and inflected to suit it."""
        source, target = self._habits.source, self._habits.target
        lemma = source.lemma(word)
        near = self._starting_with(lemma[: max(len(lemma) - 2, 2)])
        counts = {
            known: max(self._entries[known].occurrences, 1)
            for known in near
            if known != word and source.lemma(known) == lemma
        }
        forms, lemmas = Counter[str](), Counter[str]()
        for known, count in counts.items():
            for other, probability in self._best(known, 3):
                forms[other] += round(100 * probability * count)
                lemmas[target.lemma(other)] += round(100 * probability * count)
        total = 100 * sum(counts.values())
        # A form that translated another form of the word may have the wrong ending.
        doubts = {
            o: 0.15 + _doubt(lemmas[target.lemma(o)] / total) for o, _ in forms.most_common(3)
        }
        for other, weight in lemmas.most_common(1):
            if form := self._habits.endings.inflected(other, word):
                doubts[form] = _doubt(weight / total)
        for other, doubt in doubts.items():
            yield Guess((other,), "stemmed", doubt)

    def _by_stem(self, word: str) -> Iterator[Guess]:
        """The translations of the known words that differ least, and only in their endings."""
        doubts: dict[str, float] = {}
        for known in self._starting_with(word[: max(min(STEM, len(word) - 1), len(word) - STEM)]):
            shared = Prefix.similarity(word, known)
            unlike = 1 - 2 * shared / (len(word) + len(known))
            if 0 < unlike < 0.3 and self._are_related(word, known, shared):
                for other, probability in self._best(known, 2):
                    doubts[other] = min(doubts.get(other, 1), 2 * unlike + _doubt(probability))
        for other in sorted(doubts, key=doubts.__getitem__)[:3]:
            yield Guess((other,), "stemmed", doubts[other])

    def _are_related(self, word: str, known: str, shared: int) -> bool:
        """Not so `model` and `mode`, or `legal` and `legacy`."""
        if shared < min(STEM, len(known)):
            return False
        has_suffix = shared == len(known) < len(word) - 1
        are_listed = word in self._habits.source and known in self._habits.source
        is_doubtful = are_listed and shared < LONG_STEM and not has_suffix
        return not is_doubtful or self._habits.is_derivation(word, known)

    def _by_prefix(self, word: str) -> Iterator[Guess]:
        """A real word that joins the prefix's counterpart to a translation of the rest."""
        for size in PREFIX_SIZES:
            counts, rest = self._habits.prefixes.get(word[:size]), word[size:]
            if not counts or len(rest) < STEM:
                continue
            plain = [(other, _doubt(probability)) for other, probability in self._best(rest, 2)]
            plain += [(guess.words[0], guess.doubt) for guess in self._by_lemma(rest)]
            for (prefix, count), (other, doubt) in product(counts.most_common(3), plain):
                if prefix + other in self._habits.target:
                    share = count / (counts.total() + 1)
                    yield Guess((prefix + other,), "stemmed", doubt + _doubt(share))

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
        cognate, probability = self._habits.cognates.guess(word)
        if probability * len(word) >= COGNATE_EVIDENCE and cognate != word:
            yield Guess((cognate,), "respelled", 1 - probability)


def _doubt(probability: float) -> float:
    """What an uncertain translation adds to a guess's doubt."""
    return 0.4 * (1 - probability)
