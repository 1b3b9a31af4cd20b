"""A draft's record as a comment in its file, and back."""

import re
from collections.abc import Iterable

from ebmt_prolog.formats.ledger.records import Record

SEPARATOR = " | "
EXACT_MATCH = "exact match"
KEEPS_SENTENCES = "keeps sentences of stored translations"
NEAREST_EXAMPLE = "nearest example"
RIVAL = "rival translation"

_FIGURE = re.compile(r"(confidence|ready) ([01]\.\d\d)")
_MARK = re.compile(r"draft(?: [0-9a-f]{8,12})+(?: for [0-9a-f]{4}|, [\w-]+)?")


def figures(confidence: float, ready: float) -> list[str]:
    return [f"confidence {confidence:.2f}", *([f"ready {ready:.2f}"] if round(ready, 2) else [])]


def parts_of(comments: Iterable[str]) -> list[str]:
    """The remarks in our comments, whether they have a line each or share one."""
    return [
        part.strip()
        for comment in comments
        for part in (comment.split(SEPARATOR) if _FIGURE.match(comment) else [comment])
    ]


def with_remarks(record: Record, comments: Iterable[str]) -> Record:
    """The record with the confidence, the readiness and the notes that these comments state."""
    parts = parts_of(comments)
    stated = {found[1]: float(found[2]) for found in map(_FIGURE.fullmatch, parts) if found}
    notes = tuple(part for part in parts if not (_FIGURE.fullmatch(part) or _MARK.fullmatch(part)))
    confidence, ready = (stated.get(name, 0.0) for name in ("confidence", "ready"))
    return record._replace(confidence=confidence, ready=ready, notes=notes)
