"""`update --check`: what a project's files lack as they stand. Nothing is learned or written."""

from ebmt_prolog.app.workflows.pretranslation import filling
from ebmt_prolog.app.workflows.update.app_targets import Target
from ebmt_prolog.app.workflows.update.language import (
    Listed,
    Offer,
    Report,
    languages_of,
    open_document,
)
from ebmt_prolog.formats.document import FillOptions
from ebmt_prolog.formats.keyed.authorship import KEPT
from ebmt_prolog.formats.ledger.records import State
from ebmt_prolog.formats.ledger.storage import history_of
from ebmt_prolog.formats.options import ReadContext

MISSING = "with neither a translation nor a draft"


def add_status(target: Target, reading: ReadContext, skip: tuple[str, ...], report: Report) -> None:
    """Add the file's drafts, gaps and stale translations to its language's report."""
    languages = languages_of(target, reading)
    options, path = FillOptions(is_update=True, is_review=True, skip=skip), target.path
    document = open_document(target, reading, options)
    document = filling.prepare(document, path, languages, lambda _: (), is_given=True).document
    gaps = [gap for gap in document.gaps(languages) if not options.skips(gap.key)]
    drafts = {record.key: record for record in history_of(path) if record.state is State.DRAFT}
    changed = {entry.gap.key for entry in document.outdated}
    report.empty.update(document.unfillable)
    for gap in gaps:
        source, draft = gap.requests[0].text, drafts.get(gap.key)
        if gap.drafted or (gap.unfinished and draft and KEPT in draft.notes):
            text, confidence = " | ".join(gap.drafted or gap.unfinished), draft and draft.confidence
            report.drafts.append(Listed(path, gap.name, source, text, confidence or 0.0))
        elif gap.old_source or gap.key in changed:
            texts = gap.name, gap.old_source, source, " | ".join(gap.unfinished)
            report.offers.append(Offer(path, *texts, None, 0.0, None))
        else:
            report.empty[MISSING] += 1
            report.missing.append((path, gap.name))
