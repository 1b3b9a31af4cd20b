"""Getting an engine ready for a server, and exporting what one would be asked."""

import csv
import io
from collections import defaultdict
from pathlib import Path

from ebmt_prolog.engines.asking import with_languages
from ebmt_prolog.engines.interface import Batch, Engine
from ebmt_prolog.formats.encoding import preview
from ebmt_prolog.formats.file_names import suffix
from ebmt_prolog.formats.tables.layout import as_text
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.files.atomic import write_atomically
from ebmt_prolog.support.files.reading import read_bytes
from ebmt_prolog.support.progress import Progress
from ebmt_prolog.translation.model import Model


def prepare_engine(model: Model) -> None:
    """Do now what a server's workers have no time for, such as fine-tuning."""
    examples = [example for _, example in model.examples()]
    forgotten = model.direction().corrections.journal.forgotten()
    for engine in model.engines:
        engine.answer(Batch(model.languages, (), lambda: examples, forgotten=forgotten))


class _Unquoted(csv.excel_tab):
    quoting, quotechar, lineterminator = csv.QUOTE_NONE, None, "\n"


class QuestionExport:
    """An engine that writes what `engine`, if any, leaves unanswered into a table for `table:`."""

    def __init__(self, path: Path, engine: Engine | None, progress: Progress) -> None:
        if suffix(path) not in (".csv", ".tsv"):
            raise CorpusError("the questions' file must be a .csv or a .tsv", path)
        self._path, self._engine, self._progress = path, engine, progress
        self.name = engine.name if engine else "export"
        self._tables: dict[Path, tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
        """The languages and the sources of each file."""

    def answer(self, batch: Batch) -> list[str | None]:
        answers = self._engine.answer(batch) if self._engine else [None] * len(batch.questions)
        path = Path(with_languages(str(self._path), batch.languages))
        languages, sources = self._tables[path]
        languages += [code for code in batch.languages if code not in languages]
        sources += [q.text for q, text in zip(batch.questions, answers, strict=True) if not text]
        self._progress.note(f"{path} has {_write(path, languages, sources):,} texts to translate.")
        return list(answers)


def _write(path: Path, languages: list[str], sources: list[str]) -> int:
    """In a TSV file, each source is put on one line."""
    is_csv = suffix(path) == ".csv"
    dialect = csv.excel if is_csv else _Unquoted
    if path.is_file():
        rows = list(csv.reader(io.StringIO(preview(read_bytes(path)), newline=""), dialect))
        if rows and (len(rows[0]) < 2 or any(any(row[1:]) for row in rows[1:])):
            raise CorpusError("holds more than unanswered questions; name another file", path)
    cells = dict.fromkeys(as_text(text if is_csv else " ".join(text.split())) for text in sources)
    table = io.StringIO()
    empty = [""] * (len(languages) - 1)
    writer = csv.writer(table, dialect)
    writer.writerows([languages, *([cell, *empty] for cell in cells)])
    write_atomically(path, [table.getvalue().encode("utf-8-sig" if is_csv else "utf-8")])
    return len(cells)
