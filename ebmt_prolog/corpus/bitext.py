"""The contract between `reading` and the reader of each format."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, TypeAlias

from ebmt_prolog.corpus.example import Example
from ebmt_prolog.corpus.options import GUESS, ReadOptions
from ebmt_prolog.progress import SILENT, Progress
from ebmt_prolog.text.sentence import Sentence

Sides: TypeAlias = tuple[str | None, str | None]
"""A source and a target language, as far as they are known."""


@dataclass(frozen=True)
class Reading:
    """What a reader is asked for, and where it reports."""

    wanted: Sides = (None, None)
    options: ReadOptions = GUESS
    progress: Progress = SILENT
    skipped: Counter[str] = field(default_factory=Counter)
    """How many entries were left out, by reason."""

    def report_skipped(self) -> None:
        if counts := [f"{n:,} {reason}" for reason, n in sorted(self.skipped.items()) if n]:
            self.progress.note(f"Skipped: {', '.join(counts)}.")


class Bitext(NamedTuple):
    """The examples of one file in one language pair, in the file's own direction."""

    path: Path
    languages: Sides
    examples: Iterable[Example]
    """Read once, and only if the languages are wanted."""
    trees: tuple[list[Sentence], list[Sentence]] | None = None
    accelerator: str | None = None
    """The mark before access keys, if the file declares it."""
