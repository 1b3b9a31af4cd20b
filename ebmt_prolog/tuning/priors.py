"""Where tuning starts and which weights it leaves alone, by the features' declarations."""

from collections.abc import Iterable

from ebmt_prolog.scoring.features import (
    FEATURES,
    OF_CANDIDATES,
    OF_SEARCH,
    Feature,
    Tuning,
    Weights,
    vector,
)
from ebmt_prolog.scoring.ngrams import Array


def _names(tuning: Tuning) -> tuple[str, ...]:
    return tuple(feature.name for feature in FEATURES if feature.tuning is tuning)


LEAST_PENALTY = 0.3
_LIMITS: dict[Tuning, tuple[float | None, float | None]] = {
    Tuning.EVIDENCE: (0.0, None),
    Tuning.RANKING_ONLY: (0.0, None),
    Tuning.DOUBT: (None, 0.0),
    Tuning.PENALTY: (None, -LEAST_PENALTY),
}
BOUNDS = tuple(_LIMITS.get(feature.tuning, (None, None)) for feature in FEATURES)
"""The least and the most of each weight, by column. A few held-out pairs may favour any sign."""
FIXED_IN_RANKING = _names(Tuning.FIXED)
FIXED_IN_SEARCH = (
    *FIXED_IN_RANKING,
    *_names(Tuning.RANKING_ONLY),
    *(feature.name for feature in OF_CANDIDATES),
)


def prior_weights() -> Weights:
    return Weights(search=_priors(OF_SEARCH), ranking=_priors(FEATURES))


def _priors(features: Iterable[Feature]) -> Array:
    """The priors of these features, and the defaults of all others."""
    return vector({each.name: each.prior for each in features if each.prior is not None})
