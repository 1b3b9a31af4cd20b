"""`ebmt-prolog forget`."""

from pathlib import Path

import click

import ebmt_prolog
from ebmt_prolog.cli import common
from ebmt_prolog.cli.lookup import text_argument


@click.command()
@common.model_argument
@click.option("--example", metavar="SOURCE", help="Withdraw the example that has this source.")
@click.option("--rule", metavar="ID", help="Block the rule that has this id.")
@common.from_option
@click.option("--undo", is_flag=True, help="Bring the example back, or lift the block.")
def forget(
    model_path: Path, example: str | None, rule: str | None, source: str | None, undo: bool
) -> None:
    """Take an example, with the rules that only it supports, or one rule out of a model.

    If SOURCE has been corrected, only the latest correction goes, and what it overrode is back.

    \b
    Examples:
      ebmt-prolog forget model --example "Save the file"
      ebmt-prolog forget model --rule 5f0c2a91be37
      ebmt-prolog forget model --rule 5f0c2a91be37 --undo
    """
    if (example is None) == (rule is None):
        raise click.UsageError("give either --example or --rule")
    text = None if example is None else text_argument("--example", example)
    ebmt_prolog.load(model_path).forget(example=text, rule=rule, source=source, undo=undo)
    if rule is None:
        click.echo("The example is back." if undo else "Forgot the example.", err=True)
    else:
        click.echo(f"{'Lifted the block on' if undo else 'Blocked'} rule {rule}.", err=True)
