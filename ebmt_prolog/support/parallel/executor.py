"""The executor interface, and its serial implementation."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Self, TypeVar

S = TypeVar("S")
T = TypeVar("T")
R = TypeVar("R")


class Executor:
    """Runs everything in this process; subclasses spread the same calls over workers."""

    def map(self, function: Callable[[S, T], R], shared: S, items: Iterable[T]) -> Iterator[R]:
        """Yield `function(shared, item)` for each item, in order.

        The function must be importable and pure. `shared` travels to each worker once, and that
        copy serves all of the worker's items. Only a few items are read ahead of the results.
        """
        return (function(shared, item) for item in items)

    def begin(self, function: Callable[[S, T], R], shared: S, items: Sequence[T]) -> Iterator[R]:
        """As `map`, but any workers start at once, while the caller does something else."""
        return self.map(function, shared, items)

    def close(self) -> None:
        """Release the workers."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


SERIAL = Executor()


def chunks(items: Sequence[T], size: int) -> list[Sequence[T]]:
    """Cut by size, never by the number of workers, so that results do not depend on it."""
    return [items[start : start + size] for start in range(0, len(items), size)]
