"""Reranking: ordering the candidates of one search by all their features, and rating the best."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.model.scoring.confidence import Calibration, confidence_features
from ebmt_prolog.model.scoring.ngrams import Array
from ebmt_prolog.translation.decoder.derivation import Derivation
from ebmt_prolog.translation.decoder.search import Candidates, Search


class Ranked(NamedTuple):
    """One candidate for one part."""

    search: Search
    derivation: Derivation
    features: Array
    confidence_features: Array
    score: float
    rating: Sequence[float] = ()
    """Its confidence and `ready`, if an engine's answer had a say in them."""

    def rated(self, calibration: Calibration) -> Sequence[float]:
        rates = calibration.confidence, calibration.ready
        return self.rating or [float(rate(self.confidence_features)) for rate in rates]

    def templates(self) -> Iterator[Template]:
        steps = self.derivation.root.walk()
        return (self.search.template(step.rule) for step in steps if step.rule >= 0)


def rank(candidates: Candidates, weights: Array, count: int = 1) -> list[Ranked]:
    """The best `count`, best first."""
    search, derivations, features = candidates
    scores = features @ weights
    order = np.argsort(-scores, kind="stable").tolist()
    near = search.near
    evidence = confidence_features(
        outputs=[derivations[n].tokens for n in order],
        features=features[order],
        scores=scores[order],
        size=len(search.sentence.tokens),
        nearest=(near[0].pair.target.tokens, near[0].similarity) if near else ((), 0.0),
        count=count,
    )
    best = zip(order, evidence, strict=False)
    return [Ranked(search, derivations[n], features[n], row, scores[n]) for n, row in best]
