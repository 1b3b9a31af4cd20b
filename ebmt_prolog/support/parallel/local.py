"""Workers on this machine."""

import os
import subprocess
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from itertools import count
from multiprocessing.connection import Connection, Pipe

from ebmt_prolog.support.errors import EngineError
from ebmt_prolog.support.parallel import launch
from ebmt_prolog.support.parallel.remote import Job, RemoteExecutor, Submit


class LocalExecutor(RemoteExecutor):
    """Up to `jobs` processes, each started when first needed and fed by a thread of its own."""

    def __init__(self, jobs: int) -> None:
        self._size = jobs
        self._threads = ThreadPoolExecutor(jobs)
        self._own = threading.local()
        self._started: list[_Worker] = []
        self._jobs: dict[int, bytes] = {}
        self._numbers = count()
        self._lock = threading.Lock()
        self._closed = False

    def _workers(self) -> int:
        return self._size

    @contextmanager
    def _share(self, job: bytes) -> Iterator[Submit]:
        number = next(self._numbers)
        self._jobs[number] = job
        unanswered: set[Future[bytes]] = set()

        def submit(item: bytes) -> Callable[[], bytes]:
            future = self._threads.submit(self._ask, number, item)
            unanswered.add(future)
            future.add_done_callback(unanswered.discard)
            return future.result

        try:
            yield submit
        finally:
            for future in unanswered.copy():
                future.cancel()
            del self._jobs[number]

    def _ask(self, number: int, item: bytes) -> bytes:
        with self._lock:
            if self._closed:
                raise EngineError("the workers have been stopped")
            if not hasattr(self._own, "worker"):
                self._own.worker = _Worker()
                self._started.append(self._own.worker)
        worker: _Worker = self._own.worker
        return worker.ask(self._jobs.copy(), number, item)

    def close(self) -> None:
        with self._lock:
            self._closed = True
        for worker in self._started:
            worker.process.kill()
        self._threads.shutdown(cancel_futures=True)
        while self._started:
            self._started.pop().release()


class _Worker:
    """The parent's end of one process."""

    def __init__(self) -> None:
        self._connection, theirs = Pipe()
        self._known: set[int] = set()
        with theirs:
            try:
                self.process = subprocess.Popen(
                    launch.command(__name__, [theirs.fileno()]),
                    stdin=subprocess.PIPE,
                    stdout=subprocess.DEVNULL,
                    pass_fds=[theirs.fileno()],
                    env=launch.environment(),
                    process_group=0,  # Ctrl-C reaches the parent alone, which then stops us.
                )
            except OSError as error:
                raise EngineError(f"cannot start a worker: {error.strerror}") from error

    def ask(self, jobs: dict[int, bytes], number: int, item: bytes) -> bytes:
        try:
            self._connection.send((number, set(jobs)))
            if number not in self._known:
                self._connection.send_bytes(jobs.get(number, b""))
                self._known.add(number)
            self._connection.send_bytes(item)
            return self._connection.recv_bytes()
        except (EOFError, OSError) as error:
            status = self.process.wait()
            how = f"was killed by signal {-status}" if status < 0 else f"exited with {status}"
            raise EngineError(
                f"a worker process {how}; if memory ran out, use fewer jobs"
            ) from error

    def release(self) -> None:
        self.process.communicate()
        self._connection.close()


def work(descriptor: int) -> None:
    """The life of a worker: answer items until the parent goes."""
    launch.begin_work()
    connection = Connection(descriptor)
    jobs: dict[int, Job] = {}
    try:
        while True:
            number, running = connection.recv()
            jobs = {key: job for key, job in jobs.items() if key in running}
            if number not in jobs:
                jobs[number] = Job(connection.recv_bytes())
            connection.send_bytes(jobs[number].answer(connection.recv_bytes()))
    except (EOFError, OSError):
        os._exit(0)
