"""Files that are made whole from a model: its exports, and the curves of an evaluation."""

import os
from collections.abc import Iterable
from hashlib import sha256
from pathlib import Path

from ebmt_prolog.files.atomic import write_atomically
from ebmt_prolog.files.replacing import Destination, Origin, hidden_path
from ebmt_prolog.formats import tmx
from ebmt_prolog.formats.file_names import suffix
from ebmt_prolog.lexicon.wordlists import DICTIONARY_COLUMNS
from ebmt_prolog.model import Model
from ebmt_prolog.support.progress import Progress
from ebmt_prolog.workflows.reliability import TITLE


class Export:
    """A hidden file beside it records its checksum, and the model that it was made from."""

    def __init__(
        self, path: Path, model: Model, folder: Path, overwrite: bool, progress: Progress
    ) -> None:
        """Refuses a file that is not an unedited export of the model at `folder`."""
        self.path, self._languages = path, model.languages
        self._destination = Destination(path, overwrite, progress, sources=model.source_files)
        self._destination.check_writable()
        self._record = hidden_path(path)
        place = os.path.relpath(os.path.realpath(folder), os.path.realpath(path.parent))
        self._maker = _checksum(ascii([place, *sorted(model.languages)]).encode())
        if content := self._destination.content:
            self._destination.allow_only(*self._origin(content))

    def write(self, chunks: Iterable[bytes]) -> None:
        content = b"".join(chunks)
        self._destination.write([content])
        if self.path.is_file():
            if self._record.is_symlink():  # The user did not name it, and it may lead anywhere.
                self._record.unlink()
            line = b"%b %b\n" % (_checksum(content), self._maker)
            write_atomically(self._record, [line], [self.path])

    def _origin(self, content: bytes) -> tuple[Origin, str]:
        """With the cause of a refusal. Earlier releases recorded no model, or nothing."""
        edited, other = "is not an export of ours, or has been edited", "is from another model"
        recorded = self._record.read_bytes().split() if self._record.is_file() else []
        checksum, *maker = recorded or [b""]
        if checksum and checksum != _checksum(content):
            return Origin.THEIRS, edited
        if maker:
            return (Origin.OURS if maker == [self._maker] else Origin.THEIRS), other
        if not self._looks_like_ours(content):
            return Origin.THEIRS, edited
        return (Origin.UNSURE if self._has_our_languages(content) else Origin.THEIRS), other

    def _looks_like_ours(self, content: bytes) -> bool:
        if suffix(self.path) == ".tmx":
            return tmx.origin_of(content) is not Origin.THEIRS
        if suffix(self.path) == ".tsv":
            return tuple(_headings(content)[2:]) == DICTIONARY_COLUMNS
        return TITLE.encode() in content

    def _has_our_languages(self, content: bytes) -> bool:
        if suffix(self.path) == ".tmx":
            return all(f'xml:lang="{code}"'.encode() in content for code in self._languages)
        return suffix(self.path) != ".tsv" or {*_headings(content)[:2]} == {*self._languages}


def _headings(content: bytes) -> list[str]:
    return content.partition(b"\n")[0].decode(errors="replace").rstrip("\r").split("\t")


def _checksum(content: bytes) -> bytes:
    return sha256(content.replace(b"\r\n", b"\n")).hexdigest().encode()
