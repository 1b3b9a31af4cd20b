"""Fits confidence to the sentence chrF of held-out translations."""

from collections.abc import Sequence

import numpy as np

from ebmt_prolog.scoring.confidence import Calibration
from ebmt_prolog.scoring.ngrams import Array

RIDGE = 1.0
TRUSTED = 5
"""Stored examples start with the credit of so many faithful repeats."""


def stored_trust(confidences: Sequence[float], qualities: Sequence[float]) -> float:
    """The factor that brings the confidence of exact matches to their real chrF."""
    return round(min(1.0, (sum(qualities) + TRUSTED) / (sum(confidences) + TRUSTED)), 3)


def calibrate(signs: Array, qualities: Array) -> Calibration:
    """Logistic regression on fractions, by Newton's method. The first sign is the constant."""
    centre, spread = signs.mean(0), signs.std(0) + 1e-3
    centre[0], spread[0] = 0, 1
    scaled = (signs - centre) / spread
    ridge = RIDGE * np.diag([1e-3] + [1.0] * (len(centre) - 1))
    weights = np.zeros(len(centre))
    for _ in range(12):
        expected = 0.5 + 0.5 * np.tanh(scaled @ weights / 2)
        curvature = (scaled.T * (expected * (1 - expected))) @ scaled + ridge
        weights += np.linalg.solve(curvature, scaled.T @ (qualities - expected) - ridge @ weights)
    weights /= spread
    weights[0] -= weights @ centre
    return Calibration(np.round(weights, 4), True)
