"""`ebmt-prolog concordance`."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path

import click

import ebmt_prolog
from ebmt_prolog.app.workflows.queries import tokens_in
from ebmt_prolog.cli import common
from ebmt_prolog.cli.common import visible
from ebmt_prolog.cli.segments import text_argument
from ebmt_prolog.methods.blocks.concordance import Rendering

SENTENCES_SHOWN = 3


@click.command()
@common.model_argument
@click.argument("phrase")
@common.from_option
@click.option(
    "--sentences",
    type=click.IntRange(min=0),
    metavar="N",
    help=f"How many to show for each translation.  [default: {SENTENCES_SHOWN}; all in jsonl]",
)
@common.format_option("text", "jsonl")
def concordance(
    model_path: Path, phrase: str, source: str | None, sentences: int | None, output_format: str
) -> None:
    """Show how the stored examples translate PHRASE, commonest translation first.

    Case is ignored. Where the phrase has no translation of its own, the smallest piece around it
    that has one is shown.

    \b
    Example:
      ebmt-prolog concordance model "data directory"
      ebmt-prolog concordance model --from es archivo --format jsonl
    """
    direction = ebmt_prolog.load(model_path).direction(source)
    language = direction.languages[0]
    tokens = tokens_in("phrase", text_argument("PHRASE", phrase), language)
    renderings = direction.overlay.concordance.search(tokens)
    if not renderings:
        click.echo(f'No example has "{visible(phrase)}" on its {language.code} side.', err=True)
    for rendering in renderings:
        if output_format == "jsonl":
            common.emit_json(rendering.record(sentences))
        else:
            common.emit_all(_draw(rendering, SENTENCES_SHOWN if sentences is None else sentences))


def _draw(rendering: Rendering, sentences: int) -> Iterator[str]:
    yield f"{len(rendering.hits):>6}  {visible(rendering.source)} → {visible(rendering.target)}"
    for hit in rendering.hits[:sentences]:
        label = f"example {hit.id}: "
        yield f"{'':8}{label}{_highlight(hit.source, hit.source_span)}"
        yield f"{'':{8 + len(label)}}{_highlight(hit.target, hit.target_span)}"
    if sentences:
        if len(rendering.hits) > sentences:
            yield f"{'':8}and {len(rendering.hits) - sentences:,} more"
        yield ""


def _highlight(text: str, span: tuple[int, int]) -> str:
    """In colour on a terminal; elsewhere in brackets that text seldom has."""
    start, end = span
    piece = visible(text[start:end])
    if sys.stdout.isatty() and not os.environ.get("NO_COLOR"):
        piece = click.style(piece, fg="cyan", bold=True, underline=True)
    else:
        piece = f"⟦{piece}⟧"
    return visible(text[:start]) + piece + visible(text[end:])
