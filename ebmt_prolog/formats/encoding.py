"""Turning a file's bytes into text. charset-normalizer finds an encoding that nothing states."""

import codecs
import math
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.files.reading import read_bytes
from ebmt_prolog.text.language_codes import code_page

FREE_LINES = 1_000_000
"""A file with more lines may not be mostly blank ones, since each line costs memory."""

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
BYTE_ORDER_MARKS = {
    name: "\ufeff".encode(name)
    for name in ("utf-32-le", "utf-32-be", "utf-8", "utf-16-le", "utf-16-be")
}
_HEAD_BYTES = 4096
_MAC_LETTER = re.compile(rb"[a-z][\x87-\x90\x9f]")
_WINDOWS_LETTER = re.compile(rb"[a-z][\xe0-\xfc]")
"""Small accented letters within a word. In the other encoding they are capitals or rare signs."""
# Windows programs label their code pages with the names of these smaller sets.
_SUPERSETS = {"shift_jis": "cp932", "gb2312": "gbk", "euc_kr": "cp949"}


class Encoding(NamedTuple):
    name: str
    marked: bool = False
    """Whether the file begins with a byte-order mark."""

    def can_hold(self, text: str) -> bool:
        try:
            text.encode(self.name)
        except UnicodeEncodeError:
            return False
        return "\0" not in text

    def encode(self, text: str) -> bytes:
        return ("\ufeff" * self.marked + text).encode(self.name)


def read_text(path: Path, reading: ReadContext | None = None, language: str | None = None) -> str:
    """A file's text without its byte-order mark."""
    return decode(read_bytes(path), path, reading or ReadContext(), [language])[0]


def decode(
    data: bytes,
    path: Path,
    reading: ReadContext,
    languages: Iterable[str | None],
    declared: str | None = None,
    *,
    usual: str | None = None,
    keeps_blank_lines: bool = True,
) -> tuple[str, Encoding]:
    """The text in `data`, and its encoding as `choose_encoding` finds it."""
    chosen = choose_encoding(data, path, reading, languages, declared, usual)
    text = "".join(decode_chunks([data], chosen.name, path))
    if (position := text.find("\0")) >= 0:
        line = text.count("\n", 0, position) + 1
        raise CorpusError("holds a zero byte, so it is damaged or is not a text file", path, line)
    if keeps_blank_lines and max(map(text.count, "\n\r")) > max(FREE_LINES, len(text) // 4):
        raise CorpusError(f"is mostly blank lines, more than the limit of {FREE_LINES:,}", path)
    return text, chosen


def decode_chunks(chunks: Iterable[bytes], encoding: str, path: Path) -> Iterator[str]:
    """Decode strictly, dropping byte-order marks at the start."""
    decoder = codecs.getincrementaldecoder(encoding)()
    line, started = 1, False
    try:
        for chunk in chunks:
            text = decoder.decode(chunk)
            line += text.count("\n")
            yield text if started else text.lstrip("\ufeff")
            started = True
        yield decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        line += error.object[: error.start].decode(encoding, "replace").count("\n")
        raise CorpusError(
            f"byte 0x{error.object[error.start]:02X} cannot be decoded as {encoding.upper()}; "
            "repair the line, or name the file's encoding with --encoding",
            path,
            line,
        ) from error


def split_lines(text: str) -> list[str]:
    """Split at line feeds alone: any other break inside a line would shift an alignment."""
    text = text.removesuffix("\x1a")
    lines = text.split("\n" if "\n" in text else "\r")
    if not lines[-1]:
        lines.pop()
    # Joining files with `cat` leaves their byte-order marks at the start of lines.
    return [line.rstrip("\r").lstrip("\ufeff") for line in lines]


def preview(head: bytes) -> str:
    """The start of a file, decoded well enough to see its format and what it declares."""
    marked = _marked_encoding(head)
    name = marked or (b"\0" in head[:_HEAD_BYTES] and _detected(head, ())) or "utf-8"
    return head.decode(name, "replace").lstrip("\ufeff")


def choose_encoding(
    data: bytes,
    path: Path,
    reading: ReadContext,
    languages: Iterable[str | None],
    declared: str | None,
    usual: str | None = None,
) -> Encoding:
    """The first that applies: a byte-order mark, UTF-8, `--encoding`, `declared`, detection.

    Unicode shows in the bytes, and outranks `--encoding` because that serves many files at once.
    Detection considers the code page of the `languages`, and the format's `usual` one.
    """
    given, stated = reading.options.encoding, declared and _codec(declared)
    if given and not _codec(given):
        raise CorpusError(f"unknown encoding {given!r}", path)
    is_wide = b"\0" in data[:_HEAD_BYTES]
    is_ascii = data.isascii() and not is_wide and b"\x1b$" not in data  # ISO 2022's escape
    legacy = stated if stated and not stated.startswith(("utf", "ascii")) else None
    legacy = legacy and _SUPERSETS.get(legacy, legacy)
    named = _codec(given) if given else legacy
    named = None if named in ("utf-16", "utf-32") else named  # These give no byte order.
    if marked := _marked_encoding(data):
        name = marked
    elif is_ascii:
        return Encoding(legacy or "utf-8")
    elif not is_wide and _is_utf8(data):
        name = "utf-8"
    elif named and named.endswith(("-le", "-be")) == is_wide:
        return Encoding(named)
    else:
        pages = code_page(filter(None, languages)), usual
        # With no finding, decoding as UTF-8 names the first bad line.
        name = _detected(data, filter(None, pages)) or "utf-8"
    if not name.startswith("utf"):
        advice = "If that is wrong, give --encoding"
        reading.progress.note(f"{path}: is not UTF-8; read as {name}. {advice}.")
    elif stated and not name.startswith(stated):
        reading.progress.note(f"{path}: declares {declared} but is {name.upper()}.")
    return Encoding(name, marked=bool(marked))


def _detected(data: bytes, pages: Iterable[str]) -> str | None:
    """charset-normalizer's choice among these code pages, or among Unicode's encodings."""
    from charset_normalizer import from_bytes

    if b"\0" in data[:_HEAD_BYTES]:
        sample, possible, most_noise = data[:_HEAD_BYTES], list(BYTE_ORDER_MARKS), 1.0
    else:
        # It reads only a few passages, and most of an app's file is plain ASCII.
        sample = b" ".join(word for word in data.split() if not word.isascii())
        possible, most_noise = list(pages), math.inf  # Placeholders and signs count as noise.
    # Offered both, it takes Finnish from Windows for MacRoman, and a Mac's Spanish for cp1252.
    if _MAC_LETTER.search(sample) and not _WINDOWS_LETTER.search(sample):
        possible = ["mac_roman" if name == "cp1252" else name for name in possible]
    found = possible and from_bytes(sample, threshold=most_noise, cp_isolation=possible).best()
    names = {_codec(name): name for name in possible}
    return names.get(_codec(found.encoding)) if found else None


def _codec(name: str) -> str | None:
    try:
        "".encode(name)
        return codecs.lookup(name).name.removesuffix("-sig")
    except (LookupError, ValueError):
        return None


def _marked_encoding(data: bytes) -> str | None:
    return next((name for name, mark in BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)


def _is_utf8(data: bytes) -> bool:
    """Whether it is UTF-8, perhaps with a few damaged bytes, which are then reported."""
    text = data.decode(errors="ignore")
    damaged = len(data) - len(text.encode())
    return len(text) - len(text.encode("ascii", "ignore")) > damaged


def with_whole_characters(text: str) -> str:
    """Join the two escapes that spell an emoji. Half of one becomes U+FFFD."""
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
