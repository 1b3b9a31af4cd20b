"""What `check` reports, and the file of findings that a person has accepted."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import NamedTuple, TypeAlias
from unicodedata import normalize

from ebmt_prolog.formats.bitext import Located
from ebmt_prolog.formats.encoding import read_text, split_lines
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.files.atomic import write_atomically
from ebmt_prolog.support.result import Citation

KINDS = {
    "negation": 1.0,
    "mismatch": 1.0,
    "placeholder": 0.9,
    "number": 0.8,
    "markup": 0.7,
    "untranslated": 0.6,
    "term": 0.5,
    "length": 0.5,
    "access-key": 0.3,
}
"""How much harm each does."""

Identity: TypeAlias = tuple[str, str, str]
_IDENTITY = ("source", "target", "kind")


class Fault(NamedTuple):
    kind: str
    message: str
    certainty: float = 1.0
    """From 0 to 1. It only orders the findings."""
    examples: tuple[Citation, ...] = ()
    """Those of the model that speak against the translation."""


class Finding(NamedTuple):
    entry: Located
    kind: str
    message: str
    certainty: float
    examples: tuple[Citation, ...]

    @property
    def identity(self) -> Identity:
        """It stays the same when the entry moves, and not when either text changes."""
        return self.entry.example.source, self.entry.example.target, self.kind

    def record(self) -> dict[str, object]:
        return {
            **dict(zip(_IDENTITY, self.identity, strict=True)),
            "message": self.message,
            "file": str(self.entry.file),
            "location": self.entry.location,
            "examples": list(map(asdict, self.examples)),
        }


def read_accepted(path: Path) -> set[Identity]:
    """Any line of `check --format jsonl` will do."""
    accepted = set()
    for number, line in enumerate(split_lines(read_text(path)), 1):
        try:
            if line.strip():
                source, target, kind = (normalize("NFC", json.loads(line)[n]) for n in _IDENTITY)
                accepted.add((source, target, kind))
        except (KeyError, RecursionError, TypeError, ValueError) as error:
            fault = "is not a finding: a line must be JSON with source, target and kind"
            raise CorpusError(fault, path, number) from error
    return accepted


def accept(path: Path, findings: Sequence[Finding]) -> None:
    """Add them to the file, whose lines stay as they are."""
    earlier = read_text(path).rstrip("\n") + "\n" if path.exists() else ""
    records = (dict(zip(_IDENTITY, i, strict=True)) for i in {f.identity: 0 for f in findings})
    lines = "".join(json.dumps(record, ensure_ascii=False) + "\n" for record in records)
    content = (earlier.lstrip("\n") + lines).encode(errors="backslashreplace")
    # A new file quotes the checked ones, so it is as private as they are.
    write_atomically(path, [content], () if path.exists() else {f.entry.file for f in findings})
