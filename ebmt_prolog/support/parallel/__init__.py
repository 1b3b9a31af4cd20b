"""One way to run a function over many items: here, in local processes or on a cluster."""

from ebmt_prolog.support.errors import EngineError
from ebmt_prolog.support.parallel.executor import SERIAL, Executor, chunks

__all__ = ["SERIAL", "Executor", "chunks", "open_executor"]


def open_executor(jobs: int, scheduler: str | None = None) -> Executor:
    """The Dask cluster at `scheduler` if one is named, else `jobs` local processes."""
    if scheduler is not None:
        from ebmt_prolog.support.parallel.cluster import ClusterExecutor

        return ClusterExecutor(scheduler)
    if jobs < 1:
        raise EngineError(f"the number of jobs must be at least 1, not {jobs}")
    if jobs == 1:
        return SERIAL
    from ebmt_prolog.support.parallel.local import LocalExecutor

    return LocalExecutor(jobs)
