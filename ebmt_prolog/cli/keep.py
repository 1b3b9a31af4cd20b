"""`ebmt-prolog keep`."""

from pathlib import Path

import click

import ebmt_prolog
from ebmt_prolog.cli import common


@click.command()
@common.model_argument
@click.option("--rule", metavar="ID", required=True, help="As `translate --explain` shows it.")
@click.option("--undo", is_flag=True, help="Take the clause out again.")
def keep(model_path: Path, rule: str, undo: bool) -> None:
    """Write a rule that was cut, adapted or borrowed for one segment into rules.pl, as your own.

    \b
    Example:
      ebmt-prolog keep model --rule f8e2ec1cf110-Y29mZmVlIDwtPiBrYWh2ZQ
    """
    clause = ebmt_prolog.load(model_path).keep(rule, undo=undo)
    click.echo(f"rules.pl {'no longer' if undo else 'now'} has {common.visible(clause)}", err=True)
