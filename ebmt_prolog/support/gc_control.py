"""When Python's cycle collector runs: seldom, since we build very many records."""

import atexit
import gc
import os
import resource
from collections.abc import Iterator
from contextlib import contextmanager, suppress


def collect_seldom() -> None:
    """For our own processes: a model is very many small records, and none is garbage."""
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)  # Python would collect once more as it ends.


def reclaim_files() -> None:
    """A dropped model keeps its files open until it is collected, which may be too late."""
    limit, _ = resource.getrlimit(resource.RLIMIT_NOFILE)
    with suppress(OSError):
        if 0 <= limit < 2 * len(os.listdir("/dev/fd")):
            gc.collect()


@contextmanager
def collector_paused() -> Iterator[None]:
    """Records hold no cycles, yet scanning them again and again doubles the time to build them."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()
