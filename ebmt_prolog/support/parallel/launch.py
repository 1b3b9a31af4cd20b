"""Starting a worker process of our own, for learning and for the server alike.

Each is a fresh interpreter, because SWI-Prolog does not survive a fork. They are started without
`multiprocessing`, whose workers would run the caller's main script again.
"""

import os
import sys
import threading
from collections.abc import Sequence

from ebmt_prolog.support.gc_control import collect_seldom
from ebmt_prolog.support.threads import ONE_THREAD


def command(module: str, descriptors: Sequence[int]) -> list[str]:
    """Calls `work(*descriptors)` of a module, with this process's import path."""
    program = (
        f"import sys; sys.path[:] = sys.argv[1:]; import {module} as m; m.work(*{descriptors})"
    )
    return [sys.executable, "-c", program, *map(str, sys.path)]


def environment() -> dict[str, str]:
    return {**os.environ, **ONE_THREAD}


def begin_work() -> None:
    """A worker's first step. Its standard input must be a pipe from its parent."""
    threading.Thread(target=_die_with_parent, daemon=True).start()
    collect_seldom()


def _die_with_parent() -> None:
    # Nothing is ever written to this pipe, so the read returns only when the parent's end closes.
    os.read(0, 1)
    os._exit(0)
