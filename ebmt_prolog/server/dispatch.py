"""The queue of tasks, and how they are shared out among the workers."""

import asyncio
from collections import deque
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any, NamedTuple, TypeVar

from ebmt_prolog.errors import EngineError
from ebmt_prolog.server.desk import Desk
from ebmt_prolog.server.worker import Worker

R = TypeVar("R")

RECALL_SECONDS = 0.05
"""How long a job stays behind another at one worker, before any worker may have it."""


class _Job(NamedTuple):
    task: Callable[..., Any]
    arguments: tuple[object, ...]
    seconds: float
    answer: asyncio.Future[Any]

    async def finish(self, worker: Worker) -> None:
        # Nothing else stops a worker in the middle of a task that is no longer wanted.
        self.answer.add_done_callback(lambda answer: worker.kill() if answer.cancelled() else None)
        try:
            async with asyncio.timeout(self.seconds):
                value = await worker.receive()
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


class Dispatcher:
    """Jobs go out in the order that they came, and idle workers take turns."""

    def __init__(self) -> None:
        self.workers: set[Worker] = set()
        self._idle: deque[Worker] = deque()
        self._waiting: deque[_Job] = deque()
        self._shifts: set[asyncio.Task[None]] = set()

    async def run(self, task: Callable[..., R], arguments: tuple[object, ...], seconds: float) -> R:
        answer: asyncio.Future[R] = asyncio.get_running_loop().create_future()
        self._waiting.append(_Job(task, arguments, seconds, answer))
        self._wake()
        return await answer

    def employ(self, workers: Iterable[Worker]) -> None:
        """Work with these from now on. The others finish what they hold, and are ended."""
        workers = list(workers)
        self._idle += [worker for worker in workers if worker not in self.workers]
        self.workers = set(workers)
        for worker in [worker for worker in self._idle if worker not in self.workers]:
            worker.kill()
        self._wake()

    def refuse_waiting(self, error: Exception) -> None:
        while self._waiting:
            self._waiting.popleft().fail(error)

    def _is_fit(self, worker: Worker) -> bool:
        return worker in self.workers and worker.alive

    def _wake(self) -> None:
        while self._waiting and self._idle:
            worker = self._idle.popleft()
            if job := self._hand(worker):
                self._shifts.add(shift := asyncio.create_task(self._work(worker, job)))
                shift.add_done_callback(self._shifts.discard)
            else:
                self._release(worker)

    def _hand(self, worker: Worker) -> _Job | None:
        while self._waiting and self._is_fit(worker):
            if not (job := self._waiting.popleft()).answer.done():
                worker.send(Desk.run, job.task, job.arguments)
                return job
        return None

    def _release(self, worker: Worker) -> None:
        if self._is_fit(worker):
            self._idle.append(worker)
        else:
            worker.kill()

    async def _work(self, worker: Worker, job: _Job | None) -> None:
        """A busy worker holds its next job too. Waiting for it would cost a fifth of its time."""
        while job:
            if following := self._hand(worker):
                job = await self._finish_before(worker, job, following) or self._hand(worker)
            else:
                await job.finish(worker)
                job = self._hand(worker)
        self._release(worker)

    async def _finish_before(self, worker: Worker, job: _Job, following: _Job) -> _Job | None:
        """The following job, unless a slow job or the worker's end sent it back to the queue."""
        held = [following]

        def give_back() -> None:
            self._waiting.appendleft(held.pop())
            self._wake()

        loop = asyncio.get_running_loop()
        timer = loop.call_later(RECALL_SECONDS, lambda: give_back() if worker.recall() else None)
        await job.finish(worker)
        timer.cancel()
        if not held:
            with suppress(EngineError, TimeoutError):
                async with asyncio.timeout(job.seconds):
                    await worker.receive()
        elif not worker.alive:
            give_back()
        return held[0] if held else None
