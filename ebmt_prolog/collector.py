"""Keep Python's cycle collector from slowing work that builds very many records."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


def collect_seldom() -> None:
    """For our own processes: a model is very many small records, and none is garbage."""
    gc.set_threshold(100_000)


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
