"""`ebmt-prolog check`."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import click

import ebmt_prolog
from ebmt_prolog.app.workflows import check as workflow
from ebmt_prolog.app.workflows.check.finding import KINDS, Finding, accept, read_accepted
from ebmt_prolog.app.workflows.update.settings import read_settings
from ebmt_prolog.app.workflows.update.terms import project_of, project_terms
from ebmt_prolog.cli import common
from ebmt_prolog.cli.reading import reading_options
from ebmt_prolog.formats.corpus.loader import read_located, turn
from ebmt_prolog.formats.options import ReadContext, ReadOptions
from ebmt_prolog.text.language_codes import normalise_language


@click.command()
@common.model_argument
@click.argument("paths", metavar="CORPUS...", nargs=-1, required=True, type=common.PATH)
@common.from_option
@common.format_option("text", "jsonl")
@click.option(
    "--skip",
    multiple=True,
    type=click.Choice(list(KINDS)),
    help="Do not report this kind; repeat for more.",
)
@common.file_option("--accepted", help="Do not report the findings in this file of JSON lines.")
@click.option("--accept-all", is_flag=True, help="Add all that is found to the file of --accepted.")
@reading_options
def check(
    model_path: Path,
    paths: tuple[Path, ...],
    source: str | None,
    output_format: str,
    skip: tuple[str, ...],
    accepted: Path | None,
    accept_all: bool,
    options: ReadOptions,
) -> None:
    """Look for faults in the translations of CORPUS, and list the worst first.

    A pair that the model learned from is judged by its other examples. In a project, the glossary
    and the names to keep of its ebmt-prolog.toml count too. The exit status is 1 if anything is
    found.

    \b
    Examples:
      ebmt-prolog check model po/de.po
      ebmt-prolog check model locales --accepted accepted.jsonl --format jsonl
    """
    if accept_all and accepted is None:
        raise click.UsageError("--accept-all needs --accepted FILE")
    is_new = accept_all and accepted is not None and not accepted.exists()
    silenced = set() if accepted is None or is_new else read_accepted(accepted)
    model = ebmt_prolog.load(model_path)
    is_turned = model.direction(source).side
    with common.TerminalProgress() as progress:
        # Files that name no languages run as the model does, unless --columns says which is which.
        first, second = map(normalise_language, model.languages)
        order = (second, first) if is_turned and options.columns else (first, second)
        if project := project_of(model_path, paths):
            model.use_terms(project_terms(read_settings(project), model.languages, progress))
        entries = read_located(paths, ReadContext(order, options, progress))
        if is_turned and not options.columns:
            entries = [entry._replace(example=turn(entry.example)) for entry in entries]
        found = [f for f in workflow.check(model, entries, source, progress) if f.kind not in skip]
    findings = [finding for finding in found if finding.identity not in silenced]
    for finding in findings:
        if output_format == "jsonl":
            common.emit_json(finding.record())
        else:
            common.emit("\n".join(map(common.visible, _describe(finding))) + "\n")
    counts = Counter(finding.kind for finding in findings).most_common()
    summary = common.counted(len(findings), "finding")
    summary += f" in {common.counted(len(entries), 'pair')}"
    summary += ": " + ", ".join(f"{count:,} {kind}" for kind, count in counts) if counts else ""
    summary += f"; {known:,} accepted before" if (known := len(found) - len(findings)) else ""
    click.echo(f"{summary}.", err=True)
    if accepted is not None and accept_all:
        accept(accepted, findings)
        click.echo(f"{accepted} now accepts them all.", err=True)
    elif findings:
        raise click.exceptions.Exit(1)


def _describe(finding: Finding) -> Iterator[str]:
    example, file, location, *_ = finding.entry
    yield f"{file}, {location}: {finding.kind}: {finding.message}"
    yield f"  source: {example.source}"
    yield f"  target: {example.target}"
    for cited in finding.examples:
        yield f"  example {cited.id}: {cited.source} → {cited.target}"
