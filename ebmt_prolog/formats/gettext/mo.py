"""MO files in either byte order, with the system-dependent strings that Python's gettext omits."""

import struct
from collections.abc import Iterator
from pathlib import Path

from ebmt_prolog.formats.bitext import Bitext
from ebmt_prolog.formats.encoding import choose_encoding
from ebmt_prolog.formats.gettext.catalog import (
    Message,
    charset,
    header_languages,
    parse_header,
    read_catalog,
)
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.files.reading import check_size, read_bytes

BYTE_ORDERS = {b"\xde\x12\x04\x95": "<", b"\x95\x04\x12\xde": ">"}
_LAST_SEGMENT = 0xFFFFFFFF


def is_mo(head: bytes) -> bool:
    return head[:4] in BYTE_ORDERS


def read_mo(path: Path, reading: ReadContext) -> Iterator[Bitext]:
    try:
        pairs = list(_Tables(path, read_bytes(path)).pairs())
    except (struct.error, IndexError) as error:
        raise CorpusError("the MO file is damaged or cut short", path) from error
    header = parse_header(dict(pairs).get(b"", b"").decode("latin-1"))
    yield read_catalog(path, header, _messages(path, pairs, header, reading), reading)


def _messages(
    path: Path, pairs: list[tuple[bytes, bytes]], header: dict[str, str], reading: ReadContext
) -> Iterator[Message]:
    pairs = [pair for pair in pairs if pair[0]]
    text = b"\n".join(string for pair in pairs for string in pair).replace(b"\0", b"\n")
    languages = (*header_languages(header), *reading.wanted)
    encoding = choose_encoding(text, path, reading, languages, charset(header)).name
    for number, pair in enumerate(pairs, 1):
        try:
            key, translations = (string.decode(encoding) for string in pair)
        except UnicodeDecodeError as error:
            cause = f"message {number} cannot be decoded as {encoding.upper()}; give --encoding"
            raise CorpusError(cause, path) from error
        context, has_context, msgids = key.rpartition("\x04")
        msgid, has_plural, plural = msgids.partition("\0")
        yield Message(
            context if has_context else None,
            msgid,
            plural if has_plural else None,
            translations.split("\0"),
        )


class _Tables:
    def __init__(self, path: Path, data: bytes) -> None:
        if data[:4] not in BYTE_ORDERS:
            raise CorpusError("is not an MO file", path)
        self.path, self.data, self.order = path, data, BYTE_ORDERS[data[:4]]
        self.size = 0

    def pairs(self) -> Iterator[tuple[bytes, bytes]]:
        revision, count, keys, values = self._words(4, 4)
        major, minor = divmod(revision, 1 << 16)
        if major > 1:
            raise CorpusError(f"MO revision {major}.{minor} is not supported", self.path)
        for k in range(count):
            yield self._string(keys + 8 * k), self._string(values + 8 * k)
        if minor:
            name_count, name_table, count, keys, values = self._words(28, 5)
            names = [self._string(name_table + 8 * k).rstrip(b"\0") for k in range(name_count)]
            for k in range(count):
                yield self._assemble(keys + 4 * k, names), self._assemble(values + 4 * k, names)

    def _words(self, offset: int, count: int) -> tuple[int, ...]:
        return struct.unpack_from(f"{self.order}{count}I", self.data, offset)

    def _bytes(self, offset: int, length: int) -> bytes:
        if offset + length > len(self.data):
            raise IndexError(offset)
        # Strings may overlap, so a small file can stand for any amount of text.
        self.size += length + 1
        check_size(self.path, self.size, len(self.data))
        return self.data[offset : offset + length]

    def _string(self, descriptor: int) -> bytes:
        length, offset = self._words(descriptor, 2)
        return self._bytes(offset, length)

    def _assemble(self, pointer: int, names: list[bytes]) -> bytes:
        """A string stored as fixed segments between macros such as PRIu64."""
        (position,) = self._words(pointer, 1)
        (offset,) = self._words(position, 1)
        parts = []
        while True:
            length, name = self._words(position + 4, 2)
            parts.append(self._bytes(offset, length))
            if name == _LAST_SEGMENT:
                return b"".join(parts).removesuffix(b"\0")
            self.size += len(names[name])
            parts.append(names[name] if names[name] == b"I" else b"<%s>" % names[name])
            position, offset = position + 8, offset + length
