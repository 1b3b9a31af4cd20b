"""A draft's mark: the comment that identifies it where a file travels without the ledger.

In `draft 5d1c09aa07b2 for 9e41`, the checksums are those of the text, the key and the source.
"""

import re
import unicodedata
from collections.abc import Iterable, Mapping

from ebmt_prolog.formats.document import SIGNATURE
from ebmt_prolog.formats.keyed.entries import Item, label
from ebmt_prolog.formats.ledger import remarks
from ebmt_prolog.formats.ledger.records import Key, Record, State, form_checksum, short_checksum
from ebmt_prolog.text.structure.patterns import spelled

PREFIX = f"{SIGNATURE}: "
"""What each of our comments begins with."""
SUGGESTION = "suggestion for "

_MARK = re.compile(r"draft((?: [0-9a-f]{12})+) for ([0-9a-f]{4})\b.*")
_TEXT_DIGITS = 8
_PREFIXED = re.compile(r"(</?)\w+:g\b")


def checksums_of(key: Key, message: Item) -> dict[Key, str]:
    """The ledger's checksum for each text of a message that is not empty."""
    return {key + form: checksum_of(form, text) for form, text in message.texts() if text.value}


def checksum_of(form: Key, text: Item) -> str:
    """An XML library may give Android's `xliff:g` another prefix, which is no edit."""
    written = spelled(text.value)
    written = _PREFIXED.sub(r"\1xliff:g", written) if ":g" in written else written
    return form_checksum(label(form), written)


def comment_for(record: Record) -> str:
    """A draft's one line of comment. The examples that its notes quote stay in the ledger."""
    codes = (_code(record.key, checksum) for checksum in record.checksums)
    mark = " ".join(["draft", *codes, "for", _digest(record.source)])
    notes = (
        remarks.EXACT_MATCH if note.startswith(remarks.EXACT_MATCH) else note
        for note in record.notes
        if not note.startswith(remarks.NEAREST_EXAMPLE)
    )
    figures = remarks.figures(record.confidence, record.ready)
    return remarks.SEPARATOR.join([*figures, mark, *dict.fromkeys(notes)])


class Marks:
    """The marks in one file's comments."""

    def __init__(self, comments: Iterable[str]) -> None:
        self._by_code = {
            code: comment for comment in comments for code in _codes(_marks_in([comment]))
        }
        self._texts = {code[:_TEXT_DIGITS] for code in self._by_code}

    def record(
        self, key: Key, checksums: Mapping[Key, str], above: list[str], source: str
    ) -> Record | None:
        """What the marks say of a message. It has no checksums if its text has been edited.

        The comments `above` it need not name its key, which may have been renamed. Others must,
        and count because tools move comments about.
        """
        if not self._by_code and not above:
            return None
        codes = [_code(key, checksum) for checksum in checksums.values()]
        above = [comment for comment in above if not comment.startswith(SUGGESTION)]
        elsewhere = (self._by_code[code] for code in codes if code in self._by_code)
        comments = list(dict.fromkeys(elsewhere))
        if not set(comments) - set(above):
            comments = above
        if not (marks := _marks_in(comments)):
            return None
        marked = _codes(marks)
        is_renamed = {code[_TEXT_DIGITS:] for code in codes}.isdisjoint(
            code[_TEXT_DIGITS:] for code in marked
        )
        width = _TEXT_DIGITS if is_renamed else None
        matching = tuple(
            checksum
            for checksum, code in zip(checksums.values(), codes, strict=True)
            if any(code[:width] == other[:width] for other in marked)
        )
        if is_renamed and not matching:  # The comment is another entry's.
            return None
        is_same_source = any(mark[2] == _digest(source) for mark in marks)
        record = Record(key, State.DRAFT, source if is_same_source else "", matching)
        return remarks.with_remarks(record, comments)

    def has_text(self, checksum: str) -> bool:
        """Whether a mark is for this text, under whatever key."""
        return checksum.rpartition(":")[2] in self._texts


def _marks_in(comments: Iterable[str]) -> list[re.Match[str]]:
    return [found for found in map(_MARK.fullmatch, remarks.parts_of(comments)) if found]


def _codes(marks: Iterable[re.Match[str]]) -> list[str]:
    return [code for mark in marks for code in mark[1].split()]


def _code(key: Key, checksum: str) -> str:
    form, _, of_text = checksum.rpartition(":")
    return of_text + _digest(label((*key, form) if form else key))


def _digest(text: str) -> str:
    return short_checksum(unicodedata.normalize("NFC", text), 4)
