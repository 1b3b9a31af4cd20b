"""`ebmt-prolog update`."""

import difflib
import os
import re
import shlex
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import fmean
from typing import Any

import click

from ebmt_prolog.app.workflows import update as workflow
from ebmt_prolog.app.workflows.pretranslation.filling import HELD
from ebmt_prolog.app.workflows.pretranslation.writing import Write
from ebmt_prolog.app.workflows.update.language import Offer, Report
from ebmt_prolog.app.workflows.update.settings import read_settings
from ebmt_prolog.cli import common, filling
from ebmt_prolog.cli.reading import encoding_option
from ebmt_prolog.formats.encoding import preview
from ebmt_prolog.formats.ledger.records import State


@click.command()
@click.argument("project", type=common.PATH)
@common.language_option("--from", "source", help="The source language.  [default: en]")
@common.language_option(
    "--to", "targets", multiple=True, help="Update this language; repeat for more.  [default: all]"
)
@common.background_option
@filling.min_confidence_option
@filling.min_ready_option
@click.option("--comment-only", is_flag=True, help="Give each draft in a comment and fill nothing.")
@click.option("--dry-run", is_flag=True, help="Show the changes as a diff, and write nothing.")
@common.format_option("text", "json")
@encoding_option
@common.jobs_option(min(common.cores(), common.MOST_DEFAULT_JOBS))
@common.scheduler_option
def update(
    project: Path,
    comment_only: bool,
    dry_run: bool,
    output_format: str,
    encoding: str | None,
    jobs: int,
    scheduler: str | None,
    **overrides: Any,
) -> None:
    """Draft what a project's translations lack, in the project's own files.

    Each language is learned from what is already translated, into PROJECT/.ebmt-prolog/. Drafts are
    recorded in PROJECT/.ebmt-ledger/, which is to be committed. `drafts` lists them for review.
    People's translations are never changed.

    \b
    Examples:
      ebmt-prolog update .
      ebmt-prolog update my-app --to de --dry-run
    """
    given = {name: value for name, value in overrides.items() if value not in (None, "", ())}
    settings = read_settings(project)._replace(**given)
    with common.TerminalProgress() as progress:
        options = workflow.Options(comment_only, dry_run, jobs, scheduler, encoding)
        reports, errors, writes, changed = workflow.update(project, settings, options, progress)

    for offer in (offer for report in reports for offer in report.offers):
        for line in _describe(offer):
            click.echo(common.visible(line), err=True)
    if output_format == "json":
        common.emit_json({"languages": list(map(_as_json, reports))}, flush=True)
    else:
        common.emit_all(line for write in writes for line in _diff(write, project))
        for line in _table(reports, comment_only):
            common.emit(line, flush=True)
    done = [report for report in reports if not report.error]
    for line in _remarks(done, project):
        click.echo(common.visible(line), err=True)
    if comment_only and (count := sum(len(report.confidences) for report in done)):
        click.echo(f"Still in the files: {common.counted(count, 'earlier draft')}.", err=True)
    verb = "Would change" if dry_run else "Changed"
    counted = f"{verb} {common.counted(len(changed), 'file')}." if changed else "No file changed."
    click.echo(counted, err=True)
    if any(report.drafts_ship for report in done):
        click.echo(filling.DRAFTS_SHIP, err=True)
    failures = [*map(str, errors), *(f"{r.language}: {r.error}" for r in reports if r.error)]
    for failure in failures:
        click.echo(f"Error: {common.visible(failure)}", err=True)
    if failures:
        raise click.exceptions.Exit(1)


def _as_json(report: Report) -> dict[str, object]:
    if report.error:
        return {"language": report.language, "error": str(report.error)}
    held = sum(report.empty[reason] for reason in HELD)
    return {
        "language": report.language,
        "written": len(report.confidences),
        "held": held,
        "empty": report.empty.total() - held,
        "stale": len(report.offers),
        "suggested": len(report.suggested),
    }


def _table(reports: Sequence[Report], comment_only: bool) -> Iterator[str]:
    rows = [("Language", "Suggested" if comment_only else "Filled", "Left empty", "Confidence")]
    for report in reports:
        if report.error:
            rows.append((report.language, "-", "-", "failed"))
        else:
            figures = report.suggested if comment_only else report.confidences
            mean = f"{fmean(figures):.2f}" if figures else "-"
            rows.append((report.language, f"{len(figures):,}", f"{report.empty.total():,}", mean))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for name, *texts in rows:
        cells = (text.rjust(width) for text, width in zip(texts, widths[1:], strict=True))
        yield "  ".join([name.ljust(widths[0]), *cells])


def _remarks(reports: Sequence[Report], project: Path) -> Iterator[str]:
    accept = f"`ebmt-prolog drafts {shlex.quote(str(project))} --to LANG --accept KEY`"
    yield from filling.empty_remarks(sum((report.empty for report in reports), Counter[str]()))
    if count := sum(report.taken_out for report in reports):
        yield f"Taken out: {common.counted(count, 'earlier draft')} that this run would not write."
    if count := sum(report.accepted_by_comment for report in reports):
        yield f"Accepted: {common.counted(count, 'draft')} whose comment was deleted."
    if count := sum(report.lost_comments for report in reports):
        yield (
            f"Still unreviewed: {common.counted(count, 'draft')} in files that have lost all their "
            f"comments. To accept one, edit it or run {accept}."
        )
    if count := sum(report.kept for report in reports):
        yield (
            f"Not made anew: {common.counted(count, 'earlier draft')} that a person may have typed "
            f"again. To accept one, run {accept}."
        )
    if any(offer.state for report in reports for offer in report.offers):
        yield f"If a translation is still right for its changed source, run {accept}."
    if learned := [report.language for report in reports if report.was_learned]:
        yield f"Learned: {', '.join(learned)}."
    if rough := [
        r.language for r in reports if (r.confidences or r.suggested) and not r.is_calibrated
    ]:
        yield f"Note for {', '.join(rough)}: {common.NOT_CALIBRATED}."


def _describe(offer: Offer) -> Iterator[str]:
    is_unsure = offer.state == State.UNSURE
    doubt = "may be of the old one" if is_unsure else "has not"
    yield f"{offer.path}, {offer.name}: the source has changed, and its translation {doubt}."
    if offer.old_source:
        yield f"  was:         {offer.old_source}"
    yield f"  now:         {offer.source}"
    yield f"  translation: {offer.translation}"
    if offer.draft:
        yield f"  draft:       {offer.draft} (confidence {offer.confidence:.2f})"


def _diff(write: Write, project: Path) -> Iterator[str]:
    name = Path(os.path.relpath(write.destination.path, project)).as_posix()
    before, after = write.destination.content, write.content or b""
    old, new = (re.findall(r"[^\n]*\n|[^\n]+", preview(data)) for data in (before, after))
    old_name = f"a/{name}" if write.destination.path.exists() else "/dev/null"
    new_name = "/dev/null" if write.content is None else f"b/{name}"
    for line in difflib.unified_diff(old, new, old_name, new_name):
        yield line.removesuffix("\n")
        if not line.endswith("\n"):
            yield r"\ No newline at end of file"
