"""Limit BLAS and OpenMP to one thread, since their sums depend on the number of threads."""

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache

from threadpoolctl import LibController, ThreadpoolController

ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
"""The environment for our own processes, which then never start the other threads."""

_lock = threading.Lock()
_callers = 0
_shared_before: dict[str, tuple[LibController, int]] = {}


def cores() -> int:
    """How many cores this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextmanager
def one_thread() -> Iterator[None]:
    """Limit the libraries that are loaded so far, and give the caller its own limits back.

    Enter it again after importing a library that brings its own BLAS or OpenMP.
    """
    global _callers
    own_before = []
    with _lock:
        for library in _libraries(len(sys.modules)):
            if (threads := library.num_threads) != 1:
                if _has_limit_per_thread(library):
                    own_before.append((library, threads))
                else:
                    _shared_before.setdefault(library.filepath, (library, threads))
                _set_limit(library, 1)
        _callers += 1
    try:
        yield
    finally:
        with _lock:
            _callers -= 1
            # A limit that holds for the whole process waits for the last caller to leave.
            while _shared_before and not _callers:
                own_before.append(_shared_before.popitem()[1])
            for library, threads in own_before:
                _set_limit(library, threads)


@lru_cache(maxsize=1)
def _libraries(_imported_modules: int) -> list[LibController]:
    """Searching takes milliseconds, so it is repeated only after an import."""
    return list(ThreadpoolController().lib_controllers)


def _has_limit_per_thread(library: LibController) -> bool:
    uses_openmp = "openmp" in (library.user_api, getattr(library, "threading_layer", None))
    return library.internal_api == "mkl" or (uses_openmp and library.internal_api != "blis")


def _set_limit(library: LibController, threads: int) -> None:
    # For OpenBLAS, threadpoolctl ignores every thread but the one that set a limit first.
    if library.internal_api == "openblas":
        library.clear_controlling_thread(force=True)
    library.set_num_threads(threads)
    if library.internal_api == "openblas":
        library.clear_controlling_thread()
