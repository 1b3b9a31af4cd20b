"""Checking what `add` and `forget` are asked to do, and making the journal's record for it."""

import time
from collections.abc import Iterable
from itertools import chain
from typing import get_args

from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.templates.annotation import rule_id
from ebmt_prolog.methods.templates.clause import format_clause
from ebmt_prolog.methods.templates.template import USER, Template
from ebmt_prolog.model.store.contents import RULES
from ebmt_prolog.model.store.journal import (
    Correction,
    Record,
    adding,
    blocking,
    erasing,
    forgetting,
    reaching,
    text_hash,
)
from ebmt_prolog.model.store.rule_file import place_for_own_text
from ebmt_prolog.support.errors import ModelError, SegmentError
from ebmt_prolog.support.result import Reach, TermChange
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.integrity import example_fault
from ebmt_prolog.text.segmentation import check_segment
from ebmt_prolog.text.sides import looks_swapped
from ebmt_prolog.translation.corrections.overlay import Overlay
from ebmt_prolog.translation.corrections.state import Corrections
from ebmt_prolog.translation.decoder.memory import source_key
from ebmt_prolog.translation.decoder.resources import Resources
from ebmt_prolog.translation.rule_ids import rule_in, short_id


def checked(pairs: Iterable[tuple[str, str] | Example]) -> list[Example]:
    examples = []
    for number, pair in enumerate(pairs, 1):
        if not (isinstance(pair, Example) or (isinstance(pair, tuple | list) and len(pair) == 2)):
            raise SegmentError(f"pair {number} is not a source and a target")
        examples.append(Example(*pair))
        try:
            check(examples[-1])
        except SegmentError as error:
            raise SegmentError(f"pair {number} ({pair[0]!r:.60}): {error}") from None
    return examples


def check(example: Example) -> None:
    """Refuse a pair that would put a broken message into every file that it fills."""
    for name, text in zip(("source", "target", "context"), example[:3], strict=True):
        if not isinstance(text, str):
            raise SegmentError(f"the {name} must be text, not {type(text).__name__}")
        check_segment(text)
        if name != "context" and not text.strip():
            raise SegmentError(f"the {name} is empty")
    if not all(type(count) is int for count in example.plural):
        raise SegmentError("plural must hold whole numbers")
    if fault := example_fault(example.source, example.target, example.plural):
        raise SegmentError(fault)


def check_sides(corrections: Corrections, example: Example) -> None:
    """Refuse a pair whose source looks like the model's second language."""
    lexicon = corrections.contents.lexical.lexicon
    if looks_swapped(example, lambda side, word: lexicon[side].entry(word).occurrences):
        first, second = corrections.contents.codes
        raise SegmentError(
            f"source and target look swapped in {example.source!r:.60}; name the language of the"
            f" source, with --from {second} or --from {first}"
        )


def addition(corrections: Corrections, examples: Iterable[Example], side: int) -> Record | None:
    """For checked examples as seen from `side`. None if all of them are in force already."""
    examples = [example.reversed() if side else example for example in examples]
    latest = list(dict.fromkeys(reversed(examples)))[::-1]
    if all(_in_force(corrections, example) for example in latest):
        return None
    return adding(_correction(corrections, example, side) for example in latest)


def _in_force(corrections: Corrections, example: Example) -> bool:
    """Whether this is a correction that no later one outranks."""
    by_source, outranked = corrections.in_force.by_source, corrections.in_force.outranked
    return any(
        corrections.example(id) == example and not any(id in ids for ids in outranked)
        for id in by_source[0].get(source_key(example.source), ())
    )


def _correction(corrections: Corrections, example: Example, side: int) -> Correction:
    _, source, target, links = corrections.aligned(example, corrections.last_id + 1)
    return Correction(example, side, (source.tokens, target.tokens), links, time.time())


def taught(overlay: Overlay, id: int, draft: str | None) -> list[TermChange]:
    """The terms that correction `id` changes in the `draft`, or in the uncorrected model's."""
    corrections, side = overlay.corrections, overlay.resources.side
    if id not in corrections.in_force.corrections:
        raise ModelError(f"the model has no correction {id}")
    pairs = [pair for _, pair in corrections.runs(id, side) if pair.links]
    drafts: dict[str, Pair] = {}
    if draft is not None:
        check_segment(draft)
        drafted = corrections.example(id, side)._replace(target=draft)
        for run in corrections.sentences(drafted.reversed() if side else drafted):
            pair = corrections.aligned(run, id)
            drafts[pair.side(side).text] = pair.reversed() if side else pair
    changes = (overlay.terms.changes(pair, drafts.get(pair.source.text)) for pair in pairs)
    return list(dict.fromkeys(chain.from_iterable(changes)))


def reach_change(overlay: Overlay, word: str, translation: str, reach: Reach) -> Record | None:
    """None if the term has that reach already."""
    if reach not in get_args(Reach):
        raise ModelError(f"the reach must be one of {', '.join(get_args(Reach))}, not {reach!r}")
    if (term := overlay.terms.find(word, translation)) is None:
        raise ModelError(f"no correction translates {word!r} as {translation!r}")
    if overlay.terms.reach(term) == reach:
        return None
    return reaching((term.source, term.target), reach, overlay.resources.side)


def withdrawal(corrections: Corrections, example: str | int, side: int) -> Record:
    """If a source has corrections, they go, and another learned translation of it comes back."""
    in_force = corrections.in_force
    if isinstance(example, int):
        exists = 1 <= example <= corrections.learned_count or example in in_force.corrections
        ids = [example] if exists else []
    else:
        added = in_force.by_source[side].get(source_key(example), [])
        texts = {corrections.example(id).composed()[:2] for id in added}
        learned = corrections.learned_with(example, side)
        ids = added + [id for id in learned if not added or corrections.example(id)[:2] in texts]
    if not (ids := [id for id in ids if id not in in_force.forgotten]):
        raise ModelError(f"the model has no example {_named(corrections, example, side)}")
    return forgetting(map(corrections.example, ids))


def restoration(corrections: Corrections, example: str | int, side: int) -> Record:
    withdrawals = corrections.journal.withdrawals
    if isinstance(example, int):
        exists = 1 <= example <= corrections.last_id
        found = [w for w in withdrawals if exists and w.example == corrections.example(example)]
    else:
        found = [w for w in withdrawals if source_key(w.example[:2][side]) == source_key(example)]
    if found:
        return forgetting([w.example for w in found if w.record == found[-1].record], undo=True)
    hashed = text_hash(example) if isinstance(example, str) else None
    if erased := [both for both in corrections.journal.erased if both[side] == hashed]:
        return erasing(sorted(erased), undo=True)
    raise ModelError(f"no example {_named(corrections, example, side)} has been forgotten")


def _named(corrections: Corrections, example: str | int, side: int) -> str:
    if isinstance(example, int):
        return str(example)
    return f"whose {corrections.contents.codes[side]} side is {example!r}"


def named_rule(corrections: Corrections, id: str, resources: Resources) -> Template:
    """The rule with this id, with the model's first language on the left."""
    for template in map(corrections.template, corrections.in_force.corrections):
        if rule_id(template) == id:
            return template
    if (number := resources.table.find(id)) is not None:
        template = resources.table.rule(number)
    elif borrowed := resources.borrowed(id):
        template = borrowed.template
    elif made := rule_in(id):
        return made._replace(methods=())
    elif id in corrections.journal.blocks:
        return corrections.journal.blocks[id].template
    else:
        raise ModelError(f"the model has no rule {id!r}; `translate --explain` shows the ids")
    return template.reversed() if resources.side else template


def is_blocked(corrections: Corrections, id: str) -> bool:
    """A block does not bind a later correction."""
    added = map(corrections.template, corrections.in_force.corrections)
    return short_id(id) in corrections.journal.blocks and id not in map(rule_id, added)


def block(corrections: Corrections, id: str, resources: Resources) -> Record | None:
    """None if the rule is blocked already."""
    return None if is_blocked(corrections, id) else blocking(named_rule(corrections, id, resources))


def unblock(corrections: Corrections, id: str) -> Record:
    if (found := corrections.journal.blocks.get(short_id(id))) is None:
        raise ModelError(f"the rule {id!r} is not blocked")
    return blocking(found.template, undo=True)


def keeping(corrections: Corrections, id: str, resources: Resources, undo: bool) -> tuple[str, str]:
    """The rule's clause, and rules.pl with that among a person's own, or without it."""
    rule = named_rule(corrections, id, resources)
    clause, text = format_clause(rule), corrections.contents.text(RULES)
    newline = "\r\n" if "\r\n" in text else "\n"
    lines = text.split(newline)
    if undo and clause not in lines:
        raise ModelError(f"the rule {id!r} has not been kept")
    if undo:
        lines.remove(clause)
    elif clause not in lines and USER not in rule.methods:
        lines.insert(place_for_own_text(lines), clause)
    return clause, newline.join(lines)
