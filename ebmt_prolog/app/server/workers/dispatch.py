"""The queue of tasks, and how they are shared out among the workers."""

import asyncio
from collections import deque
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeVar

from ebmt_prolog.app.server.workers.process import Worker, WorkerLostError
from ebmt_prolog.app.server.workers.state import WorkerState
from ebmt_prolog.support.errors import EngineError

R = TypeVar("R")

RECALL_SECONDS = 0.05
"""How long a job stays behind another at one worker, before any worker may have it."""


class _Job(NamedTuple):
    task: Callable[..., Any]
    arguments: tuple[object, ...]
    seconds: float
    answer: asyncio.Future[Any]

    async def finish(self, worker: Worker) -> WorkerLostError | None:
        """Pass on the worker's answer. If the worker ends first, the job may yet go to another."""
        # Nothing else stops a worker in the middle of a task that is no longer wanted.
        self.answer.add_done_callback(lambda answer: worker.kill() if answer.cancelled() else None)
        try:
            async with asyncio.timeout(self.seconds):
                value = await worker.receive()
        except WorkerLostError as error:
            return error
        except TimeoutError:
            self.fail(EngineError(f"no answer after {self.seconds:g} seconds"))
            return WorkerLostError()
        except Exception as error:
            self.fail(error)
        else:
            if not self.answer.done():
                self.answer.set_result(value)
        return None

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
            if held := self._hand(worker):
                self._shifts.add(shift := asyncio.create_task(self._work(worker, held)))
                shift.add_done_callback(self._shifts.discard)
            else:
                self._release(worker)

    def _hand(self, worker: Worker) -> list[_Job]:
        """The next job, if there is one for this worker."""
        while self._waiting and self._is_fit(worker):
            if not (job := self._waiting.popleft()).answer.done():
                worker.send(WorkerState.run, job.task, job.arguments)
                return [job]
        return []

    def _release(self, worker: Worker) -> None:
        if self._is_fit(worker):
            self._idle.append(worker)
        else:
            worker.kill()

    async def _work(self, worker: Worker, held: list[_Job]) -> None:
        """A busy worker holds its next job too, since waiting for it costs up to a fifth."""
        loop = asyncio.get_running_loop()
        while held:
            held += self._hand(worker)
            timer = loop.call_later(RECALL_SECONDS, self._recall, worker, held)
            lost = await held[0].finish(worker)
            timer.cancel()
            if lost:
                self._give_back(held, worker.unbegun)
                while held:
                    held.pop().fail(lost)
            else:
                held = held[1:] or self._hand(worker)
        self._release(worker)

    def _recall(self, worker: Worker, held: list[_Job]) -> None:
        if len(held) > 1 and worker.recall():
            self._give_back(held, 1)

    def _give_back(self, held: list[_Job], count: int) -> None:
        for _ in range(count):
            self._waiting.appendleft(held.pop())
        self._wake()
