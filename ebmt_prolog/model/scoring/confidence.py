"""A candidate's expected sentence chrF, and its chance of needing no edit.

Both are logistic functions of the confidence features. Each of those is declared once, in
`CONFIDENCE_FEATURES`. Its place is its column, and its name is its key in `weights.json`.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Indel
from rapidfuzz.process import cdist

from ebmt_prolog.model.scoring.features import NAMES
from ebmt_prolog.model.scoring.ngrams import Array

MOST = 0.99
"""Only a stored example is certain."""
READY_POWER = 5
"""Where `ready` has not been fitted, it is the confidence to this power."""


class Evidence(NamedTuple):
    """What confidence features are computed from. An array has a row for each candidate."""

    size: int
    """The number of source tokens."""
    nearest: float
    """The similarity of the nearest example's source."""
    like_nearest: Array
    """The candidate's similarity to that example's target."""
    agreement: Array
    """Its expected similarity to all the candidates."""
    posterior: Array
    """Its share of all the candidates' probability."""


class ConfidenceFeature(NamedTuple):
    name: str
    default: float
    """The weight in a model too small to calibrate."""
    value: Callable[[Evidence], Array | float] | None = None
    """One for each candidate, or one for all. Without it, the feature is made of a sum."""
    summed: Sequence[str] = ()
    """The ranking features in that sum."""
    is_per_token: bool = False


def _per_token(name: str, default: float, summed: Sequence[str] = ()) -> ConfidenceFeature:
    """The ranking feature of this name, or else the `summed` ones, for each source token."""
    return ConfidenceFeature(name, default, summed=summed or [name], is_per_token=True)


def _in_all(name: str, summed: Sequence[str]) -> ConfidenceFeature:
    """The log of how much the whole candidate has of these. One flaw is enough to need an edit."""
    return ConfidenceFeature(name, 0.0, summed=summed)


_NEW_WORDS = ("unknown", "stemmed", "compound", "respelled", "looked_up")

CONFIDENCE_FEATURES = (
    ConfidenceFeature("bias", 0.0, lambda _: 1.0),
    ConfidenceFeature("nearest", 1.0, lambda e: e.nearest),
    ConfidenceFeature("like_nearest", 0.0, lambda e: e.like_nearest),
    ConfidenceFeature("agreement", 0.0, lambda e: e.agreement),
    ConfidenceFeature("posterior", 0.5, lambda e: e.posterior),
    ConfidenceFeature("length", 0.0, lambda e: np.log(e.size)),
    _per_token("unknown", -3.0, _NEW_WORDS),
    _per_token("glue", -2.0, ("join", "swap")),
    _per_token("language_model", 0.0),
    _per_token("context", 0.0),
    _per_token("word_order", 0.0),
    _per_token("frequency", 0.5, ("frequency", "dynamic_frequency")),
    _per_token("reverse_frequency", 0.0, ("reverse_frequency", "dynamic_reverse")),
    _per_token("lexical", 0.0),
    _per_token("reverse_lexical", 0.0),
    _per_token("coherence", 0.0),
    _per_token("overlap_2", 0.0),
    _per_token("overlap_4", 0.0),
    _per_token("seen_once", 0.0),
    _per_token("copied", 0.0),
    _per_token("untranslated", 0.0, ("unknown",)),
    _per_token("dropped", 0.0),
    _per_token("added", 0.0),
    _per_token("carried", 0.0),
    _per_token("licensed", 0.0),
    _per_token("class_model", 0.0),
    _per_token("background_words", 0.0),
    _per_token("background_frequency", 0.0),
    _per_token("background_reverse", 0.0),
    _per_token("background_context", 0.0),
    _per_token("background_language_model", 0.0),
    _in_all("new_words", _NEW_WORDS),
    _in_all("faults", ("disagreement", "stray_words")),
    _per_token("word_class", 0.0),
    _per_token("general_rules", 0.0, ("general",)),
    _in_all("pieces", ("rules",)),
    _in_all("unaccounted", ("dropped", "added")),
    _in_all("surprise", ("language_model",)),
    _in_all("rivalry", ("frequency", "dynamic_frequency", "background_frequency")),
)
CONFIDENCE_NAMES = tuple(feature.name for feature in CONFIDENCE_FEATURES)
BIAS = CONFIDENCE_NAMES.index("bias")
"""The column of the feature that is always 1."""
_SUMS = np.array([[name in each.summed for each in CONFIDENCE_FEATURES] for name in NAMES], float)
_PER_TOKEN = np.array([feature.is_per_token for feature in CONFIDENCE_FEATURES])


class Calibration(NamedTuple):
    weights: Array
    fitted: bool
    stored: float = 1.0
    """How closely translators repeat a stored translation when its source comes again."""
    ready_weights: Array | None = None
    stored_ready: float = 1.0
    """How often they repeat it to the letter."""

    @classmethod
    def named(
        cls, weights: Mapping[str, float] | None, ready: Mapping[str, float] | None = None
    ) -> "Calibration":
        """The defaults if there are no weights. Otherwise a feature that is not named has none."""
        if not weights:
            return cls(np.array([feature.default for feature in CONFIDENCE_FEATURES]), fitted=False)
        found = cls(_by_column(weights), not weights.get("rough"), _stored(weights))
        if not ready:
            return found._replace(stored_ready=found.stored**READY_POWER)
        return found._replace(ready_weights=_by_column(ready), stored_ready=_stored(ready))

    def confidence(self, values: Array) -> Array:
        """One for each row of confidence features."""
        return np.asarray(np.minimum(logistic(values @ self.weights), MOST))

    def ready(self, values: Array) -> Array:
        """A draft that needs no edit has a chrF of 100, so this is never above the confidence."""
        if self.ready_weights is None:
            return self.confidence(values) ** READY_POWER
        ready = logistic(values @ self.ready_weights)
        return np.asarray(np.minimum(ready, self.confidence(values)))


def _by_column(weights: Mapping[str, float]) -> Array:
    return np.array([weights.get(name, 0.0) for name in CONFIDENCE_NAMES], float)


def _stored(weights: Mapping[str, float]) -> float:
    return min(max(float(weights.get("stored", 1.0)), 0.0), 1.0)


def logistic(values: Array) -> Array:
    """In the form that cannot overflow."""
    return np.asarray(0.5 + 0.5 * np.tanh(values / 2))


def confidence_features(
    outputs: Sequence[Sequence[str]],
    features: Array,
    scores: Array,
    size: int,
    nearest: tuple[Sequence[str], float],
    count: int,
) -> Array:
    """A row for each of the first `count` candidates of a part with `size` tokens.

    `nearest` is the target of the nearest example, and that example's similarity.
    """
    nearest_target, nearest_similarity = nearest
    posteriors = np.exp(scores - scores.max())
    posteriors /= posteriors.sum()
    texts = [" ".join(tokens) for tokens in outputs]
    others = [*texts, " ".join(nearest_target)]
    similarities = cdist(texts[:count], others, scorer=Indel.normalized_similarity)
    evidence = Evidence(
        size=size,
        nearest=nearest_similarity,
        like_nearest=similarities[:, -1],
        agreement=similarities[:, :-1] @ posteriors,
        posterior=posteriors[:count],
    )
    sums = features[:count] @ _SUMS
    values = np.where(_PER_TOKEN, sums / size, np.log1p(abs(sums)))
    for column, feature in enumerate(CONFIDENCE_FEATURES):
        if feature.value:
            values[:, column] = feature.value(evidence)
    return np.asarray(values)
