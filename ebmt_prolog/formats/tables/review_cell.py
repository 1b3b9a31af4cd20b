"""The text of one review cell, which our note on a draft shares with a person's remarks.

    needs review: confidence 0.78 | unknown words: tea | draft 5d1c09aa | note 0b7e41c2 | ask first

`draft` is the checksum of the row's source and draft. `note` is that of the note itself, and shows
where it ends. Older files have notes without them, in which any part may be a person's.
"""

import re
from typing import NamedTuple

from ebmt_prolog.formats.document import SIGNATURE, Draft, draft_mark, one_line

DRAFT = "needs review: confidence"
"""How our note begins."""
OBSOLETE = "obsolete: no longer in the input"
"""The label of a row that is kept only for the work in it."""

_BAR = " | "
_SIGNED = SIGNATURE + _BAR
_MARK = re.compile(r" \| draft [0-9a-f]{8}")
_SEAL = re.compile(r" \| note [0-9a-f]{8}")
_NOTE = re.compile(rf"(?is){DRAFT}(?:.*?{_SEAL.pattern}|.*?{_MARK.pattern}|.*)")
_FIGURES = re.compile(
    rf"(?i){DRAFT}(?: \d\.\d+)?|(?<= \| )(?:ready \d\.\d+|(?:draft|note) [0-9a-f]{{8}})"
)
_FUZZY_VALUES = ("true", "false")
"""What other tools put in a column headed `fuzzy`."""


class ReviewCell(NamedTuple):
    note: str = ""
    remarks: tuple[str, ...] = ()
    is_obsolete: bool = False

    @classmethod
    def parse(cls, cell: str) -> "ReviewCell":
        if not cell:
            return cls()
        cell = cell.removeprefix(_SIGNED)
        text = cell.replace(_BAR + OBSOLETE, "").replace(OBSOLETE, "")
        note = found[0] if (found := _NOTE.search(text)) else ""
        return cls(note.strip(), _parts(text.replace(note, _BAR) if note else text), text != cell)

    @property
    def text(self) -> str:
        return _BAR.join(filter(None, [self.note, OBSOLETE * self.is_obsolete, *self.remarks]))

    @property
    def is_flagged(self) -> bool:
        """Whether the row awaits review."""
        return bool(self.note) or "true" in map(str.lower, self.remarks)

    @property
    def is_suggestion(self) -> bool:
        """Whether the draft is in the note alone, as `--comment-only` leaves it."""
        return f"{_BAR}suggestion: " in self.note

    @property
    def has_checksum(self) -> bool:
        return bool(_MARK.search(self.note) or _SEAL.search(self.note))

    @property
    def is_edited(self) -> bool:
        """Whether the note's own checksum shows that somebody has typed into it."""
        seal = _SEAL.search(self.note)
        return seal is not None and _sealed(self.note[: seal.start()]) != self.note

    def vouches_for(self, source: str, text: str) -> bool:
        """Whether `text` is the very draft that the note was written for."""
        if self.has_checksum or self.is_suggestion:
            return draft_mark(source, text) in self.note
        return _exact_match(source, text) in _parts(self.note)

    def without_note(self, source: str, draft: str) -> "ReviewCell":
        """Those parts of the note that may be a person's become remarks."""
        if self.has_checksum and not self.is_edited:
            return self._replace(note="")
        parts = _parts(_FIGURES.sub("", self.note))
        doubtful = (part for part in parts if part != _exact_match(source, draft))
        return self._replace(note="", remarks=(*doubtful, *self.remarks))

    @property
    def words(self) -> tuple[str, ...]:
        """The remarks that are more than a tool's flag."""
        return tuple(remark for remark in self.remarks if remark.lower() not in _FUZZY_VALUES)

    def joined(self, later: "ReviewCell") -> "ReviewCell":
        """With the note of `later`, and the remarks of both that the note does not repeat."""
        note = later.note or self.note
        remarks = dict.fromkeys(
            [*later.remarks, *(self.words if later.is_flagged else self.remarks)]
        )
        said = _parts(note)
        kept = tuple(remark for remark in remarks if remark not in said)
        return ReviewCell(note, kept, self.is_obsolete or later.is_obsolete)


def review_note(source: str, draft: Draft, *, suggest: bool) -> str:
    marks = [] if suggest else [draft_mark(source, draft.texts[0])]
    return _sealed(DRAFT.removesuffix("confidence") + _BAR.join([*draft.comments(suggest), *marks]))


def is_ours(cell: str) -> bool:
    """Whether we have written in this cell, which shows a review column that has no heading."""
    return DRAFT in cell or OBSOLETE in cell or cell.startswith(_SIGNED)


def signed(cell: str) -> str:
    """For a table without a header, where bare remarks could be taken for translations."""
    return _SIGNED + cell if cell and not is_ours(cell) else cell


def _sealed(note: str) -> str:
    return f"{note}{_BAR}note {draft_mark('', note).removeprefix('draft ')}"


def _exact_match(source: str, target: str) -> str:
    return f"exact match: {one_line(source.strip())} => {one_line(target.strip())}"


def _parts(text: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, re.split(r"(?<!\S)\|(?!\S)", text))))
