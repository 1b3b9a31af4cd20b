"""Fits confidence to the sentence chrF of held-out translations."""

from collections.abc import Sequence

import numpy as np

from ebmt_prolog.scoring.confidence import BIAS, Calibration, logistic
from ebmt_prolog.scoring.ngrams import Array

RIDGE = 1.0
"""How hard the weights of standardised features are drawn to 0."""
BIAS_RIDGE = 1e-3
NEWTON_STEPS = 12
TRUSTED = 5
"""Stored examples start with the credit of so many faithful repeats."""


def stored_trust(confidences: Sequence[float], qualities: Sequence[float]) -> float:
    """The factor that brings the confidence of exact matches to their real chrF."""
    return round(min(1.0, (sum(qualities) + TRUSTED) / (sum(confidences) + TRUSTED)), 3)


def calibrate(values: Array, qualities: Array) -> Calibration:
    """Logistic regression on fractions, by Newton's method.

    `values` has a row of confidence features for each translation.
    """
    centre = values.mean(0)
    spread = values.std(0) + 1e-3  # a feature may never vary
    centre[BIAS], spread[BIAS] = 0, 1
    scaled = (values - centre) / spread
    ridge = RIDGE * np.eye(len(centre))
    ridge[BIAS, BIAS] = BIAS_RIDGE
    weights = np.zeros(len(centre))
    for _ in range(NEWTON_STEPS):
        expected = logistic(scaled @ weights)
        slope = scaled.T @ (qualities - expected) - ridge @ weights
        curvature = (scaled.T * (expected * (1 - expected))) @ scaled + ridge
        weights += np.linalg.solve(curvature, slope)
    # From standardised features back to the raw ones.
    weights /= spread
    weights[BIAS] -= weights @ centre
    return Calibration(np.round(weights, 4), fitted=True)
