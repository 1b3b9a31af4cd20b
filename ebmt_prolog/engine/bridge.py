"""The only module that talks to SWI-Prolog.

Goals hold numbers, our own names and quoted paths, and never a user's text. Answers come back as
one string of nested lists of numbers, which is JSON.
"""

import atexit
import ctypes
import json
import locale
import os
import re
import shutil
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from ebmt_prolog.support.errors import EngineError
from ebmt_prolog.support.resources import PROLOG

_MISSING = (
    "SWI-Prolog 9 or later is needed, and {}. On Debian or Ubuntu install `swi-prolog-nox`;"
    " elsewhere see https://www.swi-prolog.org/Download.html"
)
_LOCK = threading.RLock()
_KEEP: list[object] = []  # SWI-Prolog holds on to its arguments


def call(goal: str) -> Any:
    """Run a goal of the engine once, as `answer/2` does. None if it fails."""
    with _LOCK:
        text = _run(_started(), f"ebmt_engine:answer({goal}, Text)")
    if text and text.startswith("!"):
        raise EngineError(f"SWI-Prolog failed: {text[1:300]}")
    return text and json.loads(text)


def inferences() -> int:
    """How many inferences the main thread's Prolog has made: work, whatever the machine."""
    return int(call("statistics(inferences)"))


@contextmanager
def quoted_path(path: Path) -> Iterator[str]:
    """An atom under which Prolog can open a file or folder, whatever the locale."""
    name = str(path.absolute())
    descriptor = None if name.isascii() or sys.platform != "linux" else os.open(path, os.O_RDONLY)
    try:
        yield _quoted(name if descriptor is None else f"/proc/self/fd/{descriptor}")
    finally:
        if descriptor is not None:
            os.close(descriptor)


def _quoted(text: str) -> str:
    return "'" + re.sub(r"[^ -&(-\[\]-~]", lambda c: f"\\x{ord(c[0]):x}\\", text) + "'"


def _run(library: ctypes.CDLL, query: str) -> str | None:
    """The string that a query binds `Text` to."""
    from pyswip import Prolog

    borrowed = library.PL_thread_self() < 0
    try:
        answers: list[str] = [answer["Text"].decode() for answer in Prolog.query(query)]
    finally:
        # Pyswip gives each thread an engine, which would outlive it and delay the exit.
        if borrowed:
            library.PL_thread_destroy_engine()
    return answers[0] if answers else None


@cache
def _started() -> ctypes.CDLL:
    """Start Prolog ourselves, since pyswip would run the user's own init file."""
    path, home = _find()
    settings = locale.setlocale(locale.LC_ALL), sys.exit
    try:
        library = ctypes.CDLL(path, mode=ctypes.RTLD_GLOBAL)
        words = ["swipl", "-q", "--no-signals", "--no-packs", "--no-tty", "-f", "none"]
        arguments = (ctypes.c_char_p * 9)(*map(os.fsencode, [*words, f"--home={home}"]))
        _KEEP.append(arguments)
        with _environment(LIBSWIPL_PATH=path, SWI_HOME_DIR=home):
            if not library.PL_initialise(8, arguments):
                raise OSError("it did not start")
            import pyswip.core
    except Exception as error:
        raise EngineError(_MISSING.format(f"{path} could not be used ({error})")) from error
    finally:
        locale.setlocale(locale.LC_ALL, settings[0])
        sys.exit = settings[1]
    # The process is ending anyway, and cleaning up hangs if another thread started Prolog.
    atexit.unregister(pyswip.core.cleanupProlog)
    with quoted_path(PROLOG) as folder:
        _run(library, f"atom_concat({folder}, '/engine.pl', F), use_module(F, []), Text = \"\"")
    return library


def _find() -> tuple[str, str]:
    """The shared library and the home folder. A wrong home would abort the process."""
    path, home = os.environ.get("LIBSWIPL_PATH"), os.environ.get("SWI_HOME_DIR")
    if not (path and home):
        program = shutil.which("swipl")
        if program is None:
            raise EngineError(_MISSING.format("`swipl` is not on the PATH"))
        plain = {name: value for name, value in os.environ.items() if name != "SWI_HOME_DIR"}
        try:
            output = subprocess.run(
                [program, "--dump-runtime-variables"], capture_output=True, timeout=30, env=plain
            ).stdout
        except (OSError, subprocess.SubprocessError) as error:
            raise EngineError(_MISSING.format(f"{program} does not run ({error})")) from error
        found = dict(re.findall(r'^(\w+)="(.*)";', os.fsdecode(output), re.MULTILINE))
        path, home = found.get("PLLIBSWIPL"), found.get("PLBASE")
        if not (path and home):
            raise EngineError(_MISSING.format(f"{program} does not name its shared library"))
    if not any(Path(home).glob("boot*.prc")):
        raise EngineError(_MISSING.format(f"{home} is not its home folder (see SWI_HOME_DIR)"))
    return path, home


@contextmanager
def _environment(**values: str) -> Iterator[None]:
    """Set these variables for a while, and hide the arguments, which pyswip may not encode."""
    before, arguments = {name: os.environ.get(name) for name in values}, sys.argv
    os.environ.update(values)
    sys.argv = ["swipl"]
    try:
        yield
    finally:
        sys.argv = arguments
        for name, value in before.items():
            if value is None:
                del os.environ[name]
            else:
                os.environ[name] = value
