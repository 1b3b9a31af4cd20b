"""Refuse paths and symbolic links that lead out of a project.

A project may be a stranger's repository. Only the command line can name what lies outside it.
"""

import os
from pathlib import Path

from ebmt_prolog.support.errors import CorpusError

MODELS = ".ebmt-prolog"
"""The folder in which a project keeps its models."""


def check_inside(path: Path, project: Path) -> None:
    """Refuse a path that leads out of the project, or a folder with a link that does.

    The path need not exist. Git's own folder counts as outside.
    """
    top = Path(os.path.realpath(project))
    waiting, seen = [path], set()
    while waiting:
        name = waiting.pop()
        real = Path(os.path.realpath(name))
        if not real.is_relative_to(top) or ".git" in real.relative_to(top).parts:
            raise CorpusError(f"leads out of the project, to {real}, so it is not used", name)
        if real not in seen:
            seen.add(real)
            waiting += _links_in(name)


def check_project_model(path: Path) -> None:
    """A project's model is held to the project, whichever command names it."""
    for folder in path.parents:
        if folder.name == MODELS:
            check_inside(path, folder.parent)


def is_installed(path: Path, *kinds: str) -> bool:
    """Whether this lies in a system's data folder of such a kind, as /usr/share/locale does."""
    roots = ["/usr/share", "/usr/local/share", *os.environ.get("XDG_DATA_DIRS", "").split(":")]
    folders = (os.path.realpath(Path(root, kind)) for root in roots if root for kind in kinds)
    return any(map(Path(os.path.realpath(path)).is_relative_to, folders))


def _links_in(folder: Path) -> list[Path]:
    links: list[Path] = []
    for inner, folders, files in os.walk(folder):
        folders[:] = [name for name in folders if name != ".git"]
        links += filter(Path.is_symlink, (Path(inner, name) for name in (*folders, *files)))
    return links
