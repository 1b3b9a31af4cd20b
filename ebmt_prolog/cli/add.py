"""`ebmt-prolog add`."""

import os
from pathlib import Path
from typing import get_args

import click

import ebmt_prolog
from ebmt_prolog.cli import common
from ebmt_prolog.cli.reading import reading_options
from ebmt_prolog.cli.segments import text_argument
from ebmt_prolog.formats.options import ReadOptions
from ebmt_prolog.support.errors import CorpusError, SegmentError
from ebmt_prolog.support.result import Reach
from ebmt_prolog.text.example import Example
from ebmt_prolog.translation.corrections import commands
from ebmt_prolog.translation.model import Model

_WHERE = {
    "none": "in this segment alone",
    "near": "in similar segments (see --reach)",
    "everywhere": "everywhere",
}


@click.command()
@common.model_argument
@click.argument("arguments", metavar="(SOURCE TARGET | CORPUS...)", nargs=-1, required=True)
@common.from_option
@click.option("--context", default="", metavar="TEXT", help="Only for messages with this context.")
@click.option(
    "--reach",
    type=click.Choice(get_args(Reach)),
    help="Which other segments follow the terms that the pair changes.  [default: near]",
)
@click.option("--skip-invalid", is_flag=True, help="Add the rest of a corpus that has bad pairs.")
@reading_options
def add(
    model_path: Path,
    arguments: tuple[str, ...],
    source: str | None,
    context: str,
    reach: Reach | None,
    skip_invalid: bool,
    options: ReadOptions,
) -> None:
    """Teach a model a translation, or all those of a corpus.

    It holds at once in both directions, overrides older translations of its source in the same
    context, and guides similar segments. Two arguments are a corpus only if both name files.

    \b
    Examples:
      ebmt-prolog add model "Save the file" "Guarde el archivo"
      ebmt-prolog add model "Delete the file" "Borre el archivo" --reach everywhere
      ebmt-prolog add model reviewed.tmx
    """
    is_pair = len(arguments) == 2 and not all(map(os.path.isfile, arguments))
    if len(arguments) != 2 and not os.path.exists(arguments[0]) and "." not in arguments[0][:-1]:
        raise click.UsageError("give SOURCE and TARGET, each in quotes, or the files of a corpus")
    if reach and not is_pair:
        raise click.UsageError("--reach needs one SOURCE and TARGET, not a corpus")
    model = ebmt_prolog.load(model_path)
    context = text_argument("--context", context)
    if is_pair:
        texts = text_argument("SOURCE", arguments[0]), text_argument("TARGET", arguments[1])
        number = model.add(*texts, source=source, context=context)
        click.echo(f"Added example {number}.", err=True)
        changes = model.taught(number, source=source)
        for change in changes:
            if reach:
                model.set_reach(change.source, change.new, reach, source=source)
            was = f", not {change.old!r}," if change.old else ""
            line = f"{change.source!r} is {change.new!r}{was} {_WHERE[reach or change.reach]}."
            click.echo(common.visible(line), err=True)
        if reach and not changes:
            click.echo("It changes no term of the draft, so --reach does nothing.", err=True)
        return
    from ebmt_prolog.formats.corpus.loader import read_corpus

    paths = list(map(Path, arguments))
    first, second = (language.code for language in model.direction(source).languages)
    with common.TerminalProgress() as progress:
        examples = read_corpus(paths, first, second, options=options, progress=progress).examples
    examples = [e._replace(context=context or e.context) for e in examples]
    examples = _valid(model, source, examples, paths[0], skip_invalid)
    model.add_all(examples, source=source)
    click.echo(f"Added {common.counted(len(set(examples)), 'example')}.", err=True)


def _valid(
    model: Model, source: str | None, examples: list[Example], path: Path, skip: bool
) -> list[Example]:
    valid = []
    for number, example in enumerate(examples, 1):
        try:
            commands.check(example)
            if source is None:
                commands.check_sides(model.direction().corrections, example)
            valid.append(example)
        except SegmentError as error:
            fault = f"pair {number} ({example.source!r:.60}): {error}"
            if not skip:
                message = f"{fault}; nothing was added (--skip-invalid adds the other pairs)"
                raise CorpusError(message, path) from None
            click.echo(f"Skipped {fault}", err=True)
    if not valid:
        raise CorpusError("there is no pair to add", path)
    return valid
