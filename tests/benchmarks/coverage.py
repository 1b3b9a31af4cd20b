"""The share of a job's source words that clauses of rules.pl translate."""

from collections import Counter

import ebmt_prolog
from ebmt_prolog.text.words import is_word
from tests.benchmarks.jobs import proved


def coverage(job, path):
    model, text = ebmt_prolog.load(path), (path / "rules.pl").read_text("utf-8")
    words = Counter()
    for result in proved(job, path):
        words += _words_by_origin(result.proof, text) if result.proof else Counter()
    clauses = sum(line.startswith(("trans(", "joint(")) for line in text.split("\n"))
    row = {f"words: {name} %": 100 * words[name] / words.total() for name in ("rules.pl", "unseen")}
    return row | {"clauses an example": clauses / len(list(model.examples()))}


def is_stored(step):
    return bool(step.id) and "-" not in step.id


def _words_by_origin(step, rules):
    """A word belongs to the deepest step that has it. One that is copied or guessed is unseen."""
    words = sum((_words_by_origin(child, rules) for child in step.children), Counter())
    if step.rule == "unknown" or step.methods == ("guess",):
        origin = "unseen"
    else:
        origin = "rules.pl" if is_stored(step) and f"%: id={step.id} " in rules else "other"
    if step.rule != "structure":
        words[origin] += sum(map(is_word, step.source_tokens)) - words.total()
    return words
