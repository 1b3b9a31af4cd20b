"""What the reader of each format yields."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.text.example import Example
from ebmt_prolog.text.language_codes import Sides
from ebmt_prolog.text.sentence import Sentence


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
