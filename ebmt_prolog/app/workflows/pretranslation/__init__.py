"""Filling a translator's file with drafts that are safe and flagged for review."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path

from ebmt_prolog.app.workflows.pretranslation import filling, opening, pivoting, writing
from ebmt_prolog.app.workflows.pretranslation.drafting import Quotable
from ebmt_prolog.app.workflows.pretranslation.filling import Summary, Translator
from ebmt_prolog.formats.corpus.pivoting import ENGLISH
from ebmt_prolog.formats.document import FillOptions
from ebmt_prolog.formats.ledger.records import State
from ebmt_prolog.formats.ledger.storage import FOLDER, open_ledger, top_for
from ebmt_prolog.formats.options import GUESS, ReadContext, ReadOptions
from ebmt_prolog.support.progress import SILENT, Progress
from ebmt_prolog.text import scripts
from ebmt_prolog.text.language_codes import base_language, match_language, normalise_language
from ebmt_prolog.translation.model import Model

PLAIN = FillOptions()
_OURS = (State.DRAFT, State.SUGGESTION, State.STAND_IN)


def pretranslate(
    path: Path,
    output: Path,
    translate: Translator,
    languages: tuple[str, str],
    *,
    source: str | None = None,
    target: str | None = None,
    min_confidence: float | None = None,
    min_ready: float | None = None,
    quote_examples: bool = False,
    fill: FillOptions = PLAIN,
    options: ReadOptions = GUESS,
    progress: Progress = SILENT,
    sample: Callable[[str], Sequence[str]] = lambda language: (),
    model_files: Sequence[Path] = (),
) -> Summary:
    """Write `path` with its gaps filled to `output`, or only the drafts if that is a .tmx.

    `languages` are the model's, and `sample` gives some of its texts in one of them. Without
    `source`, the file's own languages choose the direction, and failing those it is the first.
    A `target` may be another variety than the model's, which its drafts are then taken for.
    """
    if source and match_language(source, languages):
        languages = languages[::-1]
    if target:
        sides = languages[1:] if source else languages
        if sides[match_language(target, sides)] == languages[0]:
            languages = languages[::-1]
        languages = languages[0], normalise_language(target)
    codes = normalise_language(languages[0]), normalise_language(languages[1])
    reading = ReadContext(codes, options, progress)
    is_other_file = base_language(codes[1]) != ENGLISH and path.resolve() != output.resolve()
    if is_other_file and pivoting.is_pivot(path, codes[0], reading):
        translate, languages = pivoting.through([path], reading, translate), (ENGLISH, languages[1])
        document = pivoting.open_output(path, output, reading, fill)
    else:
        document = opening.open_document(path, output, reading, fill)
    is_given = bool(source or target)
    job = filling.prepare(
        document, output, languages, sample, is_given=is_given, model_files=model_files
    )
    held = Quotable(job.document.sources, job.document.translations)
    threshold = filling.given_threshold(min_confidence, min_ready)
    summary, writes = filling.fill(job, translate, threshold, None if quote_examples else held)
    document.reading.report_copies()
    page, top = summary.page, top_for(output)
    if page and (open_ledger(top).lists(output) or any(r.state in _OURS for r in page.records)):
        writing.commit(top, writes, [page], progress)
        return replace(summary, ledger=top / FOLDER)
    writing.write_all(writes)
    return summary


def sampler(model: Model) -> Callable[[str], Sequence[str]]:
    """The `sample` of a real model."""
    return lambda language: [e.source for _, e in islice(model.examples(language), scripts.SAMPLE)]
