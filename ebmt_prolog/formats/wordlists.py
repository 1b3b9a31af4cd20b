"""Dictionaries, glossaries and thesauri."""

import math
import unicodedata
from collections.abc import Sequence
from pathlib import Path

from ebmt_prolog.formats.corpus.loader import read_corpus
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.formats.tables.delimited import parse_delimited
from ebmt_prolog.formats.tables.layout import Row
from ebmt_prolog.formats.tbx import is_tbx, read_tbx
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.files.reading import read_bytes
from ebmt_prolog.support.progress import SILENT, Progress
from ebmt_prolog.text.glossary_rows import GlossaryRow, allowed_pairs

DICTIONARY_COLUMNS = ("probability", "occurrences")
_HEADINGS = (("word", "term", "lemma"), ("category", "class"))


def read_dictionary(
    path: Path, languages: tuple[str, str], *, progress: Progress = SILENT
) -> list[tuple[str, str]]:
    """The distinct entries of a termbase or of any corpus format, in the order of `languages`."""
    if pairs := allowed_pairs(read_glossary(path, languages, progress=progress)):
        return pairs
    raise CorpusError(f"has no concept with a usable term in both {' and '.join(languages)}", path)


def read_glossary(
    path: Path, languages: tuple[str, str], *, progress: Progress = SILENT
) -> list[GlossaryRow]:
    """A glossary's pairs in the order of `languages`, and its rows that forbid a term."""
    if is_tbx(path):
        return read_tbx(path, ReadContext(languages, progress=progress))
    corpus = read_corpus([path], *languages, progress=progress)
    return list(dict.fromkeys((entry.source, entry.target) for entry in corpus.examples))


def read_thesaurus(
    path: Path, languages: Sequence[str] = (), *, progress: Progress = SILENT
) -> list[tuple[str, str, float | None]]:
    """Rows of word, category and numeric code. `languages` choose the fallback code page."""
    wanted = (languages[0], languages[1]) if languages else (None, None)
    reading = ReadContext(wanted, progress=progress)
    rows = [
        Row(row.line, [unicodedata.normalize("NFC", cell.strip()) for cell in row.cells])
        for row in parse_delimited(path, read_bytes(path), reading).rows
    ]
    rows = [row for row in rows if any(row.cells) and not row.cell(0).startswith("# ")]
    for k, row in enumerate(rows[:3]):
        if all(row.cell(column).lower() in names for column, names in enumerate(_HEADINGS)):
            rows = rows[k + 1 :]
            break
    if not rows:
        raise CorpusError("the thesaurus is empty", path)
    return [_thesaurus_entry(path, row) for row in rows]


def _thesaurus_entry(path: Path, row: Row) -> tuple[str, str, float | None]:
    word, category, code = (row.cell(column) for column in range(3))
    if not word or not category:
        raise CorpusError("expected a word, a tab and its category", path, row.line)
    if not code:
        return word, category, None
    try:
        number = float(code.replace(",", "."))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise CorpusError(f"the code {code!r} is not a number", path, row.line)
    return word, category, number
