"""Tuning an engine's weights on its answers to the held-out examples."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ebmt_prolog.engines.interface import Engine
from ebmt_prolog.learning.tuning import metric
from ebmt_prolog.learning.tuning.calibrate import EXACT, regression
from ebmt_prolog.learning.tuning.tune import Pool, held_runs, metric_counts, sampled
from ebmt_prolog.model.scoring.combination import Combination, prior_combination
from ebmt_prolog.model.scoring.ngrams import Array
from ebmt_prolog.model.store.contents import Contents
from ebmt_prolog.model.store.journal import Journal
from ebmt_prolog.model.store.weights import engines_file
from ebmt_prolog.support.progress import Progress
from ebmt_prolog.support.result import SISTER, Request
from ebmt_prolog.text.example import Example
from ebmt_prolog.translation.answers import examples_for, provisional_examples
from ebmt_prolog.translation.combining import line_up, weighed
from ebmt_prolog.translation.combining_features import LOST_TERMS, Columns
from ebmt_prolog.translation.consulting import with_answers
from ebmt_prolog.translation.corrections.state import Corrections
from ebmt_prolog.translation.direction import Direction
from ebmt_prolog.translation.runs import Options, searcher

LEAST_ANSWERS = 20
PULL = 20.0
"""Over the count of answers, this is how hard the weights are drawn to their priors."""
LEAST_TERMS, AS_OFTEN = 100, 0.97
"""An engine knows the settled terms if, of so many, it keeps this share of what translators do."""


class Outcome(NamedTuple):
    """One held-out sentence's candidates, the model's own best first."""

    ranking: Columns
    evidence: Columns
    counts: Array
    terms: list[tuple[bool, bool]]
    """For each settled term, whether the answer has it, and whether the reference has."""


def tuned_engines(
    trial: Contents,
    engines: Sequence[Engine],
    held: Sequence[Example],
    progress: Progress,
    *,
    is_aside: bool,
) -> bytes:
    """The file of their weights. `is_aside` says that `held` was taken out of the memory."""
    direction, tuned = Direction(Corrections(trial, Journal(b"", trial.files.path)), 0), {}
    asked = sampled(held)
    requests = [Request(example.source, example.context, example.plural) for example in asked]
    for engine in engines:
        aside = held if is_aside else ()
        answered = with_answers(direction, [engine], requests, is_held_out=True, set_aside=aside)
        progress.stage("Tuning on the answers")
        weights = _tuned(outcomes(direction, asked, answered), prior_combination(engine.name))
        if weights.gain is not None and not engine.name.startswith(SISTER):
            progress.note(f"On held-out examples, the engine changes chrF by {weights.gain:+.1f}.")
        tuned[engine.name] = weights
    return engines_file(tuned)


def _tuned(found: Sequence[Outcome], prior: Combination) -> Combination:
    if len(found) < LEAST_ANSWERS:
        return prior
    # The priors have not seen these examples, so their gain is a fair test.
    own, combined = ([each.counts[0] for each in found], _chosen(found, prior.ranking)[1])
    gain = 100 * (metric.chrf(np.sum(combined, 0)) - metric.chrf(np.sum(own, 0)))
    return fitted(found, prior, PULL / len(found))._replace(gain=round(float(gain), 2))


def outcomes(
    direction: Direction, held: Sequence[Example], requests: Sequence[Request]
) -> list[Outcome]:
    """For the sentences that have an answer. The answers are those of one engine."""
    found = []
    for example, request in zip(held, requests, strict=True):
        answers = list(provisional_examples(direction, request))
        for sentence, own, masked, reference in held_runs(direction, [example] if answers else []):
            if examples := list(examples_for(direction, sentence, own.plural, answers)):
                answer = examples[0]
                search = searcher(
                    direction, sentence, own, direction.names.find(sentence), Options()
                )
                lineup = line_up(direction, sentence, examples, search)
                derivations = [each.derivation for each in lineup.candidates]
                counts = metric_counts(direction, sentence, masked, reference, derivations)
                ranking, evidence = (
                    {name: column[lineup.is_allowed] for name, column in own[answer.engine].items()}
                    for own in (lineup.ranking, lineup.evidence)
                )
                texts = answer.pair.target.tokens, [reference]
                terms = [(term.is_in(texts[0]), term.is_in(texts[1])) for term in lineup.terms]
                found.append(Outcome(ranking, evidence, counts[lineup.is_allowed], terms))
    return found


def fitted(found: Sequence[Outcome], prior: Combination, pull: float) -> Combination:
    names = list(found[0].ranking)
    start, terms = _vector(prior.ranking, names), [kept for each in found for kept in each.terms]
    bounds: list[tuple[float | None, float | None]] = [(None, None)] * len(names)
    # The memory's terms stand, unless the engine knows them: then it drops one for a reason.
    if len(terms) >= LEAST_TERMS and sum(a - AS_OFTEN * b for a, b in terms) >= 0:
        start[names.index(LOST_TERMS)] = 0.0
    bounds[names.index(LOST_TERMS)] = (None, start[names.index(LOST_TERMS)])
    pool = Pool([np.array([*each.ranking.values()]).T for each in found], [e.counts for e in found])
    ranking = _named(pool.best_weights(start, start, bounds, pull), names)
    values, counts = _chosen(found, ranking)
    names, qualities = list(found[0].evidence), metric.chrf(counts)
    confidence = regression(values, qualities, _vector(prior.confidence, names), 1.0)
    ready = regression(values, qualities >= EXACT, _vector(prior.ready, names), 1.0)
    return Combination(ranking, _named(confidence, names), _named(ready, names))


def _chosen(found: Sequence[Outcome], weights: Mapping[str, float]) -> tuple[Array, Array]:
    """The confidence features and the metric's counts of each sentence's best candidate."""
    best = [(each, weighed(each.ranking, weights).argmax()) for each in found]
    values = [[column[place] for column in each.evidence.values()] for each, place in best]
    return np.array(values), np.array([each.counts[place] for each, place in best])


def _vector(weights: Mapping[str, float], names: Sequence[str]) -> Array:
    return np.array([weights.get(name, 0.0) for name in names])


def _named(weights: Array, names: Sequence[str]) -> dict[str, float]:
    return dict(zip(names, weights.tolist(), strict=True))
