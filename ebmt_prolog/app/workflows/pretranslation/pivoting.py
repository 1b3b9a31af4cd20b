"""Filling a PO file from another language's, whose translations stand in for the msgids."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from ebmt_prolog.app.workflows.pretranslation.drafting import NO_SOURCE
from ebmt_prolog.app.workflows.pretranslation.filling import Translator
from ebmt_prolog.formats import registry
from ebmt_prolog.formats.blanking import blank_po
from ebmt_prolog.formats.corpus.loader import complete_examples
from ebmt_prolog.formats.corpus.pivoting import ENGLISH
from ebmt_prolog.formats.document import Document, FillOptions
from ebmt_prolog.formats.gettext.fill import PoDocument
from ebmt_prolog.formats.gettext.po import po_languages, read_po
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.support.errors import EbmtError
from ebmt_prolog.support.files.reading import read_bytes
from ebmt_prolog.support.result import Request, Translation
from ebmt_prolog.text.identification import is_english_instead
from ebmt_prolog.text.language_codes import base_language, serves
from ebmt_prolog.text.pivot import Pivot


def is_pivot(path: Path, language: str, reading: ReadContext) -> bool:
    """Whether this is a PO file that translates English msgids into this other language."""
    if base_language(language) == ENGLISH or not path.is_file():  # A pipe can be read only once.
        return False
    quiet = ReadContext(options=reading.options)
    with suppress(EbmtError):  # Whatever opens the file next will say what is wrong.
        stated = registry.recognise(path) is registry.PO and po_languages(path, quiet)[1]
        if stated and serves(stated, language):
            (catalog,) = read_po(path, quiet)
            return is_english_instead((each.example.source for each in catalog.examples), language)
    return False


def open_output(pivot: Path, output: Path, reading: ReadContext, options: FillOptions) -> Document:
    """The output with all that it holds, and with the pivot's msgids."""
    template = PoDocument(output, blank_po(pivot, read_bytes(pivot), reading), reading, options)
    if not (output.is_file() and (data := read_bytes(output))):
        return template
    existing = PoDocument(output, data, reading, options)
    return PoDocument(output, existing.updated_from(template), reading, options)


def rewording(paths: Iterable[Path], reading: ReadContext) -> Callable[[Request], Request]:
    """Gives a request these files' translation of its msgid as its text, which may be empty."""
    bitexts = (bitext for path in paths for bitext in read_po(path, reading))
    pivot = Pivot(found.example for b in bitexts for found in complete_examples(b, False, reading))
    return lambda request: request._replace(text=pivot.text_of(*request[:3]) or "")


def through(paths: Iterable[Path], reading: ReadContext, translate: Translator) -> Translator:
    """A translator for msgids, whose translations in these files are its real sources."""
    reworded = rewording(paths, reading)

    def translated(requests: Sequence[Request], _: str) -> Iterator[Translation]:
        wanted = list(map(reworded, requests))
        results = iter(translate([each for each in wanted if each.text], reading.wanted[0] or ""))
        missing = Translation("", "", 0.0, "assembled", error=NO_SOURCE)
        return (next(results) if request.text else missing for request in wanted)

    return translated
