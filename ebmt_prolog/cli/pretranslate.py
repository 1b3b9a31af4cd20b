"""`ebmt-prolog pretranslate`."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from statistics import fmean
from typing import Any

import click

import ebmt_prolog
from ebmt_prolog.app.workflows import pretranslation
from ebmt_prolog.app.workflows.pretranslation.filling import Summary
from ebmt_prolog.cli import common, filling
from ebmt_prolog.cli.engine import Chosen, engine_options
from ebmt_prolog.cli.reading import reading_options
from ebmt_prolog.formats import registry
from ebmt_prolog.formats.document import FillOptions
from ebmt_prolog.formats.ledger.records import State
from ebmt_prolog.formats.xliff.fill import STATES

_BANDS = 10

_HELP = f"""Fill the gaps of a translation file with drafts.

FILE is {registry.listed(registry.FILLED, "or")}.

Each draft is flagged for review and has its confidence and remarks as a comment. Finished
entries are not touched. If the output exists, its translations and comments stay, and it is brought
up to date with FILE.

\b
Examples:
  ebmt-prolog pretranslate model app.pot -o de.po
  ebmt-prolog pretranslate model locales/en.json -o locales/de.json
  ebmt-prolog pretranslate model GUIDE.md -o GUIDE.de.md
  ebmt-prolog pretranslate model app.xlf -o tm/mt/drafts.tmx
"""


@click.command(help=_HELP)
@common.model_argument
@click.argument("path", metavar="FILE", type=common.PATH)
@common.file_option(
    "--output",
    "-o",
    required=True,
    help="The filled file, which may be the input, or a .tmx for the drafts alone.",
)
@common.language_option(
    "--from",
    "source",
    help="The language to translate from.  [default: the file's, else the model's first]",
)
@common.language_option(
    "--to",
    "target",
    help="The language to translate into. It may be another variety than the model's.",
)
@engine_options
@filling.min_confidence_option
@filling.min_ready_option
@click.option(
    "--quote-examples",
    is_flag=True,
    help="Quote each draft's nearest example, even if the file lacks it.",
)
@click.option("--comment-only", is_flag=True, help="Give each draft in a comment and fill nothing.")
@click.option("--keep-fuzzy", is_flag=True, help="Leave fuzzy translations and earlier drafts.")
@click.option(
    "--state",
    type=click.Choice(sorted({state for states in STATES.values() for state in states})),
    metavar="STATE",
    help="The XLIFF state of a draft.  [default: needs-review-translation; in 2.x, initial]",
)
@common.overwrite_option
@common.jobs_option()
@common.scheduler_option
@reading_options
def pretranslate(
    model_path: Path,
    path: Path,
    output: Path,
    comment_only: bool,
    keep_fuzzy: bool,
    state: str | None,
    overwrite: bool,
    jobs: int,
    scheduler: str | None,
    chosen: Chosen,
    **settings: Any,
) -> None:
    with common.TerminalProgress() as progress:
        model = ebmt_prolog.load(model_path, engine=chosen.open(progress))
        summary = pretranslation.pretranslate(
            path,
            output,
            lambda requests, language: model.translate_all(
                requests, source=language, proofs=False, jobs=jobs, scheduler=scheduler
            ),
            model.languages,
            fill=FillOptions(comment_only, keep_fuzzy, state, overwrite),
            progress=progress,
            sample=pretranslation.sampler(model),
            model_files=model.source_files,
            **settings,
        )
    for line in _describe(summary, output, comment_only):
        click.echo(line, err=True)
    if not model.calibrated:
        click.echo(f"Note: {common.NOT_CALIBRATED}.", err=True)


def _describe(summary: Summary, output: Path, comment_only: bool) -> Iterator[str]:
    yield (
        f"{output} ({' to '.join(summary.languages)}): "
        f"{summary.filled:,} {'suggested' if comment_only else 'filled'}, "
        f"{sum(summary.empty.values()):,} left empty, {summary.untouched:,} untouched."
    )
    yield from filling.empty_remarks(summary.empty)
    records = summary.page.records if summary.page and summary.empty else ()
    if any(record.state is State.STAND_IN for record in records):
        yield "Blocks without a draft keep their source."
    if summary.confidences:
        yield f"Confidence: mean {fmean(summary.confidences):.2f}"
        bands = Counter(min(int(value * _BANDS), _BANDS - 1) for value in summary.confidences)
        for band in range(max(bands), min(bands) - 1, -1):
            bar = "#" * -(-30 * bands[band] // max(bands.values()))
            label = f"{band / _BANDS:.1f}-{(band + 1) / _BANDS:.1f}"
            yield f"  {label} {bands[band]:>7,} {bar}".rstrip()
    if summary.review_table:
        yield f"Review the drafts in {summary.review_table}."
    if summary.ledger:
        yield f"The drafts are recorded in {summary.ledger}. Keep it with the file."
    if summary.drafts_ship:
        yield filling.DRAFTS_SHIP
