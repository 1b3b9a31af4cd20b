"""What PO and MO files share: messages, the header, and the examples in them."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.formats.bitext import Bitext, Located
from ebmt_prolog.formats.file_names import catalog_language
from ebmt_prolog.formats.gettext import java
from ebmt_prolog.formats.gettext.plurals import header_with, is_stated, sample_counts, usual_header
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.result import Limit
from ebmt_prolog.text.directives import format_flags, keeps_directives
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.language_codes import Sides, normalise_language
from ebmt_prolog.text.placeholders import is_protected
from ebmt_prolog.text.tokens import tokenise

CREDITS = ("translator-credits", "translator_credits")
"""These messages ask for the translators' names."""
_MAX_LENGTH = re.compile(r"max-length: ?(\d{1,9})")
_KEY = re.compile(r"(?=.+?[._].)(?!\.|.*\.(?:\.|$))[\w.-]+")


class Message(NamedTuple):
    context: str | None
    msgid: str
    msgid_plural: str | None
    translations: list[str]
    flags: tuple[str, ...] = ()
    line: int = 0
    """That of its first translation, if it is being read from a PO file."""

    @property
    def is_header(self) -> bool:
        return not self.msgid and self.context is None

    @property
    def key(self) -> tuple[str | None, str]:
        return self.context, self.msgid

    @property
    def limit(self) -> Limit | None:
        """The length limit that Weblate's flag `max-length:18` sets."""
        stated = (found[1] for found in map(_MAX_LENGTH.fullmatch, self.flags) if found)
        return next((Limit(int(most)) for most in stated), None)

    @property
    def is_finished(self) -> bool:
        return any(self.translations) and "fuzzy" not in self.flags


def fits_its_format(message: Message) -> bool:
    """Whether each translation has the directives of one of the msgids."""
    formats = format_flags(message.flags)
    sources = [message.msgid, message.msgid_plural or message.msgid]
    return all(
        any(keeps_directives(source, text, formats) for source in sources)
        for text in filter(None, message.translations)
    )


def parse_header(text: str) -> dict[str, str]:
    """The header's fields, under lower-case names."""
    fields = (line.partition(":") for line in text.split("\n"))
    return {name.strip().lower(): value.strip() for name, _, value in fields}


def charset(header: Mapping[str, str]) -> str | None:
    found = re.search(r"(?i)charset\s*=\s*([\w.-]+)", header.get("content-type", ""))
    return found[1] if found and found[1] != "CHARSET" else None


def header_languages(header: Mapping[str, str]) -> Sides:
    names = (
        header.get("x-source-language"),
        header.get("language") or header.get("x-poedit-language"),
    )
    source, target = (
        None if name in (None, "", "C", "LANGUAGE") else normalise_language(name or "")
        for name in names
    )
    return source, target


def plural_header(
    header: Mapping[str, str], messages: Iterable[Message], language: str
) -> str | None:
    """The stated Plural-Forms, or else one that fits the language and the translated plurals.

    None if no known formula has as many forms as they do.
    """
    if is_stated(stated := header.get("plural-forms", "")):
        return stated
    plurals = (m for m in messages if m.msgid_plural is not None and any(m.translations))
    sizes = Counter(len(message.translations) for message in plurals)
    return header_with(sizes.most_common(1)[0][0], language) if sizes else usual_header(language)


def accelerator_prefix(header: Mapping[str, str]) -> str | None:
    prefix = header.get("x-accelerator-marker")
    return prefix if prefix in ("_", "&", "~") else None


def read_catalog(
    path: Path, header: Mapping[str, str], messages: Iterable[Message], reading: ReadContext
) -> Bitext:
    source, stated = header_languages(header)
    target = stated or catalog_language(path, reading.wanted)
    examples = _examples(path, header, target, messages, reading)
    return Bitext(
        path,
        (source, target),
        examples,
        accelerator=accelerator_prefix(header),
        from_name=(False, not stated),
    )


def warn_of_keys(path: Path, messages: Sequence[Message], reading: ReadContext) -> None:
    if 2 * sum(bool(_KEY.fullmatch(message.msgid)) for message in messages) > len(messages):
        reading.progress.note(f"{path}: the msgids look like identifiers, not like source text.")


def placeholders(text: str) -> list[str]:
    return sorted(filter(is_protected, tokenise(text).tokens))


def _examples(
    path: Path,
    header: Mapping[str, str],
    language: str | None,
    found: Iterable[Message],
    reading: ReadContext,
) -> Iterator[Located]:
    messages = [_without_escapes(message) for message in found if not message.is_header]
    warn_of_keys(path, messages, reading)
    has_plurals = any(m.msgid_plural is not None and any(m.translations) for m in messages)
    forms = _forms(path, header, messages, language or "en", reading) if has_plurals else []
    for number, message in enumerate(messages, 1):
        context = message.context or ""
        place = f"line {message.line}" if message.line else f"message {number}"
        if not any(message.translations):
            reading.skipped["untranslated"] += 1
        elif "fuzzy" in message.flags:
            reading.skipped["fuzzy"] += 1
        elif message.msgid in CREDITS:
            reading.skipped["translators' credits"] += 1
        elif message.msgid_plural is None:
            example = Example(message.msgid, message.translations[0], context)
            yield _located(example, path, place, message)
        elif len(message.translations) != len(forms):
            reading.skipped["with plural forms that do not fit the header"] += 1
        else:
            for translation, counts in zip(message.translations, forms, strict=True):
                for source in _plural_sources(message, translation, counts):
                    example = Example(source, translation, context, counts)
                    yield _located(example, path, place, message)


def _located(example: Example, path: Path, place: str, message: Message) -> Located:
    overrun = limit.overrun(example.target) if (limit := message.limit) else ""
    return Located(example, path, place, message.flags, overrun=overrun)


def _without_escapes(message: Message) -> Message:
    """A faulty Java message stays as it is, so that `check` finds the fault."""
    if "java-format" not in message.flags or not fits_its_format(message):
        return message
    return message._replace(
        msgid=java.unescaped(message.msgid),
        msgid_plural=message.msgid_plural and java.unescaped(message.msgid_plural),
        translations=list(map(java.unescaped, message.translations)),
        flags=tuple(flag for flag in message.flags if flag != "java-format"),
    )


def _forms(
    path: Path,
    header: Mapping[str, str],
    messages: Iterable[Message],
    language: str,
    reading: ReadContext,
) -> list[tuple[int, ...]]:
    formula = plural_header(header, messages, language)
    if formula is None:
        return []
    if formula != header.get("plural-forms"):
        reading.progress.note(f"{path}: has no Plural-Forms; took {formula}")
    try:
        return sample_counts(formula, path)
    except CorpusError as error:
        reading.progress.note(f"{error}. Its plural entries are skipped.")
        return []


def _plural_sources(message: Message, translation: str, counts: tuple[int, ...]) -> list[str]:
    """Which of the two msgids a form translates. "One file" does not give "%d файл"."""
    singular, plural = message.msgid, message.msgid_plural or ""
    if 1 not in counts:
        return [plural]
    if placeholders(singular) != placeholders(translation) == placeholders(plural):
        return [plural]
    return list(dict.fromkeys([singular, plural])) if 2 in counts else [singular]
