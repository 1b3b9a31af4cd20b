"""What a user can say about a file that does not say it itself."""

from typing import NamedTuple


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
    """The mark before a menu's access key; empty if there is none."""


GUESS = ReadOptions()
