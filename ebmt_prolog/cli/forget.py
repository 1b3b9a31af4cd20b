"""`ebmt-prolog forget`."""

from pathlib import Path

import click

import ebmt_prolog
from ebmt_prolog.cli import common
from ebmt_prolog.cli.segments import text_argument
from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.methods.templates.syntax import format_template
from ebmt_prolog.translation.corrections.commands import named_rule
from ebmt_prolog.translation.decoder.memory import source_key
from ebmt_prolog.translation.model import Model
from ebmt_prolog.translation.rule_ids import short_id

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
@click.option("--draft", metavar="TEXT", help="Say whether the block changes this segment's draft.")
@common.from_option
@click.option("--undo", is_flag=True, help="Bring the example back, or lift the block.")
def forget(
    model_path: Path,
    example: str | None,
    rule: str | None,
    draft: str | None,
    source: str | None,
    undo: bool,
) -> None:
    """Take an example, with the rules that only it supports, or one rule out of a model.

    If SOURCE has been corrected, the corrections go, and the learned translation is back. The next
    `learn` takes the text out of the model's files. A blocked pair of words is also barred inside
    longer rules.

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
    if rule is not None and not undo:
        segment = None if draft is None else text_argument("--draft", draft)
        click.echo(common.visible(_block(model, rule, segment, source)), err=True)
        return
    model.forget(example=text, rule=rule, source=source, undo=undo)
    if text is not None:
        is_stored = any(source_key(e.source) == source_key(text) for _, e in model.examples(source))
        click.echo(_MESSAGES[undo, is_stored], err=True)
    else:
        click.echo(f"Lifted the block on rule {rule}.", err=True)


def _block(model: Model, id: str, segment: str | None, source: str | None) -> str:
    """Block the rule, and say what that does to the segment, or else to the rule's own words."""
    direction = model.direction(source)
    rule = named_rule(direction.corrections, id, direction.resources)
    rule = direction.as_written(rule.reversed() if direction.side else rule)
    text = segment or ("" if rule.arity else " ".join(rule.source.words))
    before = model.translate(text, source=source).text
    model.forget(rule=id, source=source)
    after = model.translate(text, source=source)
    done = f"Blocked rule {short_id(id)}, {format_template(rule)}."
    if after.text != before:
        return f'{done} "{text}" is now "{after.text}".'
    has_wording = all(fold(word) in fold(before) for word in rule.target.words)
    if not (segment or (text and has_wording)):
        return done
    cause = "a stored example gives it" if after.kind == "exact" else "other rules give it"
    return f'{done} The draft of "{text}" is unchanged, since {cause}: "{before}".'
