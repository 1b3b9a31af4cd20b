"""`weights.json`: each direction's feature weights and calibration, by name."""

import json
from collections.abc import Sequence

import numpy as np

from ebmt_prolog.scoring.confidence import UNCALIBRATED, Calibration
from ebmt_prolog.scoring.features import COLUMN, NAMES, OF_CANDIDATES, Weights, vector
from ebmt_prolog.store.contents import WEIGHTS, Contents
from ebmt_prolog.support.errors import ModelError

LIMIT = 1000
"""No weight is larger, so that the engine's costs fit the bits they have."""

_DIRECTIONS = ("forward", "backward")


def weights_file(directions: Sequence[tuple[Weights, Calibration]]) -> bytes:
    record = {}
    for name, (weights, calibration) in zip(_DIRECTIONS, directions, strict=True):
        search, ranking = (dict(zip(NAMES, w.tolist(), strict=True)) for w in weights)
        signs = dict(zip(UNCALIBRATED, calibration.weights.tolist(), strict=True))
        record[name] = {
            "search": {name: w for name, w in search.items() if name not in OF_CANDIDATES},
            "ranking": ranking,
            "confidence": signs | {"stored": calibration.stored} if calibration.fitted else None,
        }
    return f"{json.dumps(record, indent=2)}\n".encode()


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
