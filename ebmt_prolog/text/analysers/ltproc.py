"""A running `lt-proc`, asked about one word at a time."""

import os
import re
import select
import shutil
import subprocess
import tempfile
import threading
import time
import weakref
from collections.abc import Callable
from typing import IO

from ebmt_prolog.support.errors import AnalyserError

TIMEOUT = 20.0
"""Seconds to wait for one answer; the first includes loading the transducer."""
_MAGIC = b"LTTB"
_RESERVED = re.compile(r"[\\^$/<>@\[\]{}*#+~]")

_Running = tuple[subprocess.Popen[bytes], IO[bytes], Callable[[], object]]
"""The process, the file that takes its complaints, and the call that ends it."""


def escape(text: str) -> str:
    """Text as Apertium's stream format needs it. A NUL would end the request."""
    return _RESERVED.sub(r"\\\g<0>", text.replace("\0", ""))


class LtProc:
    """Starts on first use, and again after a failure or in another process."""

    def __init__(self, mode: str, transducer: str) -> None:
        self.mode, self.transducer = mode, transducer
        self._lock = threading.Lock()
        self._running: _Running | None = None

    def __reduce__(self) -> tuple[type["LtProc"], tuple[str, str]]:
        return LtProc, (self.mode, self.transducer)

    def ask(self, request: str) -> str:
        """The answer to one escaped request, which must be shorter than a pipe's buffer."""
        with self._lock:
            process, errors, stop = self._running = self._running or self._start()
            try:
                return _exchange(process, request)
            except BaseException as error:
                # Whatever the cause, a late answer must not be taken for the next word's.
                self._running = None
                errors.seek(0)
                said = errors.read(300).decode(errors="replace").strip()
                stop()
                if not isinstance(error, OSError):
                    raise
                hung = isinstance(error, TimeoutError)
                fault = f"gave no answer in {TIMEOUT:g} seconds" if hung else "stopped"
                message = f"lt-proc {fault}" + (f": {said}" if said else "")
                raise AnalyserError(message, self.transducer) from error

    def _start(self) -> _Running:
        program = shutil.which("lt-proc")
        if program is None:
            raise AnalyserError("lt-proc is not installed; run: apt-get install lttoolbox")
        _check_transducer(self.transducer)
        errors = tempfile.TemporaryFile()  # noqa: SIM115 (lives as long as the process)
        process = subprocess.Popen(
            [program, "-z", self.mode, os.path.abspath(self.transducer)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=errors,
            bufsize=0,
            env={**os.environ, "LC_ALL": "C.UTF-8"},
        )
        return process, errors, weakref.finalize(self, _stop, process, errors)


def _check_transducer(path: str) -> None:
    """Given any other file, lt-proc reads its bytes as sizes and never answers."""
    if not os.path.isfile(path):
        raise AnalyserError("no such transducer; install the Apertium package that holds it", path)
    try:
        with open(path, "rb") as file:
            magic = file.read(len(_MAGIC))
    except OSError as error:
        raise AnalyserError(f"cannot read the transducer: {error.strerror}", path) from error
    if magic != _MAGIC:
        raise AnalyserError("not a transducer in lttoolbox's current format", path)


def _exchange(process: subprocess.Popen[bytes], request: str) -> str:
    assert process.stdin and process.stdout
    process.stdin.write(f"{request}\n\0".encode())
    deadline = time.monotonic() + TIMEOUT
    poll = select.poll()
    poll.register(process.stdout, select.POLLIN)
    answer = b""
    while not answer.endswith(b"\0"):
        left = deadline - time.monotonic()
        if left <= 0 or not poll.poll(1000 * left):
            raise TimeoutError
        if not (chunk := process.stdout.read(1 << 16)):
            raise BrokenPipeError
        answer += chunk
    return answer.decode(errors="replace").strip("\0\n")


def _stop(process: subprocess.Popen[bytes], errors: IO[bytes]) -> None:
    with process, errors:
        process.kill()
