"""Filling a translator's file with drafts that are safe and flagged for review."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from ebmt_prolog.corpus.orientation import is_turned
from ebmt_prolog.files.atomic import check_writable, write_atomically
from ebmt_prolog.files.options import GUESS, ReadContext, ReadOptions
from ebmt_prolog.formats.document import Document, Draft, FillOptions, Gap
from ebmt_prolog.formats.file_names import suffix
from ebmt_prolog.formats.gettext.fill import PoDocument
from ebmt_prolog.formats.registry import SUFFIXES, has_columns, recognise
from ebmt_prolog.formats.tables.fill import DelimitedDocument, TextDocument
from ebmt_prolog.formats.tables.fill_xlsx import WorkbookDocument
from ebmt_prolog.formats.tmx import Unit, write_tmx
from ebmt_prolog.formats.xliff.fill import XliffDocument
from ebmt_prolog.result import Request, Translation
from ebmt_prolog.support.errors import CorpusError, LanguageError
from ebmt_prolog.support.progress import SILENT, Progress
from ebmt_prolog.text.accelerators import Accelerators, detect_mark
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.language_codes import match_language, normalise_language
from ebmt_prolog.workflows.pretranslation.drafting import draft_gaps

Translator: TypeAlias = Callable[[Sequence[Request], str], Iterable[Translation]]
"""Translates requests, in order, from the language given."""

MIN_CONFIDENCE = 0.5
"""Below this, more than half of a draft is expected to need retyping."""
UNSURE = "below the confidence threshold"
UNWRITABLE = "with characters that the file cannot hold"
PLAIN = FillOptions()

_FORMS: dict[str | None, type[Document]] = {
    "PO": PoDocument,
    "XLIFF": XliffDocument,
    "table": DelimitedDocument,
    "xlsx": WorkbookDocument,
    "text": TextDocument,
}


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
    style: FillOptions = PLAIN,
    options: ReadOptions = GUESS,
    progress: Progress = SILENT,
) -> Summary:
    """Write `path` with its gaps filled to `output`, or only the drafts if that is a .tmx.

    `languages` are the model's. Without `source`, the file's own languages choose the direction,
    and failing those it is the first.
    """
    if source and match_language(source, languages):
        languages = languages[::-1]
    form = _open(path, output, ReadContext(_codes(languages), options, progress), style)
    languages = _direction(form, languages, fixed=source is not None)
    gaps = form.gaps(languages)
    outcomes = draft_gaps(
        gaps, lambda requests: translate(requests, languages[0]), _accelerators(form), progress
    )
    as_memory = suffix(output) == ".tmx"
    for k, draft in enumerate(outcomes):
        if isinstance(draft, Draft) and draft.confidence < min_confidence:
            outcomes[k] = UNSURE
        elif isinstance(draft, Draft) and not (as_memory or all(map(form.can_hold, draft.texts))):
            outcomes[k] = UNWRITABLE
    drafts = [outcome if isinstance(outcome, Draft) else None for outcome in outcomes]
    review_table = None
    if (
        isinstance(form, TextDocument)
        and not as_memory
        and (output.is_file() or not output.exists())
    ):
        # It goes first: it holds the sources, which an output in place of the input destroys.
        review_table = output.with_name(output.name + ".review.csv")
        write_atomically(review_table, [form.review_table(drafts)])
    write_atomically(
        output, write_tmx(_units(gaps, drafts), languages) if as_memory else [form.render(drafts)]
    )
    return Summary(
        languages,
        tuple(draft.confidence for draft in drafts if draft),
        dict(Counter(outcome for outcome in outcomes if isinstance(outcome, str))),
        form.untouched,
        review_table,
    )


def _codes(languages: tuple[str, str]) -> tuple[str, str]:
    return normalise_language(languages[0]), normalise_language(languages[1])


def _open(path: Path, output: Path, reading: ReadContext, style: FillOptions) -> Document:
    kind = recognise(path)
    named = reading.options.delimiter or reading.options.columns
    if kind == "text" and (named or (path.is_file() and has_columns(path))):
        kind = "table"
    if kind not in _FORMS or suffix(path) == ".conllu":
        raise CorpusError(
            "cannot be filled; give a PO, POT, XLIFF, CSV, TSV, xlsx or text file", path
        )
    check_writable(output)
    wanted = SUFFIXES.get(suffix(output), kind)
    if wanted not in (kind, "TMX") or {suffix(path), suffix(output)} == {".csv", ".tsv"}:
        raise CorpusError(f"must be in the format of {path.name}, or else a .tmx of drafts", output)
    return _FORMS[kind](path, reading, style)


def _direction(form: Document, languages: tuple[str, str], *, fixed: bool) -> tuple[str, str]:
    turned = is_turned(form.languages, languages)
    if turned is None or (turned and fixed):
        source, target = form.languages
        stated = " ".join(filter(None, [source and f"from {source}", target and f"into {target}"]))
        raise LanguageError(
            f"is to be translated {stated}, not from {languages[0]} into {languages[1]}", form.path
        )
    return languages[::-1] if turned else languages


def _accelerators(form: Document) -> Accelerators | None:
    mark = form.reading.options.accelerator
    if mark is None and (mark := form.accelerator or detect_mark(form.sources)):
        form.reading.progress.note(
            f"{form.path}: took {mark} as the access key mark. If not, give --accelerator none."
        )
    return Accelerators(mark, form.sources) if mark else None


def _units(gaps: Sequence[Gap], drafts: Sequence[Draft | None]) -> Iterator[Unit]:
    for gap, draft in zip(gaps, drafts, strict=True):
        if draft:
            for request, text in zip(gap.requests, draft.texts, strict=True):
                example = Example(request.text, text, request.context, request.plural)
                yield Unit(example, draft.confidence, draft.comments())
