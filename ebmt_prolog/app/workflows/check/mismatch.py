"""Detecting misaligned pairs, by a logistic regression that is trained on the memory.

Its negative examples are the memory's pairs with their targets shuffled.
"""

from collections.abc import Sequence
from itertools import pairwise
from math import log, log1p
from random import Random
from statistics import median

import numpy as np
from rapidfuzz import fuzz, process

from ebmt_prolog.app.workflows.check.evidence import Evidence, fold_of, tokens_of
from ebmt_prolog.learning.tuning.calibrate import regression
from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.model.meaning.accounting import FULL_SUPPORT, Accountant
from ebmt_prolog.model.scoring.ngrams import Array
from ebmt_prolog.text.words import final_sign, is_sign, is_word

LEAST_PAIRS = 100
"""With fewer there is nothing to train on, and no pair is suspected."""
MOST_PAIRS = 2000
FALSE_ALARMS = 0.005
"""The share of the memory's own pairs that may be suspected."""
LEAST_ODDS = 2.0
"""But only those with these log odds of being a changed pair."""
COGNATE = 70
FORCE = 0.03

Tokens = Sequence[str]


class Mismatches:
    def __init__(self, evidence: Evidence) -> None:
        self._weights: Array | None = None
        self._threshold = LEAST_ODDS
        samples = _samples(evidence)[:MOST_PAIRS]
        if len(samples) < LEAST_PAIRS:
            return
        self._ratio = median(_log_ratio(source, target) for _, source, target in samples)
        true, changed = [], []
        random = Random(0)
        for number in sorted({number for number, _, _ in samples}):
            accountant = evidence.judge(number).accountant
            both = [(source, target) for own, source, target in samples if own == number]
            true += [self._features(accountant, *pair) for pair in both]
            # A neighbour in length is the harder kind, and a random pair the commoner.
            for order in (sorted(both, key=lambda p: len(p[0])), random.sample(both, len(both))):
                others = pairwise(order)
                changed += [
                    self._features(accountant, a[0], b[1]) for a, b in others if a[1] != b[1]
                ]
        if changed:
            values = np.array([*true, *true, *changed])
            is_changed = np.arange(len(values)) >= 2 * len(true)
            self._weights = regression(values, is_changed, np.zeros(values.shape[1]), FORCE)
            usual = np.quantile(np.array(true) @ self._weights, 1 - FALSE_ALARMS)
            self._threshold = max(float(usual), LEAST_ODDS)

    def suspicion(self, accountant: Accountant, source: Tokens, target: Tokens) -> float | None:
        """The log odds that the target belongs to another source, if they are high enough."""
        if self._weights is None or not (any(map(is_word, source)) and target):
            return None
        odds = float(np.array(self._features(accountant, source, target)) @ self._weights)
        return odds if odds > self._threshold else None

    def _features(self, accountant: Accountant, source: Tokens, target: Tokens) -> list[float]:
        """The first is the constant."""
        ours, theirs = accountant.accounts(source, [target])
        skew = abs(_log_ratio(source, target) - self._ratio)
        literals = [
            {t for t in side if not is_word(t) and not is_sign(t)} for side in (source, target)
        ]
        signs = [{t for t in side if t in ",(/"} for side in (source, target)]
        return [
            1.0,
            skew,
            skew * log1p(len(source) + len(target)),
            abs(log(len(source) / len(target))),
            log(len(source)),
            final_sign(source) != final_sign(target),
            bool(final_sign(source)) and final_sign(source) == final_sign(target),
            bool(literals[0] ^ literals[1]),
            bool(literals[0] & literals[1]),
            len(signs[0] ^ signs[1]),
            *_words(accountant, 0, source, target, ours.support[0], ours.need[0]),
            *_words(accountant, 1, target, source, theirs.support[0], theirs.need[0]),
        ]


def _words(
    accountant: Accountant, side: int, words: Tokens, others: Tokens, support: Array, need: Array
) -> list[float]:
    """How many words are found on the other side, and how many are missed that should be."""
    found = missed = sure = alike = total = 0.0
    folded = [fold(other) for other in others if len(other) > 3]
    for word, probability, weight in zip(words, support.tolist(), need.tolist(), strict=True):
        count, translations = accountant.family(side, word)
        share = min(probability / FULL_SUPPORT, 1.0) ** 0.5
        is_alike = len(word) > 3 and process.extractOne(
            fold(word), folded, scorer=fuzz.ratio, score_cutoff=COGNATE
        )
        share = max(share, bool(is_alike))
        reliability = count / (count + 2) * min(max(translations.values(), default=0), 1)
        total += weight
        found += weight * share
        alike += weight * bool(is_alike)
        missed += weight * (1 - share) * reliability
        sure += weight * (1 - share) * (reliability > 0.6)
    shares = [found / (total + 0.5), missed / (total + 0.5), missed / (found + missed + 0.5)]
    return [*map(log1p, (found, missed, sure, alike)), *shares]


def _log_ratio(source: Tokens, target: Tokens) -> float:
    return log((sum(map(len, target)) + 3) / (sum(map(len, source)) + 3))


def _samples(evidence: Evidence) -> list[tuple[int, Tokens, Tokens]]:
    """Each example's fold and tokens, fold by fold, so that a large memory needs only a few."""
    found: list[tuple[int, Tokens, Tokens]] = []
    for id, runs in evidence.runs.items():
        source, target = tokens_of(runs)
        if source and target and source != target:
            found.append((fold_of(evidence.examples[id]), source, target))
    return sorted(found, key=lambda sample: sample[0])
