"""The interface for reporting progress. Only the command line draws it."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")


class Progress:
    """A listener that ignores everything; subclasses show it."""

    def stage(self, name: str, total: int | None = None) -> None:
        """A stage of `total` steps begins, and the one before it is over."""

    def advance(self, steps: int = 1) -> None:
        """Some steps of the current stage are done."""

    def note(self, message: str) -> None:
        """Something the user should know: a guess, a hint, a count of what was set aside."""

    def track(self, name: str, items: Iterable[T], total: int | None = None) -> Iterator[T]:
        """Yield `items` as the steps of a new stage."""
        self.stage(name, total)
        for item in items:
            yield item
            self.advance()


SILENT = Progress()
