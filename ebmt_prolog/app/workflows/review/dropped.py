"""Turning a dropped file into a project of one file, so that it is reviewed like any other."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from ebmt_prolog.app.workflows.pretranslation import opening
from ebmt_prolog.app.workflows.review.file import REVIEWING
from ebmt_prolog.formats import registry
from ebmt_prolog.formats.document import Document
from ebmt_prolog.formats.keyed.places import places
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.files.atomic import write_atomically
from ebmt_prolog.support.files.reading import read_bytes
from ebmt_prolog.text.language_codes import normalise_language

TRANSLATION = "existing translation"
"""The folder of the second file, which often has the name of the first. Errors show it."""


def lay_out(
    path: Path, existing: Path | None, samples: Mapping[str, Sequence[str]]
) -> tuple[Path, Path, tuple[str, str]]:
    """The source file, the file that gets the translations, and the languages in their order.

    `existing` is the translation so far, for a format that keeps each language in a file.
    `samples` has some of the model's texts in each of its languages, the usual source first.
    """
    format = registry.recognise(path)
    if format is None or not format.in_workbench:
        raise CorpusError("does not hold what its name suggests, and cannot be reviewed", path)
    first, second = samples
    reading = ReadContext((normalise_language(first), normalise_language(second)))
    document = opening.open_document(path, path, reading, REVIEWING)
    if existing:
        _open_existing(document, existing)
    elif not document.is_monolingual:
        document.open_target(path)
    languages = opening.direction_of(document, (first, second), is_given=False)
    opening.check_language(document, languages, samples[languages[1]])
    if document.is_monolingual:
        new = path.parent / TRANSLATION / _name_in(languages[1], document)
        return path, existing or new, languages
    # A template becomes a translation here, with the language that it lacks.
    output = path.with_name(re.sub(r"(?i)\.pot$", ".po", path.name))
    write_atomically(output, [document.render([None] * len(document.gaps(languages)))])
    return output, output, languages


def _open_existing(document: Document, existing: Path) -> None:
    if not document.is_monolingual:
        raise CorpusError("holds its own translations, so give it alone", document.path)
    format = registry.recognise(existing)
    if format is None or format.document is not type(document):
        raise CorpusError(f"must be in the format of {document.path.name}", existing)
    content = read_bytes(existing)
    if content == document.data:
        raise CorpusError("is the same as the source file; give another, or none", existing)
    document.open_target(existing, content)


def _name_in(language: str, document: Document) -> str:
    """`app_en.arb` gives `app_de.arb`. `strings.xml` stays, since its folder has the language."""
    path = document.path
    for place in places(path, document.reading.wanted):
        may_lack_language = path.suffix in (".properties", ".resx")
        if not place.family.has_folders and (place.language or may_lack_language):
            return place.path_for(place.spelling(language)).name
    return path.name
