"""Reading a model folder as it was at one moment."""

import os
import stat
import weakref
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from ebmt_prolog.model.store.manifest import (
    EDITABLE,
    MANIFEST,
    UNLISTED,
    checksum,
    damaged,
    parse_manifest,
)
from ebmt_prolog.model.store.swap import current, is_still
from ebmt_prolog.support.errors import ModelError
from ebmt_prolog.support.files.confinement import check_project_model
from ebmt_prolog.support.gc_control import reclaim_files


class Snapshot:
    """A model's files, checked and held open, so that replacing the folder does not change them."""

    def __init__(self, path: Path, folder: int) -> None:
        self.path = path
        self._open: dict[str, int] = {}
        self._closing = ExitStack()
        weakref.finalize(self, self._closing.close)
        self._kept: dict[str, bytes] = {}
        self._digests: dict[str, str] = {}
        if not self._hold(folder, MANIFEST):
            raise ModelError(f"not a model: it has no {MANIFEST}", path)
        self.manifest: dict[str, Any] = parse_manifest(self._content(MANIFEST), path)
        listed = self.manifest["files"]
        for name in listed:
            if not self._hold(folder, name):
                raise damaged("this file is missing", path / name, path)
        unlisted = [name for name in UNLISTED if self._hold(folder, name)]
        for name in sorted({*listed, *unlisted}):
            if name in UNLISTED + EDITABLE:  # These may change in place.
                self.put(name, self._content(name))
            else:
                self._digests[name] = listed[name]
                self.read(name)

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(sorted(self._digests))

    def read(self, name: str) -> bytes:
        digest = self.digest(name)
        if name in self._kept:
            return self._kept[name]
        content = self._content(name)
        if checksum(content) != digest:
            raise damaged("this file does not match its checksum", self.path / name, self.path)
        return content

    def digest(self, name: str) -> str:
        """The SHA-256 of what `read` returns."""
        if name not in self._digests:
            raise damaged("it does not list this file", self.path / name, self.path)
        return self._digests[name]

    def put(self, name: str, content: bytes) -> None:
        """Add or replace a file, in memory only."""
        self._kept[name], self._digests[name] = content, checksum(content)

    def drop(self, name: str) -> None:
        """Remove a file if it is there, in memory only."""
        self._digests.pop(name, None)

    def _hold(self, folder: int, name: str) -> bool:
        try:
            # Without O_NONBLOCK, a named pipe in a file's place would make this wait for ever.
            self._open[name] = os.open(name, os.O_RDONLY | os.O_NONBLOCK, dir_fd=folder)
        except FileNotFoundError:
            return False
        except OSError as error:
            raise self._unreadable(name, error) from error
        self._closing.callback(os.close, self._open[name])
        if not stat.S_ISREG(os.fstat(self._open[name]).st_mode):
            raise damaged("this is not a plain file", self.path / name, self.path)
        return True

    def _content(self, name: str) -> bytes:
        descriptor, content = self._open[name], b""
        try:
            while block := os.pread(descriptor, _left(descriptor, content), len(content)):
                content += block
        except OSError as error:
            raise self._unreadable(name, error) from error
        return content

    def _unreadable(self, name: str, error: OSError) -> ModelError:
        return ModelError(f"cannot read the model: {error.strerror}", self.path / name)


def _left(descriptor: int, content: bytes) -> int:
    return max(os.fstat(descriptor).st_size - len(content), 0)


def open_folder(path: str | os.PathLike[str]) -> Snapshot:
    """Take a snapshot. This needs no lock and writes nothing: it starts again if overtaken."""
    check_project_model(Path(path))
    reclaim_files()
    while True:
        place, folder = _enter(Path(path))
        try:
            snapshot = Snapshot(Path(path), folder)
            if is_still(place, folder):
                return snapshot
        except ModelError:
            if is_still(place, folder):
                raise
        finally:
            os.close(folder)


def _enter(path: Path) -> tuple[Path, int]:
    # A swap in two steps can move the folder between our finding it and our opening it.
    for _ in range(3):
        try:
            place = current(Path(os.path.realpath(path)))
            return place, os.open(place, os.O_RDONLY | os.O_DIRECTORY)
        except FileNotFoundError:
            continue
        except NotADirectoryError as error:
            raise ModelError("not a model: a model is a folder", path) from error
        except OSError as error:
            raise ModelError(f"cannot read the model: {error.strerror}", path) from error
    raise ModelError("no such model; `ebmt-prolog learn` makes one", path)
