"""The expected sentence chrF of a candidate, as a logistic function of signs of doubt."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Indel
from rapidfuzz.process import cdist

from ebmt_prolog.scoring.features import COLUMN
from ebmt_prolog.scoring.ngrams import Array

UNCALIBRATED = {
    "bias": 0.0,
    "nearest": 1.0,
    "like_nearest": 0.0,
    "agreement": 0.0,
    "posterior": 0.5,
    "length": 0.0,
    "unknown": -3.0,
    "glue": -2.0,
    "language_model": 0.0,
    "context": 0.0,
    "word_order": 0.0,
    "frequency": 0.5,
    "reverse_frequency": 0.0,
    "lexical": 0.0,
    "reverse_lexical": 0.0,
    "coherence": 0.0,
    "overlap_2": 0.0,
    "overlap_4": 0.0,
    "seen_once": 0.0,
}
"""The signs, with the weights of a model too small to calibrate."""
MOST = 0.99
"""Only a stored example is certain."""

_PER_WORD = [COLUMN[name] for name in list(UNCALIBRATED)[8:]]
_GUESSED = [COLUMN[name] for name in ("unknown", "stemmed", "compound", "respelled", "looked_up")]
_GLUE = [COLUMN["join"], COLUMN["swap"]]


class Calibration(NamedTuple):
    weights: Array
    fitted: bool
    stored: float = 1.0
    """How closely translators repeat a stored translation when its source comes again."""

    @classmethod
    def named(cls, weights: Mapping[str, float] | None) -> "Calibration":
        if not weights:
            return cls(np.array(list(UNCALIBRATED.values())), False)
        fitted = np.array([weights.get(name, 0.0) for name in UNCALIBRATED], float)
        return cls(fitted, True, min(max(weights.get("stored", 1.0), 0.0), 1.0))

    def confidence(self, signs: Array) -> Array:
        return np.asarray(np.minimum(0.5 + 0.5 * np.tanh(signs @ self.weights / 2), MOST))


def signs(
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
    posteriors = np.exp(scores - scores.max())
    posteriors /= posteriors.sum()
    texts = [" ".join(tokens) for tokens in (*outputs, nearest[0])]
    alike = cdist(texts[:-1][:count], texts, scorer=Indel.normalized_similarity)
    features, ones = features[:count], np.ones(len(alike))
    columns = [
        ones,
        ones * nearest[1],
        alike[:, -1],
        alike[:, :-1] @ posteriors,
        posteriors[:count],
        ones * np.log(size),
        features[:, _GUESSED].sum(1) / size,
        features[:, _GLUE].sum(1) / size,
    ]
    return np.concatenate([np.array(columns).T, features[:, _PER_WORD] / size], 1)
