"""The files of a project, less what git ignores and what belongs to other projects."""

import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from pathspec import GitIgnoreSpec

from ebmt_prolog.formats.corpus.key_pairing import DEPENDENCIES

_NOT_OURS = DEPENDENCIES | {"fixtures", "__fixtures__", "testdata"}


class _Rules(NamedTuple):
    folder: Path
    spec: GitIgnoreSpec


class ProjectFiles:
    """Links are not followed, so that nothing outside the project is written."""

    def __init__(self, project: Path, exclude: Sequence[str]) -> None:
        self._given, self._root = project, Path(os.path.abspath(project))
        self._excluded = _Rules(self._root, _spec(exclude))
        inherited = list(_rules_above(self._root))
        if _is_ignored(self._root, inherited, is_folder=True):
            inherited = []  # The user has asked for this folder by name.
        self._rules = {self._root: inherited + list(_rules_of(self._root))}

    def __iter__(self) -> Iterator[Path]:
        for name, folders, files in os.walk(self._root):
            folder = Path(name)
            folders[:] = [f for f in sorted(folders) if self._is_wanted(folder / f, is_folder=True)]
            for path in (folder / file for file in sorted(files)):
                if self._is_wanted(path, is_folder=False) and path.is_file():
                    yield self.as_given(path)

    def as_given(self, path: Path) -> Path:
        """An absolute path, beginning as the user wrote the project's."""
        return self._given / os.path.relpath(path, self._root)

    def may_create(self, path: Path) -> bool:
        """Whether a new file here would be one of the project's."""
        path = Path(os.path.abspath(path))
        if os.path.lexists(path) or not path.is_relative_to(self._root):
            return False
        folders = path.parents[: path.parents.index(self._root)]
        is_reached = all(self._is_wanted(folder, is_folder=True) for folder in folders)
        return is_reached and self._is_wanted(path, is_folder=False)

    def is_ignored(self, path: Path) -> bool:
        """Whether git ignores a file of the project, or a folder that it is in."""
        path = Path(os.path.abspath(path))
        folders = path.parents[: path.parents.index(self._root)]
        return any(
            _is_ignored(own, self._rules_in(own.parent), is_folder=own != path)
            for own in (*folders, path)
        )

    def _is_wanted(self, path: Path, *, is_folder: bool) -> bool:
        is_foreign = is_folder and (path.name in _NOT_OURS or _is_checkout(path))
        if is_foreign or path.name.startswith(".") or path.is_symlink():
            return False
        rules = [*self._rules_in(path.parent), self._excluded]
        return not _is_ignored(path, rules, is_folder=is_folder)

    def _rules_in(self, folder: Path) -> list[_Rules]:
        if folder not in self._rules:
            self._rules[folder] = self._rules_in(folder.parent) + list(_rules_of(folder))
        return self._rules[folder]


def _is_checkout(folder: Path) -> bool:
    return os.path.exists(folder / ".git")


def _rules_above(folder: Path) -> Iterator[_Rules]:
    if _is_checkout(folder):
        return
    top = next((k for k, parent in enumerate(folder.parents) if _is_checkout(parent)), -1)
    for parent in reversed(folder.parents[: top + 1]):
        yield from _rules_of(parent)


def _rules_of(folder: Path) -> Iterator[_Rules]:
    for path in (folder / ".git/info/exclude", folder / ".gitignore"):
        if path.is_symlink():  # Git does not follow one either.
            continue
        try:
            lines = path.read_text(encoding="utf-8-sig", errors="replace").splitlines()
        except OSError:
            continue
        yield _Rules(folder, _spec(lines))


def _spec(lines: Iterable[str]) -> GitIgnoreSpec:
    return GitIgnoreSpec.from_lines(filter(_is_pattern, lines))


def _is_pattern(line: str) -> bool:
    """Git passes over a line that is none."""
    try:
        GitIgnoreSpec.from_lines([line])
    except ValueError:
        return False
    return True


def _is_ignored(path: Path, rules: Sequence[_Rules], *, is_folder: bool) -> bool:
    """The deepest file that has a pattern for the path decides."""
    for folder, spec in reversed(rules):
        verdict = spec.check_file(path.relative_to(folder).as_posix() + "/" * is_folder).include
        if verdict is not None:
            return verdict
    return False
