"""Guessing a new word's cognate or loan: `model` as `modèle`, `profile` as `профиль`.

A transducer respells the word's lemma. The real words nearest to that spelling are the candidates,
and a log-linear model weighs them against each other and against there being no cognate.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from math import exp, log, log1p

from rapidfuzz import fuzz, process
from rapidfuzz.distance import JaroWinkler

from ebmt_prolog.methods.lexicon.dictionary import STEM
from ebmt_prolog.methods.lexicon.endings import Endings
from ebmt_prolog.methods.lexicon.transducer import Transducer, consonants, romanised

ALIKE = 62
"""A word and its translation are cognates if their romanised starts are so many percent alike."""
LEAST_COGNATES, MOST_COGNATES = 10, 400
"""How many the transducer needs, and how many are worth its time."""
LONGEST_WORD = 30
NEAREST = 5
WEIGHTS = {
    "bias": -9.49,
    "length": 2.86,
    "best_spelling": -0.32,
    "habit": 0.28,
    "habit_of_relatives": 1.69,
    "spelling": 0.61,
    "spelling_probability": 3.44,
    "weakest_letter": 0.11,
    "dropped_letters": -0.87,
    "consonants": 2.76,
    "in_memory": 1.6,
    "family": 0.12,
    "invented": 3.15,
    "invented_length": -0.51,
    "invented_spelling": 0.64,
    "invented_habit": 0.57,
    "not_in_list": -1.2,
}
"""Fitted by maximum likelihood on new words in six languages: see docs/internals/ranking.md."""


class Cognates:
    def __init__(self, pairs: Sequence[tuple[str, str]], endings: Endings) -> None:
        """`pairs` are words with their translations."""
        self._endings, self._source, self._target = endings, endings.source, endings.target
        lemmas = dict.fromkeys((self._source.lemma(w), self._target.lemma(o)) for w, o in pairs)
        # Whether each known word's translation is a cognate, by the word's ending and by its stem.
        self._by_ending = defaultdict[str, list[bool]](list)
        self._by_stem = defaultdict[str, list[bool]](list)
        # The known translations, by their first two letters.
        self._known = defaultdict[str, list[str]](list)
        cognates = []
        for word, other in lemmas:
            if is_alike := _are_alike(word, other):
                cognates.append((word, other))
            self._by_ending[word[-3:]].append(is_alike)
            self._by_stem[word[:STEM]].append(is_alike)
            self._known[other[:2]].append(other)
        self._share = len(cognates) / len(lemmas) if len(cognates) >= LEAST_COGNATES else 0.0
        sample = cognates[:: len(cognates) // MOST_COGNATES + 1]
        self._transducer = Transducer(sample, [other for _, other in lemmas])
        self._starting_with = lru_cache(128)(self._list_words)
        self.guess = lru_cache(1 << 12)(self._guess)

    def _guess(self, word: str) -> tuple[str, float]:
        """The likeliest cognate, in a form that suits the word's, and its probability."""
        can_guess = self._share and len(word) <= LONGEST_WORD
        odds = {
            other: exp(sum(WEIGHTS[name] * value for name, value in features.items()))
            for other, features in (self._candidates(word) if can_guess else {}).items()
        }
        if not odds:
            return word, 0.0
        best = max(odds, key=odds.__getitem__)
        is_inflected = self._source.lemma(word) != word
        form = self._endings.inflected(best, word) if is_inflected else None
        return form or best, odds[best] / (1 + sum(odds.values()))

    def _candidates(self, word: str) -> dict[str, dict[str, float]]:
        """Target lemmas, each with its features."""
        lemma, target = self._source.lemma(word), self._target
        spellings = self._transducer.spellings(lemma)
        by_ending = self._by_ending.get(lemma[-3:], [])
        by_stem = self._by_stem.get(lemma[:STEM], [])
        of_word = {
            "bias": 1,
            "length": log(len(lemma)),
            "best_spelling": log(max(spellings.values())),
            "habit": log((sum(by_ending) + 3 * self._share) / (len(by_ending) + 3)),
            "habit_of_relatives": sum(by_stem) / len(by_stem) - 0.5 if by_stem else 0,
        }
        found = {}
        for other in self._nearest(lemma, list(spellings)):
            if not (steps := self._transducer.align(lemma, other)):
                continue
            scores = [step.score for step in steps]
            is_known = other in self._known.get(other[:2], ())
            is_invented = not is_known and other not in target
            found[other] = of_word | {
                "spelling": sum(scores) / len(scores),
                "spelling_probability": exp(sum(scores) / len(scores)),
                "weakest_letter": min(scores),
                "dropped_letters": sum(not step.piece for step in steps[:-1]),
                "consonants": fuzz.ratio(consonants(lemma), consonants(other)) / 100,
                "in_memory": is_known,
                # A word list has no frequencies, but a common word has many derivatives.
                "family": log1p(len(target.lemmas_with_prefix(other[: max(4, len(other) - 2)]))),
                "invented": is_invented,
                "invented_length": is_invented * min(len(lemma), 10),
                "invented_habit": is_invented * of_word["habit"],
                "invented_spelling": is_invented * sum(scores),
                "not_in_list": is_invented and target.list is not None,
            }
        return found

    def _nearest(self, lemma: str, spellings: Sequence[str]) -> list[str]:
        """The best spelling, and the real lemmas that are most like it."""
        starts = [text[:2] for text in self._transducer.spellings(lemma, 2) if len(text) > 1]
        words = [
            word for start in [*dict.fromkeys(starts)][:3] for word in self._starting_with(start)
        ]
        best, target = spellings[0], self._target
        near = [best, *(s for s in spellings if s in target and target.lemma(s) == s)]
        # The second measure favours a shared start, and so finds a word with a long suffix.
        for scorer, least in ((fuzz.ratio, 60), (JaroWinkler.similarity, 0.8)):
            matches = process.extract(best, words, scorer=scorer, limit=NEAREST, score_cutoff=least)
            near += [other for other, _, _ in matches]
        return [other for other in dict.fromkeys(near) if len(other) > 2]

    def _list_words(self, start: str) -> list[str]:
        return [
            *dict.fromkeys([*self._known.get(start, ()), *self._target.lemmas_with_prefix(start)])
        ]


def _are_alike(word: str, other: str) -> bool:
    start = romanised(word)[:8]
    return fuzz.ratio(start, romanised(other)[: len(start) + 1]) >= ALIKE
