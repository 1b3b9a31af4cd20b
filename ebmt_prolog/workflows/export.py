"""Writing a model's examples or dictionary for other tools."""

from collections.abc import Sequence
from hashlib import sha256
from pathlib import Path

from ebmt_prolog.files.atomic import write_atomically
from ebmt_prolog.files.replacing import Destination, Origin, hidden_path
from ebmt_prolog.formats import tmx
from ebmt_prolog.formats.file_names import suffix
from ebmt_prolog.lexicon.wordlists import DICTIONARY_COLUMNS
from ebmt_prolog.support.progress import Progress


def open_destination(path: Path, overwrite: bool, progress: Progress) -> Destination:
    """Refuses a file that is not an unedited export of ours."""
    destination = Destination(path, overwrite, progress)
    if content := destination.content:
        is_memory = suffix(path) == ".tmx"
        origin = tmx.origin_of(content) if is_memory else _origin_of_dictionary(path, content)
        destination.allow_only(origin, "is not an export of ours, or has been edited")
    return destination


def write_dictionary_file(destination: Destination, lines: Sequence[bytes]) -> None:
    """A TSV has no place for a checksum, so that goes in a hidden file beside it."""
    destination.write(lines)
    if destination.path.is_file():
        write_atomically(hidden_path(destination.path), [_checksum(b"".join(lines))])


def _origin_of_dictionary(path: Path, content: bytes) -> Origin:
    if (recorded := hidden_path(path)).is_file():
        is_intact = recorded.read_bytes().strip() == _checksum(content)
        return Origin.OURS if is_intact else Origin.THEIRS
    headings = content.partition(b"\n")[0].decode(errors="replace").split("\t")
    return Origin.UNSURE if tuple(headings[2:]) == DICTIONARY_COLUMNS else Origin.THEIRS


def _checksum(content: bytes) -> bytes:
    return sha256(content.replace(b"\r\n", b"\n")).hexdigest().encode()
