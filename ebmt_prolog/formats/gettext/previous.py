"""The `#|` lines of a fuzzy entry, which say what message its text was written for."""

import re
from collections.abc import Iterable, Sequence
from itertools import takewhile

from ebmt_prolog.formats.gettext.lines import STRING, Line, made
from ebmt_prolog.formats.gettext.po import Entry, uncommented


def was_finished(entry: Entry) -> bool:
    """Whether it was finished until its plural or flags changed, which made it fuzzy.

    Its previous msgid is then its own, whereas a guess has that of another message.
    """
    lines = [uncommented(line.text).strip() for line in entry.head]
    previous = [text[2:] for text in lines if text.startswith("#|")]
    if not previous:
        return False
    return _key(previous) == _key(text for text in lines if not text.startswith("#"))


def previous_msgid(entry: Entry) -> str:
    """As it is written, with its escapes. Empty if the entry records none."""
    lines = (uncommented(line.text).strip() for line in entry.head)
    return _key(text[2:] for text in lines if text.startswith("#|")).partition("\0msgid")[2]


def previous_lines(entry: Entry) -> list[Line]:
    """The entry's context and msgids, as `msgmerge --previous` records them."""
    texts = (line.text.strip() for line in entry.head)
    return made(f"#| {text}" for text in texts if text and not text.startswith("#"))


def without_previous(head: Sequence[Line]) -> list[Line]:
    return [line for line in head if not line.text.lstrip().startswith("#|")]


def _key(lines: Iterable[str]) -> str:
    """The context and msgid in these lines, wherever their strings are broken."""
    parts = re.findall(rf"{STRING}|\w+", " ".join(lines))
    before_plural = takewhile(lambda part: part != "msgid_plural", parts)
    return "".join(part[1:-1] if part[0] == '"' else f"\0{part}" for part in before_plural)
