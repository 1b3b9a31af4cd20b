"""Allow reading without the token only while every user may read the model folders."""

import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from ebmt_prolog.support.files.permissions import EVERYONE, allowed_mode


class FolderAccess:
    def __init__(self, folders: Sequence[Path]) -> None:
        self._folders = folders
        self._all_can_read = True
        self._checked: list[int] = []

    def all_can_read(self) -> bool:
        """Once false, it stays so: the workers may hold a private model that has left the disk."""
        if self._all_can_read and self._checked != (stamp := self._stamp()):
            self._checked = stamp
            self._all_can_read = allowed_mode(self._paths()) == EVERYONE
        return self._all_can_read

    def _stamp(self) -> list[int]:
        """A full check is slow, so it is made once a second, or when a folder's mode changes."""
        stamp = [int(time.monotonic())]
        with suppress(OSError):
            stamp += [folder.stat().st_ctime_ns for folder in self._folders]
        return stamp

    def _paths(self) -> Iterator[Path]:
        for folder in self._folders:
            yield folder
            with suppress(OSError):  # Learning may replace the folder meanwhile.
                for path in folder.rglob("*"):
                    # Hidden files, such as those that are still being written, are not served.
                    if not any(part.startswith(".") for part in path.relative_to(folder).parts):
                        yield path
