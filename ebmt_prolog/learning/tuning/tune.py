"""Tuning: translate the held-out examples, fit weights to the candidates, and repeat.

The weights maximise the expected quality of the candidates (minimum-risk training).
"""

import tempfile
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TypeAlias

import numpy as np

from ebmt_prolog.learning.tuning import metric
from ebmt_prolog.learning.tuning.calibrate import EXACT, calibrate, stored_trust
from ebmt_prolog.learning.tuning.priors import (
    BOUNDS,
    FIXED_IN_RANKING,
    FIXED_IN_SEARCH,
    has_large_background,
    priors,
)
from ebmt_prolog.model.scoring.confidence import Calibration
from ebmt_prolog.model.scoring.features import COLUMN, Weights, vector
from ebmt_prolog.model.scoring.ngrams import Array
from ebmt_prolog.model.store import contents as names
from ebmt_prolog.model.store.contents import Contents
from ebmt_prolog.model.store.journal import Journal
from ebmt_prolog.model.store.weights import weights_file
from ebmt_prolog.support.gc_control import collector_paused
from ebmt_prolog.support.parallel import SERIAL, Executor
from ebmt_prolog.support.result import Request
from ebmt_prolog.support.threads import one_thread
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.segmentation import MAX_CHARACTERS, MAX_TOKENS
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.structure.alignment import run_pairs
from ebmt_prolog.text.structure.runs import Masked
from ebmt_prolog.translation.corrections.state import Corrections
from ebmt_prolog.translation.decoder.decoder import DEFAULT
from ebmt_prolog.translation.decoder.derivation import Derivation
from ebmt_prolog.translation.decoder.pairs import with_pairs
from ebmt_prolog.translation.decoder.ranking import rank
from ebmt_prolog.translation.decoder.search import Candidates, Search
from ebmt_prolog.translation.direction import Direction
from ebmt_prolog.translation.stored import stored_translation

TRUSTED_FROM = 160
"""Weights are drawn to their priors by the square of this over the count of examples, up to 1.

A hundred examples would otherwise undo what thousands of other projects' strings have shown.
"""

SECOND_ROUND_FROM = 400
"""With so many examples the search weights may move far, and are fitted twice."""
LEAST_EXAMPLES = 40
"""Fewer held-out examples than this would tune the weights to noise."""
MOST_EXAMPLES = 1000
IN_TURN_FROM = 60_000_000
"""With so many bytes of rules, the directions are tuned one after the other, to spare memory."""


Bounds: TypeAlias = Sequence[tuple[float | None, float | None]]


def bounds_fixing(names: Collection[str], weights: Array) -> Bounds:
    """The usual bounds, but the features with these `names` keep their `weights`."""
    bounds = list(BOUNDS)
    for name in names:
        bounds[COLUMN[name]] = (weights[COLUMN[name]],) * 2
    return bounds


class Pool:
    """Every candidate seen so far for each held-out example, as features and metric counts."""

    def __init__(self, features: Sequence[Array], counts: Sequence[Array]) -> None:
        self._sizes = np.array([len(rows) for rows in features])
        self._starts = np.cumsum(self._sizes) - self._sizes
        self._features = np.concatenate([rows - rows.mean(0) for rows in features])
        self._shape = counts[0].shape[1:]
        self._counts = np.concatenate(counts).reshape(len(self._features), -1)

    def optimise(self, prior: Array, start: Array, fixed: Collection[str]) -> Array:
        """The weights of the features not `fixed`, which keep those of `prior`."""
        shrinkage = min(TRUSTED_FROM / len(self._sizes), 1.0) ** 2
        return self.best_weights(prior, start, bounds_fixing(fixed, prior), shrinkage)

    def best_weights(self, prior: Array, start: Array, bounds: Bounds, shrinkage: float) -> Array:
        from scipy.optimize import minimize

        def loss(weights: Array) -> tuple[float, Array]:
            gain, slope = self.expected(weights)
            offset = weights - prior
            return shrinkage * offset @ offset - gain, 2 * shrinkage * offset - slope

        with one_thread():  # SciPy brings a BLAS of its own.
            found = minimize(
                loss, start, jac=True, method="L-BFGS-B", bounds=bounds, options={"maxiter": 60}
            )
        return np.asarray(np.round(found.x, 3))

    def expected(self, weights: Array) -> tuple[float, Array]:
        """The quality of the expected counts, and its gradient."""
        scores = self._features @ weights
        shares = np.exp(scores - self._spread(np.maximum.reduceat(scores, self._starts)))
        shares /= self._spread(np.add.reduceat(shares, self._starts))
        total = (shares @ self._counts).reshape(self._shape)
        gains = self._counts @ metric.gradient(total).ravel()
        gains -= self._spread(np.add.reduceat(shares * gains, self._starts))
        return float(metric.quality(total)), (shares * gains) @ self._features

    def _spread(self, values: Array) -> Array:
        return np.repeat(values, self._sizes)


class Trial:
    """One held-out sentence, and every translation that it has had."""

    def __init__(
        self, direction: Direction, search: Search, masked: Masked, reference: str
    ) -> None:
        self.search = search
        self._count = partial(metric_counts, direction, search.sentence, masked, reference)
        self.counts: dict[tuple[str, ...], Array] = {}
        """The metric's counts for each translation, by its tokens."""
        self.pool: dict[bytes, tuple[Array, Array]] = {}
        """The features and counts of each candidate. Those with features alike count as one."""

    def run(self) -> Candidates:
        candidates = self.search.run(DEFAULT)
        derivations = candidates.derivations
        new = {each.tokens: each for each in derivations if each.tokens not in self.counts}
        self.counts.update(zip(new, self._count(new.values()), strict=True))
        for derivation, features in zip(derivations, candidates.features, strict=True):
            self.pool[features.round(2).tobytes()] = features, self.counts[derivation.tokens]
        return candidates


def metric_counts(
    direction: Direction,
    source: Sentence,
    masked: Masked,
    reference: str,
    derivations: Iterable[Derivation],
) -> Array:
    write = direction.languages[1].write
    texts = (write(d.tokens, source, d.origins, (), d.compounds).text for d in derivations)
    return metric.counts(reference, list(map(masked.unmasked, texts)))


def tuned_weights(
    files: Mapping[str, bytes],
    manifest: Mapping[str, object],
    held: Sequence[Example],
    executor: Executor,
    *,
    is_thorough: bool = True,
) -> bytes:
    """The weights file for a model with these other files; the defaults if `held` is too few."""
    files = dict(files)
    contents = Contents.held(files, manifest)
    untuned = Weights(vector({}), vector({})), Calibration.named(None)
    if has_large_background(contents):
        untuned = priors(has_background=True)
    files[names.WEIGHTS] = weights_file([untuned, untuned])
    if len(held) < LEAST_EXAMPLES:
        return files[names.WEIGHTS]
    # This process tunes too, in the memory that learning the rules has left free.
    executor = executor if len(files[names.RULES]) < IN_TURN_FROM else SERIAL
    shared = contents, held, is_thorough
    backward = executor.begin(_tune_side, shared, [1])
    return weights_file([_tune_side(shared, 0), *backward])


@collector_paused()
def _tune_side(
    shared: tuple[Contents, Sequence[Example], bool], side: int
) -> tuple[Weights, Calibration]:
    contents, held, is_thorough = shared
    uncorrected = Corrections(contents, Journal(b"", contents.files.path))
    examples = [example.reversed() for example in held] if side else held
    return tune(Direction(uncorrected, side), examples, is_thorough=is_thorough)


def tune(
    direction: Direction, held: Sequence[Example], *, is_thorough: bool = True
) -> tuple[Weights, Calibration]:
    """With too few usable examples, the direction's own weights come back.

    Unless it `is_thorough`, each is translated once, and the search keeps its priors.
    """
    trials = trials_of(direction, held)
    if len(trials) < LEAST_EXAMPLES:
        return direction.decoder.weights, direction.decoder.calibration
    prior, usual = priors(has_background=has_large_background(direction.resources.contents))
    weights, rounds = prior, 2 if len(trials) >= SECOND_ROUND_FROM else 1
    rounds = rounds if is_thorough else 0
    with tempfile.TemporaryDirectory() as scratch:
        for number in range(rounds + 1):
            direction.decoder.reweigh(weights, Path(scratch))
            latest = [trial.run() for trial in trials]
            pool = pool_of(trials)
            if number < rounds:
                search = pool.optimise(prior.search, weights.search, FIXED_IN_SEARCH)
                weights = weights._replace(search=search)
    # Ranking starts from the tuned search weights, with the priors of the features that it adds.
    start = weights.search + prior.ranking - prior.search
    weights = weights._replace(ranking=pool.optimise(start, start, FIXED_IN_RANKING))
    calibration = calibrate(*outcomes(trials, latest, weights.ranking), usual)
    return weights, _with_stored_trust(calibration, direction, held)


def pool_of(trials: Sequence[Trial]) -> Pool:
    features, counts = [], []
    for trial in trials:
        own_features, own_counts = zip(*trial.pool.values(), strict=True)
        features.append(np.array(own_features))
        counts.append(np.array(own_counts))
    return Pool(features, counts)


def outcomes(
    trials: Sequence[Trial], latest: Sequence[Candidates], ranking: Array
) -> tuple[Array, Array]:
    """The confidence features and chrF of what each trial's latest search ranks first."""
    values, counts = [], []
    for trial, candidates in zip(trials, latest, strict=True):
        (best,) = rank(candidates, ranking)
        values.append(best.confidence_features)
        counts.append(trial.counts[best.derivation.tokens])
    return np.array(values), metric.chrf(np.array(counts))


def _with_stored_trust(
    calibration: Calibration, direction: Direction, held: Sequence[Example]
) -> Calibration:
    answers, qualities = [], []
    for source, target, context, plural in held:
        request = Request(source, context, plural)
        if ids := direction.knowledge.memory.exact(request):
            answers.append(stored_translation(direction, request, ids))
            qualities.append(float(metric.chrf(metric.counts(target, [answers[-1].text]))[0]))
    return calibration._replace(
        stored=stored_trust([answer.confidence for answer in answers], qualities),
        stored_ready=stored_trust([a.ready for a in answers], [q >= EXACT for q in qualities]),
    )


def trials_of(direction: Direction, held: Sequence[Example]) -> list[Trial]:
    trials = []
    for sentence, request, masked, reference in held_runs(direction, sampled(held)):
        proposals = direction.knowledge.propose(sentence, request)
        proposals = with_pairs(proposals, sentence, direction.conventions[1])
        search = Search(direction.decoder, sentence, proposals)
        trials.append(Trial(direction, search, masked, reference))
    return trials


def sampled(held: Sequence[Example]) -> Sequence[Example]:
    return held[:: len(held) // (MOST_EXAMPLES + 1) + 1]


def held_runs(
    direction: Direction, held: Iterable[Example]
) -> Iterator[tuple[Sentence, Request, Masked, str]]:
    """Each sentence with its reference. A stored one is never searched, so it teaches nothing."""
    memory = direction.knowledge.memory
    for example in held:
        too_long = max(len(example.source), len(example.target)) > MAX_CHARACTERS
        if too_long or memory.exact(Request(example.source)):
            continue
        for run, (masked, theirs) in run_pairs(example, direction.conventions):
            request = Request(run.source, run.context, run.plural)
            sentence = direction.languages[0].read(run.source)
            if 0 < len(sentence.tokens) <= MAX_TOKENS and not memory.exact_runs(request):
                yield sentence, request, masked, theirs.unmasked(run.target)
