"""The lines of a PO file. Each keeps its bytes, so that what is unchanged is written as it was."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ebmt_prolog.formats.encoding import split_lines

KEYWORD = r"msgctxt|msgid_plural|msgid|msgstr(?:\s*\[\s*\d+\s*\])?|domain"
# `re` needs memory for each round of a group, until the atomic group round it ends.
STRING = r'"(?>(?:[^"\\]++|\\.){1,1000})*"'
STATEMENT = re.compile(rf"\s*({KEYWORD})?\s*((?>(?:{STRING}\s*)*))")
"""A keyword with its strings. Either may be missing, since a statement may span lines."""


class Line(NamedTuple):
    """One comment or statement. gettext allows several on a line of the file."""

    text: str
    number: int = 0
    """Its line in the file, from 1; 0 for a line that we made."""
    data: bytes = b""
    """Its bytes, with any line end. Legacy encodings do not all survive a round trip."""


def made(texts: Iterable[str]) -> list[Line]:
    return [Line(text) for text in texts]


def read_lines(text: str, data: bytes, encoding: str) -> Iterator[Line]:
    """`data` is `text` in `encoding`, which agrees with ASCII."""
    ending = rb"\n" if b"\n" in data else rb"\r"
    raw_lines = re.findall(rb"[^%b]*%b|[^%b]+" % (ending, ending, ending), data)
    unfinished: Line | None = None
    for number, (content, raw) in enumerate(zip(split_lines(text), raw_lines, strict=False), 1):
        line = Line(content, number, raw)
        if unfinished:
            line = Line(unfinished.text[:-1] + content, unfinished.number, unfinished.data + raw)
        # A backslash at the end joins the next line to this one.
        unfinished = line if line.text.endswith("\\") and line.text.lstrip()[0] != "#" else None
        if line.text.count('"') == 2 and line.text[0] in 'm"' and line.text[-1] == '"':
            yield line  # It has one string and nothing after it, as nearly all have.
        elif not unfinished:
            yield from _statements(line, encoding)
    if unfinished:
        yield unfinished


def _statements(line: Line, encoding: str) -> Iterator[Line]:
    """A line cut before each further keyword and before a trailing comment."""
    start, rest = 0, line.data
    while (found := STATEMENT.match(line.text, start)) and found[0].strip():
        if found.end() == len(line.text):
            break
        size = len(found[0].encode(encoding, "replace"))
        yield Line(found[0], line.number, rest[:size])
        start, rest = found.end(), rest[size:]
    yield Line(line.text[start:], line.number, rest) if start else line


def write_lines(lines: Sequence[Line], encoding: str, newline: str) -> bytes:
    parts = []
    for line, following in zip(lines, [*lines[1:], None], strict=False):
        if not line.number:
            parts.append((line.text + newline).encode(encoding, "replace"))
            continue
        parts.append(line.data)
        has_its_own_sequel = following is None or following.number == line.number
        if not (has_its_own_sequel or line.data.endswith((b"\n", b"\r"))):
            parts.append(newline.encode())
    return b"".join(parts)
