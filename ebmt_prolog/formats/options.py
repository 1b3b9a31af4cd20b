"""How a file is to be read: what the user says about it, and where the reader reports."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.support.progress import SILENT, Progress
from ebmt_prolog.text.language_codes import Sides


class ReadOptions(NamedTuple):
    """Each field settles one ambiguity; None leaves it to be read from the file."""

    encoding: str | None = None
    delimiter: str | None = None
    quoting: bool | None = None
    """Whether double quotes enclose cells, as in CSV, or are part of the text."""
    header: bool | None = None
    columns: tuple[str, str] | None = None
    """The source and target columns, each by heading, number or letter."""
    sheet: str | None = None
    accelerator: str | None = None
    """The prefix of a menu's access key; empty if there is none."""
    documents: bool = False
    """Whether plain text is prose in paragraphs, and not one segment a line."""


GUESS = ReadOptions()


@dataclass(frozen=True)
class ReadContext:
    """What a reader is asked for, and where it reports."""

    wanted: Sides = (None, None)
    options: ReadOptions = GUESS
    progress: Progress = SILENT
    skipped: Counter[str] = field(default_factory=Counter)
    """How many entries were left out, by reason."""
    right_copies: dict[Path, int] = field(default_factory=dict)
    """For each file, how many translations rightly repeat their source."""
    by_catalog: bool = False
    """Whether a table is to be split by its column `catalog`."""

    def report_copies(self) -> None:
        if paths := list(self.right_copies):
            where = paths[0] if len(paths) == 1 else f"{paths[0]} and {len(paths) - 1:,} more"
            self.progress.note(
                f"{where}: the few texts that repeat the source "
                f'({sum(self.right_copies.values()):,}) count as right, like "OK".'
            )

    def report_skipped(self) -> None:
        self.report_copies()
        if counts := [f"{n:,} {reason}" for reason, n in sorted(self.skipped.items()) if n]:
            self.progress.note(f"Skipped: {', '.join(counts)}.")
