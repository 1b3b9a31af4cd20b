"""Filling a translator's file with drafts that are safe and flagged for review."""

from collections.abc import Callable, Sequence
from itertools import islice
from pathlib import Path

from ebmt_prolog.corpus.orientation import is_turned as is_turned
from ebmt_prolog.files.atomic import check_writable as check_writable
from ebmt_prolog.files.atomic import write_atomically as write_atomically
from ebmt_prolog.files.options import GUESS, ReadContext, ReadOptions
from ebmt_prolog.files.replacing import Destination as Destination
from ebmt_prolog.files.replacing import Origin as Origin
from ebmt_prolog.formats import registry as registry
from ebmt_prolog.formats import tmx as tmx
from ebmt_prolog.formats.document import UNWRITABLE as UNWRITABLE
from ebmt_prolog.formats.document import Document as Document
from ebmt_prolog.formats.document import Draft as Draft
from ebmt_prolog.formats.document import FillOptions
from ebmt_prolog.formats.document import Gap as Gap
from ebmt_prolog.formats.file_names import suffix as suffix
from ebmt_prolog.formats.gettext.fill import PoDocument as PoDocument
from ebmt_prolog.formats.plain_text import review_path as review_path
from ebmt_prolog.formats.plain_text import unedited_drafts as unedited_drafts
from ebmt_prolog.formats.xliff.fill import XliffDocument as XliffDocument
from ebmt_prolog.model import Model
from ebmt_prolog.result import Request as Request
from ebmt_prolog.result import Translation as Translation
from ebmt_prolog.support.errors import CorpusError as CorpusError
from ebmt_prolog.support.errors import LanguageError as LanguageError
from ebmt_prolog.support.progress import SILENT, Progress
from ebmt_prolog.text import scripts
from ebmt_prolog.text.accelerators import Accelerators as Accelerators
from ebmt_prolog.text.accelerators import detect_mark as detect_mark
from ebmt_prolog.text.example import Example as Example
from ebmt_prolog.text.language_codes import match_language, normalise_language
from ebmt_prolog.workflows.pretranslation import filling, opening
from ebmt_prolog.workflows.pretranslation.drafting import draft_gaps as draft_gaps
from ebmt_prolog.workflows.pretranslation.filling import UNSURE as UNSURE
from ebmt_prolog.workflows.pretranslation.filling import Summary as Summary
from ebmt_prolog.workflows.pretranslation.filling import Translator as Translator

MIN_CONFIDENCE = 0.5
"""Below this, more than half of a draft is expected to need retyping."""
PLAIN = FillOptions()


def pretranslate(
    path: Path,
    output: Path,
    translate: Translator,
    languages: tuple[str, str],
    *,
    source: str | None = None,
    min_confidence: float = MIN_CONFIDENCE,
    fill: FillOptions = PLAIN,
    options: ReadOptions = GUESS,
    progress: Progress = SILENT,
    sample: Callable[[str], Sequence[str]] = lambda language: (),
) -> Summary:
    """Write `path` with its gaps filled to `output`, or only the drafts if that is a .tmx.

    `languages` are the model's, and `sample` gives some of its texts in one of them. Without
    `source`, the file's own languages choose the direction, and failing those it is the first.
    """
    if source and match_language(source, languages):
        languages = languages[::-1]
    codes = normalise_language(languages[0]), normalise_language(languages[1])
    document = opening.open_document(path, output, ReadContext(codes, options, progress), fill)
    job = filling.prepare(document, output, languages, sample, is_given=source is not None)
    summary, writes = filling.fill(job, translate, min_confidence)
    filling.write_all(writes)
    document.reading.report_copies()
    return summary


def sampler(model: Model) -> Callable[[str], Sequence[str]]:
    """The `sample` of a real model."""
    return lambda language: [e.source for _, e in islice(model.examples(language), scripts.SAMPLE)]
