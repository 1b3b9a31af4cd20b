"""The comments and flags of a PO entry, and which of them are ours."""

import re
from collections.abc import Iterable, Sequence

from ebmt_prolog.formats.document import SIGNATURE, Draft, draft_mark, one_line
from ebmt_prolog.formats.gettext.lines import Line, made
from ebmt_prolog.formats.gettext.po import Entry

_OURS = f"# {SIGNATURE}: "
_REPLACED = f"{_OURS}replaced: "
_FULL_LINE = 70
"""Editors wrap at 76 to 80 columns."""


def is_translators_comment(line: Line) -> bool:
    return re.match(r"\s*#(?![.:,|=~])", line.text) is not None


def draft_comments(entry: Entry, draft: Draft, *, suggest: bool) -> list[str]:
    """The confidence is too short to be wrapped, so it goes last and shows where ours end."""
    confidence, *others = draft.comments(suggest)
    marks = [] if suggest else [draft_mark(entry.message.msgid, text) for text in draft.texts]
    return [_OURS + comment for comment in (*others, *dict.fromkeys(marks), confidence)]


def replaced_comments(texts: Iterable[str]) -> list[str]:
    return [_REPLACED + one_line(text) for text in texts if text]


def without_drafts(entry: Entry) -> list[str]:
    """The entry's translations, with "" for each that is still the draft that we wrote."""
    message = entry.message
    if "fuzzy" not in message.flags:
        return message.translations
    comments = {line.text.strip() for line in entry.head}
    return [
        "" if _OURS + draft_mark(message.msgid, text) in comments else text
        for text in message.translations
    ]


def holds_work(entry: Entry) -> bool:
    comments = filter(is_translators_comment, without_old_comments(entry.head))
    return any(without_drafts(entry)) or any(line.text.strip("# \t") for line in comments)


def without_old_comments(head: Sequence[Line]) -> list[Line]:
    """Drop what we said of an earlier draft, also where an editor has wrapped the lines."""
    ends = [k for k, line in enumerate(head) if line.text.startswith(f"{_OURS}confidence")]
    kept, previous = [], ""
    for k, line in enumerate(head):
        is_ours = line.text.startswith(_OURS)
        if not is_ours and previous and k < max(ends, default=0):
            first_word = line.text[2:].partition(" ")[0]
            is_ours = len(previous) + len(first_word) > _FULL_LINE
        previous = line.text if is_ours and not line.text.startswith(_REPLACED) else ""
        if not previous:
            kept.append(line)
    return kept


def as_finished(entry: Entry) -> list[Line]:
    """The head without the fuzzy flag, the previous msgid that goes with it, and our comments."""
    head = without_old_comments(entry.head)
    head = [line for line in head if not line.text.lstrip().startswith((_OURS, "#|"))]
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
