"""Filling PO and POT files. Only the lines of the entries that change are written anew."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property, partial
from typing import NamedTuple, Self

from ebmt_prolog.formats.document import (
    KEPT_UNFINISHED,
    REJECTED,
    UNSAFE,
    Document,
    Draft,
    Gap,
    Outdated,
    doubled_drafts,
    one_line,
)
from ebmt_prolog.formats.encoding import decode_chunks
from ebmt_prolog.formats.file_names import catalog_language, suffix
from ebmt_prolog.formats.gettext import comments, java, recorded
from ebmt_prolog.formats.gettext.catalog import (
    CREDITS,
    Message,
    accelerator_prefix,
    charset,
    header_languages,
    placeholders,
    plural_header,
    warn_of_keys,
)
from ebmt_prolog.formats.gettext.lines import Line, made
from ebmt_prolog.formats.gettext.merge import merge
from ebmt_prolog.formats.gettext.plurals import form_count, is_stated, sample_counts
from ebmt_prolog.formats.gettext.po import (
    Entry,
    PoFile,
    format_string,
    format_translations,
    parse_po,
)
from ebmt_prolog.formats.ledger.records import Key, Record, State, is_rejected
from ebmt_prolog.support.result import Request
from ebmt_prolog.text.directives import directives, format_flags, keeps_directives, may_omit
from ebmt_prolog.text.language_codes import closeness

NO_FORMULA = "with plural forms, for which the header needs a Plural-Forms"


class _Opening(NamedTuple):
    """An entry that has a gap."""

    position: int
    kept: list[str]
    """For each form, the translation that stays, or "" where a draft goes."""
    gap: Gap
    """With the msgids and formats as the file has them."""


class PoDocument(Document):
    def _load(self) -> None:
        self._file = file = parse_po(self.path, self.data, self.reading)
        # gettext rejects a mislabelled file, and a guess is no ground for rewriting its header.
        if self._is_mislabelled and not self.reading.options.encoding:
            "".join(decode_chunks([self.data], "utf-8", self.path))  # It names the first bad line.
        if self.history:
            marked = [recorded.with_ledger_marks(entry, self.history) for entry in file.entries]
            file = file._replace(entries=marked)
        self._file = file = self._without_doubled_drafts(file)
        self._header = next((entry for entry in file.entries if entry.is_header), None)
        self._entries = {
            position: entry
            for position, entry in enumerate(file.entries)
            if not (entry.is_header or entry.is_obsolete)
        }
        self._fields: dict[str, str] = {}
        """Header fields to set."""
        self._open: list[_Opening] = []
        if self._is_template_in_source_language():
            file.header.update({"language": "", "plural-forms": ""})
        self._messages = messages = [entry.message for entry in self._entries.values()]
        self.languages = header_languages(file.header)
        self.accelerator = accelerator_prefix(file.header)
        self.blanks = {recorded.key_of(message): recorded.blank_of(message) for message in messages}
        self.sources = [message.msgid for message in messages]
        self.translations = [m.translations[0] for m in messages if m.is_finished]
        if self.translations:
            self.named_languages = None, catalog_language(self.path, self.reading.wanted)

    @property
    def _charset(self) -> str:
        """The one that the header states, spelled as in `utf8`."""
        return (charset(self._file.header) or "").lower().replace("-", "")

    @property
    def _is_mislabelled(self) -> bool:
        """Whether the bytes are in a legacy encoding, and the header denies it."""
        return self._charset in ("utf8", "ascii", "usascii") and self._file.encoding != "utf-8"

    def _without_doubled_drafts(self, file: PoFile) -> PoFile:
        keyed, domain = [], ""
        for entry in file.entries:
            named = [line.text for line in entry.before if line.text.lstrip().startswith("domain")]
            domain = named[-1].strip() if named else domain
            if not entry.is_obsolete:
                keyed.append(((domain, entry.message.key), entry))
        surplus = doubled_drafts(self.path, keyed, comments.is_unedited_draft, _located)
        dropped = set(map(id, surplus))
        return file._replace(entries=[e for e in file.entries if id(e) not in dropped])

    def holds_work(self) -> bool:
        return any(comments.holds_work(e) for e in self._file.entries if not e.is_header)

    def updated_from(self, template: Self) -> bytes:
        language = self.reading.wanted[1] or "en"
        formula = plural_header(self._file.header, self._messages, language) or ""
        return merge(self, self._file, template._file, form_count(formula))

    def gaps(self, languages: tuple[str, str]) -> list[Gap]:
        warn_of_keys(self.path, self._messages, self.reading)
        waiting = {k: entry for k, entry in self._entries.items() if self._is_open(entry.message)}
        has_plurals = any(entry.message.msgid_plural is not None for entry in waiting.values())
        forms = self._plural_forms(languages[1]) if has_plurals else []
        self._complete_header(languages[1])
        self._open = []
        for position, entry in waiting.items():
            message = entry.message
            formats, context = format_flags(message.flags), message.context or ""
            requests = [Request(message.msgid, context)]
            if message.msgid_plural is not None:
                requests = [Request(_source(message, of, formats), context, of) for of in forms]
            unfinished = tuple(message.translations) if comments.is_unfinished(entry) else ()
            kept = _kept_forms([] if unfinished else comments.without_drafts(entry), len(requests))
            missing = tuple(r for r, text in zip(requests, kept, strict=False) if not text)
            gap = Gap(missing, formats, unfinished, recorded.key_of(message), comments.note(entry))
            gap = gap._replace(limit=message.limit)
            if unfinished:
                gap = gap._replace(old_source=comments.previous_msgid(entry))
            else:
                gap = gap._replace(drafted=tuple(t for t in message.translations if t not in kept))
            if not requests:
                self.unfillable[NO_FORMULA] += 1
            elif unfinished and self.options.is_update and not self.options.is_review:
                self._keep_outdated(entry, _as_plain_text(gap))
            elif missing:
                self._open.append(_Opening(position, kept, gap))
        self.untouched = len(self._entries) - len(self._open) - self.unfillable.total()
        return [_as_plain_text(opening.gap) for opening in self._open]

    def _keep_outdated(self, entry: Entry, gap: Gap) -> None:
        self.unfillable[KEPT_UNFINISHED] += 1
        if old_source := comments.previous_msgid(entry):
            message = entry.message
            texts = old_source, message.msgid, " | ".join(message.translations)
            self.outdated.append(Outdated(f"line {entry.body[0].number}", *texts, gap))

    def can_hold(self, text: str) -> bool:
        return self._file.can_hold(text)

    def objection(self, position: int, draft: Draft) -> str | None:
        place, kept, gap = self._open[position]
        message, texts = self._entries[place].message, _as_written(gap, draft).texts
        new = iter(texts)
        checksums = recorded.checksums_of(message, ["" if text else next(new, "") for text in kept])
        history = self.history.get(recorded.key_of(message), [])
        if not draft.is_confirmed and is_rejected(history, filter(None, checksums)):
            return REJECTED
        if java.JAVA in gap.formats:
            pairs = zip(gap.requests, texts, strict=True)
            if not all(keeps_directives(r.text, text, [java.JAVA]) for r, text in pairs):
                return UNSAFE
        return super().objection(position, draft)

    def render(self, drafts: Iterable[Draft | None]) -> bytes:
        entries = list(self._file.entries)
        for (position, kept, gap), draft in zip(self._open, drafts, strict=True):
            if draft or not self.options.is_review:
                written = draft and _as_written(gap, draft)
                entries[position] = self._rewritten(entries[position], kept, written)
        return self._file.write(self._with_header(entries) if self._fields else entries)

    def keeps_draft(self, position: int) -> bool:
        entry = self._entries[self._open[position].position]
        theirs = comments.without_drafts(entry)
        return any(theirs) and theirs != entry.message.translations

    def standing(self) -> list[Record]:
        return [r for e in self._entries.values() for r in recorded.records_of(e, self.history)]

    def reviewed(self, languages: tuple[str, str], verdicts: Mapping[Key, State]) -> bytes:
        entries = dict(enumerate(self._file.entries))
        for position, entry in self._entries.items():
            key = recorded.key_of(entry.message)
            if verdicts.get(key) is State.TRANSLATION:
                entries[position] = entry._replace(head=comments.as_finished(entry))
            elif key in verdicts and self.before(key) is None and not comments.holds_work(entry):
                del entries[position]
            elif key in verdicts:
                entries[position] = recorded.without_draft(
                    entry, comments.without_drafts(entry), self.before(key)
                )
        return self._file.write(entries.values()) if verdicts else self.data

    def entry(self, key: Key) -> tuple[list[str], list[str]] | None:
        if key not in self._positions:
            return None
        entry = self._entries[self._positions[key]]
        return _texts(entry.head), _texts(entry.body)

    def restored(self, entries: Mapping[Key, tuple[list[str], list[str]]]) -> bytes:
        result = list(self._file.entries)
        for key, (head, body) in entries.items():
            position = self._positions[key]
            result[position] = result[position]._replace(head=made(head), body=made(body))
        return self._file.write(result)

    @cached_property
    def _positions(self) -> dict[Key, int]:
        return {recorded.key_of(e.message): position for position, e in self._entries.items()}

    def _is_template_in_source_language(self) -> bool:
        """Some editors give a POT the language and plural forms of its msgids."""
        stated, source = header_languages(self._file.header)[1], self.reading.wanted[0]
        return suffix(self.path) == ".pot" and bool(stated and source and closeness(stated, source))

    def _is_open(self, message: Message) -> bool:
        if not message.msgid.strip() or message.msgid in CREDITS:
            return False
        if "fuzzy" in message.flags and any(message.translations):
            return not self.options.keep_fuzzy
        return not all(message.translations)

    def _plural_forms(self, language: str) -> list[tuple[int, ...]]:
        formula = plural_header(self._file.header, self._messages, language)
        if formula is None:
            return []
        if formula != self._file.header.get("plural-forms"):
            self._fields["Plural-Forms"] = formula
            self.reading.progress.note(f"{self.path}: has no Plural-Forms; took {formula}")
        return sample_counts(formula, self.path, self._header and self._header.body[0].number)

    def _complete_header(self, language: str) -> None:
        """Fill a template's blanks, and make the charset true. A complete header stays as it is."""
        header, encoding, stated = self._file.header, self._file.encoding, self._charset
        if not stated or (encoding == "utf-8" and stated != "utf8") or self._is_mislabelled:
            name = encoding.upper().replace("ISO8859", "ISO-8859")
            self._fields["Content-Type"] = f"text/plain; charset={name}"
        is_template = not any(any(message.translations) for message in self._messages)
        if not self.languages[1] and (is_template or "language" in header):
            self._fields["Language"] = language.replace("-", "_")
        is_blank = "plural-forms" in header and not is_stated(header["plural-forms"])
        if is_blank and (formula := plural_header(header, self._messages, language)):
            self._fields["Plural-Forms"] = formula

    def _with_header(self, entries: list[Entry]) -> Iterator[Entry]:
        text = self._header.message.translations[0] if self._header else ""
        for name, value in self._fields.items():
            text, count = re.subn(rf"(?im)^{name}:.*", f"{name}: {value}".replace("\\", ""), text)
            if not count:
                text = "".join(f"{line}\n" for line in [*text.splitlines(), f"{name}: {value}"])
        body = format_string("msgstr", text)
        if self._header is None:
            yield Entry(Message(None, "", None, [text]), [], made(['msgid ""']), body + made([""]))
        for entry in entries:
            if entry is self._header:
                # A fuzzy header marks a template, and `pybabel compile` skips such a file.
                entry = entry._replace(head=comments.as_finished(entry), body=body)
            yield entry

    def _rewritten(self, entry: Entry, kept: list[str], draft: Draft | None) -> Entry:
        message, head = entry.message, comments.without_old_comments(entry.head)
        said = partial(comments.draft_comments, entry, in_one_line=self.options.is_update)
        is_fuzzy = "fuzzy" in message.flags
        is_confirmed = draft is not None and draft.is_confirmed
        if self.options.comment_only or (comments.is_unfinished(entry) and not is_confirmed):
            if draft is None:
                return entry
            return entry._replace(head=comments.with_comments(head, said(draft, suggest=True)))
        if draft is None:
            if any(message.translations) and not any(comments.without_drafts(entry)):
                return recorded.without_draft(entry, kept, None)
            if any(message.translations) or len(kept) == len(message.translations):
                return entry
            return entry._replace(body=format_translations(message, kept))
        new = iter(draft.texts)
        texts = [text or next(new, "") for text in kept]
        body = format_translations(message, texts)
        if is_confirmed:
            return entry._replace(head=comments.as_finished(entry), body=body)
        # The previous msgid is about the text that goes.
        head = comments.without_previous(head)
        head = comments.with_comments(head, said(draft, suggest=False))
        head = head if is_fuzzy else comments.with_flags(head, ["fuzzy", *message.flags])
        return entry._replace(head=head, body=body)


def _texts(lines: Iterable[Line]) -> list[str]:
    return [line.text for line in lines]


def _located(entry: Entry) -> tuple[str, int]:
    line = next(line for line in entry.head if line.text.lstrip().startswith("msgid"))
    return f'the msgid "{one_line(entry.message.msgid[:80])}"', line.number


def _as_plain_text(gap: Gap) -> Gap:
    """The gap as the model and a reviewer see it, without Java's doubled apostrophes."""
    if java.JAVA not in gap.formats:
        return gap
    return gap._replace(
        requests=tuple(r._replace(text=java.unescaped(r.text)) for r in gap.requests),
        formats=tuple(java.WITHOUT_QUOTING if name == java.JAVA else name for name in gap.formats),
        unfinished=tuple(map(java.unescaped, gap.unfinished)),
        drafted=tuple(map(java.unescaped, gap.drafted)),
    )


def _as_written(gap: Gap, draft: Draft) -> Draft:
    """Undo `_as_plain_text`."""
    if java.JAVA not in gap.formats:
        return draft
    pairs = zip(draft.texts, gap.requests, strict=True)
    return draft._replace(texts=tuple(java.escaped(text, r.text) for text, r in pairs))


def _kept_forms(kept: list[str], count: int) -> list[str]:
    """For each of `count` forms, the translation that stays, or "" where a draft may go."""
    kept = kept if any(kept[count:]) else kept[:count]
    return kept + [""] * (count - len(kept))


def _source(message: Message, counts: tuple[int, ...], formats: tuple[str, ...]) -> str:
    """The msgid to translate for a form. One that also serves 0 or 21 needs the number in it."""
    singular, plural = message.msgid, message.msgid_plural or message.msgid
    if 1 not in counts or 2 in counts:
        return plural
    if keeps_directives(plural, singular, formats) and (
        formats or placeholders(singular) == placeholders(plural)
    ):
        return singular
    is_bare = not directives(singular, formats) and may_omit(plural, formats)
    return singular if counts == (1,) and is_bare else plural
