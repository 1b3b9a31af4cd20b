"""Filling PO and POT files. Only the lines of the entries that change are written anew."""

import re
from collections.abc import Iterable, Sequence

from ebmt_prolog.formats.document import SIGNATURE, Document, Draft, Gap, one_line
from ebmt_prolog.formats.file_names import suffix
from ebmt_prolog.formats.gettext.catalog import (
    CREDITS,
    Message,
    accelerator_mark,
    charset,
    header_languages,
    placeholders,
    warn_of_keys,
)
from ebmt_prolog.formats.gettext.plurals import is_stated, sample_counts, usual_header
from ebmt_prolog.formats.gettext.po import Entry, format_string, load_po, parse_entries
from ebmt_prolog.result import Request
from ebmt_prolog.text.directives import (
    directives,
    format_flags,
    keeps_directives,
    may_omit,
)
from ebmt_prolog.text.language_codes import closeness

_OURS = f"# {SIGNATURE}: "
_REPLACED = f"{_OURS}replaced: "
_FULL_LINE = 70
"""Editors wrap at 76 to 80 columns."""


class PoDocument(Document):
    def _load(self) -> None:
        self._file = file = load_po(self.path, self.reading)
        entries = list(parse_entries(self.path, file.lines, file.encoding.name))
        self._header = next((entry for entry in entries if entry.message.is_header), None)
        self._entries = [entry for entry in entries if not entry.message.is_header]
        self._encoding = "utf-8" if file.encoding.name.startswith("utf") else file.encoding.name
        self._fields: dict[str, str] = {}
        """Header fields to set."""
        self._open: list[tuple[Entry, list[str]]] = []
        """The entry of each gap, with the translations that it keeps."""
        if self._is_template_in_source_language():
            file.header.update({"language": "", "plural-forms": ""})
        self.languages = header_languages(file.header)
        self.accelerator = accelerator_mark(file.header)
        self.sources = [entry.message.msgid for entry in self._entries]
        warn_of_keys(self.path, [entry.message for entry in self._entries], self.reading)

    def gaps(self, languages: tuple[str, str]) -> list[Gap]:
        waiting = [entry for entry in self._entries if self._is_open(entry.message)]
        self.untouched = len(self._entries) - len(waiting)
        has_plurals = any(entry.message.msgid_plural is not None for entry in waiting)
        forms = self._plural_forms(languages[1]) if has_plurals else []
        self._complete_header(languages[1])
        gaps = []
        for entry in waiting:
            message = entry.message
            formats, context = format_flags(message.flags), message.context or ""
            requests = [Request(message.msgid, context)]
            if message.msgid_plural is not None:
                requests = [Request(_source(message, of, formats), context, of) for of in forms]
            kept = [] if "fuzzy" in message.flags else message.translations
            kept = kept if any(kept[len(requests) :]) else kept[: len(requests)]
            kept = kept + [""] * (len(requests) - len(kept))
            missing = tuple(r for r, text in zip(requests, kept, strict=False) if not text)
            if missing:
                self._open.append((entry, kept))
                gaps.append(Gap(missing, formats))
            else:
                self.untouched += 1
        return gaps

    def can_hold(self, text: str) -> bool:
        return text.encode(self._encoding, "replace").decode(self._encoding) == text

    def render(self, drafts: Iterable[Draft | None]) -> bytes:
        file = self._file
        # Legacy encodings do not all survive a round trip, so the original bytes are kept.
        data = file.data.decode(file.encoding.name).encode() if self._is_wide() else file.data
        data = data.removeprefix(b"\xef\xbb\xbf")
        lines = re.findall(rb"[^\n]*\n|[^\n]+" if b"\n" in data else rb"[^\r]*\r|[^\r]+", data)
        newline = "\r\n" if lines and lines[0].endswith(b"\r\n") else "\n"
        changes = [self._new_header()] if self._fields else []
        for (entry, kept), draft in zip(self._open, drafts, strict=True):
            if new := self._rewritten(entry, kept, draft):
                changes.append((entry.start, entry.end, new))
        for start, end, new in sorted(changes, reverse=True):
            lines[start:end] = [(line + newline).encode(self._encoding, "replace") for line in new]
        return b"".join(lines)

    def _is_template_in_source_language(self) -> bool:
        """Some editors give a POT the language and plural forms of its msgids."""
        stated, source = header_languages(self._file.header)[1], self.reading.wanted[0]
        return suffix(self.path) == ".pot" and bool(stated and source and closeness(stated, source))

    def _is_wide(self) -> bool:
        return self._file.encoding.name.startswith(("utf-16", "utf-32"))

    def _is_open(self, message: Message) -> bool:
        if not message.msgid.strip() or message.msgid in CREDITS:
            return False
        if "fuzzy" in message.flags and any(message.translations):
            return not self.style.keep_fuzzy
        return not all(message.translations)

    def _plural_forms(self, language: str) -> list[tuple[int, ...]]:
        formula = self._file.header.get("plural-forms", "")
        if not is_stated(formula):
            formula = self._fields["Plural-Forms"] = usual_header(language)
            self.reading.progress.note(f"{self.path}: has no Plural-Forms; took {formula}")
        return sample_counts(formula, self.path, self._header and self._header.msgstr + 1)

    def _complete_header(self, language: str) -> None:
        """Fill a template's blanks, and make the charset true. A complete header stays as it is."""
        header = self._file.header
        stated = (charset(header) or "").lower().replace("-", "")
        if not stated or (self._encoding == "utf-8" and stated != "utf8"):
            name = self._encoding.upper().replace("ISO8859", "ISO-8859")
            self._fields["Content-Type"] = f"text/plain; charset={name}"
        is_template = not any(any(entry.message.translations) for entry in self._entries)
        if not self.languages[1] and (is_template or "language" in header):
            self._fields["Language"] = language.replace("-", "_")
        if "plural-forms" in header and not is_stated(header["plural-forms"]):
            self._fields["Plural-Forms"] = usual_header(language)

    def _new_header(self) -> tuple[int, int, list[str]]:
        text = self._header.message.translations[0] if self._header else ""
        for name, value in self._fields.items():
            text, count = re.subn(rf"(?im)^{name}:.*", f"{name}: {value}".replace("\\", ""), text)
            if not count:
                text = "".join(f"{line}\n" for line in [*text.splitlines(), f"{name}: {value}"])
        if self._header:
            return self._header.msgstr, self._header.end, format_string("msgstr", text)
        return 0, 0, ['msgid ""', *format_string("msgstr", text), ""]

    def _rewritten(self, entry: Entry, kept: list[str], draft: Draft | None) -> list[str] | None:
        message, lines = entry.message, self._file.lines
        head = _without_old_comments(lines[entry.start : entry.msgstr])
        if self.style.comment_only:
            if draft is None:
                return None
            comments = _comments(draft, suggest=True)
            return [*_with_comments(head, comments), *lines[entry.msgstr : entry.end]]
        if draft is None and not _is_broken_guess(message):
            return self._resized(entry, kept)
        new = iter(draft.texts if draft else ())
        texts = [text or next(new, "") for text in kept]
        comments = _comments(draft, suggest=False) if draft else []
        if "fuzzy" in message.flags and texts != message.translations:
            comments[:0] = [_REPLACED + one_line(old) for old in message.translations if old]
        return [*_with_fuzzy(_with_comments(head, comments), message), *_msgstr(message, texts)]

    def _resized(self, entry: Entry, kept: list[str]) -> list[str] | None:
        """An empty entry with as many plural forms as the header asks for."""
        message = entry.message
        if any(message.translations) or len(kept) == len(message.translations):
            return None
        return [*self._file.lines[entry.start : entry.msgstr], *_msgstr(message, kept)]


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


def _is_broken_guess(message: Message) -> bool:
    """Whether a fuzzy translation, such as msgmerge leaves, would fail once accepted."""
    formats = format_flags(message.flags)
    sources = [message.msgid, message.msgid_plural or message.msgid]
    return "fuzzy" in message.flags and not all(
        any(keeps_directives(source, text, formats) for source in sources)
        for text in message.translations
        if text
    )


def _comments(draft: Draft, *, suggest: bool) -> list[str]:
    """The confidence is too short to be wrapped, so it goes last and shows where ours end."""
    confidence, *others = draft.comments(suggest)
    return [_OURS + comment for comment in (*others, confidence)]


def _without_old_comments(head: Sequence[str]) -> list[str]:
    """Drop what we said of an earlier draft, also where an editor has wrapped the lines."""
    ends = [k for k, line in enumerate(head) if line.startswith(f"{_OURS}confidence")]
    kept, previous = [], ""
    for k, line in enumerate(head):
        is_ours = line.startswith(_OURS)
        if not is_ours and previous and k < max(ends, default=0):
            is_ours = len(previous) + len(line[2:].partition(" ")[0]) > _FULL_LINE
        previous = line if is_ours and not line.startswith(_REPLACED) else ""
        if not previous:
            kept.append(line)
    return kept


def _with_comments(head: Sequence[str], comments: Sequence[str]) -> list[str]:
    """Translators' comments come first in an entry; ours follow them."""
    position = next(k for k, line in enumerate(head) if not re.match(r"\s*#(?![.:,|=])", line))
    return [*head[:position], *(c for c in comments if c not in head), *head[position:]]


def _with_fuzzy(head: list[str], message: Message) -> list[str]:
    if "fuzzy" in message.flags:
        return head
    # gettext obeys only the last line of flags.
    flags = [k for k, line in enumerate(head) if line.lstrip().startswith("#,")]
    if flags:
        others = head[flags[-1]].strip()[2:].strip()
        return [*head[: flags[-1]], f"#, fuzzy, {others}".rstrip(", "), *head[flags[-1] + 1 :]]
    position = next(k for k, line in enumerate(head) if not re.match(r"\s*#(?!\|)", line))
    return [*head[:position], "#, fuzzy", *head[position:]]


def _msgstr(message: Message, texts: Sequence[str]) -> list[str]:
    if message.msgid_plural is None:
        return format_string("msgstr", texts[0])
    return [line for k, text in enumerate(texts) for line in format_string(f"msgstr[{k}]", text)]
