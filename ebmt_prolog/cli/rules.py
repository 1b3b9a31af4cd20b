"""`ebmt-prolog rules`."""

from pathlib import Path
from typing import get_args

import click

import ebmt_prolog
from ebmt_prolog.app.workflows.json_records import rule_record
from ebmt_prolog.app.workflows.queries import find_background_rules, find_rules
from ebmt_prolog.cli import common
from ebmt_prolog.methods.exceptions import Row, summary
from ebmt_prolog.methods.proposal import Borrowed
from ebmt_prolog.methods.templates.prolog import format_rule
from ebmt_prolog.methods.templates.syntax import format_template
from ebmt_prolog.methods.templates.template import Status
from ebmt_prolog.model.background.rule_file import format_background_rule

_HEADINGS = ("patterns", "general", "exceptional", "extra-exceptional", "intra-exceptional")


@click.command()
@common.model_argument
@common.from_option
@click.option("--grep", metavar="TEXT", help="Only rules that hold this text, or have it as id.")
@click.option("--status", type=click.Choice(get_args(Status)), help="Only rules with this mark.")
@common.format_option("template", "prolog", "jsonl")
@click.option("--summary", "summed", is_flag=True, help="Count the marks by semantic code instead.")
@click.option("--background", is_flag=True, help="List the background's rules instead.")
def rules(
    model_path: Path,
    source: str | None,
    grep: str | None,
    status: str | None,
    output_format: str,
    summed: bool,
    background: bool,
) -> None:
    """List a model's templates and stored examples, in the order of rules.pl.

    With --grep, the text's own rules come first, and whole words before parts of words.
    The formats prolog and jsonl show each rule's id, which `forget --rule` takes.

    \b
    Examples:
      ebmt-prolog rules model --grep "could not"
      ebmt-prolog rules model --from es --status extra-exceptional --format jsonl
    """
    model = ebmt_prolog.load(model_path)
    direction = model.direction(source)
    turned = direction.side
    if background and summed:
        raise click.UsageError("a background's rules have no marks to count")
    if background:
        for template, catalog in find_background_rules(model, source, grep, status):
            if output_format == "jsonl":
                common.emit_json(rule_record(template, model, source) | {"catalog": catalog})
            elif output_format == "prolog":
                stored = template.reversed() if turned else template
                common.emit(format_background_rule(Borrowed(stored, catalog)))
            else:
                common.emit(f"{format_template(template)}  # {common.visible(catalog)}")
        return
    chosen = find_rules(model, source, grep, status)
    if summed:
        rows = summary(chosen, direction.lexicon, direction.resources.thesaurus)
        _write_summary(rows, output_format)
        return
    for rule in chosen:
        if output_format == "jsonl":
            common.emit_json(rule_record(rule, model, source))
        elif output_format == "prolog":  # A clause runs both ways, so it is shown as it is stored.
            common.emit(format_rule(rule.reversed() if turned else rule))
        else:
            common.emit(format_template(direction.as_written(rule)))


def _write_summary(rows: list[Row], output_format: str) -> None:
    """Watanabe's Table 1."""
    counts = [(row.total, row.general, row.exceptional, row.extra, row.intra) for row in rows]
    if output_format == "jsonl":
        for row, numbers in zip(rows, counts, strict=True):
            names = {"code": row.code or None, "example": row.example or None}
            common.emit_json(names | dict(zip(_HEADINGS, numbers, strict=True)))
        return
    totals = tuple(sum(numbers[k] for numbers in counts) for k in range(len(_HEADINGS)))
    labels = [f"{row.code} ({row.example})" if row.code else "no code" for row in rows]
    # The label comes last, since no padding suits every script.
    common.emit("  ".join([*_HEADINGS, "code (commonest root)"]))
    for label, line in zip([*labels, "total"], [*counts, totals], strict=True):
        cells = (f"{n:{len(heading)},}" for n, heading in zip(line, _HEADINGS, strict=True))
        common.emit("  ".join([*cells, common.visible(label)]))
