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
from ebmt_prolog.translation.engine.terms import Term, atom, compound, list_of

_MISSING = (
    "SWI-Prolog 9 or later is needed, and {}. On Debian or Ubuntu install `swi-prolog-nox`;"
    " elsewhere see https://www.swi-prolog.org/Download.html"
)
_ERROR_PREFIX = "!"
"""How `answer/2` begins a text that is an error."""
_LOCK = threading.RLock()
_KEEP: list[object] = []  # SWI-Prolog holds on to its arguments


def call(goal: Term) -> Any:
    """Run a goal of the engine once, with one more argument, and return that. None if it fails."""
    with _LOCK:
        text = _answer(_started(), goal)
    if text is None:
        return None
    if text.startswith(_ERROR_PREFIX):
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


def _answer(library: ctypes.CDLL, goal: Term) -> str | None:
    """Through pyswip's core, since its queries spend longer on the answer than a search takes."""
    from pyswip import core

    # A thread's engine would outlive it and delay the exit, so it is only borrowed.
    is_borrowed = core.PL_thread_self() < 0
    if is_borrowed and core.PL_thread_attach_engine(None) < 0:
        raise EngineError("SWI-Prolog has no engine for another thread")
    frame = core.PL_open_foreign_frame()
    try:
        arguments, text = core.PL_new_term_refs(2), ctypes.c_char_p()
        core.PL_put_chars(arguments, core.PL_STRING, len(goal), goal.encode("ascii"))
        flags = core.PL_Q_NODEBUG | core.PL_Q_CATCH_EXCEPTION
        reply = core.PL_predicate("reply", 2, "ebmt_engine")
        if not core.PL_call_predicate(None, flags, reply, arguments):
            return None
        with core.PL_STRINGS_MARK():
            core.PL_get_chars(arguments + 1, ctypes.byref(text), core.CVT_STRING | core.REP_UTF8)
            return (text.value or b"").decode()
    finally:
        core.PL_discard_foreign_frame(frame)
        if is_borrowed:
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
        # All the solutions, since a query that is left open can crash the process.
        list(pyswip.Prolog.query(compound("use_module", engine, list_of([]))))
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
