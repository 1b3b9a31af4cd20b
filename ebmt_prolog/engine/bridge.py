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

from ebmt_prolog.engine.terms import Term, atom, compound, in_module, list_of, variable
from ebmt_prolog.support.errors import EngineError
from ebmt_prolog.support.resources import PROLOG

_MISSING = (
    "SWI-Prolog 9 or later is needed, and {}. On Debian or Ubuntu install `swi-prolog-nox`;"
    " elsewhere see https://www.swi-prolog.org/Download.html"
)
_ERROR_MARK = "!"
"""How `answer/2` begins a text that is an error."""
_LOCK = threading.RLock()
_KEEP: list[object] = []  # SWI-Prolog holds on to its arguments


def call(goal: Term) -> Any:
    """Run a goal of the engine once, with one more argument, and return that. None if it fails."""
    query = in_module("ebmt_engine", compound("answer", goal, variable("Text")))
    with _LOCK:
        solutions = _solutions(_started(), query)
    if not solutions:
        return None
    text = solutions[0]["Text"].decode()
    if text.startswith(_ERROR_MARK):
        raise EngineError(f"SWI-Prolog failed: {text[1:300]}")
    return json.loads(text)


def perform(goal: Term) -> None:
    """Run a goal of the engine once, for its effect."""
    call(compound("done", goal))


@contextmanager
def quoted_path(path: Path) -> Iterator[Term]:
    """An atom under which Prolog can open a file or folder, whatever the locale."""
    name = str(path.absolute())
    descriptor = None if name.isascii() or sys.platform != "linux" else os.open(path, os.O_RDONLY)
    try:
        yield atom(name if descriptor is None else f"/proc/self/fd/{descriptor}")
    finally:
        if descriptor is not None:
            os.close(descriptor)


def _solutions(library: ctypes.CDLL, query: Term) -> list[dict[str, bytes]]:
    """All of them at once, since a query that is left open can crash the process."""
    from pyswip import Prolog

    borrowed = library.PL_thread_self() < 0
    try:
        return list(Prolog.query(query))
    finally:
        # Pyswip gives each thread an engine, which would outlive it and delay the exit.
        if borrowed:
            library.PL_thread_destroy_engine()


@cache
def _started() -> ctypes.CDLL:
    """Start Prolog ourselves, since pyswip would run the user's own init file."""
    path, home = _find()
    # Starting Prolog changes the locale, and importing pyswip replaces sys.exit.
    own_locale, own_exit = locale.setlocale(locale.LC_ALL), sys.exit
    try:
        library = ctypes.CDLL(path, mode=ctypes.RTLD_GLOBAL)
        words = ["swipl", "-q", "--no-signals", "--no-packs", "--no-tty", "-f", "none"]
        words.append(f"--home={home}")
        # C's argv ends with a null pointer.
        arguments = (ctypes.c_char_p * (len(words) + 1))(*map(os.fsencode, words))
        _KEEP.append(arguments)
        with _environment(LIBSWIPL_PATH=path, SWI_HOME_DIR=home):
            if not library.PL_initialise(len(words), arguments):
                raise OSError("it did not start")
            import pyswip.core
    except Exception as error:
        raise EngineError(_MISSING.format(f"{path} could not be used ({error})")) from error
    finally:
        locale.setlocale(locale.LC_ALL, own_locale)
        sys.exit = own_exit
    # The process is ending anyway, and cleaning up hangs if another thread started Prolog.
    atexit.unregister(pyswip.core.cleanupProlog)
    with quoted_path(PROLOG) as folder:
        engine = compound("/", folder, atom("engine.pl"))
        _solutions(library, compound("use_module", engine, list_of([])))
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
