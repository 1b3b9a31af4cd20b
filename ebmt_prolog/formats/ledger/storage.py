"""The ledger's file: sorted JSON lines, each of which stands alone, so that merging is a union."""

import json
import os
import re
from collections.abc import Collection, Iterable, Iterator
from functools import lru_cache
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from ebmt_prolog.formats.encoding import read_text
from ebmt_prolog.formats.ledger.records import Record, State
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.files.confinement import check_inside
from ebmt_prolog.text.language_codes import base_language

FOLDER = ".ebmt-ledger"
"""Hidden, since Android's and other builds take up every visible file among the resources."""
FILE = f"{FOLDER}/ledger.jsonl"
VERSION = 1

_HEADER = json.dumps({"ebmt-prolog": "ledger", "version": VERSION})
_CONFLICT_MARKERS = ("<<<<<<<", "=======", ">>>>>>>", "|||||||")
_PAGE = re.compile(
    r'(\{"file": "([^"\\\n]*)", "language": "([^"\\\n]*)", ).*\}(?>(?:\n\1.*\}$)*)$|.+', re.M
)
"""All the lines of a page as we write them, or else any one line."""
_ENCODER = json.JSONEncoder(ensure_ascii=False, check_circular=False)
_ESCAPED = re.compile("[\x85\u2028\u2029\ud800-\udfff]")
"""Editors break lines at some of these, and UTF-8 has no room for the rest."""


class Page(NamedTuple):
    """The records of one file in one language."""

    path: Path
    language: str
    records: Collection[Record]
    is_shared: bool = False
    """Whether the file holds other languages too, which have pages of their own."""
    earlier: Collection[Record] = ()
    """What is true of the file until it is written."""
    quoted: Collection[Path] = ()
    """The other files whose texts the records hold."""
    side_files: Collection[Path] = ()
    """Those that the records take the place of."""


class Ledger:
    def __init__(self, top: Path, text: str = "") -> None:
        """`top` is the folder whose files it covers."""
        self.top, self.path = Path(os.path.abspath(top)), top / FILE
        self._text = text
        self._lines: dict[str, dict[str, list[str]]] = {}
        """By file and language. They are parsed on demand, since a ledger may be long."""
        self._parsed: dict[tuple[str, str], list[Record]] = {}
        for found in _PAGE.finditer(text.replace("\r\n", "\n")):
            lines = found[0].strip().split("\n")
            if page := found.group(2, 3) if found[1] else lines[0] and self._page_of(lines[0]):
                self._lines.setdefault(page[0], {}).setdefault(page[1], []).extend(lines)

    def _page_of(self, line: str) -> tuple[str, ...] | None:
        if line.startswith(_CONFLICT_MARKERS):  # Both sides of a conflict are true.
            return None
        match self._fields(line):
            case {"file": str(name), "language": str(language)}:
                return name, language
            case {"ebmt-prolog": "ledger", "version": version} if version == VERSION:
                return None
            case {"ebmt-prolog": "ledger", "version": version}:
                advice = f"this ebmt-prolog reads version {VERSION}, so upgrade it"
                raise CorpusError(f"is a ledger of version {version}; {advice}", self.path)
        raise self._damage(line)

    def _fields(self, line: str) -> Any:
        try:
            return json.loads(line)
        except (RecursionError, ValueError) as error:
            raise self._damage(line) from error

    def _damage(self, line: str) -> CorpusError:
        number = [own.strip() for own in self._text.split("\n")].index(line) + 1
        advice = "Restore the file from version control, or delete this line"
        return CorpusError(f"is damaged. {advice}", self.path, number)

    def name_of(self, path: Path) -> str:
        return Path(os.path.relpath(path, self.top)).as_posix()

    def lists(self, path: Path) -> bool:
        return self.name_of(path) in self._lines

    def languages(self) -> set[str]:
        return {language for languages in self._lines.values() for language in languages}

    def covers(self, path: Path) -> bool:
        """A line may name any path, but only the folder's own files are opened."""
        try:
            check_inside(path, self.top)
        except CorpusError:
            return False
        return True

    def lines(self, path: Path) -> list[str]:
        """All that it says of a file, as it is written."""
        return sorted(x for own in self._lines.get(self.name_of(path), {}).values() for x in own)

    def records(self, path: Path, language: str | None = None) -> list[Record]:
        """`language` chooses among those of a file that holds several."""
        name = self.name_of(path)
        codes = (code for code in self._lines.get(name, {}) if language in (None, code))
        return [record for code in codes for record in self._records(name, code)]

    def pages(self, language: str) -> Iterator[Page]:
        """The pages of the language and of its varieties."""
        for name, languages in self._lines.items():
            for code in languages:
                if base_language(code) == base_language(language):
                    yield Page(self.top / name, code, self._records(name, code), is_shared=True)

    def _records(self, name: str, language: str) -> list[Record]:
        if (name, language) not in self._parsed:
            self._parsed[name, language] = list(map(self._record, self._lines[name][language]))
        return self._parsed[name, language]

    def _record(self, line: str) -> Record:
        fields = self._fields(line)
        try:
            before = fields.get("before")
            return Record(
                _strings(fields["key"]),
                State(fields["state"]),
                _strings([fields["source"]])[0],
                _strings(fields.get("checksums", [])),
                float(fields.get("confidence", 0)),
                float(fields.get("ready", 0)),
                _strings(fields.get("notes", [])),
                before and dict(zip(before, _strings([*before.values()]), strict=True)),
            )
        except (AttributeError, KeyError, OverflowError, TypeError, ValueError) as error:
            raise self._damage(line) from error

    def with_pages(self, pages: Iterable[Page]) -> bytes:
        """The ledger's content with these pages replaced. Empty if no line is left."""
        lines = {name: dict(languages) for name, languages in self._lines.items()}
        for page in pages:
            name = self.name_of(page.path)
            own = [_line(name, page.language, record) for record in page.records]
            lines[name] = (lines.get(name, {}) if page.is_shared else {}) | {page.language: own}
        # They are nearly in order, which makes sorting quick.
        every = sorted(chain.from_iterable(own for by in lines.values() for own in by.values()))
        return "\n".join([_HEADER, *dict.fromkeys(every), ""]).encode() if every else b""


def _strings(values: object) -> tuple[str, ...]:
    if not (isinstance(values, list) and all(isinstance(value, str) for value in values)):
        raise TypeError
    return tuple(values)


def _line(name: str, language: str, record: Record) -> str:
    key, state, source, checksums, confidence, ready, notes, before, _ = record
    fields = {"file": name, "language": language, "key": key, "state": state, "source": source}
    figures = {"confidence": round(confidence, 2), "ready": round(ready, 2)}
    optional = {"checksums": checksums, **figures, "notes": notes}
    stated: dict[str, object] = fields | {field: v for field, v in optional.items() if v}
    line = _ENCODER.encode(stated if before is None else stated | {"before": before})
    return _ESCAPED.sub(lambda found: rf"\u{ord(found[0]):04x}", line)


def open_ledger(top: Path) -> Ledger:
    """The ledger of this folder, which is empty if it has none."""
    path = top / FILE
    if os.path.lexists(top / FOLDER):
        check_inside(top / FOLDER, top)
    if not os.path.isfile(path):
        return Ledger(top)
    status = path.stat()
    version = status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
    return _read(Path(os.path.abspath(top)), version)


@lru_cache(maxsize=4)
def _read(top: Path, _version: object) -> Ledger:
    return Ledger(top, read_text(top / FILE))


def ledger_for(path: Path) -> Ledger | None:
    """The nearest ledger above a file that lists it, or else the nearest of all."""
    folders = Path(os.path.abspath(path)).parents
    nearest = None
    for ledger in (open_ledger(top) for top in folders if os.path.isfile(top / FILE)):
        if ledger.lists(path):
            return ledger
        nearest = nearest or ledger
    return nearest


def top_for(path: Path) -> Path:
    """The folder of the ledger that lists a file, or else the one in which to begin a ledger."""
    if (ledger := ledger_for(path)) and ledger.lists(path):
        return ledger.top
    # Hugo takes every file under `i18n/` for translations, even a hidden one, and then fails.
    is_hugos = path.absolute().parent.name == "i18n"
    return Path(os.path.normpath(path.parent / "..")) if is_hugos else path.parent


def history_of(path: Path) -> list[Record]:
    ledger = ledger_for(path)
    return ledger.records(path) if ledger else []
