"""The machine translation engines whose answers a model can combine with its own rules."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from ebmt_prolog.engines.interface import Batch, Engine
from ebmt_prolog.support.errors import EbmtError

EngineChoice: TypeAlias = str | Callable[[str], str | None] | Engine
"""What `engine=` takes."""


class FunctionEngine(NamedTuple):
    translate: Callable[[str], str | None]

    @property
    def name(self) -> str:
        return f"function:{getattr(self.translate, '__qualname__', '')}"

    def answer(self, batch: Batch) -> list[str | None]:
        return [self.translate(question.text) for question in batch.questions]


def open_engine(choice: EngineChoice) -> Engine:
    if isinstance(choice, Engine):
        return choice
    if callable(choice):
        return FunctionEngine(choice)
    raise EbmtError(f"an engine is a function from a source to its translation, not {choice!r:.60}")
