"""A bitext: the examples of one file, as the reader of each format yields them."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.text.accelerators import AccessKey
from ebmt_prolog.text.directives import format_flags
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.language_codes import Sides
from ebmt_prolog.text.sentence import Sentence


class Located(NamedTuple):
    """An example, and what its file says about it."""

    example: Example
    file: Path
    """The one that has the translation."""
    location: str
    flags: tuple[str, ...] = ()
    """gettext's."""
    date: str = ""
    """When it was last changed, as digits from the year down. Empty if the file does not say."""
    overrun: str = ""
    """How the translation breaks the length limit that its file sets, if it does."""
    access_key: AccessKey | None = None

    @property
    def formats(self) -> tuple[str, ...] | None:
        """The format flags, without `-format`; None if a flag says that there is no format."""
        is_denied = any(flag.startswith("no-") and flag.endswith("-format") for flag in self.flags)
        return format_flags(self.flags) or (None if is_denied else ())


class Bitext(NamedTuple):
    """The examples of one file in one language pair, in the file's own direction."""

    path: Path
    languages: Sides
    examples: Iterable[Located]
    """Read once, and only if the languages are wanted."""
    trees: tuple[list[Sentence], list[Sentence]] | None = None
    accelerator: str | None = None
    """The prefix of access keys, if the file declares it."""
    from_name: tuple[bool, bool] = (False, False)
    """For each language, whether only the file's name suggests it."""
    catalog: str = ""
    """The project that the examples come from, if a table's column names it."""
