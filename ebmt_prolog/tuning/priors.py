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


PENALTIES = _names(Tuning.PENALTY)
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
