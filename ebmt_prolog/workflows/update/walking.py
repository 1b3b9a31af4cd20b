"""The files of a project, less what git ignores and what belongs to other projects."""

import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from pathspec import GitIgnoreSpec

_DEPENDENCIES = {"node_modules", "bower_components", "site-packages", "Pods", "Carthage"}


class _Rules(NamedTuple):
    folder: Path
    spec: GitIgnoreSpec


def project_files(project: Path, exclude: Sequence[str]) -> Iterator[Path]:
    """Links are not followed, so that nothing outside the project is written."""
    root = Path(os.path.abspath(project))
    own = _Rules(root, _spec(exclude))
    inherited = list(_rules_above(root))
    if _is_ignored(root, inherited, is_folder=True):
        inherited = []  # The user has asked for this folder by name.
    rules_in = {root: inherited}
    for name, folders, files in os.walk(root):
        folder = Path(name)
        rules = rules_in.pop(folder) + list(_rules_of(folder))

        def is_wanted(path: Path, is_folder: bool, rules: list[_Rules] = rules) -> bool:
            is_hidden = path.name.startswith(".") or path.is_symlink()
            return not (is_hidden or _is_ignored(path, [*rules, own], is_folder=is_folder))

        inside = (folder / name for name in sorted(set(folders) - _DEPENDENCIES))
        kept = [path for path in inside if is_wanted(path, True) and not _is_checkout(path)]
        folders[:] = [path.name for path in kept]
        rules_in |= dict.fromkeys(kept, rules)
        for path in (folder / name for name in sorted(files)):
            if is_wanted(path, False) and path.is_file():
                yield project / path.relative_to(root)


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
