"""One language of a project: its examples, its drafts, and what is to be said about them."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.app.workflows.pretranslation import filling, sampler
from ebmt_prolog.app.workflows.pretranslation.drafting import Quotable
from ebmt_prolog.app.workflows.pretranslation.pivoting import through
from ebmt_prolog.app.workflows.pretranslation.writing import Write
from ebmt_prolog.app.workflows.update.app_targets import Target
from ebmt_prolog.formats import registry
from ebmt_prolog.formats.bitext import Bitext
from ebmt_prolog.formats.blanking import blank_po, blank_xliff
from ebmt_prolog.formats.corpus.key_pairing import FilePair
from ebmt_prolog.formats.corpus.loader import Corpus, gather
from ebmt_prolog.formats.corpus.pivoting import ENGLISH, joined_catalogs
from ebmt_prolog.formats.document import SKIPPED, Document, Draft, FillOptions
from ebmt_prolog.formats.gettext.po import read_po
from ebmt_prolog.formats.keyed.authorship import KEPT
from ebmt_prolog.formats.keyed.side_files import sources_path
from ebmt_prolog.formats.ledger.records import State, advanced
from ebmt_prolog.formats.ledger.storage import Page, open_ledger
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.formats.prose.read import read_documents
from ebmt_prolog.support.errors import EbmtError
from ebmt_prolog.support.files.reading import read_bytes
from ebmt_prolog.support.result import Threshold
from ebmt_prolog.translation.model import Model

_BLANKING = {registry.PO: blank_po, registry.XLIFF: blank_xliff}
"""A Qt file is emptied when it is opened for another language."""


class Offer(NamedTuple):
    """A translation whose source has changed, and a draft for the new source."""

    path: Path
    name: str
    old_source: str
    source: str
    translation: str
    draft: str | None
    confidence: float
    state: str | None
    """The ledger's, if it is the ledger that shows the change."""


class Listed(NamedTuple):
    """An unreviewed draft."""

    path: Path
    name: str
    source: str
    text: str
    confidence: float


@dataclass
class Report:
    language: str
    drafts: list[Listed] = field(default_factory=list)
    """All that the files now have."""
    suggested: list[float] = field(default_factory=list)
    """One for each draft that was only given in a comment."""
    empty: Counter[str] = field(default_factory=Counter)
    offers: list[Offer] = field(default_factory=list)
    kept: int = 0
    """How many drafts are not made anew, since a person may have typed them."""
    is_calibrated: bool = True
    drafts_ship: bool = False
    missing: list[tuple[Path, str]] = field(default_factory=list)
    """Only a check lists them: the file and key of each gap that has no draft."""

    # What happened in this very run.
    writes: list[Write] = field(default_factory=list)
    """Only those that change something."""
    pages: list[Page] = field(default_factory=list)
    changed: list[Path] = field(default_factory=list)
    was_learned: bool = False
    taken_out: int = 0
    lost_comments: int = 0
    accepted_by_comment: int = 0
    error: EbmtError | None = None


class LanguageRun:
    def __init__(self, project: Path, targets: Sequence[Target], reading: ReadContext) -> None:
        self._project, self._targets, self._reading = project, targets, reading
        self._languages = reading.wanted[0] or "", reading.wanted[1] or ""
        existing = [target for target in targets if target.path.exists()]
        bitexts = [bitext for target in existing for bitext in self._bitexts(target)]
        self.pivots = list(dict.fromkeys(path for target in targets for path in target.pivots))
        if bitexts and self.pivots:
            bitexts += [bitext for path in self.pivots for bitext in read_po(path, reading)]
            bitexts = joined_catalogs(bitexts, self._languages)
        self.corpus = gather(bitexts, (), reading) if bitexts else Corpus(self._languages, [])

    def _bitexts(self, target: Target) -> Iterator[Bitext]:
        row, reading = target.format, self._reading
        if row.catalog:
            yield FilePair(row.catalog, target.source, target.path, self._languages).bitext(reading)
        elif row.is_monolingual:
            yield read_documents(target.source, target.path, self._languages, reading)
        else:
            assert row.read is not None
            yield from row.read(target.path, reading)

    def fill(
        self,
        model: Model,
        translate: filling.Translator,
        options: FillOptions,
        threshold: Threshold | None,
        report: Report,
    ) -> None:
        documents = [open_document(target, self._reading, options) for target in self._targets]
        own_texts = (text for example in self.corpus.examples for text in example[:2])
        quotable = Quotable(own_texts, *(document.sources for document in documents))
        pivoted = through(self.pivots, self._reading, translate)
        for target, document in zip(self._targets, documents, strict=True):
            own = pivoted if target.pivots else translate
            job = filling.prepare(
                document,
                target.path,
                languages_of(target, self._reading),
                sampler(model),
                is_given=True,
                model_files=model.source_files,
            )
            summary, writes = filling.fill(job, own, threshold, quotable)
            report.suggested += summary.confidences if options.comment_only else ()
            report.empty.update({why: n for why, n in summary.empty.items() if why != SKIPPED})
            report.drafts_ship |= summary.drafts_ship
            report.lost_comments += job.document.lost_comments
            report.accepted_by_comment += job.document.accepted_by_comment
            report.offers += self._offers(job.document, target.path, own)
            if summary.filled or target.path.exists():
                report.writes += [write for write in writes if write.is_change]
            if summary.page:
                self._count(summary.page, job.document, report)
        report.pages += self._pages_of_vanished_files()
        self._reading.report_copies()

    def _count(self, page: Page, document: Document, report: Report) -> None:
        drafts = [record for record in page.records if record.state is State.DRAFT]
        report.drafts += [
            Listed(page.path, d.name, d.source, d.text, round(d.confidence, 2)) for d in drafts
        ]
        report.kept += sum(KEPT in draft.notes for draft in drafts)
        if document.drafts_ship:
            staying = {draft.key for draft in drafts}
            earlier = {record.key for record in page.earlier if record.state is State.DRAFT}
            report.taken_out += len(earlier - staying)
        side_files = [*page.side_files, sources_path(self._project, self._languages[1])]
        report.pages.append(page._replace(side_files=side_files))

    def _pages_of_vanished_files(self) -> Iterator[Page]:
        """Their drafts are past ones now."""
        targets = {Path(os.path.abspath(target.path)) for target in self._targets}
        for page in open_ledger(self._project).pages(self._languages[1]):
            is_own = page.language == self._languages[1] and page.path not in targets
            if is_own and not page.path.exists():
                yield page._replace(records=advanced(page.records, [], ()), earlier=page.records)

    def _offers(
        self, document: Document, path: Path, translate: filling.Translator
    ) -> Iterator[Offer]:
        outdated = [own for own in document.outdated if not document.options.skips(own.gap.key)]
        gaps = [entry.gap for entry in outdated if entry.gap.requests]
        drafts = filling.drafts_for(document, gaps, translate, self._languages[0]) if gaps else []
        for entry in outdated:
            draft = drafts.pop(0) if entry.gap.requests else None  # Code gets none.
            texts = entry.name, entry.old_source, entry.source, entry.translation
            if isinstance(draft, Draft):
                yield Offer(path, *texts, entry.spell(draft), draft.confidence, entry.state)
            else:
                yield Offer(path, *texts, None, 0.0, entry.state)


def languages_of(target: Target, reading: ReadContext) -> tuple[str, str]:
    """Those of the file's sources and of its translations."""
    return ENGLISH if target.pivots else reading.wanted[0] or "", reading.wanted[1] or ""


def open_document(target: Target, reading: ReadContext, options: FillOptions) -> Document:
    """What the target is filled from: its source, its template, or itself."""
    open_as = target.format.document
    assert open_as is not None
    data = read_bytes(target.source)
    if target.format in _BLANKING and not target.path.exists():
        blank = _BLANKING[target.format](target.source, data, reading)
        return open_as(target.path, blank, reading, options)
    source = open_as(target.source, data, reading, options)
    if open_as.is_monolingual or target.source == target.path or not target.path.exists():
        return source
    own = open_as(target.path, read_bytes(target.path), reading, options)
    # A template shares most sources with its translations; a name alone may mislead.
    ours, theirs = set(source.sources), set(own.sources)
    is_template = 2 * len(ours & theirs) >= min(len(ours), len(theirs))
    return source if is_template else own
