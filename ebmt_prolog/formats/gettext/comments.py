"""The comments and flags of a PO entry, and which of them are ours."""

import re
from collections.abc import Iterable, Sequence

from ebmt_prolog.formats.document import SIGNATURE, Draft, draft_mark, one_line, short_checksum
from ebmt_prolog.formats.gettext.lines import Line, made
from ebmt_prolog.formats.gettext.po import Entry
from ebmt_prolog.formats.gettext.previous import was_finished, without_previous

_OURS = f"# {SIGNATURE}: "
_REPLACED = f"{_OURS}replaced: "
_MARK = re.compile(rf"{_OURS}(draft [0-9a-f]{{8}})(?: for ([0-9a-f]{{4}}))?")
_FULL_LINE = 70
"""Editors wrap at 76 to 80 columns."""


def is_translators_comment(line: Line) -> bool:
    return re.match(r"\s*#(?![.:,|=~])", line.text) is not None


def draft_comments(entry: Entry, draft: Draft, *, suggest: bool) -> list[str]:
    confidence, *others = draft.comments(suggest)
    msgid = entry.message.msgid
    # msgmerge copies comments along with a guess, so a mark says which message it is for.
    marks = [f"{draft_mark(msgid, text)} for {_checksum(msgid)}" for text in draft.texts]
    lines = (*others, *dict.fromkeys([] if suggest else marks), confidence)
    return [_sealed(_OURS + line) for line in lines]


def replaced_comments(texts: Iterable[str]) -> list[str]:
    return [_REPLACED + one_line(text) for text in texts if text]


def without_drafts(entry: Entry) -> list[str]:
    """The entry's translations, with "" for each that is still the draft that we wrote."""
    message = entry.message
    if "fuzzy" not in message.flags or was_finished(entry):
        return message.translations
    marks = _marks(entry)
    return [
        "" if draft_mark(message.msgid, text) in marks else text for text in message.translations
    ]


def is_unfinished(entry: Entry) -> bool:
    """Whether it has fuzzy text that is not our draft for this message, such as a person's."""
    message = entry.message
    is_fuzzy = "fuzzy" in message.flags and any(message.translations)
    return is_fuzzy and not (_marks(entry) or was_finished(entry))


def is_unedited_draft(entry: Entry) -> bool:
    return any(entry.message.translations) and not holds_work(entry)


def is_mark(line: Line) -> bool:
    return _MARK.fullmatch(line.text.strip()) is not None


def _marks(entry: Entry) -> set[str]:
    """Those of the drafts that we wrote for this message."""
    found = filter(None, (_MARK.fullmatch(line.text.strip()) for line in entry.head))
    return {mark[1] for mark in found if mark[2] in (None, _checksum(entry.message.msgid))}


def holds_work(entry: Entry) -> bool:
    comments = filter(is_translators_comment, without_old_comments(entry.head))
    return any(without_drafts(entry)) or any(line.text.strip("# \t") for line in comments)


def without_old_comments(head: Sequence[Line]) -> list[Line]:
    """Drop what we said of an earlier draft, also where an editor has wrapped the lines."""
    ours: set[int] = set()
    for k, line in enumerate(head):
        if line.text.startswith(_OURS) and not line.text.startswith(_REPLACED):
            ours.update(range(k, k + _lines_of_comment(head[k:])))
    return [line for k, line in enumerate(head) if k not in ours]


def _sealed(comment: str) -> str:
    """A comment that an editor may wrap ends in a checksum, which shows what lines are its own."""
    return comment if len(comment) <= _FULL_LINE else f"{comment} [{_checksum(comment)}]"


def _lines_of_comment(lines: Sequence[Line]) -> int:
    """How many lines the first comment takes. Without proof, the next one is a person's."""
    text = "#"
    for count, line in enumerate(lines, 1):
        if count > 1 and line.text.startswith(_OURS):
            break
        text += line.text.strip().removeprefix("#")
        comment, _, seal = text.rpartition("[")
        if seal == f"{_checksum(comment)}]":
            return count
    return 1


def _checksum(text: str) -> str:
    """It ignores white space, which wrapping changes."""
    return short_checksum("".join(text.split()), 4)


def as_finished(entry: Entry) -> list[Line]:
    """The head without the fuzzy flag, the previous msgid that goes with it, and our comments."""
    head = without_previous(without_old_comments(entry.head))
    head = [line for line in head if not line.text.lstrip().startswith(_OURS)]
    flags = entry.message.flags
    return with_flags(head, (f for f in flags if f != "fuzzy")) if "fuzzy" in flags else head


def with_comments(head: Sequence[Line], comments: Sequence[str]) -> list[Line]:
    """Translators' comments come first in an entry; ours follow them."""
    position = next(k for k, line in enumerate(head) if not is_translators_comment(line))
    present = {line.text for line in head}
    new = made(comment for comment in comments if comment not in present)
    return [*head[:position], *new, *head[position:]]


def with_flags(head: Sequence[Line], flags: Iterable[str]) -> list[Line]:
    """The head with one line of just these flags, since gettext obeys only the last such line."""
    others = [line for line in head if not line.text.lstrip().startswith(("#,", "#="))]
    position = next(k for k, line in enumerate(others) if not re.match(r"\s*#(?![|~])", line.text))
    listed = ", ".join(dict.fromkeys(flags))
    return [*others[:position], *made([f"#, {listed}"] if listed else []), *others[position:]]
