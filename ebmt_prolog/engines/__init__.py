"""The machine translation engines whose answers a model can combine with its own rules."""

import os
from collections.abc import Callable, Collection
from importlib import import_module
from itertools import chain
from typing import NamedTuple, TypeAlias

from ebmt_prolog.engines import answer_cache
from ebmt_prolog.engines.asking import Options
from ebmt_prolog.engines.fine_tuning import remove_models_with
from ebmt_prolog.engines.interface import Batch, Engine
from ebmt_prolog.model.store.journal import Fingerprint
from ebmt_prolog.support.errors import EbmtError

EngineChoice: TypeAlias = str | Callable[[str], str | None] | Engine
"""What `engine=` takes."""

_KINDS = {
    "local": ("local", "Local"),
    "command": ("command", "Command"),
    "libretranslate": ("libretranslate", "LibreTranslate"),
    "openai": ("chat", "Chat"),
    "table": ("table", "Table"),
}
"""Each kind's module and class. A module is imported only when it is named."""
_SPECS = "local:MODEL, command:PROGRAM, libretranslate:URL, openai:URL or table:FILE"


class FunctionEngine(NamedTuple):
    translate: Callable[[str], str | None]

    @property
    def name(self) -> str:
        return f"function:{getattr(self.translate, '__qualname__', '')}"

    def answer(self, batch: Batch) -> list[str | None]:
        return [self.translate(question.text) for question in batch.questions]


def open_engine(choice: EngineChoice, options: Options | None = None) -> Engine:
    if isinstance(choice, Engine):
        return choice
    if callable(choice):
        return FunctionEngine(choice)
    kind, _, address = str(choice).partition(":")
    if kind not in _KINDS or not address.strip():
        raise EbmtError(f"name the engine as {_SPECS}")
    module, name = _KINDS[kind]
    options = options or Options(os.environ.get("EBMT_PROLOG_ENGINE_MODEL"))
    engine: Engine = getattr(import_module(f"{__name__}.{module}"), name)(choice, options)
    return engine


def erase(forgotten: Collection[Fingerprint]) -> None:
    """Take what the engines know of these examples out of the cache."""
    remove_models_with(forgotten)
    answer_cache.erase(chain.from_iterable(forgotten))
