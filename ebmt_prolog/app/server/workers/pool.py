"""The workers of a server: started, and replaced when they die or a model changes."""

import asyncio
import logging
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import ParamSpec, TypeVar

from ebmt_prolog.app.server.settings import CALL_SECONDS, FILE_SECONDS, NamedEngine
from ebmt_prolog.app.server.workers.queue import TaskQueue, Worker, WorkerLostError
from ebmt_prolog.app.server.workers.state import Served, Terms, load_models, warm
from ebmt_prolog.model.store.location import Home
from ebmt_prolog.support.errors import EbmtError, EngineError

P = ParamSpec("P")
R = TypeVar("R")

POLL_SECONDS = 0.25
RETRY_SECONDS = 5.0

_log = logging.getLogger(__name__)


class Pool:
    def __init__(self, paths: Sequence[Path], size: int, engine: NamedEngine | None = None) -> None:
        self.size, self._engine = size, engine
        self.served: list[Served] = []
        self._paths = list(paths)
        self._terms: dict[Path, Terms] = {}
        self._queue = TaskQueue()
        self._loaded: list[Home] = []
        self._failed: list[Home] = []
        self._retry = 0.0
        self._tending = asyncio.Lock()
        self._long = asyncio.Semaphore(max(size - 1, 1))

    @property
    def ready(self) -> int:
        return sum(worker.alive for worker in self._queue.workers)

    async def open(self) -> None:
        await self._reload(self._paths)
        self._supervisor = asyncio.create_task(self._supervise())

    async def close(self) -> None:
        self._supervisor.cancel()
        await asyncio.wait([self._supervisor])
        await self._queue.close()

    async def include(self, path: Path, terms: Terms) -> str:
        """Serve a project's model too, as it is on disk now. Returns its name."""
        async with self._tending:
            self._terms[path] = terms
            paths = list(dict.fromkeys([*self._paths, path]))
            if paths != self._paths or _has_changed(self._loaded):
                await self._reload(paths)
        return self.served[paths.index(path)].name

    async def read(self, task: Callable[P, R], *args: P.args, **kwargs: P.kwargs) -> R:
        """Run a task that changes nothing, and so can be given to a second worker."""
        with suppress(WorkerLostError):
            return await self._queue.run(task, args, CALL_SECONDS)
        return await self._queue.run(task, args, CALL_SECONDS)

    async def read_long(self, task: Callable[P, R], *args: P.args, **kwargs: P.kwargs) -> R:
        """Run a task that may take minutes. Such tasks leave one worker to the others."""
        async with self._long:
            return await self._queue.run(task, args, FILE_SECONDS)

    async def write(self, task: Callable[P, R], *args: P.args, **kwargs: P.kwargs) -> R:
        """Run a correction, on the models as they are on disk now."""
        await self.follow_disk()
        return await self._queue.run(task, args, CALL_SECONDS)

    async def follow_disk(self) -> None:
        """Load the models again now, if they have been learned again or edited."""
        if _has_changed(self._loaded):
            await self._tend()

    async def _supervise(self) -> None:
        while True:
            await asyncio.sleep(POLL_SECONDS)
            await self._tend()

    async def _tend(self) -> None:
        async with self._tending:
            lacking = self.ready < self.size and time.monotonic() > self._retry
            if self._failed and not _has_changed(self._failed) and not lacking:
                return
            homes = list(map(Home, self._paths))
            try:
                if _has_changed(self._loaded):
                    await self._reload(self._paths)
                    _log.info("Reloaded the models, which had changed on disk.")
                elif self.ready < self.size:
                    _log.warning("Warning: a worker has ended; starting another.")
                    new, _ = await self._start(self.size - self.ready, self._paths)
                    old = (worker for worker in self._queue.workers if worker.alive)
                    self._queue.employ([*old, *new])
                self._failed = []
            except EbmtError as error:
                self._give_up(homes, error)

    def _give_up(self, homes: list[Home], error: EbmtError) -> None:
        """The workers that there are go on with what they hold."""
        self._failed, self._retry = homes, time.monotonic() + RETRY_SECONDS
        _log.error("Error: cannot load the models: %s", error)
        if not self.ready:
            self._queue.refuse_waiting(EngineError(f"cannot load the models: {error}"))

    async def _reload(self, paths: list[Path]) -> None:
        """The old workers answer until all the new ones can."""
        homes = list(map(Home, paths))
        workers, self.served = await self._start(self.size, paths)
        self._paths, self._loaded = paths, homes
        self._queue.employ(workers)

    async def _start(self, count: int, paths: list[Path]) -> tuple[list[Worker], list[Served]]:
        """New workers, and what they serve."""
        workers: list[Worker] = []
        try:
            for _ in range(count):
                workers.append(await Worker().start())
            loading = load_models, paths, self._terms, self._engine
            served, *_ = await asyncio.gather(*(worker.ask(*loading) for worker in workers))
            # Two workers compile a direction each, into the cache that all then read.
            await asyncio.gather(*map(Worker.ask, workers, (warm, warm), (0, 1)))
            for side in (0, 1):
                await asyncio.gather(*(worker.ask(warm, side) for worker in workers))
        except BaseException:
            await asyncio.gather(*(worker.stop() for worker in workers))
            raise
        return workers, served


def _has_changed(homes: Sequence[Home]) -> bool:
    """Relearning and editing change a model. Corrections do not: each worker reads the journal."""
    return any(home.is_replaced() for home in homes)
