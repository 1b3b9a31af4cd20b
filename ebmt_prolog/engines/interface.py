"""What an engine is asked, and what it must provide."""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple, Protocol, runtime_checkable

from ebmt_prolog.model.store.journal import Fingerprint
from ebmt_prolog.text.example import Example


class Question(NamedTuple):
    """A segment to translate. An engine may ignore all but its `text`."""

    text: str
    context: str = ""
    plural: tuple[int, ...] = ()
    """Some counts that select the plural form wanted."""
    examples: tuple[tuple[str, str], ...] = ()
    """The memory's nearest sources with their translations, the nearest first."""
    terms: tuple[tuple[str, str], ...] = ()
    """The segment's terms, as the glossary, a correction or the memory translates them."""


class Beam(str):
    """An answer with its runners-up: for each, a sentence, its translation and its cost."""

    runners_up: Sequence[tuple[str, str, float]] = ()


class Batch(NamedTuple):
    languages: tuple[str, str]
    questions: Sequence[Question]
    memory: Callable[[], Iterable[Example]]
    """Gives the examples that an engine may learn from, the held-out ones too."""
    is_held_out: bool = False
    """Whether the questions are for tuning. No answer may then rest on a question's own example."""
    forgotten: Collection[Fingerprint] = ()
    """The examples that an engine must no longer know."""


@runtime_checkable
class Engine(Protocol):
    @property
    def name(self) -> str:
        """Tells it from other engines. A model keeps its tuned weights under a hash of this."""

    def answer(self, batch: Batch) -> Sequence[str | None]:
        """One for each question, in order. None stands for no answer."""
