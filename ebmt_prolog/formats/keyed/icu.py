"""ICU messages with plurals and selects, which any keyed format may hold as its text."""

import re
from collections.abc import Iterable

from ebmt_prolog.formats.keyed.entries import NOT_PLAIN, Item
from ebmt_prolog.text.structure import icu
from ebmt_prolog.text.structure.patterns import (
    APOSTROPHE,
    TOO_DEEP,
    Branch,
    Choice,
    Part,
    Pattern,
    joined,
    plain,
    shown,
    spelled,
)

QUOTED_BRACES = "with braces between apostrophes"

_DOUBLED = re.compile(r"[A-Za-zÀ-ž]''[A-Za-zÀ-ž<{]|''\{\w+\}''")
_LONE = re.compile(r"\w'\w")


def with_text(entry: Item, text: str) -> Item:
    """Give the entry this text as its value, parsed if it has choices."""
    entry.value = plain(text)
    kinds = {kind for _, kind in icu.HEAD.findall(text)} if "," in text else None
    if not kinds or entry.obstacle == NOT_PLAIN:
        return entry
    try:
        if "choice" in kinds:
            entry.obstacle = "in Java's choice format"
        elif (pattern := icu.read(text)) is None:
            entry.obstacle = "whose source is not a valid ICU message"
        else:
            entry.value = pattern
    except OverflowError:
        entry.obstacle = TOO_DEEP
    return entry


def read_apostrophes(texts: Iterable[Item]) -> bool | None:
    """Whether these texts write each apostrophe twice; None if they do not show.

    If so, the model is given one in place of each two.
    """
    quoted = [(text, written) for text in texts if "'" in (written := spelled(text.value))]
    doubled = sum(bool(_DOUBLED.search(written)) for _, written in quoted)
    lone = sum(bool(_LONE.search(written)) for _, written in quoted)
    for text, written in quoted if doubled > lone else ():
        if "'" not in written.replace("''", ""):
            text.value = _undoubled(text.value)
    return doubled > lone if doubled != lone else None


def _undoubled(pattern: Pattern) -> Pattern:
    parts: list[Part] = []
    for part in pattern:
        if isinstance(part, str):
            parts += (APOSTROPHE if piece == "''" else piece for piece in re.split("('')", part))
        else:
            parts.append(part.mapped(_undoubled) if isinstance(part, Choice) else part)
    return joined(parts)


def with_safe_apostrophes(source: Branch, draft: str, doubles: bool | None) -> str:
    """The draft of a segment, with no apostrophe that ICU would take for the start of a quote."""
    text, single = shown(source.pattern), re.sub("''+", "'", draft)
    if APOSTROPHE in source.pattern:
        return single  # Each is doubled when the codes are put back.
    if doubles and "'{" not in text:
        return single.replace("'", "''")
    return icu.without_quoting(text, draft, is_branch=bool(source.key))
