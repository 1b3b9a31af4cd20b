"""What executors with workers have in common: order, look-ahead and the form of a call."""

import pickle
import traceback
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager
from itertools import chain, islice
from typing import Any, TypeAlias

from ebmt_prolog.support.parallel.executor import Executor, R, S, T
from ebmt_prolog.support.threads import one_thread

Submit: TypeAlias = Callable[[bytes], Callable[[], bytes]]
"""Sends a pickled item to a worker, and returns a function that waits for its `answer`."""

ITEMS_PER_WORKER = 4
"""How far a map reads ahead: enough that one slow item does not leave the others idle."""


class RemoteExecutor(Executor, ABC):
    """Spreads calls over other processes, which see nothing but bytes."""

    _workers = 1
    """How many calls can run at once."""

    @abstractmethod
    def _share(self, job: bytes) -> AbstractContextManager[Submit]:
        """Offer a pickled `(function, shared)` to the workers for as long as its map lasts."""

    def map(self, function: Callable[[S, T], R], shared: S, items: Iterable[T]) -> Iterator[R]:
        failures: list[Exception] = []
        source = _until_failure(items, failures)
        first = list(islice(source, 2))
        if len(first) < 2:
            yield from super().map(function, shared, first)
        else:
            with self._share(pack((function, shared))) as submit:
                waiting: deque[Callable[[], bytes]] = deque()
                for item in chain(first, source):
                    waiting.append(submit(pack(item)))
                    if len(waiting) >= ITEMS_PER_WORKER * self._workers:
                        yield unpack_answer(waiting.popleft()())
                while waiting:
                    yield unpack_answer(waiting.popleft()())
        if failures:
            raise failures[0]

    def begin(self, function: Callable[[S, T], R], shared: S, items: Sequence[T]) -> Iterator[R]:
        def run() -> Iterator[Any]:
            with self._share(pack((function, shared))) as submit:
                waiting = [submit(pack(item)) for item in items]
                yield None
                yield from (unpack_answer(answer()) for answer in waiting)

        results = run()
        next(results)
        return results


def _until_failure(items: Iterable[T], failures: list[Exception]) -> Iterator[T]:
    """Hold back an error in the input, so that it follows the results before it, as in series."""
    try:
        yield from items
    except Exception as error:
        failures.append(error)


def pack(value: object) -> bytes:
    return pickle.dumps(value, pickle.HIGHEST_PROTOCOL)


class Job:
    """A map as a worker holds it."""

    def __init__(self, packed: bytes) -> None:
        self._packed = packed
        self._call: tuple[Callable[[Any, Any], object], object] | None = None

    def answer(self, item: bytes) -> bytes:
        """The pickled result for a pickled item, or the exception that it raised."""
        try:
            if self._call is None:
                self._call, self._packed = pickle.loads(self._packed), b""
            function, shared = self._call
            argument = pickle.loads(item)
            with one_thread():  # A Dask worker is not started by us.
                return pack((function(shared, argument), None))
        except Exception as error:
            return pack((None, _portable(error)))


def _portable(error: Exception) -> Exception:
    try:
        copy: Exception = pickle.loads(pack(error))
    except Exception:
        copy = RuntimeError(f"{type(error).__name__}: {error}")
    copy.add_note("In a worker:\n" + "".join(traceback.format_tb(error.__traceback__)))
    return copy


def unpack_answer(answer: bytes) -> Any:
    """The value of a pickled `(value, error)`. An error is raised."""
    value, error = pickle.loads(answer)
    if error is not None:
        raise error
    return value
