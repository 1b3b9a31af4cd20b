"""Translate the held-out examples, fit weights to what came out, and go round again."""

import tempfile
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ebmt_prolog.result import Request
from ebmt_prolog.scoring.confidence import Calibration
from ebmt_prolog.scoring.features import OF_CANDIDATES, Weights, vector
from ebmt_prolog.scoring.ngrams import Array
from ebmt_prolog.text.example import Example
from ebmt_prolog.translating.direction import Direction
from ebmt_prolog.translating.parts import MAX_CHARACTERS, MAX_TOKENS
from ebmt_prolog.translating.search import Candidates, Search
from ebmt_prolog.translating.translator import DEFAULT, Options, rank, translate
from ebmt_prolog.tuning import metric
from ebmt_prolog.tuning.calibrate import calibrate, stored_trust
from ebmt_prolog.tuning.optimise import FIXED, Pool

ROUNDS = 2
PRIOR = {
    "frequency": 0.7,
    "reverse_frequency": 0.4,
    "lexical": 0.2,
    "reverse_lexical": 0.4,
    "seen_once": -0.4,
    "words": 1.5,
    "variables": -0.4,
    "unlinked_source": -0.6,
    "similarity": 0.6,
    "blocks": 0.4,
    "coupling": 0.1,
    "semantic": 0.0,
    "mismatch": -4.0,
    "stretch": -30.0,
    "glue_order": 0.7,
    "swap": -3.5,
    "folded": -1.5,
    "case_similarity": 0.4,
}
"""Where tuning starts and is drawn to, if not the defaults: with enough text, the n-gram model
deserves more trust and the dictionary less."""
RANKING_PRIOR = {
    **{f"overlap_{order}": 0.25 for order in range(1, 5)},
    "class_model": 0.5,
    "word_order": 0.5,
    "context": 0.6,
}
LEAST_EXAMPLES = 40
"""Fewer held-out examples than this would tune the weights to noise."""
MOST_EXAMPLES = 1000


class _Trial:
    """One held-out example, and every translation that it has had."""

    def __init__(self, direction: Direction, search: Search, reference: str) -> None:
        self.search = search
        self._language = direction.languages[1]
        self._reference = reference
        self.counts: dict[tuple[str, ...], Array] = {}
        self.pool: dict[bytes, tuple[Array, Array]] = {}

    def run(self) -> Candidates:
        candidates = self.search.run(DEFAULT)
        new = [root for root in candidates.roots if tuple(root.tokens) not in self.counts]
        source = self.search.sentence
        texts = [self._language.write(root.tokens, source, root.origins).text for root in new]
        found = metric.counts(self._reference, texts)
        self.counts.update(zip((tuple(root.tokens) for root in new), found, strict=True))
        for root, features in zip(candidates.roots, candidates.features, strict=True):
            self.pool[features.round(2).tobytes()] = features, self.counts[tuple(root.tokens)]
        return candidates


def tune(direction: Direction, held: Sequence[Example]) -> tuple[Weights, Calibration]:
    """With too few usable examples, the direction's own weights come back."""
    trials = _trials(direction, held)
    if len(trials) < LEAST_EXAMPLES:
        return direction.weights, direction.calibration
    prior = weights = Weights(vector(PRIOR), vector(PRIOR | RANKING_PRIOR))
    with tempfile.TemporaryDirectory() as scratch:
        for number in range(ROUNDS + 1):
            direction.reweigh(weights, Path(scratch))
            latest = [trial.run() for trial in trials]
            rows = [list(zip(*trial.pool.values(), strict=True)) for trial in trials]
            pool = Pool([np.array(f) for f, _ in rows], [np.array(c) for _, c in rows])
            if number < ROUNDS:
                search = pool.optimise(prior.search, weights.search, (*FIXED, *OF_CANDIDATES))
                weights = weights._replace(search=search)
    start = weights.search + prior.ranking - prior.search
    weights = weights._replace(ranking=pool.optimise(start, start, set(FIXED) - {"language_model"}))
    best = [rank(t.search, c, weights.ranking) for t, c in zip(trials, latest, strict=True)]
    found = np.array(
        [t.counts[tuple(b.roots[0].tokens)] for t, b in zip(trials, best, strict=True)]
    )
    calibration = calibrate(np.array([ranked.signs[0] for ranked in best]), metric.chrf(found))
    return weights, calibration._replace(stored=_stored_trust(direction, held))


def _stored_trust(direction: Direction, held: Sequence[Example]) -> float:
    confidences, qualities = [], []
    for source, target, context, plural in held:
        request = Request(source, context, plural)
        if direction.memory.exact(request):
            stored = translate(direction, request, Options())
            confidences.append(stored.confidence)
            qualities.append(float(metric.chrf(metric.counts(target, [stored.text]))[0]))
    return stored_trust(confidences, qualities)


def _trials(direction: Direction, held: Sequence[Example]) -> list[_Trial]:
    """A stored example is never searched, so it has nothing to teach."""
    trials = []
    for example in held[:: len(held) // (MOST_EXAMPLES + 1) + 1]:
        request = Request(example.source, example.context, example.plural)
        if max(map(len, example[:2])) <= MAX_CHARACTERS and not direction.memory.exact(request):
            sentence = direction.languages[0].read(example.source)
            if 0 < len(sentence.tokens) <= MAX_TOKENS:
                trials.append(
                    _Trial(direction, Search(direction, sentence, request), example.target)
                )
    return trials
