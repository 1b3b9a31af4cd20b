"""A model folder as named files of bytes: written whole or not at all, and read consistently."""

import os
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from ebmt_prolog.model.store.manifest import (
    EDITABLE,
    EXAMPLES,
    MANIFEST,
    UNLISTED,
    dump_manifest,
    parse_manifest,
)
from ebmt_prolog.model.store.swap import beside, exclusive, flush, recover, swap
from ebmt_prolog.support.errors import ModelError
from ebmt_prolog.support.files.atomic import check_writable, write_atomically
from ebmt_prolog.support.files.confinement import check_project_model
from ebmt_prolog.support.files.permissions import (
    EVERYONE,
    OWNER,
    allowed_mode,
    set_mode,
    take_over_access,
    take_over_owner,
)

_GIT_ATTRIBUTES = {".gitattributes": b"* -text\n"}
"""It stops git from changing line ends, which the checksums would take for damage."""

_CLOSED = "user.ebmt-prolog.closed"
"""An extended attribute with the mode that we gave a private folder. Git does not carry it."""


def write_folder(
    path: str | os.PathLike[str],
    files: Mapping[str, bytes],
    manifest: Mapping[str, object],
    sources: Iterable[Path] = (),
) -> None:
    """Make `path` a model with these files, in one step, no more readable than its `sources`.

    A model that was there goes, with its journal. Its modes, owners and links stay, and so do other
    files in its folder.
    """
    files = {**files, MANIFEST: dump_manifest(files, manifest)}
    check_destination(path)
    with _saving(path):
        folder = _real(path)
        folder.parent.mkdir(parents=True, exist_ok=True)
        with locked(path):
            replaced = _model_files(Path(path))
            linked = {name for name in files if _is_linked(folder, name, name in replaced)}
            fresh = {n: c for n, c in _GIT_ATTRIBUTES.items() if not os.path.lexists(folder / n)}
            fresh |= {name: content for name, content in files.items() if name not in linked}
            access, new = _Access(folder, sources), beside(folder, "new")
            try:
                new.mkdir(mode=OWNER if folder.exists() else access.allowed)
                _fill(new, fresh)
                made = [str(inner.relative_to(new)) for inner in new.rglob("*")]
                if folder.exists():
                    _carry_over(folder, new, replaced - linked)
                access.give_to(new, [*made, os.curdir])
                swap(new, folder)
            finally:
                _discard(new)
            for name in sorted(linked):
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                write_atomically(folder / name, [files[name]], access.sources, may_pack=False)


def _is_linked(folder: Path, name: str, is_replaced: bool) -> bool:
    """Whether a file is to be written through its link.

    The other hard links of a file that only `learn` writes are backups, as `cp -al` makes them.
    """
    path = folder / name
    if is_replaced and path.is_file():
        return _real(path) != path or (name in EDITABLE + UNLISTED and path.stat().st_nlink > 1)
    return path.parent.is_dir() and _real(path.parent) != path.parent


def check_destination(path: str | os.PathLike[str]) -> None:
    """Raise the error that `write_folder` would, as far as that can be known beforehand."""
    check_project_model(Path(path))
    with _saving(path):
        folder = _real(path)
        replaced = _model_files(Path(path))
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
        for name in sorted(replaced):
            if (folder / name).is_file():
                check_writable(Path(path, name))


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
    for name in sorted(os.listdir(old)):
        if name in replaced:
            continue
        entry, place = old / name, new / name
        is_folder = entry.is_dir() and not entry.is_symlink()
        while os.path.lexists(place) and not (is_folder and place.is_dir()):
            place = place.with_name(place.name + ".orig")
        if is_folder:
            inside = {n.removeprefix(f"{name}/") for n in replaced if n.startswith(f"{name}/")}
            is_new = not place.exists()
            place.mkdir(exist_ok=True)
            _carry_over(entry, place, inside)
            if is_new:
                take_over_access(entry, place)
            if inside and not os.listdir(place):
                place.rmdir()
        else:
            try:
                os.link(entry, place, follow_symlinks=False)
            except (OSError, NotImplementedError):
                shutil.copy2(entry, place, follow_symlinks=False)


def _discard(folder: Path) -> None:
    if not folder.exists():
        return
    for inner, _, _ in os.walk(folder):
        if not os.access(inner, os.W_OK):
            os.chmod(inner, 0o700)
    shutil.rmtree(folder, ignore_errors=True)


class _Access:
    """What a model that is about to be saved at `folder` may allow."""

    def __init__(self, folder: Path, sources: Iterable[Path]) -> None:
        self._folder = folder
        self.sources = [p for p in sources if folder not in Path(os.path.realpath(p)).parents]
        self.allowed = allowed_mode(self.sources, folder)
        if not _closed_to(folder) & ~self.allowed:
            # We closed it this far before. If it is open now, its owner has chosen to share it.
            self.sources, self.allowed = [], EVERYONE
        self._allowed_if_new = self.allowed & allowed_in(folder)

    def give_to(self, new: Path, names: Iterable[str]) -> None:
        """Give these files and folders of the new model the access that the old ones had."""
        for name in names:
            old, path = self._folder / name, new / name
            if old.exists() and old.is_dir() == path.is_dir():
                take_over_access(old, path, self.allowed)
            else:
                set_mode(path, path.stat().st_mode, self._allowed_if_new)
                if self._folder.exists():
                    take_over_owner(self._folder, path)
        if self.allowed != EVERYONE and hasattr(os, "setxattr"):
            with suppress(OSError):  # Without it, each save closes the folder again.
                os.setxattr(new, _CLOSED, b"%o" % self.allowed)


def allowed_in(folder: Path) -> int:
    """A new file of a model is no more readable than the model's examples."""
    return allowed_mode([folder / EXAMPLES], folder / "new")


def _closed_to(folder: Path) -> int:
    try:
        return int(os.getxattr(folder, _CLOSED), 8) if hasattr(os, "getxattr") else EVERYONE
    except (OSError, ValueError):
        return EVERYONE
