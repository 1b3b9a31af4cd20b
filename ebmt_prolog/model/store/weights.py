"""`weights.json` and `engines.json`: feature weights and calibration, by name."""

import json
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

from ebmt_prolog.model.scoring.combination import Combination, engine_key
from ebmt_prolog.model.scoring.confidence import CONFIDENCE_NAMES, Calibration
from ebmt_prolog.model.scoring.features import NAMES, OF_SEARCH, Weights, vector
from ebmt_prolog.model.store.contents import WEIGHTS, Contents, reading
from ebmt_prolog.support.errors import ModelError

ENGINES = "engines.json"
"""Only a model that was learned with an engine or a sister language has it."""
LIMIT = 1000
"""No weight is larger, so that the engine's costs fit the bits they have."""

WeightName: TypeAlias = tuple[str, ...]
"""The keys that lead to a weight in weights.json, or to a whole section."""

DIRECTIONS = ("forward", "backward")
_SECTIONS = {"search": NAMES, "ranking": NAMES, "confidence": (*CONFIDENCE_NAMES, "stored")}
_ALL_SECTIONS = _SECTIONS | {"ready": _SECTIONS["confidence"]}


def weights_file(directions: Sequence[tuple[Weights, Calibration]]) -> bytes:
    record = {
        name: direction_record(weights, calibration)
        for name, (weights, calibration) in zip(DIRECTIONS, directions, strict=True)
    }
    return f"{json.dumps(record, indent=2)}\n".encode()


def direction_record(weights: Weights, calibration: Calibration) -> dict[str, object]:
    search = dict(zip(NAMES, weights.search.tolist(), strict=True))
    ranking = dict(zip(NAMES, weights.ranking.tolist(), strict=True))
    confidence = dict(zip(CONFIDENCE_NAMES, calibration.weights.tolist(), strict=True))
    record: dict[str, object] = {
        "search": {feature.name: search[feature.name] for feature in OF_SEARCH},
        "ranking": ranking,
        "confidence": confidence | {"stored": calibration.stored} if calibration.fitted else None,
    }
    if calibration.ready_weights is not None:
        rough = {} if calibration.fitted else {"rough": 1}
        ready = dict(zip(CONFIDENCE_NAMES, calibration.ready_weights.tolist(), strict=True))
        record["confidence"] = confidence | {"stored": calibration.stored} | rough
        record["ready"] = ready | {"stored": calibration.stored_ready}
    return record


def read_weights(contents: Contents, side: int) -> tuple[Weights, Calibration]:
    record = parse_weights(contents.text(WEIGHTS), contents.files.path / WEIGHTS)[DIRECTIONS[side]]
    with contents.reading(WEIGHTS):
        return direction_weights(record)


def engines_file(tuned: Mapping[str, Combination]) -> bytes:
    record = {engine_key(engine): weights._asdict() for engine, weights in tuned.items()}
    return f"{json.dumps(record, indent=2)}\n".encode()


def read_combinations(content: bytes | str | None, folder: Path) -> dict[str, Combination]:
    """By each engine's key."""
    with reading(folder / ENGINES):
        return {key: Combination.of(own) for key, own in json.loads(content or "{}").items()}


def direction_weights(record: Mapping[str, Any]) -> tuple[Weights, Calibration]:
    weights = Weights(vector(record["search"]), vector(record["ranking"]))
    return weights, Calibration.named(record["confidence"], record.get("ready"))


def parse_weights(text: str, path: Path) -> dict[str, Any]:
    """The file's content. The first fault in it is raised with its name and line."""
    with reading(path):
        record: dict[str, Any] = json.loads(text)
    for name, fault in weight_faults((), record):
        raise ModelError(f"{'.'.join(name) or 'the file'} {fault}", path, _line_of(name, text))
    return record


def weight_faults(name: WeightName, value: Any) -> Iterator[tuple[WeightName, str]]:
    """What is wrong with this value at this place. A name that nothing reads may hold anything."""
    match name:
        case ():
            yield from _holder_faults(name, value, required=DIRECTIONS)
        case (direction,) if direction in DIRECTIONS:
            yield from _holder_faults(name, value, required=list(_SECTIONS))
        case (_, "confidence" | "ready") if value is None:
            pass
        case (direction, section) if direction in DIRECTIONS and section in _ALL_SECTIONS:
            yield from _holder_faults(name, value)
        case (_, section, feature) if feature in _ALL_SECTIONS.get(section, ()):
            if not _is_in_range(value):
                yield name, f"must be a number between -{LIMIT} and {LIMIT}"
            elif (section, feature) == ("search", "language_model") and float(value) != 1:
                yield name, "must be 1, because the other search weights are relative to it"


def _holder_faults(
    name: WeightName, holder: Any, required: Sequence[str] = ()
) -> Iterator[tuple[WeightName, str]]:
    if not isinstance(holder, dict):
        yield name, "must be names and values in { }"
        return
    for key in required:
        if key not in holder:
            advice = f', or write "{key}": {{}} for the defaults' if key in _SECTIONS else ""
            yield name, f'lacks "{key}"; put it back{advice}'
    for key, value in holder.items():
        yield from weight_faults((*name, key), value)


def _is_in_range(value: Any) -> bool:
    try:
        return abs(float(value)) <= LIMIT
    except (TypeError, ValueError, OverflowError):
        return False


def _line_of(name: WeightName, text: str) -> int | None:
    position = 0
    for key in name:
        if (position := text.find(f'"{key}"', position)) < 0:
            return None
    return text.count("\n", 0, position) + 1
