"""What runs in a worker: the models, loaded in both directions, and the call of a task."""

import logging
import os
import signal
from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeAlias, TypeVar

import ebmt_prolog
from ebmt_prolog.app.server.settings import NamedEngine
from ebmt_prolog.support.errors import EbmtError, EngineError, ModelError
from ebmt_prolog.support.parallel.remote import pack

if TYPE_CHECKING:
    from ebmt_prolog.engines.interface import Engine
    from ebmt_prolog.translation.direction import Direction
    from ebmt_prolog.translation.glossary import ProjectTerms
    from ebmt_prolog.translation.model import Model

R = TypeVar("R")
Terms: TypeAlias = tuple["ProjectTerms", str, Sequence["Engine"]]
"""A project's terms, its source language, and the model's sister languages."""


_models: list["Model"] = []
"""Those that this worker has loaded, in the order of the command line."""


class Route(NamedTuple):
    """One direction of one model."""

    model: int
    source: str
    target: str

    def loaded(self) -> "Model":
        return _models[self.model]

    def direction(self) -> "Direction":
        return self.loaded().direction(self.source)


class Served(NamedTuple):
    name: str
    codes: tuple[str, str]
    calibrated: bool


def load_models(
    paths: Sequence[Path], terms: Mapping[Path, Terms], engine: NamedEngine | None
) -> list[Served]:
    """A worker's first call."""
    from ebmt_prolog.engines import open_engine
    from ebmt_prolog.engines.asking import Options

    # A service manager signals every process at once, and the server still needs its answers.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    _models.extend(map(ebmt_prolog.load, paths))
    # The first task would otherwise wait for these, which import this module.
    for name in ("workers.tasks", "workers.uploads", "workers.reviewing", "protocols.weblate"):
        import_module(f"ebmt_prolog.app.server.{name}")
    for path, model in zip(paths, _models, strict=True):
        if path in terms:
            model.use_terms(terms[path][0], source=terms[path][1])
        if engine:
            model.engines = [open_engine(engine.spec, Options(engine.model, is_served=True))]
        model.engines += terms[path][2] if path in terms else ()
    names = [os.path.basename(os.path.abspath(path)) for path in paths]
    return [
        Served(name if names.count(name) == 1 else str(path), model.languages, model.calibrated)
        for name, path, model in zip(names, paths, _models, strict=True)
    ]


def run(task: Callable[..., R], *arguments: object) -> R:
    """Every task first takes in the corrections that any other process has made."""
    try:
        for model in _models:
            model.refresh()
    except ModelError as error:
        raise EngineError(str(error)) from error
    return task(*arguments)


def attempt(tickets: int, function: Callable[..., object], *arguments: object) -> bytes:
    """The pickled result of a call, or its error. Empty if the server has taken the call back."""
    if not take_ticket(tickets):
        return b""
    try:
        return pack((function(*arguments), None))
    except EbmtError as error:
        return pack((None, error))
    except Exception as error:
        fault = f"internal fault ({type(error).__name__}: {error})"
        debugging = bool(os.environ.get("EBMT_PROLOG_DEBUG"))
        logging.getLogger(__name__).error("Error: %s", fault, exc_info=debugging)
        return pack((None, EngineError(fault)))


def take_ticket(descriptor: int) -> bool:
    try:
        return bool(os.read(descriptor, 1))
    except BlockingIOError:
        return False


def warm(side: int) -> None:
    """A model loads its parts when first needed, which would take longer than clients wait."""
    for model in _models:
        source, engines, model.engines = model.languages[side], model.engines, []  # Send nothing.
        _, example = next(model.examples(source), (0, None))
        model.translate(f"{example.source[:100] if example else ''} unseen", source=source)
        model.engines = engines
