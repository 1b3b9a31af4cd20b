"""Lexical coverage: how well each side's words are translated by the other's, by their stems."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property, lru_cache, partial
from itertools import chain, product, starmap
from math import log
from typing import NamedTuple, TypeAlias

import numpy as np

from ebmt_prolog.methods.lexicon.dictionary import SHORT_STEM, STEM, fold, stem
from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.model.scoring.lexical import LexicalModel
from ebmt_prolog.model.scoring.ngrams import Array
from ebmt_prolog.text.words import is_word

HEAD = 4
"""A stem counts inside a compound after so many letters. Fewer may be a negative prefix."""
FULL_SUPPORT = 0.3
FLOOR = 0.01
FUNCTION_WORD = 0.25
"""A word that is left without a counterpart so often needs none."""
CONTENT_WORD = 0.7
"""The least `Account.need` of a content word. Half is enough for a long one."""
DEFINITE = 0.5
MOST_COMPARED = 12
"""In a template with no more pairs of words than this, each is compared with each."""

Guessed: TypeAlias = Callable[[str], Mapping[str, float]]
"""For a source word that the dictionary lacks, the probability of each guess."""


class Family(NamedTuple):
    """A word with its other forms."""

    occurrences: int
    translations: dict[str, float]
    """By stem."""


class _Word(NamedTuple):
    folded: str
    stems: list[str]
    """Its own, and those of the words that it may be a compound of."""
    family: Family
    guesses: Mapping[str, float]


class Account(NamedTuple):
    """Of one side. Each array has a row for each output, and a column for each token."""

    support: Array
    """The probability of the best translation that the other side has for it."""
    need: Array
    """From 0, for a sign or an article, to 1, for a word that translators always carry over."""

    @property
    def lacking(self) -> Array:
        """About how many content words are not accounted for."""
        return np.asarray((self.need * np.maximum(1 - self.support / FULL_SUPPORT, 0)).sum(1))

    @property
    def likelihood(self) -> Array:
        return np.asarray((self.need * np.log(self.support + FLOOR)).sum(1))


class Accountant:
    def __init__(self, lexical: LexicalModel, guessed: Guessed | None = None) -> None:
        self.lexical, self._guessed = lexical, guessed
        self.family = lru_cache(1 << 16)(self._family)
        self.probabilities = lru_cache(1 << 16)(self._probabilities)
        self._words = [lru_cache(1 << 14)(partial(self._word, side)) for side in (0, 1)]
        self.need = lru_cache(1 << 16)(self._need)

    @cached_property
    def _sorted_words(self) -> list[list[str]]:
        return [sorted(dictionary.entries) for dictionary in self.lexical.lexicon]

    def _family(self, side: int, word: str) -> Family:
        """Other forms weigh as two occurrences, so `filter` decides only for a rare `filters`."""
        entries, known = self.lexical.lexicon[side].entries, self._sorted_words[side]
        word, root = fold(word), stem(word)
        start, end = (bisect_left(known, text) for text in (root, root + "\U0010ffff"))
        relatives = known[start:end] if len(word) >= SHORT_STEM else []
        relatives = [w for w in relatives if abs(len(w) - len(word)) <= 4 and w != word]
        counts = {other: entries[other].occurrences for other in relatives}
        total = sum(counts.values())
        weights = {other: 2 * count / (total + 1) for other, count in counts.items()}
        if word in entries:
            weights[word] = max(entries[word].occurrences, 1)
            total += int(weights[word])
        whole = sum(weights.values()) or 1
        found: dict[str, float] = {}
        for other, weight in weights.items():
            for translation, probability in entries[other].translations.items():
                key = stem(translation)
                found[key] = found.get(key, 0.0) + probability * weight / whole
        return Family(total, found)

    def is_content(self, side: int, word: str) -> bool:
        """Not so a short word with many translations, such as `for`, however often it is linked."""
        translations = self.family(side, word).translations
        is_definite = len(word) > SHORT_STEM or max(translations.values(), default=1) >= DEFINITE
        least = CONTENT_WORD / 2 if len(word) > STEM else CONTENT_WORD
        return self.need(side, word) >= least and is_definite and word[0].isalpha()

    def accounts(
        self, source: Sequence[str], outputs: Sequence[Sequence[str]]
    ) -> tuple[Account, Account]:
        """The source's account and the outputs' own, in which a short one ends in noughts."""
        words = {word: k for k, word in enumerate(dict.fromkeys(chain.from_iterable(outputs)))}
        cells = chain.from_iterable(starmap(self.probabilities, product(source, words)))
        # The last column is for a place past an output's end.
        table = np.zeros((len(source), len(words) + 1, 2))
        table[:, :-1] = np.fromiter(cells, float).reshape(len(source), len(words), 2)
        padding = [len(words)] * max(map(len, outputs))
        used = np.array([[*map(words.__getitem__, o), *padding[len(o) :]] for o in outputs])
        ours = np.array([[self.need(0, word) for word in source]])
        theirs = np.array([*[self.need(1, word) for word in words], 0.0])
        ahead, back = table[:, :, 0].T, table[:, :, 1].max(0)
        return Account(ahead[used].max(1), ours), Account(back[used], theirs[used])

    def likelihoods(self, template: Template) -> tuple[float, float]:
        """Each side's `Account.likelihood`. For so few words, plain Python is the quicker."""
        if template.is_vouched:
            return 0.0, 0.0
        source, target = template.source.words, template.target.words
        carried, licensed = [0.0] * len(source), [0.0] * len(target)
        for i, j in _word_pairs(template, len(source), len(target)):
            ahead, back = self.probabilities(source[i], target[j])
            if ahead > carried[i]:
                carried[i] = ahead
            if back > licensed[j]:
                licensed[j] = back
        return self._likelihood(0, source, carried), self._likelihood(1, target, licensed)

    def _likelihood(self, side: int, words: Sequence[str], support: Sequence[float]) -> float:
        both = zip(words, support, strict=True)
        return sum([self.need(side, word) * log(best + FLOOR) for word, best in both])

    def _probabilities(self, source: str, target: str) -> tuple[float, float]:
        """That the one translates the other, and the other the one."""
        ours, theirs = self._words[0](source), self._words[1](target)
        ahead, back = _share(ours.family, theirs.stems), _share(theirs.family, ours.stems)
        if guessed := ours.guesses.get(theirs.folded):
            ahead, back = max(ahead, guessed), max(back, guessed)
        if ours.folded != theirs.folded:
            return ahead, back
        # A copy is as good as a translation only for a word that has none.
        is_new = not ours.family.occurrences
        return (1.0, 1.0) if is_new or not is_word(source) else (ahead, max(back, FULL_SUPPORT))

    def _word(self, side: int, word: str) -> _Word:
        folded = fold(word)
        starts = [0, *range(HEAD, len(folded) - SHORT_STEM + 1)]
        stems = sorted({folded[k : k + size] for k in starts for size in (SHORT_STEM, STEM)})
        is_new = side == 0 and folded not in self.lexical.lexicon.forward.entries
        guesses = self._guessed(folded) if self._guessed and is_new else {}
        return _Word(folded, stems, self.family(side, word), guesses)

    def _need(self, side: int, word: str) -> float:
        unlinked = self.lexical.unlinked[side].get(fold(word), 0.0)
        return max(1 - unlinked / FUNCTION_WORD, 0.0) if is_word(word) else 0.0


def _word_pairs(template: Template, height: int, width: int) -> Iterable[tuple[int, int]]:
    """The places of the words to compare. In a long phrase, linked words keep to each other."""
    if height * width <= MOST_COMPARED or len(template.source.symbols) > height:
        return product(range(height), range(width))
    rows = set(range(height)).difference([i for i, _ in template.links])
    columns = set(range(width)).difference([j for _, j in template.links])
    return chain(template.links, product(rows, range(width)), product(range(height), columns))


def _share(family: Family, stems: list[str]) -> float:
    """How likely the family is to be translated with one of these stems."""
    translations = family.translations
    if translations.keys().isdisjoint(stems):
        return 0.0
    return min(sum(filter(None, map(translations.get, stems))), 1.0)
