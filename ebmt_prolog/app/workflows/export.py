"""Writing a model's exports and reliability diagrams without overwriting a person's file."""

import os
from collections.abc import Iterable, Iterator
from hashlib import sha256
from pathlib import Path

from ebmt_prolog.app.workflows.evaluation import DIAGRAM_TITLE
from ebmt_prolog.formats import tmx
from ebmt_prolog.formats.file_names import suffix
from ebmt_prolog.formats.tables.layout import as_text
from ebmt_prolog.formats.wordlists import DICTIONARY_COLUMNS
from ebmt_prolog.methods.lexicon.dictionary import Dictionary
from ebmt_prolog.support.files.atomic import write_atomically
from ebmt_prolog.support.files.replacing import Destination, Origin, hidden_path
from ebmt_prolog.support.progress import Progress
from ebmt_prolog.text.structure.counts import is_count_mask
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
        """Who made the existing file, and the cause to give if it is refused."""
        edited, other = "is not an export of ours, or has been edited", "is from another model"
        recorded = self._record.read_bytes().split() if self._record.is_file() else []
        checksum, *maker = recorded or [b""]
        if checksum and checksum != _checksum(content):
            return Origin.THEIRS, edited
        if maker:
            return (Origin.OURS if maker == [self._maker] else Origin.THEIRS), other
        # Without a record of the model, the content must look like ours and have our languages.
        if suffix(self.path) == ".tmx":
            is_ours = tmx.origin_of(content) is not Origin.THEIRS
            fits = tmx.is_between(content, self._languages)
        elif suffix(self.path) == ".tsv":
            headings = content.partition(b"\n")[0].decode(errors="replace").rstrip("\r").split("\t")
            is_ours = tuple(headings[2:]) == DICTIONARY_COLUMNS
            fits = {*headings[:2]} == {*self._languages}
        else:
            is_ours, fits = DIAGRAM_TITLE.encode() in content, True
        return Origin.UNSURE if is_ours and fits else Origin.THEIRS, other if is_ours else edited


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
    is_mask = like_masks_of(token) or is_count_mask(token)
    is_plain = not is_mask and not any(sign in token for sign in '"\t\r\n')
    return is_plain and any(map(str.isalnum, token))
