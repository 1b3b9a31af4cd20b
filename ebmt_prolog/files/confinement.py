"""Keeping a project's files and links from leading us out of the project.

A project may be a stranger's repository. Only the command line can name what lies outside it.
"""

import os
from pathlib import Path

from ebmt_prolog.support.errors import CorpusError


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


def _links_in(folder: Path) -> list[Path]:
    links: list[Path] = []
    for inner, folders, files in os.walk(folder):
        folders[:] = [name for name in folders if name != ".git"]
        links += filter(Path.is_symlink, (Path(inner, name) for name in (*folders, *files)))
    return links
