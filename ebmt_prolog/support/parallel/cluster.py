"""Workers on a Dask `distributed` cluster. All that they need travels through the scheduler."""

import logging
import threading
import time
import uuid
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from functools import partial
from typing import Any

from ebmt_prolog.support.errors import EngineError, how_to_install
from ebmt_prolog.support.parallel.remote import Job, RemoteExecutor, Submit

CONNECT_SECONDS = 5
WORKERLESS_SECONDS = 60
"""How long a map waits while the cluster has no worker at all."""
_POLL_SECONDS = 2
_JOBS_KEPT = 2

_jobs: dict[str, Job] = {}
_running = threading.Lock()


class ClusterExecutor(RemoteExecutor):
    """The workers of one scheduler. Dask runs an item again if its worker is lost."""

    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError as error:
            raise EngineError(
                f"a scheduler needs the extra 'cluster'; {how_to_install('cluster')}"
            ) from error
        # Dask logs tracebacks for faults that it also raises, or recovers from.
        logging.getLogger("distributed").setLevel(logging.CRITICAL + 1)
        self._address = address
        if not address.strip():  # Dask would start a cluster of its own.
            raise EngineError("the scheduler's address is empty")
        connect: Any = distributed.Client
        try:
            self._client = connect(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except Exception as error:
            raise EngineError(f"cannot reach a Dask scheduler at {address}: {error}") from error

    @contextmanager
    def _share(self, job: bytes) -> Iterator[Submit]:
        name = f"ebmt-prolog-{uuid.uuid4().hex}"
        with self._reporting(), warnings.catch_warnings():
            self._count_workers()
            # Scattered data would die with its workers; a task can be run again from the graph.
            warnings.filterwarnings("ignore", "Sending large graph")
            held = self._client.submit(bytes, job, key=name)

        def submit(item: bytes) -> Callable[[], bytes]:
            with self._reporting(), warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Sending large graph")
                future = self._client.submit(_answer, name, held, item, pure=False)
            return partial(self._wait, future)

        try:
            yield submit
        finally:
            held.release()

    def _count_workers(self) -> int:
        workers = len(self._client.nthreads())
        self._workers = max(workers, 1)
        return workers

    def _wait(self, future: Any) -> bytes:
        deadline = time.monotonic() + WORKERLESS_SECONDS
        with self._reporting():
            while True:
                try:
                    answer: bytes = future.result(timeout=_POLL_SECONDS)
                    return answer
                except TimeoutError:
                    if self._count_workers():
                        deadline = time.monotonic() + WORKERLESS_SECONDS
                    elif time.monotonic() > deadline:
                        raise EngineError(
                            f"the Dask scheduler at {self._address} has no workers"
                        ) from None

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        """Our functions' own errors come back as answers, so anything raised is the cluster's."""
        try:
            yield
        except EngineError:
            raise
        except (Exception, CancelledError) as error:
            raise EngineError(f"the Dask cluster at {self._address} failed: {error}") from error

    def close(self) -> None:
        self._client.close()


def _answer(name: str, job: bytes, item: bytes) -> bytes:
    """Runs on a worker, one call at a time: a process has one Prolog, and `shared` may cache."""
    with _running:
        _jobs[name] = _jobs.pop(name) if name in _jobs else Job(job)
        for stale in list(_jobs)[:-_JOBS_KEPT]:
            del _jobs[stale]
        return _jobs[name].answer(item)
