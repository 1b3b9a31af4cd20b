"""Reviewing a job: the typing left if each confirmed string is learned, and how terms spread."""

import re
import sys
from collections import Counter
from contextlib import suppress
from copy import copy
from functools import partial
from statistics import fmean

from rapidfuzz import fuzz

import ebmt_prolog
from ebmt_prolog.app.workflows import evaluation
from ebmt_prolog.app.workflows.work_order import unknown_terms, work_order
from ebmt_prolog.methods.lexicon.dictionary import folded, stem
from ebmt_prolog.support.errors import SegmentError
from ebmt_prolog.support.gc_control import collect_seldom
from ebmt_prolog.support.result import Request
from ebmt_prolog.text.words import is_word
from tests.benchmarks.harness import for_each
from tests.benchmarks.jobs import learned, text_scores

NEAR = 70
"""Two sources with this `fuzz.ratio` are near."""
CHANGED_TERMS = 20
LEAST_LETTERS = 6


def online(bench):
    rows = for_each(partial(_row, bench), bench.jobs)
    return {"Typing left in a review": rows and [*rows, _together(rows)]}


def _row(bench, job):
    collect_seldom()
    model, examples = ebmt_prolog.load(learned(bench, job).path), job.new_examples
    references = [example.target for example in examples]
    fixed = _drafts(model, examples)
    in_order = _reviewed(model, examples, range(len(examples)))
    answered = copy(model)
    answers = answer_terms(answered, examples)
    ours = _reviewed(answered, examples, work_order(answered, [e.source for e in examples]))
    exact = [n for n, reference in enumerate(references) if fixed[n] == reference]
    row = (
        {"job": job.name, "strings": len(examples)}
        | {f"fixed {name}": score for name, score in text_scores(fixed, references).items()}
        | {f"online {name}": score for name, score in text_scores(in_order, references).items()}
        | {"review's order TER": evaluation.edit_rate(ours, references, answers)}
        | {"terms answered": len(answers), "exact when fixed": len(exact)}
        | {"of them worse, files' order": sum(in_order[n] != references[n] for n in exact)}
        | {"of them worse, review's order": sum(ours[n] != references[n] for n in exact)}
    )
    print(row, file=sys.stderr)
    return row


def _together(rows):
    """The mean of each rate, and the sum of each count."""
    columns = {name: [row[name] for row in rows] for name in rows[0] if name != "job"}
    totals = {n: fmean(c) if isinstance(c[0], float) else sum(c) for n, c in columns.items()}
    return {"job": "together"} | totals


def _drafts(model, examples):
    requests = (Request(e.source, e.context, e.plural) for e in examples)
    return [draft.text for draft in model.translate_all(requests, proofs=False)]


def _reviewed(model, examples, order):
    return [draft.text for draft in evaluation.online(model, examples, order, "en")]


def answer_terms(model, examples):
    """Teach each unknown term the word that goes best with it in the references, by Dice's measure.

    That stands for a reviewer who knows the project's word. Returns the answers.
    """
    read = model.direction().languages[1].read
    targets = [list(filter(is_word, read(example.target).tokens)) for example in examples]
    everywhere = Counter(root for words in targets for root in set(map(stem, words)))
    answers = []
    for term in unknown_terms(model, [example.source for example in examples]):
        beside = Counter(root for n in term.rows for root in sorted(set(map(stem, targets[n]))))
        dice = {root: n / (everywhere[root] + len(term.rows)) for root, n in beside.items()}
        best = max(dice, key=dice.get, default=None)
        forms = Counter(word for n in term.rows for word in targets[n] if stem(word) == best)
        for answer, _ in forms.most_common(1):
            with suppress(SegmentError):
                model.add(term.text, answer, source="en")
                answers.append(answer)
    return answers


def spreading(bench):
    """Change one word of a draft to a word that the memory lacks, and draft near strings again."""
    rows = [
        {"job": job.name} | spread(ebmt_prolog.load(learned(bench, job).path), job.new_examples)
        for job in bench.jobs
    ]
    return {"How far a changed term spreads": rows and [*rows, _together(rows)]}


def spread(model, examples):
    drafts = dict(zip(examples, _drafts(model, examples), strict=True))
    counts = Counter(dict.fromkeys(["terms", "near strings", "reached", "nothing else changed"], 0))
    for example, old, new, near in _changes(model, drafts):
        corrected = copy(model)
        corrected.add(example.source, _swapped(drafts[example], old, new), source="en")
        counts.update({"terms": 1, "near strings": len(near)})
        for other, draft in zip(near, _drafts(corrected, near), strict=True):
            counts["reached"] += stem(new) in draft.lower()
            counts["nothing else changed"] += draft == _swapped(drafts[other], old, new)
    return dict(counts)


def _changes(model, drafts):
    """The memory's commonest long words that a new string and its neighbours are drafted with.

    Each gets, as its new translation, a word of the references that ends alike and is unknown.
    """
    forward, backward = model.direction().lexicon
    words = {e: set(folded(re.findall(r"\w+", e.source))) for e in drafts}
    unseen = sorted({w for e in drafts for w in folded(re.findall(r"[^\W\d_]+", e.target))})
    unseen = [w for w in unseen if len(w) >= LEAST_LETTERS and not backward.entry(w).occurrences]
    stored = {example.source for _, example in model.examples()}
    found = 0
    for word in sorted(forward.entries, key=lambda word: -forward.entry(word).occurrences):
        old = next(iter(forward.entry(word).translations), "")
        if old == word or len(old) < LEAST_LETTERS or len(word) < LEAST_LETTERS - 2:
            continue
        having = [e for e in drafts if word in words[e] and e.source not in stored]
        having = [e for e in having if _swapped(drafts[e], old, "") != drafts[e]]
        new = next((w for w in unseen if w[-2:] == old[-2:] and w[:3] != old[:3]), None)
        groups = [(e, [other for other in having if _are_near(e, other)]) for e in having]
        example, near = max(groups, key=lambda group: len(group[1]), default=(None, []))
        if new and near:
            yield example, old, new, near
            found += 1
        if found == CHANGED_TERMS:
            return


def _are_near(example, other):
    return example.source != other.source and fuzz.ratio(example.source, other.source) >= NEAR


def _swapped(text, old, new):
    def replacement(found):
        return new.capitalize() if found[0].istitle() else new

    return re.sub(rf"\b{re.escape(old)}\b", replacement, text, flags=re.IGNORECASE)
