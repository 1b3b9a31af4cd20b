"""Weights that maximise the expected quality of a pool of candidates (minimum-risk training)."""

from collections.abc import Collection, Sequence

import numpy as np

from ebmt_prolog.learning.tuning import metric
from ebmt_prolog.learning.tuning.priors import BOUNDS
from ebmt_prolog.model.scoring.features import COLUMN
from ebmt_prolog.model.scoring.ngrams import Array
from ebmt_prolog.support.threads import one_thread

TRUSTED_FROM = 160
"""Weights are drawn to their priors by the square of this over the count of examples, up to 1.

A hundred examples would otherwise undo what thousands of other projects' strings have shown.
"""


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
        from scipy.optimize import minimize

        shrinkage = min(TRUSTED_FROM / len(self._sizes), 1.0) ** 2

        def loss(weights: Array) -> tuple[float, Array]:
            gain, slope = self.expected(weights)
            offset = weights - prior
            return shrinkage * offset @ offset - gain, 2 * shrinkage * offset - slope

        bounds = list(BOUNDS)
        for name in fixed:
            bounds[COLUMN[name]] = (prior[COLUMN[name]],) * 2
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
