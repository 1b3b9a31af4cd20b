"""`weights.json`: each direction's feature weights and calibration, by name."""

import json
from collections.abc import Sequence

import numpy as np

from ebmt_prolog.scoring.confidence import CONFIDENCE_NAMES, Calibration
from ebmt_prolog.scoring.features import COLUMN, NAMES, OF_SEARCH, Weights, vector
from ebmt_prolog.store.contents import WEIGHTS, Contents
from ebmt_prolog.support.errors import ModelError

LIMIT = 1000
"""No weight is larger, so that the engine's costs fit the bits they have."""

_DIRECTIONS = ("forward", "backward")


def weights_file(directions: Sequence[tuple[Weights, Calibration]]) -> bytes:
    record = {
        name: _direction_record(weights, calibration)
        for name, (weights, calibration) in zip(_DIRECTIONS, directions, strict=True)
    }
    return f"{json.dumps(record, indent=2)}\n".encode()


def _direction_record(weights: Weights, calibration: Calibration) -> dict[str, object]:
    search = dict(zip(NAMES, weights.search.tolist(), strict=True))
    ranking = dict(zip(NAMES, weights.ranking.tolist(), strict=True))
    confidence = dict(zip(CONFIDENCE_NAMES, calibration.weights.tolist(), strict=True))
    return {
        "search": {feature.name: search[feature.name] for feature in OF_SEARCH},
        "ranking": ranking,
        "confidence": confidence | {"stored": calibration.stored} if calibration.fitted else None,
    }


def read_weights(contents: Contents, side: int) -> tuple[Weights, Calibration]:
    with contents.reading(WEIGHTS):
        record = json.loads(contents.text(WEIGHTS))[_DIRECTIONS[side]]
        search, ranking = vector(record["search"]), vector(record["ranking"])
        calibration = Calibration.named(record["confidence"])
    path = contents.files.path / WEIGHTS
    if not all(np.all(np.abs(w) <= LIMIT) for w in (search, ranking, calibration.weights)):
        raise ModelError(f"every weight must be a number between -{LIMIT} and {LIMIT}", path)
    if search[COLUMN["language_model"]] != 1:
        raise ModelError("the search weights are relative to language_model, which must be 1", path)
    return Weights(search, ranking), calibration
