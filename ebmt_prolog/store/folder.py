"""A model folder as named files of bytes: written whole or not at all, and read consistently."""

import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path

from ebmt_prolog.store.manifest import (
    FORMAT,
    MANIFEST,
    UNLISTED,
    dump_manifest,
    parse_manifest,
)
from ebmt_prolog.store.snapshot import Snapshot, open_folder
from ebmt_prolog.store.swap import beside, exclusive, flush, recover, swap
from ebmt_prolog.support.errors import ModelError

__all__ = ["FORMAT", "Snapshot", "check_destination", "locked", "open_folder", "write_folder"]


def write_folder(
    path: str | os.PathLike[str], files: Mapping[str, bytes], manifest: Mapping[str, object]
) -> None:
    """Make `path` a model with these files, in one step.

    A model that was there goes, with its journal; other files in its folder stay.
    """
    files = {**files, MANIFEST: dump_manifest(files, manifest)}
    check_destination(path)
    with _saving(path):
        folder = _real(path)
        folder.parent.mkdir(parents=True, exist_ok=True)
        with locked(path):
            replaced = _model_files(Path(path))
            new = beside(folder, "new")
            try:
                _fill(new, files)
                if folder.exists():
                    _carry_over(folder, new, replaced)
                swap(new, folder)
            finally:
                _discard(new)


def check_destination(path: str | os.PathLike[str]) -> None:
    """Raise the error that `write_folder` would, as far as that can be known beforehand."""
    with _saving(path):
        folder = _real(path)
        _model_files(Path(path))
        if os.path.ismount(folder) or folder == _real(os.curdir):
            raise ModelError(
                "saving replaces the whole folder, so it cannot be the current folder or a mount"
                " point; name one inside it, or run the command from outside",
                path,
            )
        parent = next(parent for parent in folder.parents if parent.exists())
        if not parent.is_dir():
            raise ModelError(f"cannot save the model: {parent} is not a folder", path)
        for place in (parent, folder):
            if place.exists() and not os.access(place, os.W_OK | os.X_OK):
                raise ModelError(f"cannot save the model: {place} is not writable", path)


@contextmanager
def locked(path: str | os.PathLike[str]) -> Iterator[None]:
    """Wait for other writers of this model, and keep them out. Re-entrant within a thread."""
    with ExitStack() as stack:
        with _saving(path):
            folder = _real(path)
            stack.enter_context(exclusive(folder))
            recover(folder)
            _discard(beside(folder, "new"))
        yield


def _real(path: str | os.PathLike[str]) -> Path:
    """A symbolic link stays, and the folder that it names is replaced."""
    return Path(os.path.realpath(path))


@contextmanager
def _saving(path: str | os.PathLike[str]) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise ModelError(f"cannot save the model: {error.strerror or error}", path) from error


def _model_files(folder: Path) -> set[str]:
    """The files that a new model may take the place of. Refuses what is not a model."""
    if not folder.exists():
        return set()
    if not folder.is_dir():
        raise ModelError("this is a file, not a model, so it is not replaced", folder)
    if not os.listdir(folder):
        return set()
    if not (folder / MANIFEST).is_file():
        raise ModelError(
            "this folder is not a model, so it is not replaced; name a new or empty one", folder
        )
    try:
        manifest = parse_manifest((folder / MANIFEST).read_bytes(), folder)
    except ModelError as error:
        raise ModelError(f"{error.message} (the folder is not replaced)", error.path) from error
    return {MANIFEST, *UNLISTED, *manifest["files"]}


def _fill(folder: Path, files: Mapping[str, bytes]) -> None:
    folder.mkdir()
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        with open(folder / name, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
    for parent in {(folder / name).parent for name in files}:
        flush(parent)


def _carry_over(old: Path, new: Path, replaced: set[str]) -> None:
    """Give the new folder everything in the old one that is not the old model's own."""
    new.mkdir(exist_ok=True)
    for name in sorted(os.listdir(old)):
        if name in replaced:
            continue
        entry, place = old / name, new / name
        is_folder = entry.is_dir() and not entry.is_symlink()
        while os.path.lexists(place) and not (is_folder and place.is_dir()):
            place = place.with_name(place.name + ".orig")
        if is_folder:
            inside = {n.removeprefix(f"{name}/") for n in replaced if n.startswith(f"{name}/")}
            _carry_over(entry, place, inside)
            if inside and not os.listdir(place):
                place.rmdir()
        else:
            try:
                os.link(entry, place, follow_symlinks=False)
            except (OSError, NotImplementedError):
                shutil.copy2(entry, place, follow_symlinks=False)
    shutil.copymode(old, new)


def _discard(folder: Path) -> None:
    if not folder.exists():
        return
    for inner, _, _ in os.walk(folder):
        if not os.access(inner, os.W_OK):
            os.chmod(inner, 0o700)
    shutil.rmtree(folder, ignore_errors=True)
