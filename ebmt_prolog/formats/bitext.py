"""What the reader of each format yields."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.text.example import Example
from ebmt_prolog.text.language_codes import Sides
from ebmt_prolog.text.sentence import Sentence


class Located(Example):
    """An example that knows its place. It is equal to the plain one."""

    location: str
    file: Path | None
    """If its translation is not in the bitext's own."""
    flags: tuple[str, ...]
    """gettext's."""
    date: str
    """When it was last changed, as digits from the year down. Empty if the file does not say."""


def located(
    example: Example,
    location: str,
    file: Path | None = None,
    flags: tuple[str, ...] = (),
    date: str = "",
) -> Example:
    found = Located(*example)
    found.location, found.file, found.flags, found.date = location, file, flags, date
    return found


class Bitext(NamedTuple):
    """The examples of one file in one language pair, in the file's own direction."""

    path: Path
    languages: Sides
    examples: Iterable[Example]
    """Read once, and only if the languages are wanted."""
    trees: tuple[list[Sentence], list[Sentence]] | None = None
    accelerator: str | None = None
    """The mark before access keys, if the file declares it."""
    from_name: tuple[bool, bool] = (False, False)
    """For each language, whether only the file's name suggests it."""
    catalog: str = ""
    """The project that the examples come from, if a table's column names it."""
