"""The ledger's records of a PO file's drafts, and restoring comments from them."""

from collections.abc import Iterator, Mapping, Sequence

from ebmt_prolog.formats.gettext import comments
from ebmt_prolog.formats.gettext.catalog import Message
from ebmt_prolog.formats.gettext.po import Entry, format_translations
from ebmt_prolog.formats.ledger.records import OURS, Before, Key, Record, State, form_checksum
from ebmt_prolog.formats.ledger.remarks import figures, with_remarks


def key_of(message: Message) -> Key:
    return (message.msgid,) if message.context is None else (message.context, message.msgid)


def checksums_of(message: Message, texts: Sequence[str]) -> list[str]:
    """A checksum for each form, or "" where it has no text."""
    is_plural = message.msgid_plural is not None
    return [text and form_checksum(str(k) * is_plural, text) for k, text in enumerate(texts)]


def with_ledger_marks(entry: Entry, history: Mapping[Key, list[Record]]) -> Entry:
    """The entry with the comments that a tool has dropped, and less those on an accepted text."""
    message = entry.message
    if "fuzzy" not in message.flags:
        return entry
    checksums = checksums_of(message, message.translations)
    own = [r for r in history.get(key_of(message), []) if {*r.checksums} & {*checksums}]
    head = comments.without_old_comments(entry.head)
    if any(record.state is State.TRANSLATION for record in own):
        return entry._replace(head=head) if comments.marks_of(entry) else entry
    ours = [record for record in own if record.state in OURS]
    if not ours or not comments.is_unfinished(entry):
        return entry
    record = ours[0]
    pairs = zip(message.translations, checksums, strict=True)
    marks = comments.marks_for(entry, [text for text, c in pairs if c in record.checksums])
    line = comments.one_comment([*figures(record.confidence, record.ready), *marks, *record.notes])
    return entry._replace(head=comments.with_comments(head, [line]))


def records_of(entry: Entry, history: Mapping[Key, list[Record]]) -> Iterator[Record]:
    message, key = entry.message, key_of(entry.message)
    if "fuzzy" not in message.flags and key not in history:
        return
    source = " | ".join(filter(None, [message.msgid, message.msgid_plural]))
    record = Record(key, State.DRAFT, source, text=" | ".join(message.translations))
    theirs = [c for c in checksums_of(message, comments.without_drafts(entry)) if c]
    if ours := [c for c in checksums_of(message, message.translations) if c and c not in theirs]:
        yield with_remarks(record._replace(checksums=tuple(ours)), comments.notes_of(entry))
    elif any({*earlier.checksums} & {*theirs} for earlier in history.get(key, [])):
        yield record._replace(state=State.TRANSLATION, checksums=tuple(theirs))


def blank_of(message: Message) -> Before:
    """The finished forms of a half-translated plural, which a draft makes fuzzy."""
    is_half = message.is_finished and not all(message.translations)
    return {"finished": " ".join(checksums_of(message, message.translations))} if is_half else {}


def without_draft(entry: Entry, texts: Sequence[str], before: Before) -> Entry:
    """The entry with only these texts of a person's. Unless they were finished, it stays fuzzy."""
    was_finished = before == {"finished": " ".join(checksums_of(entry.message, texts))}
    is_fuzzy = any(texts) and not was_finished
    head = comments.without_old_comments(entry.head) if is_fuzzy else comments.as_finished(entry)
    return entry._replace(head=head, body=format_translations(entry.message, texts))
