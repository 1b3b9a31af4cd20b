"""Reading a corpus with the place of each example, for messages about them."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.formats.bitext import Located
from ebmt_prolog.formats.corpus.loader import (
    complete_examples,
    empty_corpus,
    read_files,
    turn,
    walk,
)
from ebmt_prolog.formats.corpus.orientation import orient
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.text.directives import format_flags
from ebmt_prolog.text.example import Example


class PlacedExample(NamedTuple):
    example: Example
    file: Path
    """The one that has the translation."""
    location: str
    formats: tuple[str, ...] | None = ()
    """gettext's format flags, without `-format`; None if a flag says that there is no format."""


def read_entries(named: Sequence[Path], reading: ReadContext) -> list[PlacedExample]:
    """The examples that `read_corpus` would give for the languages that are `reading.wanted`."""
    bitexts = list(read_files([file for path in named for file in walk(path)], named, reading))
    entries = []
    for bitext, turned in orient(bitexts, set(named), reading)[1] if bitexts else ():
        read = list(bitext.examples)
        complete = [(n, e) for n, e in enumerate(read, 1) if e.source.strip() and e.target.strip()]
        examples = complete_examples(bitext._replace(examples=read), reading)
        for (number, raw), example in zip(complete, examples, strict=True):
            entry = PlacedExample(
                turn(example) if turned else example, bitext.path, f"entry {number}"
            )
            if isinstance(raw, Located):
                file = bitext.path if turned else raw.file or bitext.path
                entry = PlacedExample(entry.example, file, raw.location, _formats(raw.flags))
            entries.append(entry)
        if examples and not any(bitext.languages):
            pair = " to ".join(map(str, reading.wanted))
            reading.progress.note(f"{bitext.path}: names no languages; read as {pair}.")
    if not entries:
        raise empty_corpus(named, reading)
    reading.report_skipped()
    return entries


def _formats(flags: Sequence[str]) -> tuple[str, ...] | None:
    formats = format_flags(flags)
    is_denied = any(flag.startswith("no-") and flag.endswith("-format") for flag in flags)
    return None if is_denied and not formats else formats
