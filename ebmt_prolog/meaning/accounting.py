"""How well the words of a source and of its translation account for each other."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property, lru_cache
from math import log
from typing import NamedTuple

import numpy as np

from ebmt_prolog.lexicon.dictionary import Dictionary, fold
from ebmt_prolog.lexicon.usage import is_word
from ebmt_prolog.scoring.lexical import LexicalModel
from ebmt_prolog.scoring.ngrams import Array
from ebmt_prolog.templates.template import Template

STEM = 5
"""Words that share so many first letters count as forms of one."""
SHORT_STEM = 4
HEAD = 4
"""A stem counts inside a compound after so many letters. Fewer may be a negative prefix."""
FULL_SUPPORT = 0.3
FLOOR = 0.01
FUNCTION_WORD = 0.25
"""A word that is left without a counterpart so often needs none."""
CONTENT_WORD = 0.7
"""The least `Account.need` of a content word. Half is enough for a long one."""
DEFINITE = 0.5


class Family(NamedTuple):
    """A word with its other forms."""

    occurrences: int
    translations: dict[str, float]
    """By stem."""


class Account(NamedTuple):
    """For each token of one side."""

    support: Array
    """The probability of the best translation that the other side has for it."""
    need: Array
    """From 0, for a sign or an article, to 1, for a word that translators always carry over."""

    @property
    def lacking(self) -> float:
        """About how many content words are not accounted for."""
        return float(self.need @ np.maximum(1 - self.support / FULL_SUPPORT, 0))

    @property
    def likelihood(self) -> float:
        return float(self.need @ np.log(self.support + FLOOR))


def stem_of(word: str) -> str:
    return fold(word)[: STEM if len(word) > STEM + 1 else SHORT_STEM]


class _Families:
    def __init__(self, dictionary: Dictionary) -> None:
        self._entries = dictionary.entries
        self.of = lru_cache(1 << 15)(self._of)

    @cached_property
    def _words(self) -> list[str]:
        return sorted(self._entries)

    def _of(self, word: str) -> Family:
        """Other forms weigh as two occurrences, so `filter` decides only for a rare `filters`."""
        word, stem = fold(word), stem_of(word)
        start, end = (bisect_left(self._words, text) for text in (stem, stem + "\U0010ffff"))
        relatives = self._words[start:end] if len(word) >= SHORT_STEM else []
        relatives = [w for w in relatives if abs(len(w) - len(word)) <= 4 and w != word]
        counts = {other: self._entries[other].occurrences for other in relatives}
        total = sum(counts.values())
        weights = {other: 2 * count / (total + 1) for other, count in counts.items()}
        if word in self._entries:
            weights[word] = max(self._entries[word].occurrences, 1)
            total += int(weights[word])
        whole = sum(weights.values()) or 1
        found: dict[str, float] = {}
        for other, weight in weights.items():
            for translation, probability in self._entries[other].translations.items():
                key = stem_of(translation)
                found[key] = found.get(key, 0.0) + probability * weight / whole
        return Family(total, found)


class Accountant:
    def __init__(self, lexical: LexicalModel) -> None:
        self.lexical = lexical
        self._families = tuple(map(_Families, lexical.lexicon))
        self.probabilities = lru_cache(1 << 17)(self._probabilities)
        self.need = lru_cache(1 << 16)(self._need)

    def family(self, side: int, word: str) -> Family:
        return self._families[side].of(word)

    def is_content(self, side: int, word: str) -> bool:
        """Not so a short word with many translations, such as `for`, however often it is linked."""
        translations = self.family(side, word).translations
        is_definite = len(word) > SHORT_STEM or max(translations.values(), default=1) >= DEFINITE
        least = CONTENT_WORD / 2 if len(word) > STEM else CONTENT_WORD
        return self.need(side, word) >= least and is_definite and word[0].isalpha()

    def accounts(
        self, source: Sequence[str], outputs: Sequence[Sequence[str]]
    ) -> list[tuple[Account, Account]]:
        """For each output, the source's account and its own."""
        rows = {word: k for k, word in enumerate(dict.fromkeys(w for o in outputs for w in o))}
        table = np.array([[self.probabilities(s, word) for s in source] for word in rows])
        ours = np.array([self.need(0, word) for word in source])
        theirs = np.array([self.need(1, word) for word in rows])
        found = []
        for output in outputs:
            used = [rows[word] for word in output]
            ahead, back = table[used, :, 0], table[used, :, 1]
            found.append((Account(ahead.max(0), ours), Account(back.max(1), theirs[used])))
        return found

    def likelihoods(self, template: Template) -> tuple[float, float]:
        """Each side's `Account.likelihood`. For so few words, plain Python is the quicker."""
        if template.is_vouched:
            return 0.0, 0.0
        source, target = template.source.words, template.target.words
        table = [[self.probabilities(word, other) for other in target] for word in source]
        ours = theirs = 0.0
        for word, row in zip(source, table, strict=True):
            ours += self.need(0, word) * log(max(row, default=(0,))[0] + FLOOR)
        for k, word in enumerate(target):
            theirs += self.need(1, word) * log(max([row[k][1] for row in table], default=0) + FLOOR)
        return ours, theirs

    def _probabilities(self, source: str, target: str) -> tuple[float, float]:
        """That the one translates the other, and the other the one."""
        ahead, back = self._probability(0, source, target), self._probability(1, target, source)
        if fold(source) != fold(target):
            return ahead, back
        # A copy is as good as a translation only for a word that has none.
        is_new = not self.family(0, source).occurrences
        return (1.0, 1.0) if is_new or not is_word(source) else (ahead, max(back, FULL_SUPPORT))

    def _probability(self, side: int, word: str, other: str) -> float:
        translations, other = self.family(side, word).translations, fold(other)
        starts = [0, *range(HEAD, len(other) - SHORT_STEM + 1)]
        stems = {other[k : k + size] for k in starts for size in (SHORT_STEM, STEM)}
        return min(sum(translations.get(stem, 0.0) for stem in sorted(stems)), 1.0)

    def _need(self, side: int, word: str) -> float:
        unlinked = self.lexical.unlinked[side].get(fold(word), 0.0)
        return max(1 - unlinked / FUNCTION_WORD, 0.0) if is_word(word) else 0.0
