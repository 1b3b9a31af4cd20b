"""How many templates a model learns, and how many of them a reader would sign.

The verdicts in `rule_labels.tsv` and `idiom_labels.tsv` are model-labelled. Samples are drawn in
hash order, so that a small change to the learner keeps most of them.
"""

from collections import Counter
from pathlib import Path

import click

import ebmt_prolog
from ebmt_prolog.methods.templates.syntax import format_template
from ebmt_prolog.methods.templates.template import GIVEN
from tests.benchmarks.harness import lines
from tests.benchmarks.precision import digest

RULE_LABELS = Path(__file__).with_name("rule_labels.tsv")
IDIOM_LABELS = Path(__file__).with_name("idiom_labels.tsv")
RULES, IDIOMS = 200, 50


def learned(path):
    """Neither the examples themselves nor the user's own entries."""
    return [rule for rule in ebmt_prolog.load(path).rules() if GIVEN.isdisjoint(rule.methods)]


def per_example(path):
    return len(learned(path)) / sum(1 for _ in ebmt_prolog.load(path).examples())


def idioms(path):
    """Whole examples count here, since most idioms are seen once."""
    rules = ebmt_prolog.load(path).rules()
    return [rule for rule in rules if "exceptional" in rule.forward.status + rule.backward.status]


def sample(models, size):
    """The same number of each model's rules, as far as it has so many."""
    ranked = []
    for rules in models:
        texts = sorted(map(format_template, rules), key=digest)
        ranked += enumerate(texts)
    return [text for _, text in sorted(ranked, key=lambda entry: entry[0])[:size]]


def verdicts(drawn, path):
    rows = [line.split("\t") for line in lines(path) if not line.startswith("#")]
    labels = {row[0]: row[1] for row in rows}
    return Counter(labels.get(digest(text), "unlabelled") for text in drawn)


@click.command()
@click.argument("models", nargs=-1, required=True, type=click.Path(exists=True))
@click.option("--idioms", "of_idioms", is_flag=True, help="Sample the rules marked exceptional.")
@click.option("--list", "lists", is_flag=True, help="Print the sample, with each rule's key.")
def main(models, of_idioms, lists):
    """Count the verdicts on a sample of the models' rules."""
    choose, size = (idioms, IDIOMS) if of_idioms else (learned, RULES)
    drawn = sample(map(choose, models), size)
    if lists:
        click.echo("\n".join(f"{digest(text)}\t{text}" for text in drawn))
    else:
        for verdict, count in verdicts(drawn, IDIOM_LABELS if of_idioms else RULE_LABELS).items():
            click.echo(f"{verdict}\t{count}")


if __name__ == "__main__":
    main()
