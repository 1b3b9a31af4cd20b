"""ICU messages with plurals and selects, which any keyed format may hold as its text."""

from dataclasses import replace

from ebmt_prolog.formats.keyed.entries import Entry
from ebmt_prolog.text.structure import icu
from ebmt_prolog.text.structure.patterns import TOO_DEEP, joined


def with_text(entry: Entry, text: str) -> Entry:
    """The entry with this text as its value, parsed if it has choices."""
    kinds = {kind for _, kind in icu.HEAD.findall(text)}
    plain = replace(entry, value=joined([text]))
    if not kinds:
        return plain
    if "choice" in kinds:
        return replace(plain, obstacle="in Java's choice format")
    try:
        pattern = icu.read(text)
    except OverflowError:
        return replace(plain, obstacle=TOO_DEEP)
    if pattern is None:
        return replace(plain, obstacle="whose source is not a valid ICU message")
    return replace(entry, value=pattern)
