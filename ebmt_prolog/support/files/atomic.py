"""Replacing a file in one step, with its mode, owner and links kept."""

import gzip
import os
import secrets
from collections.abc import Iterable
from pathlib import Path
from typing import BinaryIO

from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.files.permissions import EVERYONE, allowed_mode, set_mode, take_over_access


def check_writable(path: Path) -> None:
    """Fail before the work, not after it."""
    check_place(path)
    if path.exists() and not os.access(path, os.W_OK):
        raise CorpusError("cannot be written: it is read-only", path)
    if not _is_stream(path) and not os.access(_real(path).parent, os.W_OK | os.X_OK):
        raise CorpusError("cannot be written: its folder is read-only", path)


def check_place(path: Path) -> None:
    """Fail if nobody could write a file here."""
    if path.is_dir():
        raise CorpusError("cannot be written: it is a folder", path)
    if not _real(path).parent.is_dir():
        raise CorpusError("cannot be written: its folder does not exist", path)


def write_atomically(
    path: Path, chunks: Iterable[bytes], sources: Iterable[Path] = (), *, may_pack: bool = True
) -> None:
    """Leave the old file or the whole new one. A name that ends in .gz gets gzip.

    The file will be no more readable than the `sources` that its content comes from.
    """
    check_writable(path)
    packed = may_pack and path.suffix.lower() == ".gz"
    try:
        if _is_stream(path):
            with path.open("wb") as stream:
                _write(stream, chunks, packed)
        else:
            _replace(_real(path), chunks, packed, allowed_mode(sources, path))
    except BrokenPipeError:
        raise
    except OSError as error:
        raise CorpusError(f"cannot be written: {error.strerror}", path) from error


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))


def _is_stream(path: Path) -> bool:
    """A pipe or device cannot be replaced."""
    return path.exists() and not path.is_file()


def _replace(path: Path, chunks: Iterable[bytes], packed: bool, allowed: int) -> None:
    scratch = path.with_name(f".ebmt-prolog-{secrets.token_hex(6)}.tmp")
    exists = path.exists()
    mode = 0o600 if exists else 0o666 & allowed
    try:
        with open(os.open(scratch, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode), "wb") as stream:
            _write(stream, chunks, packed)
            stream.flush()
            os.fsync(stream.fileno())
        if not exists or (path.stat().st_nlink == 1 and take_over_access(path, scratch, allowed)):
            scratch.replace(path)
        else:
            if allowed != EVERYONE:
                set_mode(path, path.stat().st_mode, allowed)
            _write_in_place(path, scratch.read_bytes())
    finally:
        scratch.unlink(missing_ok=True)


def _write_in_place(path: Path, content: bytes) -> None:
    """For a file that renaming would take from its owner, or part from its hard links."""

    def put(content: bytes) -> None:
        with path.open("r+b") as file:
            file.write(content)
            file.truncate()
            os.fsync(file.fileno())

    earlier = path.read_bytes()
    try:
        put(content)
    except BaseException:  # A full disk, or Ctrl-C.
        put(earlier)
        raise


def _write(stream: BinaryIO, chunks: Iterable[bytes], packed: bool) -> None:
    if packed:
        with gzip.GzipFile("", "wb", fileobj=stream, mtime=0) as archive:
            archive.writelines(chunks)
    else:
        stream.writelines(chunks)
