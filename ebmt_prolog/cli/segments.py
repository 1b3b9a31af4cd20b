"""Read segments from arguments, or from a stream as each line arrives."""

import os
from collections.abc import Iterator, Sequence
from io import BufferedIOBase
from typing import NamedTuple

from ebmt_prolog.formats.encoding import BYTE_ORDER_MARKS
from ebmt_prolog.support.errors import SegmentError

_BLOCK = 1 << 16


class Line(NamedTuple):
    number: int
    text: str
    error: str | None = None
    """Why it cannot be read; `text` then shows what can be."""


def from_arguments(texts: Sequence[str]) -> Iterator[Line]:
    for number, text in enumerate(texts, 1):
        # Bytes that the locale could not decode are lone surrogates by now; they may yet be UTF-8.
        is_undecoded = any("\ud800" <= character <= "\udfff" for character in text)
        yield _decode(number, os.fsencode(text), "utf-8") if is_undecoded else Line(number, text)


def text_argument(name: str, text: str) -> str:
    (segment,) = from_arguments([text])
    if segment.error:
        raise SegmentError(f"{name}: {segment.error}")
    return segment.text


def as_they_arrive(stream: BufferedIOBase) -> Iterator[list[Line]]:
    """Yield the lines that are whole, without waiting for more. Only LF ends a line."""
    encoding, pending = _encoding(stream)
    newline = "\n".encode(encoding)
    number, searched = 1, 0
    while True:
        start, lines = 0, []
        while (end := pending.find(newline, searched)) >= 0:
            searched = end + 1
            if end % len(newline) == 0:  # Otherwise these bytes belong to two wide characters.
                lines.append(_decode(number, pending[start:end], encoding))
                number += 1
                start = searched = end + len(newline)
        yield lines
        del pending[:start]
        searched = max(len(pending) - len(newline) + 1, 0)
        if not (block := stream.read1(_BLOCK)):
            break
        pending += block
    if pending:
        yield [_decode(number, pending, encoding)]


def _encoding(stream: BufferedIOBase) -> tuple[str, bytearray]:
    """What the byte-order mark names, else UTF-8, and the bytes read so far less the mark."""
    head = bytearray()
    while any(mark.startswith(head) and mark != head for mark in BYTE_ORDER_MARKS.values()):
        if not (block := stream.read1(_BLOCK)):
            break
        head += block
    for encoding, mark in BYTE_ORDER_MARKS.items():
        if head.startswith(mark):
            return encoding, head[len(mark) :]
    return "utf-8", head


def _decode(number: int, line: bytes | bytearray, encoding: str) -> Line:
    try:
        text = line.decode(encoding)
    except UnicodeDecodeError as error:
        reason = f"byte {error.start + 1} is not valid {encoding.upper()}; save the text as UTF-8"
        return Line(number, line.decode(encoding, "replace").removesuffix("\r"), reason)
    if "\0" in text:
        reason = "this holds a NUL byte, as UTF-16 without a byte-order mark does; use UTF-8"
        return Line(number, text, reason)
    return Line(number, text.removesuffix("\r"))
