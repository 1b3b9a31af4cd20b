"""The weights for choosing among a model's own candidates and those that an engine has helped.

Each engine has its own. `docs/internals/combining.md` describes the features.
"""

import json
from collections.abc import Mapping
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any, NamedTuple

from ebmt_prolog.support.result import SISTER

PRIORS = Path(__file__).with_name("combination.json")
FINE_TUNED = {"distance": -10.0, "lost_terms": 0.0}
"""An engine that has learned the memory has weighed its words already, so its answer is kept."""


class Combination(NamedTuple):
    """Each set of weights is by the names of its features."""

    ranking: Mapping[str, float]
    confidence: Mapping[str, float]
    ready: Mapping[str, float]
    gain: float | None = None
    """The chrF that the engine added on held-out examples, if it answered enough of them."""

    @classmethod
    def of(cls, record: Mapping[str, Any]) -> "Combination":
        weights = ({name: float(w) for name, w in record[key].items()} for key in cls._fields[:3])
        ranking, confidence, ready = weights
        return cls(ranking, confidence, ready, record.get("gain"))


@cache
def prior_combination(engine: str) -> Combination:
    """For an engine that a model has not been tuned with."""
    kind = "sister" if engine.startswith(SISTER) else "engine"
    prior = Combination.of(json.loads(PRIORS.read_bytes())[kind])
    is_fine_tuned = engine.startswith("local:")
    return prior._replace(ranking={**prior.ranking, **FINE_TUNED}) if is_fine_tuned else prior


def engine_key(engine: str) -> str:
    """What a model's file calls an engine. Its name may hold a private address or path."""
    return engine if engine.startswith(SISTER) else sha256(ascii(engine).encode()).hexdigest()[:16]
