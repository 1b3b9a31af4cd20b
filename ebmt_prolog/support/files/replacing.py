"""Writing where a file may already be, without destroying a person's work.

One rule holds for every command. An output is replaced only if it is our own, is unedited, and
was made from the same model or languages. Anything else is merged with, or needs --overwrite.
"""

import os
from collections.abc import Iterable
from contextlib import suppress
from enum import Enum, auto
from itertools import count
from pathlib import Path

from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.files.atomic import check_place, check_writable, write_atomically
from ebmt_prolog.support.files.reading import read_bytes
from ebmt_prolog.support.progress import Progress

OVERWRITE_ADVICE = "It is left as it is: name another output, or give --overwrite to replace it"


class Origin(Enum):
    """Who made what a file holds."""

    OURS = auto()
    """We wrote it, and it is unchanged."""
    THEIRS = auto()
    UNSURE = auto()
    """It looks like ours, but has no checksum to show that it is unchanged."""


class Destination:
    """An output file, as it was before the work began."""

    def __init__(
        self,
        path: Path,
        overwrite: bool,
        progress: Progress,
        *,
        makes_folder: bool = False,
        sources: Iterable[Path] = (),
    ) -> None:
        """A file that is made or replaced whole will be no more readable than the `sources`.

        One whose `content` the caller merges with keeps its mode.
        """
        self._lacks_folder = makes_folder and not path.parent.exists()
        if not self._lacks_folder:
            check_place(path)
        self.path, self._overwrite, self._progress = path, overwrite, progress
        self.content = self._read()
        """What must not be lost. Empty if there is nothing, or the user has given it up."""
        self._sources = list(sources)
        self._is_replaced_whole = not self.content
        self._needs_copy = False

    def _read(self) -> bytes:
        if self._overwrite or not self.path.is_file():
            return b""
        content = read_bytes(self.path)
        return content if content.strip() else b""

    def refusal(self, cause: str, line: int | None = None) -> CorpusError:
        return CorpusError(f"{cause}. {OVERWRITE_ADVICE}", self.path, line)

    def allow_only(self, origin: Origin, cause: str) -> None:
        """Refuse a person's file for this cause. Of a doubtful one, `write` keeps a copy."""
        if origin is Origin.THEIRS:
            raise self.refusal(cause)
        self._is_replaced_whole = True
        self._needs_copy = origin is Origin.UNSURE

    def check_writable(self) -> None:
        """Call it before the long work, once it is known that there will be something to write."""
        folder = next(folder for folder in self.path.absolute().parents if folder.exists())
        if not self._lacks_folder:
            check_writable(self.path)
        elif not os.access(folder, os.W_OK | os.X_OK):
            raise CorpusError(f"cannot be written: {folder} is read-only", self.path)

    def check_unchanged(self) -> None:
        """Translating takes minutes, in which somebody may save the file."""
        self.check_writable()
        if self._read() != self.content:
            raise CorpusError("was changed meanwhile, so it is not written; try again", self.path)

    def write(self, chunks: Iterable[bytes]) -> None:
        self.check_unchanged()
        if self._needs_copy:
            copy = keep_copy(self.path)
            self._progress.note(f"{self.path}: may have been edited, so it is kept as {copy}.")
        if self._lacks_folder:
            with suppress(OSError):  # Writing reports it.
                self.path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(self.path, chunks, self._sources if self._is_replaced_whole else ())

    def remove(self) -> None:
        try:
            self.path.unlink(missing_ok=True)
        except OSError as error:
            raise CorpusError(f"cannot be removed: {error.strerror}", self.path) from error


def keep_copy(path: Path) -> Path:
    """Copy a file to NAME.orig, or to NAME.orig.orig and so on if that holds something else."""
    try:
        content = path.read_bytes()
        copies = (path.with_name(path.name + ".orig" * n) for n in count(1))
        # A link of that name may lead anywhere.
        copies = (copy for copy in copies if not copy.is_symlink())
        copy = next(c for c in copies if not c.exists() or c.read_bytes() == content)
        if not copy.exists():
            write_atomically(copy, [content], [path])
    except OSError as error:
        raise CorpusError(f"cannot keep a copy: {error.strerror}", path) from error
    return copy


def hidden_path(path: Path, *more: str) -> Path:
    """Where our notes on a file go. No build takes it up: it is hidden, and has its own suffix."""
    return path.with_name(".".join(["", path.name, *more, "ebmt-prolog"]))
