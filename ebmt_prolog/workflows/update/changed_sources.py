"""Noticing that a key's source has changed while its translation has not."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.files.atomic import write_atomically
from ebmt_prolog.files.encoding import read_text, split_lines
from ebmt_prolog.formats.keyed.catalog import Catalog
from ebmt_prolog.formats.keyed.entries import Key
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.text.structure.patterns import spelled


class Seen(NamedTuple):
    """The source that a translation had when we first saw it."""

    file: str
    key: Key
    source: str
    translation: str


class History:
    """One language's translations and their sources, as a file of JSON lines."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._text = read_text(path) if path.is_file() else ""
        self._seen = {(seen.file, seen.key): seen for seen in self._read()}

    def _read(self) -> Iterator[Seen]:
        for number, line in enumerate(split_lines(self._text), 1):
            try:
                if line.strip():
                    seen = Seen(**json.loads(line))
                    yield seen._replace(key=tuple(map(str, seen.key)), file=str(seen.file))
            except (RecursionError, TypeError, ValueError) as error:
                raise CorpusError("is damaged; delete this line", self._path, number) from error

    def compare(self, file: str, source: Catalog, target: Catalog) -> dict[Key, Seen]:
        """Take note of a file as it is now. Returns what was translated from another source."""
        changed = {}
        earlier = {key: self._seen.pop((f, key)) for f, key in list(self._seen) if f == file}
        for key, message in source.root.messages():
            counterpart = target.root.find(key)
            texts = counterpart.texts(key) if counterpart else ()
            theirs = [text.value for path, text in texts if not target.is_draft(path, text)]
            if not any(theirs) or not message.in_full():
                continue
            now = Seen(file, key, message.in_full(), " | ".join(map(spelled, theirs)))
            then = earlier.get(key, now)
            if then.translation == now.translation and then.source.lower() != now.source.lower():
                changed[key] = now = then
            self._seen[file, key] = now
        return changed

    def save(self) -> None:
        records = (seen._asdict() for _, seen in sorted(self._seen.items()))
        text = "".join(json.dumps(record, ensure_ascii=False) + "\n" for record in records)
        if text != self._text:
            write_atomically(self._path, [text.encode(errors="backslashreplace")])
