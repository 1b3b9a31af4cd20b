"""`ebmt-prolog forget`."""

from pathlib import Path

import click

import ebmt_prolog
from ebmt_prolog.cli import common
from ebmt_prolog.cli.segments import text_argument
from ebmt_prolog.translation.decoder.memory import source_key

_MESSAGES = {
    (False, False): "Forgot the example.",
    (False, True): "Forgot the correction. The learned translation is back; repeat to forget it.",
    (True, True): "The example is back.",
    (True, False): "The example is no longer barred. Its text is gone, so learn or add it again.",
}
"""By whether it was an undo, and whether the model now has the source."""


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

    If SOURCE has been corrected, the corrections go, and the learned translation is back. The next
    `learn` takes the text out of the model's files.

    \b
    Examples:
      ebmt-prolog forget model --example "Save the file"
      ebmt-prolog forget model --rule 5f0c2a91be37
      ebmt-prolog forget model --rule 5f0c2a91be37 --undo
    """
    if (example is None) == (rule is None):
        raise click.UsageError("give either --example or --rule")
    text = None if example is None else text_argument("--example", example)
    model = ebmt_prolog.load(model_path)
    model.forget(example=text, rule=rule, source=source, undo=undo)
    if text is not None:
        is_stored = any(source_key(e.source) == source_key(text) for _, e in model.examples(source))
        click.echo(_MESSAGES[undo, is_stored], err=True)
    else:
        click.echo(f"{'Lifted the block on' if undo else 'Blocked'} rule {rule}.", err=True)
