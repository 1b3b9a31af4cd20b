"""The long work before a review can begin, with its progress, and a way to stop it."""

import asyncio
import logging
from collections.abc import Callable, Coroutine
from typing import Any

from ebmt_prolog.app.server.workers.tasks import Record
from ebmt_prolog.support.errors import EbmtError
from ebmt_prolog.support.progress import Progress


class Opening(Progress):
    """The work may report from a thread. Once it is stopped, its next report raises."""

    def __init__(self, work: Callable[["Opening"], Coroutine[Any, Any, None]]) -> None:
        self._stage, self._done = "Starting", 0
        self._total: int | None = None
        self._is_stopped = False
        self._error: str | None = None
        self._task = asyncio.create_task(self._run(work))

    async def _run(self, work: Callable[["Opening"], Coroutine[Any, Any, None]]) -> None:
        try:
            await work(self)
        except EbmtError as error:
            self._error = str(error)
        except Exception as error:
            self._error = f"internal fault ({type(error).__name__}: {error})"
            logging.getLogger(__name__).error("Error: %s", self._error)

    @property
    def is_running(self) -> bool:
        return not self._task.done()

    def stop(self) -> None:
        self._is_stopped = True

    def stage(self, name: str, total: int | None = None) -> None:
        self.advance(0)
        self._stage, self._done, self._total = name, 0, total

    def advance(self, steps: int = 1) -> None:
        if self._is_stopped:
            raise EbmtError("stopped")
        self._done += steps

    def note(self, message: str) -> None:
        logging.getLogger(__name__).info("%s", message)

    def record(self) -> Record:
        stage = "Stopping" if self._is_stopped else self._stage
        return {"stage": stage, "done": self._done, "total": self._total, "error": self._error}
