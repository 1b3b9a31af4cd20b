"""Detecting misaligned pairs, by a logistic regression that is trained on the memory.

Its negative examples are the memory's pairs with their targets shuffled.
"""

import json
from collections.abc import Sequence
from functools import cached_property
from itertools import chain, pairwise
from math import log, log1p
from pathlib import Path
from random import Random
from statistics import median
from typing import NamedTuple

import numpy as np
from rapidfuzz import fuzz, process

from ebmt_prolog.app.workflows.check.evidence import Evidence, tokens_of
from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.model.meaning.accounting import FULL_SUPPORT, Accountant
from ebmt_prolog.model.scoring.ngrams import Array
from ebmt_prolog.support import cache
from ebmt_prolog.text.words import final_sign, is_sign, is_word

LEAST_PAIRS = 100
"""With fewer there is nothing to train on, and no pair is suspected."""
MOST_PAIRS = 2000
FALSE_ALARMS = 0.005
"""The share of the memory's own pairs that may be suspected."""
LEAST_ODDS = 2.0
"""But only those with these log odds of being a changed pair."""
BEYOND_SUSPICION = 0.6
"""A pair is right if this share of each side's words is found on the other."""
COGNATE = 70
FORCE = 0.03
_FILE = "regression.json"
_FOUND_SHARE = 4
"""Its place among the values of `_words`."""

Tokens = Sequence[str]


class _Regression(NamedTuple):
    usual_ratio: float = 0.0
    weights: Sequence[float] = ()
    threshold: float = LEAST_ODDS


class Mismatches:
    def __init__(self, evidence: Evidence) -> None:
        self._evidence = evidence

    def suspicion(self, accountant: Accountant, source: Tokens, target: Tokens) -> float | None:
        """The log odds that the target belongs to another source, if they are high enough."""
        if not (any(map(is_word, source)) and target):
            return None
        words = _of_words(accountant, source, target)
        if min(side[_FOUND_SHARE] for side in words) >= BEYOND_SUSPICION:
            return None
        ratio, weights, threshold = self._regression
        odds = float(np.dot(_features(source, target, words, ratio), weights)) if weights else 0.0
        return odds if odds > threshold else None

    @cached_property
    def _regression(self) -> _Regression:
        """Training takes seconds, so it waits until it is needed, and its outcome is cached."""

        def fill(folder: Path) -> None:
            (folder / _FILE).write_text(json.dumps(_trained(self._evidence)))

        folder = cache.entry(self._evidence.digests, fill, "mismatches")
        return _Regression(*json.loads((folder / _FILE).read_bytes()))


def _trained(evidence: Evidence) -> _Regression:
    from ebmt_prolog.learning.tuning.calibrate import regression

    samples = _samples(evidence)[:MOST_PAIRS]
    if len(samples) < LEAST_PAIRS:
        return _Regression()
    ratio = median(_log_ratio(source, target) for _, source, target in samples)
    true: list[list[float]] = []
    changed: list[list[float]] = []
    random = Random(0)
    for number in sorted({number for number, _, _ in samples}):
        accountant = Accountant(evidence.lexical(number))
        both = [(source, target) for own, source, target in samples if own == number]
        # A neighbour in length is the harder kind, and a random pair the commoner.
        orders = sorted(both, key=lambda pair: len(pair[0])), random.sample(both, len(both))
        mixed = [(a[0], b[1]) for order in orders for a, b in pairwise(order) if a[1] != b[1]]
        for rows, pairs in ((true, both), (changed, mixed)):
            rows.extend(_features(*pair, _of_words(accountant, *pair), ratio) for pair in pairs)
    if not changed:
        return _Regression()
    values = np.array([*true, *true, *changed])
    is_changed = np.arange(len(values)) >= 2 * len(true)
    weights = regression(values, is_changed, np.zeros(values.shape[1]), FORCE)
    usual = np.quantile(np.array(true) @ weights, 1 - FALSE_ALARMS)
    return _Regression(ratio, weights.tolist(), max(float(usual), LEAST_ODDS))


def _features(
    source: Tokens, target: Tokens, words: Sequence[list[float]], usual_ratio: float
) -> list[float]:
    """The first is the constant."""
    skew = abs(_log_ratio(source, target) - usual_ratio)
    literals = [{t for t in side if not is_word(t) and not is_sign(t)} for side in (source, target)]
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
        *chain(*words),
    ]


def _of_words(accountant: Accountant, source: Tokens, target: Tokens) -> list[list[float]]:
    ours, theirs = accountant.accounts(source, [target])
    return [
        _words(accountant, 0, source, target, ours.support[0], ours.need[0]),
        _words(accountant, 1, target, source, theirs.support[0], theirs.need[0]),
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
            found.append((evidence.folds[id], source, target))
    return sorted(found, key=lambda sample: sample[0])
