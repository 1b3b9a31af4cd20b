"""The `update` command."""

import difflib
import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import fmean

import click
from click.core import ParameterSource

from ebmt_prolog.cli import common
from ebmt_prolog.files.encoding import preview
from ebmt_prolog.workflows import update as workflow
from ebmt_prolog.workflows.pretranslation import MIN_CONFIDENCE
from ebmt_prolog.workflows.pretranslation.filling import Write
from ebmt_prolog.workflows.update.language import Offer, Report
from ebmt_prolog.workflows.update.settings import read_settings

_HEADINGS = ("Language", "Filled", "Left empty", "Confidence")


@click.command()
@click.argument("project", type=common.PATH)
@click.option("--from", "source", metavar="LANG", help="The source language.  [default: en]")
@click.option(
    "--to",
    "targets",
    multiple=True,
    metavar="LANG",
    help="Update this language; repeat for more.  [default: all]",
)
@common.background_option
@common.min_confidence_option(MIN_CONFIDENCE)
@common.min_ready_option
@click.option("--comment-only", is_flag=True, help="Give each draft in a comment and fill nothing.")
@click.option("--dry-run", is_flag=True, help="Show the changes as a diff, and write nothing.")
@common.jobs_option(min(common.cores(), common.MOST_DEFAULT_JOBS))
@common.scheduler_option
@click.pass_context
def update(
    context: click.Context,
    project: Path,
    source: str | None,
    targets: tuple[str, ...],
    background: tuple[Path, ...],
    min_confidence: float,
    min_ready: float,
    comment_only: bool,
    dry_run: bool,
    jobs: int,
    scheduler: str | None,
) -> None:
    """Draft what a project's translations lack, in the project's own files.

    Each language is learned from what is already translated, into PROJECT/.ebmt-prolog/. Drafts are
    marked for review, and people's translations are never changed.

    \b
    Examples:
      ebmt-prolog update .
      ebmt-prolog update my-app --to de --dry-run
    """
    settings = read_settings(project)
    settings = settings._replace(
        source=source or settings.source,
        targets=targets or settings.targets,
        background=background or settings.background,
    )
    if context.get_parameter_source("min_confidence") is not ParameterSource.DEFAULT:
        settings = settings._replace(min_confidence=min_confidence)
    if context.get_parameter_source("min_ready") is not ParameterSource.DEFAULT:
        settings = settings._replace(min_ready=min_ready)
    with common.TerminalProgress() as progress:
        options = workflow.Options(comment_only, dry_run, jobs, scheduler)
        reports, errors = workflow.update(project, settings, options, progress)

    for write in (write for report in reports for write in report.writes if dry_run):
        for line in _diff(write, project):
            common.emit(line)
    for offer in (offer for report in reports for offer in report.offers):
        for line in _describe(offer):
            click.echo(common.visible(line), err=True)
    for line in _table(reports):
        common.emit(line, flush=True)
    for line in _remarks(reports, dry_run):
        click.echo(line, err=True)
    failures = [*map(str, errors), *(f"{r.language}: {r.error}" for r in reports if r.error)]
    for failure in failures:
        click.echo(f"Error: {common.visible(failure)}", err=True)
    if failures:
        context.exit(1)


def _table(reports: Sequence[Report]) -> Iterator[str]:
    rows = [_HEADINGS]
    for report in reports:
        if report.error:
            rows.append((report.language, "-", "-", "failed"))
        else:
            mean = f"{fmean(report.confidences):.2f}" if report.confidences else "-"
            filled, empty = len(report.confidences), report.empty.total()
            rows.append((report.language, f"{filled:,}", f"{empty:,}", mean))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for name, *figures in rows:
        cells = (figure.rjust(width) for figure, width in zip(figures, widths[1:], strict=True))
        yield "  ".join([name.ljust(widths[0]), *cells])


def _remarks(reports: Sequence[Report], dry_run: bool) -> Iterator[str]:
    done = [report for report in reports if not report.error]
    for reason, count in sorted(sum((report.empty for report in done), Counter[str]()).items()):
        yield f"Left empty: {count:,} {reason}."
    if learned := [report.language for report in done if report.was_learned]:
        yield f"Learned: {', '.join(learned)}."
    if rough := [r.language for r in done if r.confidences and not r.is_calibrated]:
        yield f"Note for {', '.join(rough)}: {common.NOT_CALIBRATED}."
    paths = {write.destination.path for report in done for write in report.writes}
    verb = "Would change" if dry_run else "Changed"
    yield f"{verb} {common.counted(len(paths), 'file')}." if paths else "No file changed."
    if any(report.drafts_ship for report in done):
        yield common.DRAFTS_SHIP


def _describe(offer: Offer) -> Iterator[str]:
    yield f"{offer.path}, {offer.name}: the source has changed, and its translation has not."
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
