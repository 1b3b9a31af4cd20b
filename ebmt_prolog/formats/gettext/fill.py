"""Filling PO and POT files. Only the lines of the entries that change are written anew."""

import re
from collections.abc import Iterable, Iterator
from typing import Self

from ebmt_prolog.formats.document import KEPT_UNFINISHED, Document, Draft, Gap, Outdated
from ebmt_prolog.formats.file_names import catalog_language, suffix
from ebmt_prolog.formats.gettext import comments
from ebmt_prolog.formats.gettext.catalog import (
    CREDITS,
    Message,
    accelerator_mark,
    charset,
    fits_its_format,
    header_languages,
    placeholders,
    warn_of_keys,
)
from ebmt_prolog.formats.gettext.lines import made
from ebmt_prolog.formats.gettext.merge import merge
from ebmt_prolog.formats.gettext.plurals import form_count, is_stated, sample_counts, usual_header
from ebmt_prolog.formats.gettext.po import Entry, format_string, format_translations, parse_po
from ebmt_prolog.formats.gettext.previous import previous_msgid, was_finished, without_previous
from ebmt_prolog.result import Request
from ebmt_prolog.text.directives import directives, format_flags, keeps_directives, may_omit
from ebmt_prolog.text.language_codes import closeness


class PoDocument(Document):
    def _load(self) -> None:
        self._file = file = parse_po(self.path, self.data, self.reading)
        self._header = next((entry for entry in file.entries if entry.is_header), None)
        self._entries = {
            position: entry
            for position, entry in enumerate(file.entries)
            if not (entry.is_header or entry.is_obsolete)
        }
        self._fields: dict[str, str] = {}
        """Header fields to set."""
        self._open: dict[int, list[str]] = {}
        """By position, the entry of each gap and the translations that it keeps."""
        if self._is_template_in_source_language():
            file.header.update({"language": "", "plural-forms": ""})
        messages = [entry.message for entry in self._entries.values()]
        self.languages = header_languages(file.header)
        self.accelerator = accelerator_mark(file.header)
        self.sources = [message.msgid for message in messages]
        self.translations = [m.translations[0] for m in messages if m.is_finished]
        if self.translations:
            self.named_languages = None, catalog_language(self.path, self.reading.wanted)

    def holds_work(self) -> bool:
        return any(comments.holds_work(e) for e in self._file.entries if not e.is_header)

    def updated_from(self, template: Self) -> bytes:
        formula, language = self._file.header.get("plural-forms", ""), self.reading.wanted[1]
        if language and not is_stated(formula):
            formula = usual_header(language)
        forms, progress = form_count(formula), self.reading.progress
        return merge(self._file, template._file, forms, self.path, self.options, progress)

    def gaps(self, languages: tuple[str, str]) -> list[Gap]:
        warn_of_keys(self.path, [entry.message for entry in self._entries.values()], self.reading)
        waiting = {k: entry for k, entry in self._entries.items() if self._is_open(entry.message)}
        has_plurals = any(entry.message.msgid_plural is not None for entry in waiting.values())
        forms = self._plural_forms(languages[1]) if has_plurals else []
        self._complete_header(languages[1])
        gaps = []
        for position, entry in waiting.items():
            message = entry.message
            formats, context = format_flags(message.flags), message.context or ""
            requests = [Request(message.msgid, context)]
            if message.msgid_plural is not None:
                requests = [Request(_source(message, of, formats), context, of) for of in forms]
            kept = _kept_forms(entry, len(requests))
            if (
                self.options.keep_outdated
                and comments.is_guess(entry)
                and any(message.translations)
            ):
                self._keep_guess(entry, Gap(tuple(requests), formats))
            elif missing := tuple(r for r, text in zip(requests, kept, strict=False) if not text):
                self._open[position] = kept
                gaps.append(Gap(missing, formats))
        self.untouched = len(self._entries) - len(gaps) - self.unfillable.total()
        return gaps

    def _keep_guess(self, entry: Entry, gap: Gap) -> None:
        self.unfillable[KEPT_UNFINISHED] += 1
        if old_source := previous_msgid(entry):
            message = entry.message
            texts = old_source, message.msgid, " | ".join(message.translations)
            self.outdated.append(Outdated(f"line {entry.body[0].number}", *texts, gap))

    def can_hold(self, text: str) -> bool:
        return self._file.can_hold(text)

    def render(self, drafts: Iterable[Draft | None]) -> bytes:
        entries = list(self._file.entries)
        for (position, kept), draft in zip(self._open.items(), drafts, strict=True):
            entries[position] = self._rewritten(entries[position], kept, draft)
        return self._file.write(self._with_header(entries) if self._fields else entries)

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
        formula = self._file.header.get("plural-forms", "")
        if not is_stated(formula):
            formula = self._fields["Plural-Forms"] = usual_header(language)
            self.reading.progress.note(f"{self.path}: has no Plural-Forms; took {formula}")
        return sample_counts(formula, self.path, self._header and self._header.body[0].number)

    def _complete_header(self, language: str) -> None:
        """Fill a template's blanks, and make the charset true. A complete header stays as it is."""
        header, encoding = self._file.header, self._file.encoding
        stated = (charset(header) or "").lower().replace("-", "")
        if not stated or (encoding == "utf-8" and stated != "utf8"):
            name = encoding.upper().replace("ISO8859", "ISO-8859")
            self._fields["Content-Type"] = f"text/plain; charset={name}"
        is_template = not any(any(entry.message.translations) for entry in self._entries.values())
        if not self.languages[1] and (is_template or "language" in header):
            self._fields["Language"] = language.replace("-", "_")
        if "plural-forms" in header and not is_stated(header["plural-forms"]):
            self._fields["Plural-Forms"] = usual_header(language)

    def _with_header(self, entries: list[Entry]) -> Iterator[Entry]:
        text = self._header.message.translations[0] if self._header else ""
        for name, value in self._fields.items():
            text, count = re.subn(rf"(?im)^{name}:.*", f"{name}: {value}".replace("\\", ""), text)
            if not count:
                text = "".join(f"{line}\n" for line in [*text.splitlines(), f"{name}: {value}"])
        body = made(format_string("msgstr", text))
        if self._header is None:
            yield Entry(Message(None, "", None, [text]), [], made(['msgid ""']), body + made([""]))
        for entry in entries:
            yield entry._replace(body=body) if entry is self._header else entry

    def _rewritten(self, entry: Entry, kept: list[str], draft: Draft | None) -> Entry:
        message, head = entry.message, comments.without_old_comments(entry.head)
        is_fuzzy = "fuzzy" in message.flags
        if self.options.comment_only:
            if draft is None:
                return entry
            suggestion = comments.draft_comments(entry, draft, suggest=True)
            # An earlier draft stays, and so must what tells whether it has been edited.
            marks = [line.text.strip() for line in entry.head if comments.is_mark(line)]
            return entry._replace(head=comments.with_comments(head, [*marks, *suggestion]))
        # A guess, such as msgmerge leaves, is emptied if it would fail once accepted.
        if draft is None and (not is_fuzzy or any(kept) or fits_its_format(message)):
            if any(message.translations) or len(kept) == len(message.translations):
                return entry
            return entry._replace(body=made(format_translations(message, kept)))
        new = iter(draft.texts if draft else ())
        texts = [text or next(new, "") for text in kept]
        body = made(format_translations(message, texts))
        if draft and draft.is_confirmed:
            return entry._replace(head=comments.as_finished(entry), body=body)
        lost = [text for text in comments.without_drafts(entry) if text not in texts]
        notes = comments.replaced_comments(lost)
        notes += comments.draft_comments(entry, draft, suggest=False) if draft else []
        # The previous msgid would pass our draft off as a translation that was once finished.
        head = without_previous(head) if was_finished(entry) else head
        head = comments.with_comments(head, notes)
        head = head if is_fuzzy else comments.with_flags(head, ["fuzzy", *message.flags])
        return entry._replace(head=head, body=body)


def _kept_forms(entry: Entry, count: int) -> list[str]:
    """For each of `count` forms, the translation that stays, or "" where a draft may go."""
    kept = [] if comments.is_guess(entry) else comments.without_drafts(entry)
    kept = kept if any(kept[count:]) else kept[:count]
    return kept + [""] * (count - len(kept))


def _source(message: Message, counts: tuple[int, ...], formats: tuple[str, ...]) -> str:
    """The msgid to translate for a form. One that also serves 21 needs the number in it."""
    singular, plural = message.msgid, message.msgid_plural or message.msgid
    if 1 not in counts or 2 in counts:
        return plural
    if keeps_directives(plural, singular, formats) and (
        formats or placeholders(singular) == placeholders(plural)
    ):
        return singular
    is_bare = not directives(singular, formats) and may_omit(plural, formats)
    return singular if max(counts) == 1 and is_bare else plural
