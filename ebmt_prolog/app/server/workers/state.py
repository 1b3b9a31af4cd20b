"""What a worker holds: the models, open and warm in both directions."""

import os
from collections.abc import Callable, Sequence
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeVar

import ebmt_prolog
from ebmt_prolog.support.errors import EngineError, ModelError
from ebmt_prolog.text.language_codes import parse_code

if TYPE_CHECKING:
    from ebmt_prolog.translation.model import Model

R = TypeVar("R")


class Route(NamedTuple):
    """One direction of one model."""

    model: int
    source: str
    target: str


class Served(NamedTuple):
    name: str
    codes: tuple[str, str]
    language_names: tuple[str, ...]
    calibrated: bool


class WorkerState:
    def __init__(self, paths: Sequence[Path]) -> None:
        self.models = [ebmt_prolog.load(path) for path in paths]
        self._paths = paths
        # The first task would otherwise wait for these, which import this module.
        for name in ("workers.tasks", "workers.uploads", "protocols.masks"):
            import_module(f"ebmt_prolog.app.server.{name}")
        for model in self.models:
            for code in model.languages:
                _warm(model, code)

    def run(self, task: Callable[..., R], arguments: tuple[object, ...]) -> R:
        """Every task first takes in the corrections that any other process has made."""
        try:
            for model in self.models:
                model.refresh()
        except ModelError as error:
            raise EngineError(str(error)) from error
        return task(self, *arguments)

    def describe(self) -> list[Served]:
        names = [os.path.basename(os.path.abspath(path)) for path in self._paths]
        return [
            Served(
                name if names.count(name) == 1 else str(path),
                model.languages,
                tuple(map(_language_name, model.languages)),
                model.calibrated,
            )
            for name, path, model in zip(names, self._paths, self.models, strict=True)
        ]


def _warm(model: "Model", source: str) -> None:
    """A model loads its parts when first needed, which would take longer than clients wait."""
    _, example = next(model.examples(source), (0, None))
    model.translate(f"{example.source[:100] if example else ''} unseen", source=source)


def _language_name(code: str) -> str:
    import langcodes

    tag = parse_code(code.partition("-x-")[0])
    return langcodes.Language.get(tag).display_name() if tag else code
