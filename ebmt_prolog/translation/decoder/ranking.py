"""Choosing among the candidates of one search, with features that the search cannot see."""

from typing import NamedTuple

import numpy as np

from ebmt_prolog.model.scoring.confidence import confidence_features
from ebmt_prolog.model.scoring.ngrams import Array
from ebmt_prolog.translation.decoder.derivation import Step
from ebmt_prolog.translation.decoder.search import Candidates, Search


class Ranked(NamedTuple):
    """One sentence's candidates, best first."""

    search: Search
    roots: list[Step]
    features: Array
    confidence_features: Array
    """A row for each of the first few."""
    steps: list[Step]
    score: float
    """That of the best."""

    def steps_of(self, choice: int) -> list[Step]:
        return [self.steps[node] for node in self.roots[choice].nodes]


def rank(candidates: Candidates, weights: Array, count: int = 1) -> Ranked:
    """`count` says how many of the candidates need a confidence."""
    search = candidates.search
    scores = candidates.features @ weights
    order = np.argsort(-scores, kind="stable")
    roots, features = [candidates.roots[n] for n in order], candidates.features[order]
    near = search.near
    evidence = confidence_features(
        outputs=[root.tokens for root in roots],
        features=features,
        scores=scores[order],
        size=len(search.sentence.tokens),
        nearest=(near[0].pair.target.tokens, near[0].similarity) if near else ((), 0.0),
        count=count,
    )
    return Ranked(search, roots, features, evidence, candidates.steps, float(scores.max()))
