"""One line of the ledger, and how a file's lines move on from one run to the next."""

import unicodedata
from collections.abc import Container, Hashable, Iterable, Mapping, Sequence
from enum import StrEnum
from hashlib import blake2b
from typing import NamedTuple, TypeAlias

Key: TypeAlias = tuple[str, ...]
"""The names that lead to an entry of a file, from the outside in."""
Before: TypeAlias = Mapping[str, str] | None
"""What a draft took the place of, by plural form, as the file spelled it. None: no entry."""


REPLACED_COPY = "replaces a copy of the source"


class State(StrEnum):
    DRAFT = "draft"
    PAST = "past draft"
    """Kept because a revert or a merge may bring it back."""
    REJECTED = "rejected"
    SUGGESTION = "suggestion"
    """A draft that is not in the file, whose format has no comment to put it in."""
    TRANSLATION = "translation"
    FORMER = "past translation"
    """The last that a person had under a key that has none now."""
    STALE = "stale"
    """A person's translation of `source`, which has changed since."""
    UNSURE = "unsure"
    """A person's text, which may have been written for `source` or for the source after it."""
    COPY = "copy"
    """The source's text, with which a tool has padded the file."""
    STAND_IN = "stand-in"
    """A block of the source that we copied into a translated document, for want of a draft.
    Without checksums, it is one that the document lacks and is not to get."""
    COMMENTS = "comments"
    """Some of people's comments in a file with drafts. They show whether comments survive."""
    BLANK = "blank file"
    """The file had no texts before our drafts. `before` is what it held, or None if we made it."""


OURS = (State.DRAFT, State.PAST, State.REJECTED)
PEOPLES = (State.TRANSLATION, State.STALE, State.UNSURE)
TO_CHECK = (State.STALE, State.UNSURE)
"""The states that are reported as a changed source."""


class Record(NamedTuple):
    key: Key
    state: State
    source: str
    """The source text that it was made from. Empty if all we know is that it was another."""
    checksums: tuple[str, ...] = ()
    """One `form_checksum` for each of its texts."""
    confidence: float = 0.0
    ready: float = 0.0
    notes: tuple[str, ...] = ()
    before: Before = None
    text: str = ""
    """For a listing. The ledger does not keep it."""

    @property
    def name(self) -> str:
        return key_name(self.key)


def key_name(key: Key) -> str:
    """How listings and options name a key. Qt parts a source from its comment with U+0004."""
    return "/".join(key).replace("_*/", "_").replace("\x04", "|")


def short_checksum(text: str, digits: int) -> str:
    return blake2b(text.encode(errors="replace"), digest_size=digits // 2).hexdigest()


def form_checksum(form: str, text: str) -> str:
    """`5d1c09aa`, or `few:5d1c09aa` for a plural form or another part of a message."""
    checksum = short_checksum(unicodedata.normalize("NFC", text), 8)
    return f"{form}:{checksum}" if form else checksum


def by_key(records: Iterable[Record]) -> dict[Key, list[Record]]:
    groups: dict[Key, list[Record]] = {}
    for record in records:
        groups.setdefault(record.key, []).append(record)
    return groups


def is_rejected(history: Iterable[Record], checksums: Iterable[str]) -> bool:
    wanted = set(checksums)
    return any(r.state is State.REJECTED and wanted == set(r.checksums) for r in history)


def advanced(
    history: Iterable[Record], standing: Sequence[Record], keys: Container[Key]
) -> list[Record]:
    """The `standing` records, which describe a file as it is, and the history that still counts.

    `keys` are those of the file's source.
    """
    accepted = {(r.key, c) for r in standing if r.state in PEOPLES for c in r.checksums}
    translated = {key for key, _ in accepted}
    kept = {_identity(record): record for record in standing}
    for record in history:
        if all((record.key, checksum) in accepted for checksum in record.checksums):
            continue
        if record.state is State.DRAFT:
            notes = tuple(note for note in record.notes if note == REPLACED_COPY)
            record = record._replace(state=State.PAST, notes=notes)
        elif record.state in (State.TRANSLATION, State.FORMER):
            if record.key in translated:
                continue
            record = record._replace(state=State.FORMER)
        if record.state in OURS or (
            record.state in (*TO_CHECK, State.FORMER) and record.key in keys
        ):
            kept.setdefault(_identity(record), record)
    return list(kept.values())


def _identity(record: Record) -> Hashable:
    """A past draft needs no line of its own while it is the present one again."""
    state = State.DRAFT if record.state is State.PAST else record.state
    return record.key, record.source, record.checksums, state
