"""Filling a translator's file with drafts that are safe and flagged for review."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import TypeAlias

from ebmt_prolog.corpus.orientation import is_turned as is_turned
from ebmt_prolog.files.atomic import check_writable as check_writable
from ebmt_prolog.files.atomic import write_atomically as write_atomically
from ebmt_prolog.files.options import GUESS, ReadContext, ReadOptions
from ebmt_prolog.files.replacing import Destination, Origin
from ebmt_prolog.formats import registry, tmx
from ebmt_prolog.formats.document import Document, Draft, FillOptions, Gap
from ebmt_prolog.formats.file_names import suffix as suffix
from ebmt_prolog.formats.gettext.fill import PoDocument as PoDocument
from ebmt_prolog.formats.plain_text import review_path, unedited_drafts
from ebmt_prolog.formats.xliff.fill import XliffDocument as XliffDocument
from ebmt_prolog.model import Model
from ebmt_prolog.result import Request, Translation
from ebmt_prolog.support.errors import CorpusError as CorpusError
from ebmt_prolog.support.errors import LanguageError as LanguageError
from ebmt_prolog.support.progress import SILENT, Progress
from ebmt_prolog.text import scripts
from ebmt_prolog.text.accelerators import Accelerators, detect_mark
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.language_codes import match_language, normalise_language
from ebmt_prolog.workflows.pretranslation import opening
from ebmt_prolog.workflows.pretranslation.drafting import draft_gaps

Translator: TypeAlias = Callable[[Sequence[Request], str], Iterable[Translation]]
"""Translates requests, in order, from the language given."""

MIN_CONFIDENCE = 0.5
"""Below this, more than half of a draft is expected to need retyping."""
UNSURE = "below the confidence threshold"
UNWRITABLE = "with characters that the file cannot hold"
PLAIN = FillOptions()


@dataclass(frozen=True)
class Summary:
    """What became of a file's entries."""

    languages: tuple[str, str]
    confidences: tuple[float, ...]
    """One for each entry that was filled."""
    empty: dict[str, int]
    """How many were left without a draft, by reason."""
    untouched: int
    """How many were finished, locked or not to be translated."""
    review_table: Path | None = None
    """The file that holds the flags and comments, if the output is plain text."""

    @property
    def filled(self) -> int:
        return len(self.confidences)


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
    languages = opening.direction_of(document, languages, is_given=source is not None)
    texts = sample(languages[1])
    opening.check_script(document, languages[1], texts)

    destination = Destination(output, fill.overwrite, progress)
    as_memory = registry.by_suffix(output) is registry.TMX
    review = None if as_memory else _review_destination(document, destination, progress)
    if destination.content and as_memory:
        is_drafts = tmx.holds_only_drafts(destination.content)
        origin = tmx.origin_of(destination.content) if is_drafts else Origin.THEIRS
        destination.allow_only(origin, "holds more than our own unedited drafts")
    elif destination.content and not output.samefile(path):
        document = opening.merged_with_output(document, destination, languages, texts)
    elif destination.content and review:
        raise destination.refusal("is the input, and plain text has no room for both languages")

    gaps = document.gaps(languages)
    outcomes = draft_gaps(
        gaps, lambda requests: translate(requests, languages[0]), access_keys(document), progress
    )
    for k, draft in enumerate(outcomes):
        if not isinstance(draft, Draft):
            continue
        if draft.confidence < min_confidence:
            outcomes[k] = UNSURE
        elif not (as_memory or all(map(document.can_hold, draft.texts))):
            outcomes[k] = UNWRITABLE
    drafts = [outcome if isinstance(outcome, Draft) else None for outcome in outcomes]

    if review:  # It goes first: it holds the sources, which --overwrite may be about to destroy.
        destination.check_unchanged()
        review.write([document.review_table(drafts)])
    if as_memory:
        destination.write(tmx.write_tmx(_units(gaps, drafts), languages))
    else:
        destination.write([document.render(drafts)])
    empty = Counter(outcome for outcome in outcomes if isinstance(outcome, str))
    return Summary(
        languages,
        confidences=tuple(draft.confidence for draft in drafts if draft),
        empty=dict(empty + document.unfillable),
        untouched=document.untouched,
        review_table=review.path if review else None,
    )


def _review_destination(
    document: Document, destination: Destination, progress: Progress
) -> Destination | None:
    output = destination.path
    is_pipe = output.exists() and not output.is_file()
    if is_pipe or not document.needs_review_table:
        return None
    review = Destination(review_path(output), document.options.overwrite, progress)
    if review.content and unedited_drafts(review.content) is None:
        raise review.refusal("holds a reviewer's work")
    return review


def access_keys(document: Document) -> Accelerators | None:
    mark = document.reading.options.accelerator
    if mark is None and (mark := document.accelerator or detect_mark(document.sources)):
        document.reading.progress.note(
            f"{document.path}: took {mark} as the access key mark. If not, give --accelerator none."
        )
    return Accelerators(mark, document.sources) if mark else None


def _units(gaps: Sequence[Gap], drafts: Sequence[Draft | None]) -> Iterator[tmx.Unit]:
    for gap, draft in zip(gaps, drafts, strict=True):
        if draft:
            for request, text in zip(gap.requests, draft.texts, strict=True):
                example = Example(request.text, text, request.context, request.plural)
                yield tmx.Unit(example, draft.confidence, draft.comments())


def sampler(model: Model) -> Callable[[str], Sequence[str]]:
    """The `sample` of a real model."""
    return lambda language: [e.source for _, e in islice(model.examples(language), scripts.SAMPLE)]
