"""The prior weights that tuning starts from, and the bounds that it keeps to.

`priors.json` has the weights that did best on the new strings of several real projects and
corpora, with and without a background. `scripts/fit_priors.py` fits them.
"""

import json
from pathlib import Path

from ebmt_prolog.model.background.models import BackgroundModels
from ebmt_prolog.model.scoring.confidence import Calibration
from ebmt_prolog.model.scoring.features import FEATURES, OF_CANDIDATES, Tuning, Weights
from ebmt_prolog.model.store.contents import Contents
from ebmt_prolog.model.store.weights import direction_weights


def _names(tuning: Tuning) -> tuple[str, ...]:
    return tuple(feature.name for feature in FEATURES if feature.tuning is tuning)


PRIORS = Path(__file__).with_name("priors.json")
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


def has_large_background(contents: Contents) -> bool:
    background = BackgroundModels.of(contents, 0)
    return background is not None and background.is_large


def priors(*, has_background: bool) -> tuple[Weights, Calibration]:
    """`has_background` is for a large one."""
    record = json.loads(PRIORS.read_bytes())["background" if has_background else "own"]
    weights, calibration = direction_weights(record)
    return weights, calibration._replace(fitted=False)
