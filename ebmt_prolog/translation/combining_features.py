"""The features by which combining ranks a part's candidates, and rates them.

Each is scaled to vary by about 1, so that tuning draws them all to their priors alike.
"""

from collections.abc import Collection, Sequence
from itertools import pairwise
from statistics import fmean
from typing import TypeAlias

import numpy as np
from rapidfuzz.distance import Indel
from rapidfuzz.process import cdist

from ebmt_prolog.methods.lexicon.dictionary import Words, fold
from ebmt_prolog.methods.lexicon.renderings import Settled
from ebmt_prolog.model.scoring.features import COLUMN
from ebmt_prolog.model.scoring.ngrams import Array
from ebmt_prolog.support.result import ENGINE
from ebmt_prolog.text.words import is_word
from ebmt_prolog.translation.decoder.answer_rules import is_from_answer, support
from ebmt_prolog.translation.decoder.candidate_features import overlaps
from ebmt_prolog.translation.decoder.ranking import Ranked
from ebmt_prolog.translation.direction import Direction

Columns: TypeAlias = dict[str, Array]
"""By name, a feature's value for each candidate."""

LOST_TERMS = "lost_terms"
_PER_TOKEN = ("language_model", "added", "unseen", "nonwords")
"""The ranking features that confidence has too."""


class CombiningFeatures:
    def __init__(
        self, direction: Direction, candidates: Sequence[Ranked], terms: Collection[Settled]
    ) -> None:
        """The first candidate is the model's own best."""
        best, resources = candidates[0], direction.resources
        accountant, source = best.search.judge.accountant, best.search.sentence.tokens
        self._outputs = outputs = [each.derivation.tokens for each in candidates]
        self._texts, self._size = list(map(" ".join, outputs)), len(source)
        self._rating = np.clip(best.rated(direction.decoder.calibration), 0.01, 0.99)
        known = [accountant.family(0, word).occurrences > 0 for word in source if is_word(word)]
        self._novelty = 1 - fmean(known or [True])
        self._known_bigrams = resources.bigrams
        features = np.array([each.features for each in candidates])

        def summed(*names: str) -> Array:
            return np.asarray(features[:, [COLUMN[name] for name in names]].sum(1))

        def attested_letters(word: str) -> float:
            counts = ((own, accountant.family(0, own).occurrences) for own in source)
            shares = (accountant.probabilities(own, word)[0] * n / (n + 3) for own, n in counts)
            return len(word) * max(shares) if is_word(word) else 0.0

        attested = {word: attested_letters(word) for word in set().union(*outputs)}
        unseen = {word for word in attested if not accountant.family(1, word).occurrences}
        nonwords = {w for w in unseen if w.isalpha() and fold(w) not in resources.habits.target}
        answered = [list(filter(is_from_answer, each.templates())) for each in candidates]
        columns = {
            "score": (np.array([each.score for each in candidates]) - summed(ENGINE)) / 10,
            "own_best": np.arange(len(candidates)) == 0,
            "own_phrases": self._shared_with(outputs[0])[1],
            "centrality": -cdist(self._texts, self._texts, scorer=Indel.distance).mean(1) / 15,
            "engine_words": [sum(len(t.source.words) for t in own) / 3 for own in answered],
            "engine_support": [sum(support(t, accountant) for t in own) / 3 for own in answered],
            "attested": [sum(map(attested.__getitem__, output)) / 5 for output in outputs],
            "unseen": [sum(word in unseen for word in output) for output in outputs],
            "nonwords": [sum(word in nonwords for word in output) for output in outputs],
            "language_model": summed("language_model") / 10,
            "class_model": summed("class_model") / 10,
            "added": summed("added"),
            "guessed": summed("stemmed", "compound", "respelled", "looked_up"),
            LOST_TERMS: [sum(not term.is_in(output) for term in terms) for output in outputs],
        }
        self._columns = {name: np.asarray(column, float) for name, column in columns.items()}

    def ranking(self, answer: Words) -> Columns:
        distance = cdist(self._texts, [" ".join(answer)], scorer=Indel.distance)[:, 0] / 15
        words, phrases = self._shared_with(answer)
        # Our best draft is about as like a good answer as its confidence says. Less is a bad sign.
        surprise = 3 * (self._rating[0] - self._likeness(answer)[0])
        return self._columns | {
            "whole": 1.0 * (distance == 0),
            "answer_words": words,
            "answer_phrases": phrases,
            "distance": distance,
            "distance_if_surprised": distance * surprise,
            "own_best_if_surprised": self._columns["own_best"] * surprise,
            "new_bigrams": self._new_bigrams(answer),
        }

    def evidence(self, answer: Words) -> Columns:
        like_answer, like_own = self._likeness(answer), self._likeness(self._outputs[0])
        ones, log_odds = np.ones(len(like_own)), np.log(self._rating / (1 - self._rating))
        return {
            "bias": ones,
            "own_confidence": ones * log_odds[0],
            "own_ready": ones * log_odds[1],
            # Where the memory knows none of the words, our own draft says nothing of the answer.
            "novelty": like_answer * self._novelty,
            "own_confidence_if_novel": like_answer * self._novelty * log_odds[0],
            "agreement_if_novel": like_answer * self._novelty * like_answer[0],
            "length": ones * np.log(self._size),
            "agreement": ones * like_answer[0],
            "agreed": 1.0 * (like_answer * like_own == 1),
            "whole": 1.0 * (like_answer == 1),
            "like_answer": like_answer,
            "like_own": like_own,
            "new_bigrams": self._new_bigrams(answer) / self._size,
        } | {name: self._columns[name] / self._size for name in _PER_TOKEN}

    def _shared_with(self, words: Words) -> tuple[Array, Array]:
        """Each candidate's words that these have too, and its runs of two and three."""
        counts = np.array(overlaps(self._outputs, [(words, 1.0)]))
        return counts[:, 0] / 3, counts[:, 1:3].sum(1) / 5

    def _likeness(self, words: Words) -> Array:
        text = " ".join(words)
        return np.array([Indel.normalized_similarity(own, text) for own in self._texts])

    def _new_bigrams(self, answer: Words) -> Array:
        """Neighbours that neither the memory nor the answer has side by side."""
        texts = (["", *map(fold, words), ""] for words in (answer, *self._outputs))
        given, *own = (set(pairwise(text)) for text in texts)
        return np.array([len(bigrams - given - self._known_bigrams) for bigrams in own], float)
