"""The queue of tasks. Each worker takes one at a time, the oldest first."""

import asyncio
from collections.abc import Callable
from itertools import count
from subprocess import Popen
from typing import Any, NamedTuple, Self, TypeVar

from ebmt_prolog.app.server.workers import state
from ebmt_prolog.support.errors import EngineError
from ebmt_prolog.support.parallel.process import LENGTH_BYTES, start_worker
from ebmt_prolog.support.parallel.remote import pack, unpack_answer

R = TypeVar("R")


class WorkerLostError(EngineError):
    def __init__(self, *, may_have_begun: bool) -> None:
        super().__init__("a worker process ended before it answered")
        self.may_have_begun = may_have_begun


class Worker:
    """The server's end of one process."""

    @classmethod
    async def start(cls) -> Self:
        process, connection = start_worker(own_session=True)
        return cls(process, *await asyncio.open_connection(sock=connection))

    def __init__(
        self, process: Popen[bytes], reader: asyncio.StreamReader, writer: asyncio.StreamWriter
    ) -> None:
        self._process, self._reader, self._writer = process, reader, writer
        self.is_busy = False

    @property
    def alive(self) -> bool:
        return not (self._reader.at_eof() or self._writer.is_closing())

    async def ask(self, function: Callable[..., Any], *arguments: object) -> Any:
        """What `function(*arguments)` returns there."""
        if not self.alive:
            raise WorkerLostError(may_have_begun=False)
        self._writer.write(pack((state.attempt, (function, *arguments))))
        self.is_busy = True
        try:
            length = int.from_bytes(await self._reader.readexactly(LENGTH_BYTES))
            answer = await self._reader.readexactly(length)
        except (EOFError, OSError) as error:
            self.kill()
            # A socket that is closed with a request still unread gives an error, not an end.
            raise WorkerLostError(may_have_begun=isinstance(error, EOFError)) from error
        except asyncio.CancelledError:
            self.kill()  # Its answer would be taken for the next task's.
            raise
        self.is_busy = False
        return unpack_answer(answer)

    def kill(self) -> None:
        self._process.kill()
        self._writer.close()

    async def stop(self) -> None:
        self.kill()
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

    async def run(self, task: Callable[..., R], arguments: tuple[object, ...], seconds: float) -> R:
        answer: asyncio.Future[R] = asyncio.get_running_loop().create_future()
        self._tasks.put_nowait(_Task(next(self._numbers), (task, *arguments), seconds, answer))
        return await answer

    def employ(self, workers: list[Worker]) -> None:
        """Work with these from now on. The others finish their tasks, and are ended."""
        self.workers = workers
        for worker, feeder in self._feeders.items():
            if worker not in workers and not worker.is_busy:
                feeder.cancel()
        for worker in workers:
            if worker not in self._feeders:
                self._feeders[worker] = asyncio.create_task(self._feed(worker))

    async def close(self) -> None:
        await asyncio.gather(*(worker.stop() for worker in self._feeders))

    def refuse_waiting(self, error: Exception) -> None:
        while not self._tasks.empty():
            _fail(self._tasks.get_nowait(), error)

    async def _feed(self, worker: Worker) -> None:
        try:
            while worker in self.workers and worker.alive:
                task = await self._tasks.get()
                if not task.answer.done():
                    await self._run_on(worker, task)
        finally:
            del self._feeders[worker]
            await worker.stop()

    async def _run_on(self, worker: Worker, task: _Task) -> None:
        # Nothing else stops a worker in the middle of a task that is no longer wanted.
        task.answer.add_done_callback(lambda answer: worker.kill() if answer.cancelled() else None)
        try:
            async with asyncio.timeout(task.seconds):
                value = await worker.ask(state.run, *task.call)
        except TimeoutError:
            _fail(task, EngineError(f"no answer after {task.seconds:g} seconds"))
        except Exception as error:
            if isinstance(error, WorkerLostError) and not error.may_have_begun:
                self._tasks.put_nowait(task)
            else:
                _fail(task, error)
        else:
            if not task.answer.done():
                task.answer.set_result(value)


def _fail(task: _Task, error: Exception) -> None:
    if not task.answer.done():
        task.answer.set_exception(error)
