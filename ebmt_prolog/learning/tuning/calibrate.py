"""Fits confidence to the sentence chrF of held-out translations, and `ready` to their exactness."""

from collections.abc import Sequence

import numpy as np

from ebmt_prolog.model.scoring.confidence import BIAS, CONFIDENCE_NAMES, Calibration, logistic
from ebmt_prolog.model.scoring.ngrams import Array

RIDGE = 60.0
"""How hard the weights of standardised features are drawn to their priors."""
BIAS_RIDGE = 10.0
NEWTON_STEPS = 12
EXACT = 0.9999
"""The chrF of a translation that needs no edit, less what rounding may take."""
TRUSTED = 5
"""Stored examples start with the credit of so many faithful repeats."""
FAULTS = CONFIDENCE_NAMES.index("faults")
LEAST_FAULT = -0.1
"""A fault of grammar lowers the odds by at least this weight."""


def stored_trust(confidences: Sequence[float], qualities: Sequence[float]) -> float:
    """The factor that brings the confidence of exact matches to their real chrF."""
    return round(min(1.0, (sum(qualities) + TRUSTED) / (sum(confidences) + TRUSTED)), 3)


def calibrate(
    values: Array, qualities: Array, prior: Calibration, force: float = 1.0
) -> Calibration:
    """`values` has a row of confidence features for each translation, and `qualities` its chrF.

    `force` scales how hard the result is drawn to the `prior`.
    """
    ready = np.zeros(len(prior.weights)) if prior.ready_weights is None else prior.ready_weights
    weights = regression(values, qualities, prior.weights, force)
    ready = regression(values, qualities >= EXACT, ready, force)
    # chrF hardly sees a wrong ending, and so cannot be left to give this weight its sign.
    for own in (weights, ready):
        own[FAULTS] = min(own[FAULTS], LEAST_FAULT)
    return prior._replace(weights=weights, ready_weights=ready, fitted=True)


def regression(values: Array, outcomes: Array, prior: Array, force: float) -> Array:
    """Logistic regression on fractions, by Newton's method. It finds what to add to the prior."""
    centre = values.mean(0)
    spread = values.std(0) + 0.05  # a feature may never vary
    centre[BIAS], spread[BIAS] = 0, 1
    scaled = (values - centre) / spread
    ridge = RIDGE * np.eye(len(centre))
    ridge[BIAS, BIAS] = BIAS_RIDGE
    ridge *= force
    weights = np.zeros(len(centre))
    for _ in range(NEWTON_STEPS):
        expected = logistic(values @ prior + scaled @ weights)
        slope = scaled.T @ (outcomes - expected) - ridge @ weights
        curvature = (scaled.T * (expected * (1 - expected))) @ scaled + ridge
        step = np.linalg.solve(curvature, slope)
        weights += step / max(1.0, abs(step).max())  # A long step can overshoot for good.
    # From standardised features back to the raw ones.
    weights /= spread
    weights[BIAS] -= weights @ centre
    return np.asarray(np.round(prior + weights, 4))
