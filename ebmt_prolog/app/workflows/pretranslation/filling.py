"""The steps of filling one file: prepare it, draft its gaps, and write."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, TypeAlias

from ebmt_prolog.app.workflows.pretranslation import opening
from ebmt_prolog.app.workflows.pretranslation.drafting import Quotable, draft_gaps
from ebmt_prolog.app.workflows.pretranslation.writing import Write
from ebmt_prolog.formats import registry, tmx
from ebmt_prolog.formats.document import KEPT_UNFINISHED, SKIPPED, Document, Draft, Gap
from ebmt_prolog.formats.ledger.records import State
from ebmt_prolog.formats.ledger.storage import Page
from ebmt_prolog.formats.plain_text import review_path, unedited_drafts
from ebmt_prolog.support.files.replacing import Destination, Origin
from ebmt_prolog.support.result import Request, Threshold, Translation
from ebmt_prolog.text.accelerators import Accelerators, detect_prefix
from ebmt_prolog.text.example import Example

Translator: TypeAlias = Callable[[Sequence[Request], str], Iterable[Translation]]
"""Translates requests, in order, from the language given."""

MIN_CONFIDENCE = 0.5
"""Below this, more than half of a draft is expected to need retyping."""

UNSURE = "below the confidence threshold"
UNREADY = "too likely to need an edit"
UNFIT = "not sure enough to be shown in the app unreviewed"
HELD = (UNSURE, UNREADY, UNFIT)
"""The reasons for holding back a draft that another threshold would let through."""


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
    drafts_ship: bool = False
    """Whether an app that is built with the output shows the drafts."""
    page: Page | None = None
    """What the ledger is to say of the output, if it has a place there."""
    ledger: Path | None = None
    """The ledger that `pretranslate` has recorded drafts in."""

    @property
    def filled(self) -> int:
        return len(self.confidences)


class Job(NamedTuple):
    """A document that holds all the work of its output, and may be filled."""

    document: Document
    languages: tuple[str, str]
    destination: Destination
    review: Destination | None = None


def prepare(
    document: Document,
    output: Path,
    languages: tuple[str, str],
    sample: Callable[[str], Sequence[str]],
    *,
    is_given: bool,
    model_files: Sequence[Path] = (),
) -> Job:
    """Everything that can be refused is refused here, before the long work.

    A new output will be no more readable than the input and the `model_files`.
    """
    sources = [document.path, *model_files]
    is_keyed = document.is_keyed
    progress, overwrite = document.reading.progress, document.options.overwrite
    is_in_app = is_keyed or document.options.is_update
    destination = Destination(output, overwrite, progress, makes_folder=is_in_app, sources=sources)
    if not _is_memory(output):
        document.open_output(destination)
    languages = opening.direction_of(document, languages, is_given=is_given)
    texts = sample(languages[1])
    opening.check_language(document, languages, texts)

    if _is_memory(output):
        if destination.content:
            is_drafts = tmx.holds_only_drafts(destination.content)
            origin = tmx.origin_of(destination.content) if is_drafts else Origin.THEIRS
            destination.allow_only(origin, "holds more than our own unedited drafts")
            if not tmx.is_between(destination.content, languages):
                raise destination.refusal("holds drafts in other languages")
        return Job(document, languages, destination)
    review = _review_destination(document, output, sources)
    if destination.content and not is_keyed:
        if not output.samefile(document.path):
            document = opening.merged_with_output(
                document, destination, languages, texts, is_given=is_given
            )
        elif review:
            raise destination.refusal("is the input, and plain text has no room for both languages")
    return Job(document, languages, destination, review)


def fill(
    job: Job, translate: Translator, threshold: Threshold | None, quotable: Quotable | None
) -> tuple[Summary, list[Write]]:
    """What is to be written, with the output last. Without `quotable`, any example is quoted."""
    document, languages, destination, review = job
    as_memory = _is_memory(destination.path)
    gaps = document.gaps(languages)
    if gaps and not document.options.is_update:  # A project may be read-only in a dry run.
        destination.check_writable()
    outcomes = drafts_for(document, gaps, translate, languages[0])
    holder = None if as_memory else document
    outcomes = [why_empty(holder, k, draft, threshold) or draft for k, draft in enumerate(outcomes)]
    drafts = [outcome if isinstance(outcome, Draft) else None for outcome in outcomes]
    if quotable:
        drafts = [draft and quotable.filtered(draft) for draft in drafts]

    # The review table goes first: it holds the sources, which --overwrite may be about to destroy.
    writes = [Write(review, document.review_table(drafts))] if review else []
    page = None
    if as_memory:
        content = b"".join(tmx.write_tmx(_units(gaps, drafts), languages))
    else:
        content = document.render(drafts)
        if _has_page(document, destination.path):
            page = document.page(languages[1], content, {})._replace(path=destination.path)
    writes.append(Write(destination, None if document.is_redundant else content))
    if not (as_memory or document.options.comment_only):
        pairs = zip(gaps, outcomes, strict=True)
        # These drafts went into comments.
        outcomes = [KEPT_UNFINISHED if gap.unfinished else outcome for gap, outcome in pairs]
    empty = Counter(
        outcome
        for position, outcome in enumerate(outcomes)
        if isinstance(outcome, str) and not (holder and holder.keeps_draft(position))
    )
    has_drafts = page is None or any(record.state is State.DRAFT for record in page.records)
    summary = Summary(
        languages,
        confidences=tuple(draft.confidence for draft in outcomes if isinstance(draft, Draft)),
        empty=dict(empty + document.unfillable),
        untouched=document.untouched,
        review_table=review.path if review else None,
        drafts_ship=document.drafts_ship and has_drafts and not as_memory,
        page=page,
    )
    return summary, writes


def _has_page(document: Document, output: Path) -> bool:
    """A format with a flag for drafts needs no ledger outside a project."""
    if document.is_keyed:
        return not _is_pipe(output)
    return document.options.is_update or (document.path == output and bool(document.history))


def drafts_for(
    document: Document, gaps: Sequence[Gap], translate: Translator, source: str
) -> list[Draft | str]:
    """For each gap a draft, or the reason why there is none."""
    keys, progress = access_keys(document), document.reading.progress
    skips = document.options.skips
    wanted = [gap for gap in gaps if not skips(gap.key)]
    drafts = iter(draft_gaps(wanted, lambda requests: translate(requests, source), keys, progress))
    return [SKIPPED if skips(gap.key) else next(drafts) for gap in gaps]


def why_empty(
    document: Document | None, position: int, outcome: Draft | str, threshold: Threshold | None
) -> str | None:
    """Why a gap gets no draft, or None. Without a document, any text can be written.

    Without a threshold, the default is strict where the app would show the draft.
    """
    if not isinstance(outcome, Draft):
        return outcome
    if document and (objection := document.objection(position, outcome)):
        return objection
    if threshold is None and document and document.least_confidence:
        threshold = Threshold(document.least_confidence)
    ships = document and document.drafts_ship and not document.options.comment_only
    if threshold is None and ships:
        return None if outcome.is_fit else UNFIT
    threshold = threshold or Threshold(MIN_CONFIDENCE)
    if outcome.confidence < threshold.confidence:
        return UNSURE
    return UNREADY if outcome.ready < threshold.ready else None


def given_threshold(confidence: float | None, ready: float | None) -> Threshold | None:
    """None if the user gave neither."""
    if confidence is None and ready is None:
        return None
    return Threshold(MIN_CONFIDENCE).unless(confidence, ready)


def _is_memory(output: Path) -> bool:
    return registry.by_suffix(output) is registry.TMX


def _is_pipe(output: Path) -> bool:
    return output.exists() and not output.is_file()


def _review_destination(
    document: Document, output: Path, sources: Sequence[Path]
) -> Destination | None:
    if _is_pipe(output) or not document.needs_review_table:
        return None
    review = Destination(
        review_path(output), document.options.overwrite, document.reading.progress, sources=sources
    )
    if review.content and unedited_drafts(review.content) is None:
        raise review.refusal("holds a reviewer's work")
    return review


def access_keys(document: Document) -> Accelerators | None:
    prefix = document.reading.options.accelerator
    if prefix is None and document.accelerator == "":
        return None
    if prefix is None and (prefix := document.accelerator or detect_prefix(document.sources)):
        advice = "If not, give --accelerator none"
        note = f"{document.path}: took {prefix} as the access key mark. {advice}."
        document.reading.progress.note(note)
    return Accelerators(prefix, document.sources) if prefix else None


def _units(gaps: Sequence[Gap], drafts: Sequence[Draft | None]) -> Iterator[tmx.Unit]:
    for gap, draft in zip(gaps, drafts, strict=True):
        if draft:
            for request, text in zip(gap.requests, draft.texts, strict=True):
                example = Example(request.text, text, request.context, request.plural)
                yield tmx.Unit(example, draft.confidence, draft.comments())
