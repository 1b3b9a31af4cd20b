"""Replacing a folder atomically, and the lock that writers hold meanwhile."""

import ctypes
import errno
import fcntl
import hashlib
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_AT_FDCWD = -100
_RENAME_EXCHANGE = 2

_held: set[tuple[int, Path]] = set()


def beside(folder: Path, role: str) -> Path:
    """A hidden neighbour of `folder`, whose name is short enough however long the folder's is."""
    digest = hashlib.sha256(os.fsencode(folder.name)).hexdigest()[:8]
    return folder.parent / f".{folder.name[:40]}.{digest}.{role}"


def is_still(path: Path, descriptor: int) -> bool:
    """Whether `path` names the file or folder that was opened."""
    try:
        return os.path.samestat(os.stat(path), os.fstat(descriptor))
    except FileNotFoundError:
        return False


@contextmanager
def exclusive(folder: Path) -> Iterator[None]:
    """Keep other threads and processes out. The thread that holds the lock may enter again."""
    holder = (threading.get_ident(), folder)
    if holder in _held:
        yield
        return
    lock = beside(folder, "lock")
    descriptor = _acquire(lock, folder)
    _held.add(holder)
    try:
        yield
    finally:
        _held.discard(holder)
        with suppress(OSError):
            lock.unlink()
        os.close(descriptor)


def _acquire(lock: Path, folder: Path) -> int:
    # Where no lock file can be made the folder cannot be replaced either, so it can be the lock.
    if folder.is_dir() and not os.access(folder.parent, os.W_OK):
        lock, flags = folder, os.O_RDONLY
    else:
        flags = os.O_RDWR | os.O_CREAT | os.O_NOFOLLOW
    while True:
        descriptor = os.open(lock, flags, 0o666)
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX)
        except BaseException:
            os.close(descriptor)
            raise
        if is_still(lock, descriptor):  # Its last holder may have removed it while we waited.
            return descriptor
        os.close(descriptor)


def swap(new: Path, folder: Path) -> None:
    """Put `new` at `folder`. What was there ends up at `new`."""
    if not folder.exists():
        new.rename(folder)
    elif not _exchange(new, folder):
        old = beside(folder, "old")
        folder.rename(old)
        try:
            new.rename(folder)
        finally:
            recover(folder)
    flush(folder.parent)


def recover(folder: Path) -> None:
    """Finish or undo a `swap` that was cut short between its renames."""
    old = beside(folder, "old")
    if old.exists():
        old.rename(beside(folder, "new") if folder.exists() else folder)


def current(folder: Path) -> Path:
    """Where a reader finds the folder, even in the middle of a `swap`."""
    old = beside(folder, "old")
    return old if not folder.exists() and old.exists() else folder


def _exchange(first: Path, second: Path) -> bool:
    """Exchange two names in one step, if the system and the file system can."""
    rename = getattr(ctypes.CDLL(None, use_errno=True), "renameat2", None)
    if rename is None:
        return False
    if rename(_AT_FDCWD, os.fsencode(first), _AT_FDCWD, os.fsencode(second), _RENAME_EXCHANGE) == 0:
        return True
    code = ctypes.get_errno()
    if code in (errno.EINVAL, errno.ENOSYS, errno.ENOTSUP, errno.EPERM):
        return False
    raise OSError(code, os.strerror(code))


def flush(folder: Path) -> None:
    """Ask for a folder's entries to reach the disk; some file systems cannot."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
