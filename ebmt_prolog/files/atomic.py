"""Replacing a file in one step."""

import gzip
import os
import secrets
import shutil
from collections.abc import Iterable
from pathlib import Path
from typing import BinaryIO

from ebmt_prolog.support.errors import CorpusError


def check_writable(path: Path) -> None:
    """Fail before the work, not after it."""
    if path.is_dir():
        raise CorpusError("cannot be written: it is a folder", path)
    if not path.resolve().parent.is_dir():
        raise CorpusError("cannot be written: its folder does not exist", path)


def write_atomically(path: Path, chunks: Iterable[bytes]) -> None:
    """Leave the old file or the whole new one. A name that ends in .gz gets gzip."""
    check_writable(path)
    packed = path.suffix.lower() == ".gz"
    real = path.resolve()
    scratch = real.with_name(f".ebmt-prolog-{secrets.token_hex(6)}.tmp")
    try:
        if path.exists() and not path.is_file():
            # A pipe or device cannot be replaced.
            with path.open("wb") as stream:
                _write(stream, chunks, packed)
            return
        try:
            with scratch.open("xb") as stream:
                if real.exists():
                    shutil.copymode(real, scratch)
                _write(stream, chunks, packed)
                stream.flush()
                os.fsync(stream.fileno())
            scratch.replace(real)
        finally:
            scratch.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise CorpusError(f"cannot be written: {error.strerror}", path) from error


def _write(stream: BinaryIO, chunks: Iterable[bytes], packed: bool) -> None:
    if packed:
        with gzip.GzipFile("", "wb", fileobj=stream, mtime=0) as archive:
            archive.writelines(chunks)
    else:
        stream.writelines(chunks)
