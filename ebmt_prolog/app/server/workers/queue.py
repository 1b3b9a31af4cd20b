"""The queue of tasks, which the workers take in the order that they came."""

import asyncio
import socket
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from itertools import count
from typing import Any, NamedTuple, Self, TypeVar

from ebmt_prolog.app.server.workers import state
from ebmt_prolog.support.errors import EngineError
from ebmt_prolog.support.parallel.process import LENGTH_BYTES, start_worker
from ebmt_prolog.support.parallel.remote import pack, unpack_answer

R = TypeVar("R")


RECALL_SECONDS = 0.05
"""How long a task stays behind another at one worker, before any worker may have it."""


class WorkerLostError(EngineError):
    def __init__(self) -> None:
        super().__init__("a worker process ended before it answered")


class Worker:
    """The server's end of one process.

    Each call comes with a ticket, a byte that both processes can read and only one will get.
    The worker takes it to begin the call, and the server to take the call back.
    """

    async def start(self) -> Self:
        with ExitStack() as on_failure:
            self._issued, self._issuing = map(on_failure.enter_context, socket.socketpair())
            self._issued.setblocking(False)
            self._process, connection = start_worker(self._issued.fileno(), own_session=True)
            on_failure.pop_all()
        self._reader, self._writer = await asyncio.open_connection(sock=connection)
        return self

    @property
    def alive(self) -> bool:
        return not (self._reader.at_eof() or self._writer.is_closing())

    async def ask(self, function: Callable[..., Any], *arguments: object) -> Any:
        """What `function(*arguments)` returns there."""
        self.send(function, *arguments)
        return unpack_answer(await self.receive())

    def send(self, function: Callable[..., Any], *arguments: object) -> None:
        self._issuing.send(b"t")
        self._writer.write(pack((state.attempt, (self._issued.fileno(), function, *arguments))))

    def recall(self) -> bool:
        """Take back the last call, unless it has begun. Its answer will be empty."""
        return state.take_ticket(self._issued.fileno())

    async def receive(self) -> bytes:
        """The answer to the oldest call that has none yet."""
        try:
            length = int.from_bytes(await self._reader.readexactly(LENGTH_BYTES))
            return await self._reader.readexactly(length)
        except (EOFError, OSError) as error:
            self.kill()
            raise WorkerLostError from error

    def kill(self) -> None:
        self._process.kill()
        self._writer.close()

    async def stop(self) -> None:
        self.kill()
        with self._issued, self._issuing:
            await asyncio.to_thread(self._process.communicate)


class _Task(NamedTuple):
    number: int
    """Its place in the queue, which it keeps if it is put back."""
    call: tuple[Any, ...]
    seconds: float
    answer: asyncio.Future[Any]


class TaskQueue:
    def __init__(self) -> None:
        self.workers: list[Worker] = []
        """Those that take tasks."""
        self._tasks: asyncio.PriorityQueue[_Task] = asyncio.PriorityQueue()
        self._numbers = count()
        self._feeders: dict[Worker, asyncio.Task[None]] = {}
        self._held: dict[Worker, list[_Task]] = {}
        """The tasks that each has been sent, and has not answered."""

    async def run(self, task: Callable[..., R], arguments: tuple[object, ...], seconds: float) -> R:
        answer: asyncio.Future[R] = asyncio.get_running_loop().create_future()
        self._tasks.put_nowait(_Task(next(self._numbers), (task, *arguments), seconds, answer))
        return await answer

    def employ(self, workers: list[Worker]) -> None:
        """Work with these from now on. The others finish their tasks, and are ended."""
        self.workers = workers
        for worker, feeder in self._feeders.items():
            if worker not in workers and not self._held.get(worker):
                feeder.cancel()
        for worker in workers:
            if worker not in self._feeders:
                self._feeders[worker] = asyncio.create_task(self._feed(worker))

    async def close(self) -> None:
        for feeder in self._feeders.values():
            feeder.cancel()
        await asyncio.gather(*self._feeders.values(), return_exceptions=True)

    def refuse_waiting(self, error: Exception) -> None:
        while not self._tasks.empty():
            _fail(self._tasks.get_nowait(), error)

    async def _feed(self, worker: Worker) -> None:
        """A busy worker holds its next task too, since waiting for it costs up to a fifth."""
        held = self._held[worker] = []
        try:
            while held or self._is_fit(worker):
                if not held:
                    self._hand(worker, await self._tasks.get())
                elif len(held) == 1 and self._is_fit(worker) and self._has_backlog():
                    self._hand(worker, self._tasks.get_nowait())
                else:
                    await self._finish_first(worker, held)
        finally:
            del self._feeders[worker], self._held[worker]
            await worker.stop()

    def _is_fit(self, worker: Worker) -> bool:
        return worker in self.workers and worker.alive

    def _has_backlog(self) -> bool:
        """Whether a task waits that no idle worker is about to take."""
        return not self._tasks.empty() and all(self._held.values())

    def _hand(self, worker: Worker, task: _Task) -> None:
        if not worker.alive:
            self._tasks.put_nowait(task)
        elif not task.answer.done():
            worker.send(state.run, *task.call)
            self._held[worker].append(task)

    def _recall(self, worker: Worker, held: list[_Task], *, kept: int) -> None:
        while len(held) > kept and worker.recall():
            self._tasks.put_nowait(held.pop())

    async def _finish_first(self, worker: Worker, held: list[_Task]) -> None:
        task, sent = held[0], len(held)
        # Nothing else stops a worker in the middle of a task that is no longer wanted.
        task.answer.add_done_callback(lambda answer: worker.kill() if answer.cancelled() else None)
        recall = partial(self._recall, worker, held, kept=1)
        timer = asyncio.get_running_loop().call_later(RECALL_SECONDS, recall)
        try:
            async with asyncio.timeout(task.seconds):
                answer = await worker.receive()
                if len(held) < sent:  # It must skip the recalled task before a new ticket comes.
                    await worker.receive()
            value = unpack_answer(answer)
        except (WorkerLostError, TimeoutError) as error:
            worker.kill()
            if isinstance(error, TimeoutError):
                _fail(task, EngineError(f"no answer after {task.seconds:g} seconds"))
            self._recall(worker, held, kept=0)
            while held:
                _fail(held.pop(), WorkerLostError())
        except Exception as error:
            _fail(held.pop(0), error)
        else:
            if not held.pop(0).answer.done():
                task.answer.set_result(value)
        finally:
            timer.cancel()


def _fail(task: _Task, error: Exception) -> None:
    if not task.answer.done():
        task.answer.set_exception(error)
