"""Reading a file's bytes, within limits, and through gzip."""

import gzip
import zlib
from collections.abc import Iterator
from pathlib import Path

from ebmt_prolog.support.errors import CorpusError

MAX_BYTES = 1 << 30
"""The size of a file that is read whole, after decompression."""
MAX_STREAMED_BYTES = 16 << 30
MAX_EXPANSION = 200
"""Text shrinks some 5 to 30 times; only a file made to fill memory goes past this."""
FREE_EXPANSION_BYTES = 32 << 20
CHUNK_BYTES = 1 << 18


def read_chunks(path: Path, limit: int = MAX_STREAMED_BYTES) -> Iterator[bytes]:
    """A file's bytes, decompressed if it is gzip."""
    try:
        stored = path.stat().st_size
        check_size(path, stored, stored, limit)
        with path.open("rb") as raw:
            packed = raw.peek(2)[:2] == b"\x1f\x8b"
            stream = gzip.GzipFile(fileobj=raw) if packed else raw
            size = 0
            while chunk := stream.read(CHUNK_BYTES):
                size += len(chunk)
                check_size(path, size, raw.tell() if packed and stored else size, limit)
                yield chunk
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise CorpusError(f"the gzip data is damaged or cut short ({error})", path) from error
    except OSError as error:
        raise CorpusError(f"cannot be read: {error.strerror}", path) from error


def check_size(path: Path, size: int, stored: int, limit: int = MAX_BYTES) -> None:
    """Refuse `size` bytes that came out of `stored` bytes, if that is past a limit."""
    if size > limit:
        raise CorpusError(f"is larger than the limit of {limit >> 30} GiB; split it", path)
    if size > max(FREE_EXPANSION_BYTES, stored * MAX_EXPANSION):
        raise CorpusError(f"expands more than the limit of {MAX_EXPANSION} times", path)


def read_bytes(path: Path) -> bytes:
    return b"".join(read_chunks(path, MAX_BYTES))
