"""`ebmt-prolog drafts`."""

import os
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import click

from ebmt_prolog.app.workflows.update.drafts import Decisions, Listed, ProjectDrafts
from ebmt_prolog.app.workflows.update.settings import read_settings
from ebmt_prolog.cli import common
from ebmt_prolog.cli.reading import encoding_option
from ebmt_prolog.formats.ledger.records import State
from ebmt_prolog.formats.options import ReadOptions
from ebmt_prolog.support.errors import CorpusError

_VERBS = {State.TRANSLATION: "Accepted", State.REJECTED: "Rejected", State.PAST: "Removed"}


@click.command()
@click.argument("project", type=common.PATH)
@common.language_option("--from", "source", help="The source language.  [default: en]")
@common.language_option("--to", "targets", multiple=True, help="Only this language.")
@click.option("--file", "files", multiple=True, type=common.PATH, help="Only this file.")
@click.option("--accept", multiple=True, metavar="KEY", help="Make this draft a translation.")
@click.option("--reject", multiple=True, metavar="KEY", help="Take this draft out for good.")
@click.option("--remove", is_flag=True, help="Take out every unreviewed draft.")
@common.format_option("text", "jsonl")
@encoding_option
def drafts(
    project: Path,
    source: str | None,
    targets: tuple[str, ...],
    files: tuple[Path, ...],
    accept: tuple[str, ...],
    reject: tuple[str, ...],
    remove: bool,
    output_format: str,
    encoding: str | None,
) -> None:
    """List a project's unreviewed drafts, or accept, reject or remove them.

    A key is named as the listing names it. It stands for that key in every language and file,
    unless --to or --file narrows it; all four options can be repeated. --accept also confirms
    a translation whose source has changed.

    \b
    Examples:
      ebmt-prolog drafts .
      ebmt-prolog drafts . --to de --accept menu/open --reject menu/close
      ebmt-prolog drafts . --remove
    """
    settings = read_settings(project)
    settings = settings._replace(source=source or settings.source, targets=targets)
    with common.TerminalProgress() as progress:
        found = ProjectDrafts(project, settings, files, ReadOptions(encoding), progress)
    if accept or reject or remove:
        _decide(found, Decisions(accept, reject, remove), project)
    else:
        _list(found, project, output_format)
    for error in found.errors:
        click.echo(f"Error: {common.visible(str(error))}", err=True)
    if found.errors:
        raise click.exceptions.Exit(1)


def _list(found: ProjectDrafts, project: Path, output_format: str) -> None:
    unreviewed = [listed for listed in found.listed if listed.record.state is State.DRAFT]
    for listed in unreviewed:
        if output_format == "jsonl":
            common.emit_json(_as_json(listed, project))
        else:
            for line in _as_text(listed, project):
                common.emit(common.visible(line))
    if output_format == "text":
        click.echo(f"{common.counted(len(unreviewed), 'unreviewed draft')}.", err=True)


def _as_json(listed: Listed, project: Path) -> dict[str, object]:
    target, record = listed
    return {
        "language": target.language,
        "file": _file(listed, project),
        "key": record.name,
        "source": record.source,
        "draft": record.text,
        "confidence": record.confidence,
        "ready": record.ready,
        "notes": record.notes,
    }


def _as_text(listed: Listed, project: Path) -> Iterator[str]:
    record = listed.record
    yield _where(listed, project)
    yield f"  source: {record.source or '(it has changed since the draft was made)'}"
    yield f"  draft:  {record.text}"
    yield f"  confidence {record.confidence:.2f}, ready {record.ready:.2f}"
    yield from (f"  {note}" for note in record.notes)


def _decide(found: ProjectDrafts, decisions: Decisions, project: Path) -> None:
    counts: dict[State, Counter[str]] = {}
    for listed, state in found.decide(decisions):
        if state is State.DRAFT:
            cause = "stays, since a person's text or comment would go with it. Edit or accept it"
            found.errors.append(CorpusError(f"{_where(listed, project)}: {cause}"))
        else:
            counts.setdefault(state, Counter())[listed.target.language] += 1
    for state, own in counts.items():
        languages = ", ".join(f"{language} {count:,}" for language, count in own.items())
        click.echo(f"{_VERBS[state]} {own.total():,} ({languages}).", err=True)
    if not counts:
        click.echo("No file changed.", err=True)


def _where(listed: Listed, project: Path) -> str:
    return f"{_file(listed, project)} ({listed.target.language}), {listed.record.name}"


def _file(listed: Listed, project: Path) -> str:
    return Path(os.path.relpath(listed.target.path, project)).as_posix()
