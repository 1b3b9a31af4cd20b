"""The workers of a server: shared out in turn, and replaced when they die or a model changes."""

import asyncio
import logging
import time
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, Concatenate, NamedTuple, ParamSpec, TypeVar

from ebmt_prolog.errors import EbmtError, EngineError
from ebmt_prolog.server.desk import Desk, Served
from ebmt_prolog.server.settings import CALL_SECONDS, FILE_SECONDS
from ebmt_prolog.server.worker import Worker, WorkerLostError
from ebmt_prolog.store.home import Home

P = ParamSpec("P")
R = TypeVar("R")

POLL_SECONDS = 0.25
RETRY_SECONDS = 5.0

_log = logging.getLogger(__name__)


class _Job(NamedTuple):
    task: Callable[..., Any]
    arguments: tuple[object, ...]
    seconds: float
    answer: asyncio.Future[Any]

    async def run(self, worker: Worker) -> None:
        # Nothing else stops a worker in the middle of a task that is no longer wanted.
        self.answer.add_done_callback(lambda answer: worker.kill() if answer.cancelled() else None)
        try:
            async with asyncio.timeout(self.seconds):
                value = await worker.ask(Desk.run, self.task, self.arguments)
        except TimeoutError:
            self.fail(EngineError(f"no answer after {self.seconds:g} seconds"))
        except Exception as error:
            self.fail(error)
        else:
            if not self.answer.done():
                self.answer.set_result(value)

    def fail(self, error: Exception) -> None:
        if not self.answer.done():
            self.answer.set_exception(error)


class Pool:
    def __init__(self, paths: Sequence[Path], size: int) -> None:
        self.size = size
        self.served: list[Served] = []
        self._paths = paths
        self._workers: set[Worker] = set()
        self._idle: deque[Worker] = deque()
        self._waiting: deque[_Job] = deque()
        self._shifts: set[asyncio.Task[None]] = set()
        self._loaded: list[Home] = []
        self._failed: list[Home] = []
        self._retry = 0.0
        self._tending = asyncio.Lock()
        self._long = asyncio.Semaphore(max(size - 1, 1))

    @property
    def ready(self) -> int:
        return sum(worker.alive for worker in self._workers)

    async def open(self) -> None:
        await self._reload(list(map(Home, self._paths)))
        self._supervisor = asyncio.create_task(self._supervise())

    async def close(self) -> None:
        self._supervisor.cancel()
        await asyncio.wait([self._supervisor])
        await asyncio.gather(*(worker.stop() for worker in self._workers))

    async def read(
        self, task: Callable[Concatenate[Desk, P], R], *args: P.args, **kwargs: P.kwargs
    ) -> R:
        """Run a task that changes nothing, and so can be given to a second worker."""
        with suppress(WorkerLostError):
            return await self._run(task, args, CALL_SECONDS)
        return await self._run(task, args, CALL_SECONDS)

    async def read_long(
        self, task: Callable[Concatenate[Desk, P], R], *args: P.args, **kwargs: P.kwargs
    ) -> R:
        """Run a task that may take minutes. Such tasks leave one worker to the others."""
        async with self._long:
            return await self._run(task, args, FILE_SECONDS)

    async def write(
        self, task: Callable[Concatenate[Desk, P], R], *args: P.args, **kwargs: P.kwargs
    ) -> R:
        """Run a correction, on the models as they are on disk now."""
        if not _unchanged(self._loaded):
            await self._tend()
        return await self._run(task, args, CALL_SECONDS)

    async def _run(self, task: Callable[..., R], args: tuple[object, ...], seconds: float) -> R:
        answer: asyncio.Future[R] = asyncio.get_running_loop().create_future()
        self._waiting.append(_Job(task, args, seconds, answer))
        if self._idle:
            self._employ(self._idle.popleft())
        return await answer

    def _is_fit(self, worker: Worker) -> bool:
        return worker in self._workers and worker.alive

    def _employ(self, worker: Worker) -> None:
        shift = asyncio.create_task(self._feed(worker))
        self._shifts.add(shift)
        shift.add_done_callback(self._shifts.discard)

    async def _feed(self, worker: Worker) -> None:
        """The next job goes out before the last one's client is answered, so no worker waits."""
        while self._waiting and self._is_fit(worker):
            if not (job := self._waiting.popleft()).answer.done():
                await job.run(worker)
        if self._is_fit(worker):
            self._idle.append(worker)
            return
        worker.kill()
        if self._waiting and self._idle:
            self._employ(self._idle.popleft())

    async def _supervise(self) -> None:
        while True:
            await asyncio.sleep(POLL_SECONDS)
            await self._tend()

    async def _tend(self) -> None:
        async with self._tending:
            lacking = self.ready < self.size and time.monotonic() > self._retry
            if _unchanged(self._failed) and not lacking:
                return
            homes = list(map(Home, self._paths))
            try:
                if not _unchanged(self._loaded):
                    await self._reload(homes)
                    _log.info("Reloaded the models, which had changed on disk.")
                elif self.ready < self.size:
                    _log.warning("Warning: a worker has ended; starting another.")
                    self._enlist(await self._start(self.size - self.ready), keep=True)
                self._failed = []
            except EbmtError as error:
                self._give_up(homes, error)

    def _give_up(self, homes: list[Home], error: EbmtError) -> None:
        """The workers that there are go on with what they hold."""
        self._failed, self._retry = homes, time.monotonic() + RETRY_SECONDS
        _log.error("Error: cannot load the models: %s", error)
        while self._waiting and not self.ready:
            self._waiting.popleft().fail(EngineError(f"cannot load the models: {error}"))

    async def _reload(self, homes: list[Home]) -> None:
        """The old workers answer until all the new ones can."""
        workers = await self._start(1)  # It fills the cache that the others read.
        try:
            served = await workers[0].ask(Desk.describe)
            workers += await self._start(self.size - 1)
        except BaseException:
            await workers[0].stop()
            raise
        self.served, self._loaded = served, homes
        self._enlist(workers, keep=False)

    def _enlist(self, workers: list[Worker], *, keep: bool) -> None:
        self._workers = {*workers, *(old for old in self._workers if keep and old.alive)}
        idle, self._idle = self._idle, deque()
        for worker in (*idle, *workers):
            self._employ(worker)

    async def _start(self, count: int) -> list[Worker]:
        workers: list[Worker] = []
        try:
            for _ in range(count):
                workers.append(await Worker.start())
            await asyncio.gather(*(worker.ask(Desk, self._paths) for worker in workers))
        except BaseException:
            await asyncio.gather(*(worker.stop() for worker in workers))
            raise
        return workers


def _unchanged(homes: Sequence[Home]) -> bool:
    """Relearning and editing change a model. Corrections do not: each worker reads the journal."""
    return bool(homes) and not any(home.is_replaced() for home in homes)
