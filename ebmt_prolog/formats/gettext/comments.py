"""The comments, flags and previous msgid of a PO entry, and which of them are ours."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import takewhile

from ebmt_prolog.formats.document import SIGNATURE, Draft, draft_mark, one_line
from ebmt_prolog.formats.gettext.lines import STRING, Line, made
from ebmt_prolog.formats.gettext.po import Entry, uncommented
from ebmt_prolog.formats.ledger.records import short_checksum
from ebmt_prolog.formats.ledger.remarks import SEPARATOR, figures, parts_of

_OURS = f"# {SIGNATURE}: "
_REPLACED = f"{_OURS}replaced: "
_MARK = re.compile(r"(draft [0-9a-f]{8})(?: for ([0-9a-f]{4}))?")
_SEAL = re.compile(r" \[[0-9a-f]{4}\]\Z")
_FULL_LINE = 70
"""Editors wrap at 76 to 80 columns."""


def is_translators_comment(line: Line) -> bool:
    return re.match(r"\s*#(?![.:,|=~])", line.text) is not None


def note(entry: Entry) -> str:
    """What the developer has written for translators, in the `#.` comments."""
    texts = (line.text.strip() for line in entry.head)
    return " ".join(text[2:].strip() for text in texts if text.startswith("#."))


def draft_comments(entry: Entry, draft: Draft, *, suggest: bool, in_one_line: bool) -> list[str]:
    """A suggestion leaves an earlier draft in place, so that draft's marks stay."""
    confidence, *others = draft.comments(suggest)
    marks = marks_for(entry, draft.texts)
    if suggest:
        marks = [f"{mark} for {_checksum(entry.message.msgid)}" for mark in sorted(marks_of(entry))]
    if in_one_line:
        stated = figures(draft.confidence, draft.ready)
        return [one_comment([*stated, *marks, *others[len(stated) - 1 :]])]
    return [one_comment([line]) for line in (*others, *marks, confidence)]


def marks_for(entry: Entry, texts: Iterable[str]) -> list[str]:
    """msgmerge copies comments along with a guess, so a mark says which message it is for."""
    msgid = entry.message.msgid
    return [f"{draft_mark(msgid, text)} for {_checksum(msgid)}" for text in dict.fromkeys(texts)]


def one_comment(remarks: Iterable[str]) -> str:
    """A comment that an editor may wrap ends in a checksum, which shows what lines are its own."""
    comment = _OURS + SEPARATOR.join(remarks)
    return comment if len(comment) <= _FULL_LINE else f"{comment} [{_checksum(comment)}]"


def notes_of(entry: Entry) -> list[str]:
    """What our comments on a draft say, with their lines joined again."""
    texts = (
        " ".join(entry.head[k].text.strip().removeprefix("#").strip() for k in lines)
        for lines in _our_comments(entry.head)
    )
    return [_SEAL.sub("", f"# {text}".removeprefix(_OURS)) for text in texts]


def replaced_comments(texts: Iterable[str]) -> list[str]:
    return [_REPLACED + one_line(text) for text in texts if text]


def without_drafts(entry: Entry) -> list[str]:
    """The entry's translations, with "" for each that is still the draft that we wrote."""
    message = entry.message
    if "fuzzy" not in message.flags or was_finished(entry):
        return message.translations
    marks = marks_of(entry)
    return [
        "" if draft_mark(message.msgid, text) in marks else text for text in message.translations
    ]


def is_unfinished(entry: Entry) -> bool:
    """Whether it has fuzzy text that is not our draft for this message, such as a person's."""
    message = entry.message
    is_fuzzy = "fuzzy" in message.flags and any(message.translations)
    return is_fuzzy and not (marks_of(entry) or was_finished(entry))


def is_unedited_draft(entry: Entry) -> bool:
    return any(entry.message.translations) and not holds_work(entry)


def marks_of(entry: Entry) -> set[str]:
    """The marks of the drafts that we wrote for this message."""
    found = filter(None, map(_MARK.fullmatch, parts_of(notes_of(entry))))
    return {mark[1] for mark in found if mark[2] in (None, _checksum(entry.message.msgid))}


def holds_work(entry: Entry) -> bool:
    comments = filter(is_translators_comment, without_old_comments(entry.head))
    return any(without_drafts(entry)) or any(line.text.strip("# \t") for line in comments)


def without_old_comments(head: Sequence[Line]) -> list[Line]:
    """Drop what we said of an earlier draft, also where an editor has wrapped the lines."""
    ours = {k for lines in _our_comments(head) for k in lines}
    return [line for k, line in enumerate(head) if k not in ours]


def _our_comments(head: Sequence[Line]) -> Iterator[range]:
    for k, line in enumerate(head):
        if line.text.startswith(_OURS) and not line.text.startswith(_REPLACED):
            yield range(k, k + _lines_of_comment(head[k:]))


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
    """A checksum that ignores white space, which wrapping changes."""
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


def was_finished(entry: Entry) -> bool:
    """Whether it was finished until its plural or flags changed, which made it fuzzy.

    Its previous msgid is then its own, whereas a guess has that of another message.
    """
    lines = (uncommented(line.text).strip() for line in entry.head)
    previous = _previous_key(entry)
    return bool(previous) and previous == _key(text for text in lines if not text.startswith("#"))


def previous_msgid(entry: Entry) -> str:
    """As it is written, with its escapes. Empty if the entry records none."""
    return _previous_key(entry).partition("\0msgid")[2]


def _previous_key(entry: Entry) -> str:
    """The `#|` lines of a fuzzy entry say what message its text was written for."""
    lines = (uncommented(line.text).strip() for line in entry.head)
    return _key(text[2:] for text in lines if text.startswith("#|"))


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
