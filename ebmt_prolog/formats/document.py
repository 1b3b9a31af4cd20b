"""The contract between `pretranslation` and each format that it fills."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.files.options import ReadContext
from ebmt_prolog.result import Request
from ebmt_prolog.text.language_codes import Sides

SIGNATURE = "ebmt-prolog"
"""What marks the comments and notes that are ours."""


class Gap(NamedTuple):
    """An entry that waits for its translation."""

    requests: tuple[Request, ...]
    """One for each plural form that is missing."""
    formats: tuple[str, ...] = ()
    """gettext's format flags, without `-format`."""


class Draft(NamedTuple):
    texts: tuple[str, ...]
    """One for each request of the gap."""
    confidence: float
    remarks: tuple[str, ...] = ()
    """For the reviewer: the nearest example, unknown words and warnings, one line each."""

    def comments(self, suggest: bool = False) -> list[str]:
        suggestions = [f"suggestion: {one_line(text)}" for text in self.texts if suggest]
        return [f"confidence {self.confidence:.2f}", *suggestions, *self.remarks]


class FillOptions(NamedTuple):
    """How drafts go into a file."""

    comment_only: bool = False
    """Leave every translation as it is and give the draft in a comment."""
    keep_fuzzy: bool = False
    """Leave unfinished translations alone, not just finished ones."""
    state: str | None = None
    """The XLIFF state of a draft, if not the usual one."""


class Document(ABC):
    """A file that is open for filling. `reading.wanted` holds the languages, source first."""

    def __init__(self, path: Path, reading: ReadContext, style: FillOptions) -> None:
        self.path, self.reading, self.style = path, reading, style
        self.languages: Sides = (None, None)
        """What the file says of its own languages."""
        self.accelerator: str | None = None
        self.sources: list[str] = []
        """The source text of every entry, finished or not."""
        self.untouched = 0
        self._load()

    @abstractmethod
    def _load(self) -> None:
        """Read the file and set the attributes above."""

    @abstractmethod
    def gaps(self, languages: tuple[str, str]) -> list[Gap]:
        """The entries to translate between these languages. The rest count as `untouched`."""

    @abstractmethod
    def render(self, drafts: Iterable[Draft | None]) -> bytes:
        """The file with a draft, or none, for each gap."""

    def can_hold(self, text: str) -> bool:
        """Whether the file's encoding has the characters of a draft."""
        return True


def one_line(text: str) -> str:
    """The text with its breaks and control characters spelled out."""
    return "".join(
        ascii(c)[1:-1] if c < " " or c in "\x7f\x85\u2028\u2029\ufffe\uffff" else c for c in text
    )
