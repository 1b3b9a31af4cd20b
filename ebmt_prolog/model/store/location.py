"""Saving a model, and noticing that another process has changed its folder."""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import TypeAlias

from ebmt_prolog.model.store.contents import Contents
from ebmt_prolog.model.store.folder import check_destination, locked, write_folder
from ebmt_prolog.model.store.manifest import EDITABLE, JOURNAL, MANIFEST
from ebmt_prolog.model.store.relearning import Kept, with_work_in

Stamp: TypeAlias = tuple[int, ...]


class Home:
    """Make it before reading the folder, so that a change in between is not missed."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path).absolute()
        self.journal = self.path / JOURNAL
        self.seen: Stamp | None = None
        """The journal's stamp when it was last read."""
        self._stamps = self._model_stamps()

    def is_replaced(self) -> bool:
        return self._model_stamps() != self._stamps

    def journal_stamp(self) -> Stamp:
        return _stamp(self.journal)

    def _model_stamps(self) -> list[Stamp]:
        return [_stamp(self.path / name) for name in (MANIFEST, *EDITABLE)]


def save_model(
    path: str | os.PathLike[str],
    contents: Contents,
    journal: bytes,
    sources: Iterable[Path],
    corpus_changed: float | None,
) -> tuple[Home, Kept]:
    """The lock keeps an `add` from falling between reading and writing."""
    check_destination(path)
    with suppress(OSError):  # Taking the lock reports it.
        Path(os.path.realpath(path)).parent.mkdir(parents=True, exist_ok=True)
    with locked(path):
        kept = with_work_in(Path(path), contents, journal, corpus_changed)
        write_folder(path, kept.files, kept.manifest, sources)
        return Home(path), kept


def _stamp(path: Path) -> Stamp:
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_ino, status.st_size, status.st_mtime_ns
