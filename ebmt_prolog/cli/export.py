"""`ebmt-prolog export`."""

from pathlib import Path

import click

import ebmt_prolog
from ebmt_prolog.app.workflows.export import Export, write_dictionary
from ebmt_prolog.cli import common
from ebmt_prolog.formats.file_names import suffix
from ebmt_prolog.formats.tmx import Unit, write_tmx
from ebmt_prolog.formats.xml import ILLEGAL


@click.command()
@common.model_argument
@common.file_option(
    "--output",
    "-o",
    "outputs",
    required=True,
    multiple=True,
    help="A .tmx for the examples or a .tsv for the dictionary; add .gz to compress.",
)
@common.from_option
@common.overwrite_option
def export(
    model_path: Path, outputs: tuple[Path, ...], source: str | None, overwrite: bool
) -> None:
    """Write a model's examples as TMX, or its dictionary as TSV.

    An earlier export of the same model is replaced, unless it has been edited.

    \b
    Example:
      ebmt-prolog export model -o memory.tmx -o dictionary.tsv
    """
    for output in outputs:
        if suffix(output) not in (".tmx", ".tsv"):
            raise click.BadParameter(f"{output} must end in .tmx or .tsv", param_hint="'-o'")
    model = ebmt_prolog.load(model_path)
    turned = model.direction(source).side
    languages = model.languages[::-1] if turned else model.languages
    progress = common.TerminalProgress(bars=False)
    # All are checked before any is written.
    destinations = [
        Export(path, model, model_path, overwrite, progress) for path in dict.fromkeys(outputs)
    ]
    for destination in destinations:
        output = destination.path
        if suffix(output) == ".tmx":
            examples = [example for _, example in model.examples(source)]
            destination.write(write_tmx(map(Unit, examples), languages))
            click.echo(f"{output}: {common.counted(len(examples), 'example')}.", err=True)
            if lost := sum(bool(ILLEGAL.search("".join(example[:3]))) for example in examples):
                click.echo(f"{lost:,} of them lost control characters that XML forbids.", err=True)
        else:
            lines = list(write_dictionary(model.direction(source).lexicon.forward, languages))
            destination.write(lines)
            click.echo(f"{output}: {common.counted(len(lines) - 1, 'word pair')}.", err=True)
