"""Files that are made whole from a model: its exports, and the curves of an evaluation."""

import os
from collections.abc import Iterable, Iterator
from hashlib import sha256
from pathlib import Path

from ebmt_prolog.app.workflows.reliability import TITLE
from ebmt_prolog.formats import tmx
from ebmt_prolog.formats.file_names import suffix
from ebmt_prolog.formats.tables.layout import as_text
from ebmt_prolog.formats.wordlists import DICTIONARY_COLUMNS
from ebmt_prolog.methods.lexicon.dictionary import Dictionary
from ebmt_prolog.support.files.atomic import write_atomically
from ebmt_prolog.support.files.replacing import Destination, Origin, hidden_path
from ebmt_prolog.support.progress import Progress
from ebmt_prolog.text.structure.runs import like_masks_of
from ebmt_prolog.translation.model import Model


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


def write_dictionary(dictionary: Dictionary, languages: tuple[str, str]) -> Iterator[bytes]:
    """A TSV header, then a line for each translation of each word. Signs and masks are left out."""
    yield "\t".join([*languages, *DICTIONARY_COLUMNS]).encode() + b"\n"
    for word, entry in sorted(dictionary.entries.items()):
        for translation, probability in entry.translations.items():
            if _is_word(word) and _is_word(translation):
                cells = as_text(word), as_text(translation), f"{probability:.4f}"
                yield "\t".join([*cells, f"{entry.occurrences}\n"]).encode()


def _is_word(token: str) -> bool:
    is_plain = not like_masks_of(token) and not any(mark in token for mark in '"\t\r\n')
    return is_plain and any(map(str.isalnum, token))
