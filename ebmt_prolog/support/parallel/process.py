"""A worker process on this machine, for `--jobs` and for the server alike.

Each is a fresh interpreter, because SWI-Prolog does not survive a fork. They are started without
`multiprocessing`, whose workers would run the caller's main script again.

A request is a pickled `(function, arguments)`. The function returns bytes, which are sent back
after their length.
"""

import os
import pickle
import socket
import subprocess
import sys
import threading
from contextlib import suppress

from ebmt_prolog.support.errors import EngineError
from ebmt_prolog.support.gc_control import collect_seldom
from ebmt_prolog.support.threads import ONE_THREAD

LENGTH_BYTES = 8

_PROGRAM = f"import sys; sys.path[:] = sys.argv[2:]; import {__name__} as m; m.work(sys.argv[1])"


def start_worker(
    *inherited: int, own_session: bool = False
) -> tuple[subprocess.Popen[bytes], socket.socket]:
    """A new worker with this process's import path, and our end of its socket.

    It gets the `inherited` file descriptors too.
    Linux shares the processors out by session, so a worker in its own keeps answering on a busy
    machine, but escapes its parent's `nice`.
    """
    ours, theirs = socket.socketpair()
    with theirs:
        try:
            return subprocess.Popen(
                [sys.executable, "-c", _PROGRAM, str(theirs.fileno()), *map(str, sys.path)],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                pass_fds=[theirs.fileno(), *inherited],
                env=os.environ | ONE_THREAD,
                # Either way Ctrl-C reaches the parent alone, which then stops us.
                start_new_session=own_session,
                process_group=None if own_session else 0,
            ), ours
        except OSError as error:
            ours.close()
            raise EngineError(f"cannot start a worker: {error.strerror}") from error


def work(descriptor: str) -> None:
    """A worker's main loop: answer requests until the parent goes."""
    threading.Thread(target=_die_with_parent, daemon=True).start()
    collect_seldom()
    stream = socket.socket(fileno=int(descriptor)).makefile("rwb")
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            function, arguments = pickle.load(stream)
            answer = function(*arguments)
            stream.writelines([len(answer).to_bytes(LENGTH_BYTES), answer])
            stream.flush()
            del arguments, answer  # Either may be very large.
    os._exit(0)


def _die_with_parent() -> None:
    # Nothing is ever written to this pipe, so the read returns only when the parent's end closes.
    os.read(0, 1)
    os._exit(0)
