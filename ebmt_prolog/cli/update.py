"""`ebmt-prolog update`."""

import difflib
import os
import re
import shlex
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import click

from ebmt_prolog.app.workflows import update as workflow
from ebmt_prolog.app.workflows.pretranslation.writing import Write
from ebmt_prolog.app.workflows.update.language import Offer, Report
from ebmt_prolog.app.workflows.update.settings import read_settings
from ebmt_prolog.cli import common, filling, summaries
from ebmt_prolog.cli.engine import Chosen, engine_options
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
@engine_options
@common.file_option(
    "--glossary",
    "given_glossary",
    multiple=True,
    help="Terms to use, beside the project's; repeat for more.",
)
@filling.min_confidence_option
@filling.min_ready_option
@click.option("--comment-only", is_flag=True, help="Give each draft in a comment and fill nothing.")
@click.option("--dry-run", is_flag=True, help="Show a diff of the changes; write and send nothing.")
@click.option(
    "--check", is_flag=True, help="Write nothing; exit with 1 if a key lacks a text or is stale."
)
@common.format_option("text", "json", "markdown")
@encoding_option
@common.jobs_option(common.LEARNING_JOBS)
@common.scheduler_option
def update(
    project: Path,
    comment_only: bool,
    dry_run: bool,
    check: bool,
    output_format: str,
    encoding: str | None,
    jobs: int,
    scheduler: str | None,
    chosen: Chosen,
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
      ebmt-prolog update . --check
    """
    given = {name: value for name, value in overrides.items() if value not in (None, "", ())}
    settings = read_settings(project)._replace(**given)
    with common.TerminalProgress(repeats=False) as progress:
        if check:
            outcome = workflow.check(project, settings, encoding, progress)
        else:
            engine = chosen.open(progress, dry_run=dry_run)
            options = workflow.Options(comment_only, dry_run, jobs, scheduler, encoding, engine)
            outcome = workflow.update(project, settings, options, progress)
    reports, errors, writes, changed = outcome
    done = [report for report in reports if not report.error]

    _say(line for report in reports for offer in report.offers for line in _describe(offer))
    _say(f"{path}, {name}: no translation or draft." for r in done for path, name in r.missing)
    if output_format == "json":
        common.emit_json({"languages": list(map(summaries.as_json, reports))}, flush=True)
    elif output_format == "markdown":
        common.emit("\n".join(summaries.markdown(outcome, project)), flush=True)
    else:
        common.emit_all(line for write in writes for line in _diff(write, project))
        for line in summaries.table(reports, comment_only and not check):
            common.emit(line, flush=True)
    empty, stale = sum(r.empty.total() for r in done), sum(len(r.offers) for r in done)
    if check:
        _say([f"{empty:,} without a translation or a draft, {stale:,} stale."])
    else:
        _say(_remarks(done, project))
        if comment_only and (count := sum(len(report.drafts) for report in done)):
            _say([f"Still in the files: {common.counted(count, 'earlier draft')}."])
        verb, files = "Would change" if dry_run else "Changed", common.counted(len(changed), "file")
        _say([f"{verb} {files}." if changed else "No file changed."])
        _say([filling.DRAFTS_SHIP] if any(report.drafts_ship for report in done) else [])
    failures = [*map(str, errors), *(f"{r.language}: {r.error}" for r in reports if r.error)]
    _say(f"Error: {failure}" for failure in failures)
    if failures or (check and (empty or stale)):
        raise click.exceptions.Exit(1)


def _say(lines: Iterable[str]) -> None:
    for line in lines:
        click.echo(common.visible(line), err=True)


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
    if rough := [r.language for r in reports if (r.drafts or r.suggested) and not r.is_calibrated]:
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
