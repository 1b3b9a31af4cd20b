"""The executor for `--jobs`: worker processes on this machine."""

import pickle
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from itertools import count

from ebmt_prolog.support.errors import EngineError
from ebmt_prolog.support.parallel.process import LENGTH_BYTES, start_worker
from ebmt_prolog.support.parallel.remote import Job, RemoteExecutor, Submit


class LocalExecutor(RemoteExecutor):
    """Up to `jobs` processes, each started when first needed and fed by a thread of its own."""

    def __init__(self, jobs: int) -> None:
        self._workers = jobs
        self._threads = ThreadPoolExecutor(jobs)
        self._own = threading.local()
        self._started: list[_Worker] = []
        self._jobs: dict[int, bytes] = {}
        self._numbers = count()
        self._lock = threading.Lock()
        self._closed = False

    @contextmanager
    def _share(self, job: bytes) -> Iterator[Submit]:
        number = next(self._numbers)
        self._jobs[number] = job
        try:
            yield lambda item: self._threads.submit(self._ask, number, item).result
        finally:
            del self._jobs[number]

    def _ask(self, number: int, item: bytes) -> bytes:
        running = self._jobs.copy()
        if number not in running:
            return b""  # Its map was given up, and nobody waits for this.
        with self._lock:
            if self._closed:
                raise EngineError("the workers have been stopped")
            if not hasattr(self._own, "worker"):
                self._own.worker = _Worker()
                self._started.append(self._own.worker)
        worker: _Worker = self._own.worker
        return worker.ask(running, number, item)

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
        self.process, connection = start_worker()
        with connection:
            self._stream = connection.makefile("rwb")
        self._known: set[int] = set()

    def ask(self, jobs: dict[int, bytes], number: int, item: bytes) -> bytes:
        job = b"" if number in self._known else jobs[number]
        self._known.add(number)
        with suppress(OSError):
            pickle.dump((_answer, (set(jobs), number, job, item)), self._stream)
            self._stream.flush()
            length = int.from_bytes(self._stream.read(LENGTH_BYTES))
            if length and len(answer := self._stream.read(length)) == length:
                return answer
        status = self.process.wait()
        how = f"was killed by signal {-status}" if status < 0 else f"exited with {status}"
        raise EngineError(f"a worker process {how}; if memory ran out, use fewer jobs")

    def release(self) -> None:
        self.process.communicate()
        with suppress(OSError):  # It may hold part of a request.
            self._stream.close()


_held: dict[int, Job] = {}


def _answer(running: set[int], number: int, job: bytes, item: bytes) -> bytes:
    """Runs on a worker, which is sent each job once and holds it while its map lasts."""
    for ended in _held.keys() - running:
        del _held[ended]
    return _held.setdefault(number, Job(job)).answer(item)
