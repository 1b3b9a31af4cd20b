"""Making a new language's PO or XLIFF file from a template, or from another language's file."""

import re
from pathlib import Path

from ebmt_prolog.formats.gettext import comments
from ebmt_prolog.formats.gettext.lines import made
from ebmt_prolog.formats.gettext.po import format_translations, parse_po
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.formats.xliff import notes
from ebmt_prolog.formats.xliff.attachments import is_ours
from ebmt_prolog.formats.xliff.read import units_of
from ebmt_prolog.formats.xliff.vendors import STATE_ATTRIBUTES
from ebmt_prolog.formats.xml import XmlFile, local_name, serialise

_OF_ONE_LANGUAGE = re.compile(
    r"(?im)^(Language|Language-Team|Last-Translator|Plural-Forms|PO-Revision-Date):.*"
)


def blank_po(path: Path, data: bytes, reading: ReadContext) -> bytes:
    """Filling it completes the header."""
    file, entries = parse_po(path, data, reading), []
    for entry in (each for each in file.entries if not each.is_obsolete):
        head, texts = comments.as_finished(entry), [""] * len(entry.message.translations)
        if path.suffix != ".pot":
            head = [line for line in head if not comments.is_translators_comment(line)]
        if entry.is_header:
            fields = _OF_ONE_LANGUAGE.sub(r"\1: ", entry.message.translations[0])
            texts = [re.sub(r"(?i)charset=\S+", "charset=UTF-8", fields)]
        before, head = (made(line.text for line in lines) for lines in (entry.before, head))
        body = format_translations(entry.message, texts)
        entries.append(entry._replace(before=before, head=head, body=body))
    return file._replace(encoding="utf-8", ending=[]).write(entries)


def blank_xliff(path: Path, data: bytes, reading: ReadContext) -> bytes:
    root = XmlFile(path, reading, data).load()
    for unit in units_of(root):
        for note in filter(is_ours, list(unit.iter("{*}note"))):
            notes.remove_note(note)
        for element in [*unit.iter("{*}target"), *unit.iter("{*}alt-trans")]:
            notes.remove_element(element)
    for element in root.iter("{*}xliff", "{*}file", "{*}trans-unit", "{*}segment"):
        states = ("state", "subState") if local_name(element) == "segment" else STATE_ATTRIBUTES
        for name in ("trgLang", "target-language", "approved", *states):
            element.attrib.pop(name, None)
    return serialise(root)
