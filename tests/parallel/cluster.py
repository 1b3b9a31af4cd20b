"""A real Dask scheduler and workers, on loopback alone."""

import json
import os
import subprocess
import sys
from contextlib import suppress

import pytest

from tests.waiting import until

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class Cluster:
    def __init__(self, folder, root):
        self._folder = folder
        self._environment = {**os.environ, "PYTHONPATH": str(root)}
        # Dask goes on calling a killed worker for this long, and its default is 30 s.
        self._environment["DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT"] = "5s"
        self.workers = []
        self.scheduler = self._start("scheduler", "--port", "0", "--scheduler-file", "at.json")
        self.address = until(self._address)
        self._client = pytest.importorskip("distributed").Client(self.address, set_as_default=False)

    def _start(self, *arguments):
        command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
        quiet = subprocess.DEVNULL
        return subprocess.Popen(
            command, cwd=self._folder, env=self._environment, stdout=quiet, stderr=quiet
        )

    def _address(self):
        assert self.scheduler.poll() is None, "the scheduler did not start"
        with suppress(OSError, ValueError):
            return json.loads((self._folder / "at.json").read_text())["address"]

    def keep_workers(self, count):
        """Start workers until `count` are alive and known to the scheduler."""
        self.workers = [worker for worker in self.workers if worker.poll() is None]
        while len(self.workers) < count:
            options = ["--no-nanny", "--nthreads", "1", "--local-directory", str(self._folder)]
            self.workers.append(self._start("worker", self.address, *options))
        until(lambda: len(self._client.nthreads()) == count)

    def calls_finished(self):
        counts = self._client.run(lambda dask_worker: dask_worker.state.executed_count)
        return sum(counts.values())

    def close(self):
        self._client.close()
        for process in (*self.workers, self.scheduler):
            process.kill()
            process.wait()
