"""The one place where users' bytes become text."""

import codecs
import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.files.reading import (
    read_bytes,
)
from ebmt_prolog.support.progress import SILENT, Progress
from ebmt_prolog.text.language_codes import code_page

FREE_LINES = 1_000_000
"""A file with more lines may not be mostly blank ones, since each line costs memory."""

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
BYTE_ORDER_MARKS = {
    name: "\ufeff".encode(name)
    for name in ("utf-32-le", "utf-32-be", "utf-8", "utf-16-le", "utf-16-be")
}
_CONTROL = re.compile("[\x00-\x08\x0e-\x19]")
_ESCAPED = re.compile("[\udc80-\udcff]")
_BEYOND_ASCII = re.compile("[^\x00-\x7f]")
# Windows programs label their code pages with the names of these smaller sets.
_SUPERSETS = {"shift_jis": "cp932", "gb2312": "gbk", "euc_kr": "cp949"}


class Encoding(NamedTuple):
    name: str
    marked: bool = False
    """Whether the file begins with a byte-order mark."""


def read_text(
    path: Path,
    *,
    encoding: str | None = None,
    languages: Iterable[str | None] = (),
    progress: Progress = SILENT,
) -> str:
    """A file's text without its byte-order mark. `languages` choose the fallback code page."""
    data = read_bytes(path)
    return decode(data, path, encoding=encoding, languages=languages, progress=progress)[0]


def decode(
    data: bytes,
    path: Path,
    *,
    encoding: str | None = None,
    declared: str | None = None,
    languages: Iterable[str | None] = (),
    progress: Progress = SILENT,
    keeps_blank_lines: bool = True,
) -> tuple[str, Encoding]:
    """The text in `data` and how it was encoded. `path` only names it in messages."""
    chosen = choose_encoding(lambda: [data], path, encoding, declared, languages, progress)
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
    evident = _evident_encoding(head)
    return head.decode(evident.name if evident else "utf-8", "replace").lstrip("\ufeff")


def choose_encoding(
    chunks: Callable[[], Iterable[bytes]],
    path: Path,
    given: str | None,
    declared: str | None,
    languages: Iterable[str | None],
    progress: Progress,
) -> Encoding:
    """Decide by mark, byte pattern, the user's word, the file's word, and last the language."""
    stated = _codec(declared) if declared else None
    if evident := _evident_encoding(next(iter(chunks()), b"")):
        if stated and not evident.name.startswith(stated):
            progress.note(f"{path}: declares {declared} but is {evident.name.upper()}.")
        return evident
    sound, broken = _count_utf8_lines(chunks())
    if given:
        if not (name := _codec(given)):
            raise CorpusError(f"unknown encoding {given!r}", path)
        # One option serves several files, of which some may be UTF-8.
        return Encoding("utf-8" if sound and not broken else name)
    if stated and not stated.startswith("utf") and stated != "ascii" and (broken or not sound):
        return Encoding(_SUPERSETS.get(stated, stated))
    if sound >= broken:
        if stated not in (None, "utf-8") and (sound or stated != "ascii"):
            progress.note(f"{path}: declares {declared} but is UTF-8.")
        return Encoding("utf-8")
    page = code_page(language for language in languages if language)
    if page is None or b"\0" in next(iter(chunks())):
        return Encoding("utf-8")  # Decoding will name the first bad line.
    progress.note(f"{path}: is not UTF-8; read as {page}. If that is wrong, give --encoding.")
    return Encoding(page)


def _codec(name: str) -> str | None:
    try:
        "".encode(name)
        return codecs.lookup(name).name.removesuffix("-sig")
    except (LookupError, ValueError):
        return None


def _evident_encoding(head: bytes) -> Encoding | None:
    for name, mark in BYTE_ORDER_MARKS.items():
        if head.startswith(mark):
            return Encoding(name, marked=True)
    head = head[:4096]
    if b"\0" not in head:
        return None
    # Without a mark, the right width and byte order is the one that shows ASCII and line ends.
    best, most = None, 0
    for name in BYTE_ORDER_MARKS:
        text = head.decode(name, "replace")[: len(head) - 1]
        if name == "utf-8" or _CONTROL.search(text) or "\ufffd" in text[:-1]:
            continue
        plain = sum(character.isascii() for character in text)
        if plain > most and (2 * text.count("\n") > head.count(b"\n") or 2 * plain > len(text)):
            best, most = Encoding(name), plain
    return best


def _count_utf8_lines(chunks: Iterable[bytes]) -> tuple[int, int]:
    """How many lines beyond ASCII are mostly UTF-8, and how many are not UTF-8."""
    decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")
    sound = broken = 0
    for chunk in chunks:
        text = decoder.decode(chunk)
        for found in () if text.isascii() else re.finditer(".+", text):
            if not (line := found[0]).isascii():
                bad = len(_ESCAPED.findall(line))
                broken += bad > 0
                sound += not bad or len(_BEYOND_ASCII.findall(line)) > 5 * bad
    return sound, broken + bool(decoder.decode(b"", final=True))


def with_whole_characters(text: str) -> str:
    """Join the two escapes that spell an emoji. Half of one becomes U+FFFD."""
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
