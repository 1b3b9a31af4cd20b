"""How a draft is known again: a checksum of its key and text, in a comment or a hidden file."""

import json
import re
import unicodedata
from collections.abc import Iterable, Mapping
from pathlib import Path

from ebmt_prolog.files.encoding import read_text
from ebmt_prolog.formats.document import SIGNATURE, short_checksum
from ebmt_prolog.formats.keyed.entries import Entry, Key, label
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.text.structure.patterns import Pattern, spelled

PREFIX = f"{SIGNATURE}: "
"""What each of our comments begins with."""
SUGGESTION = "suggestion for "
REPLACED_COPY = "replaces a copy of the source"

_MARKS = re.compile(r"draft((?: [0-9a-f]{12})+) for ([0-9a-f]{4})")
_TEXT_DIGITS = 8


def checksum(key: Key, value: Pattern) -> str:
    """That of the text, then that of the key."""
    return _digest(spelled(value), _TEXT_DIGITS) + _digest(label(key), 4)


def of_text(checksum: str) -> str:
    return checksum[:_TEXT_DIGITS]


def mark(checksums: Iterable[str], source: Entry) -> str:
    return " ".join(["draft", *checksums, "for", _digest(source.in_full(), 4)])


def checksums_in(notes: Iterable[str]) -> set[str]:
    found = filter(None, map(_MARKS.fullmatch, notes))
    return {checksum for marks in found for checksum in marks[1].split()}


def is_for_another(notes: Iterable[str], source: Entry) -> bool:
    """Whether the notes are those of a draft whose source has changed since."""
    found = filter(None, map(_MARKS.fullmatch, notes))
    return any(marks[2] != _digest(source.in_full(), 4) for marks in found)


def _digest(text: str, digits: int) -> str:
    return short_checksum(unicodedata.normalize("NFC", text), digits)


def read_hidden(path: Path) -> dict[str, list[str]]:
    if not path.is_file():
        return {}
    advice = "Mend it; if you delete it, the drafts that it lists count as your own"
    try:
        notes = json.loads(read_text(path))
    except json.JSONDecodeError as error:
        message = f"is not valid JSON. {advice}"
        raise CorpusError(message, path, error.lineno, error.colno) from error
    except (RecursionError, ValueError):
        notes = None
    is_sound = isinstance(notes, dict) and all(
        isinstance(lines, list) and all(isinstance(line, str) for line in lines)
        for lines in notes.values()
    )
    if not is_sound:
        raise CorpusError(f"must map each key to a list of lines. {advice}", path)
    return dict(notes)


def hidden_content(notes: Mapping[str, list[str]]) -> bytes:
    text = json.dumps(notes, ensure_ascii=False, indent=2, sort_keys=True)
    return f"{text}\n".encode(errors="backslashreplace")
