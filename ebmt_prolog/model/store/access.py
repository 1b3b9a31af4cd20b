"""The modes and owners of a model's files."""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from ebmt_prolog.model.store.manifest import EXAMPLES
from ebmt_prolog.support.files.permissions import (
    EVERYONE,
    allowed_mode,
    set_mode,
    take_over_access,
    take_over_owner,
)

_CLOSED = "user.ebmt-prolog.closed"
"""An extended attribute with the mode that we gave a private folder. Git does not carry it."""


class Access:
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
