"""The user's cache folder, where compiled models lie under a hash of what they came from."""

import atexit
import fcntl
import hashlib
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from functools import cache
from pathlib import Path

from ebmt_prolog.support.errors import EngineError
from ebmt_prolog.support.resources import GRAMMAR, PACKAGE, PROLOG

KEPT = 128
"""Entries beyond the latest so many go, once they have been unused for `IDLE` seconds.

A project takes two for each of its languages.
"""
IDLE = 3600

BACKGROUNDS = "backgrounds"
WORD_LISTS = "word-lists"
"""The two kinds of entry that hold nothing of a model's own examples."""
ENGINES = "engines"
"""Fine-tuned models. Each lists its examples, so it need only go when one of those is erased."""

_INDEX = "sizes"


def entry(
    parts: Iterable[str], fill: Callable[[Path], None], kind: str = "compiled", kept: int = KEPT
) -> Path:
    """The folder that `fill` made for these parts, made now if it is missing or incomplete.

    Entries of one `kind` make way only for each other.
    """
    key = _key(parts, kind)
    for root in (user_folder, _temporary_folder):
        try:
            # Unpacking a word list can take 600 MB, so the other workers wait for the first.
            with _locked(root() / kind) if kind == WORD_LISTS else nullcontext():
                return _entry(root() / kind / key, fill, kept)
        except OSError as error:
            failure = error
    raise EngineError(f"cannot write to the cache: {failure}") from failure


def find(parts: Iterable[str], kind: str) -> Path | None:
    """The same folder, if it is there."""
    folder = user_folder() / kind / _key(parts, kind)
    return folder if _is_whole(folder) else None


def entries(kind: str) -> list[Path]:
    """Every complete folder of this kind."""
    return list(filter(_is_whole, sorted((user_folder() / kind).glob("*"))))


def clear() -> None:
    """Remove all that was made from any model, since an entry does not say from which."""
    for index in user_folder().glob(f"*/{'[0-9a-f]' * 32}/{_INDEX}"):
        if index.parents[1].name not in (BACKGROUNDS, WORD_LISTS, ENGINES):
            shutil.rmtree(index.parent, ignore_errors=True)


def _key(parts: Iterable[str], kind: str) -> str:
    # These are in a library's format, slow to make, and the same for every release of ours.
    code = "" if kind in (WORD_LISTS, ENGINES) else _code_digest()
    return hashlib.sha256("\0".join([code, *parts]).encode()).hexdigest()[:32]


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
    finally:
        os.close(descriptor)


def _entry(folder: Path, fill: Callable[[Path], None], kept: int) -> Path:
    if _is_whole(folder):
        with suppress(OSError):
            os.utime(folder)
        return folder
    # Compiled rules are as private as the memory that they came from.
    folder.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
        new = Path(scratch, "new")
        new.mkdir(mode=0o700)
        fill(new)
        (new / _INDEX).write_text(_sizes(new))
        if not _is_whole(folder):
            shutil.rmtree(folder, ignore_errors=True)
            with suppress(OSError):  # another process may have got there first
                new.rename(folder)
    _evict(folder.parent, kept)
    if not _is_whole(folder):
        raise OSError(f"{folder} cannot be replaced")
    return folder


def _sizes(folder: Path) -> str:
    return " ".join(f"{p.name} {p.stat().st_size}" for p in sorted(folder.glob("*.*")))


def _is_whole(folder: Path) -> bool:
    try:
        return (folder / _INDEX).read_text() == _sizes(folder)
    except (OSError, ValueError):
        return False


def _evict(root: Path, kept: int) -> None:
    with suppress(OSError):
        used = sorted(
            (index.parent.stat().st_mtime, index.parent) for index in root.glob("*/sizes")
        )
        for moment, folder in used[:-kept]:
            if moment < time.time() - IDLE:
                shutil.rmtree(folder, ignore_errors=True)


def user_folder() -> Path:
    from platformdirs import user_cache_path

    return Path(os.environ.get("EBMT_PROLOG_CACHE") or user_cache_path("ebmt-prolog"))


@cache
def _temporary_folder() -> Path:
    folder = tempfile.mkdtemp(prefix="ebmt-prolog-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


@cache
def _code_digest() -> str:
    """Changes with any of our code, so that no release reads another's entries."""
    digest = hashlib.sha256(sys.version.encode())
    for top in (PACKAGE, PROLOG, GRAMMAR):
        for folder, folders, names in os.walk(top):  # `Path.rglob` takes three times as long.
            folders[:] = sorted(set(folders) - {"__pycache__"})
            for name in sorted(name for name in names if name.endswith((".py", ".pl", ".lark"))):
                with open(os.path.join(folder, name), "rb") as file:
                    digest.update(file.read())
    return digest.hexdigest()
