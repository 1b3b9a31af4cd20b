"""From what a person asks of `add` and `forget` to a record for the journal, or to an error."""

from collections.abc import Iterable

from ebmt_prolog.store.journal import Correction, Record, adding, blocking, forgetting
from ebmt_prolog.support.errors import ModelError, SegmentError
from ebmt_prolog.templates.prolog import rule_id
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.integrity import example_fault
from ebmt_prolog.translating import parts
from ebmt_prolog.translating.direction import Direction
from ebmt_prolog.translating.linking import linked
from ebmt_prolog.translating.memory import source_key
from ebmt_prolog.translating.revision import Revision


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
        parts.check(text)
        if name != "context" and not text.strip():
            raise SegmentError(f"the {name} is empty")
    if not all(type(count) is int for count in example.plural):
        raise SegmentError("plural must hold whole numbers")
    if fault := example_fault(example.source, example.target, example.plural):
        raise SegmentError(fault)


def addition(revision: Revision, examples: Iterable[Example], side: int) -> Record | None:
    """For checked examples as seen from `side`. None if all of them are in force already."""
    examples = [example.reversed() if side else example for example in examples]
    latest = list(dict.fromkeys(reversed(examples)))[::-1]
    if all(_in_force(revision, example) for example in latest):
        return None
    return adding(_correction(revision, example, side) for example in latest)


def _in_force(revision: Revision, example: Example) -> bool:
    """Whether this is a correction that no later one outranks."""
    _, _, by_source, outranked, _ = revision.standing
    return any(
        revision.example(id) == example and not any(id in ids for ids in outranked)
        for id in by_source[0].get(source_key(example.source), ())
    )


def _correction(revision: Revision, example: Example, side: int) -> Correction:
    _, source, target, links = linked(revision.read(example), revision.contents.lexical.lexicon)
    return Correction(example, side, (source.tokens, target.tokens), links)


def withdrawal(direction: Direction, example: str | int) -> Record:
    """The latest correction of a source goes alone, so that what it overrode comes back."""
    revision, side = direction.revision, direction.side
    corrections, forgotten, by_source, _, _ = revision.standing
    if isinstance(example, int):
        ids = [example] if 1 <= example <= revision.learned or example in corrections else []
    else:
        ids = by_source[side].get(source_key(example), [])[:1]
        ids = ids or revision.learned_with(example, side)
    if not (ids := [id for id in ids if id not in forgotten]):
        raise ModelError(f"the model has no example {_named(revision, example, side)}")
    return forgetting(map(revision.example, ids))


def restoration(direction: Direction, example: str | int) -> Record:
    revision, side = direction.revision, direction.side
    withdrawals = revision.journal.withdrawals
    if isinstance(example, int):
        exists = 1 <= example <= revision.last
        found = [w for w in withdrawals if exists and w.example == revision.example(example)]
    else:
        found = [w for w in withdrawals if source_key(w.example[:2][side]) == source_key(example)]
    if not found:
        raise ModelError(f"no example {_named(revision, example, side)} has been forgotten")
    last = [w for w in found if w.record == found[-1].record]
    # After `learn --continue` the journal alone has the text, and it comes back as a correction.
    lost = [
        w.example for w in last if w.correction is None and not _is_learned(revision, w.example)
    ]
    added = adding(_correction(revision, each, side) for each in reversed(lost)) if lost else {}
    return {**forgetting([w.example for w in last], undo=True), **added}


def _is_learned(revision: Revision, example: Example) -> bool:
    return example in map(revision.example, revision.learned_with(example.source, 0))


def _named(revision: Revision, example: str | int, side: int) -> str:
    if isinstance(example, int):
        return str(example)
    return f"whose {revision.contents.codes[side]} side is {example!r}"


def block(direction: Direction, id: str) -> Record | None:
    """None if the rule is blocked already."""
    revision = direction.revision
    for template in map(revision.template, revision.standing.corrections):
        if rule_id(template) == id:
            return blocking(template)
    if id in revision.journal.blocks:
        return None
    number = direction.table.find(id)
    if number is None:
        raise ModelError(
            f"the model has no rule {id!r}; `ebmt-prolog rules --format jsonl` lists the ids"
        )
    template = direction.table.rule(number)
    return blocking(template.reversed() if direction.side else template)


def unblock(direction: Direction, id: str) -> Record:
    if (found := direction.revision.journal.blocks.get(id)) is None:
        raise ModelError(f"the rule {id!r} is not blocked")
    return blocking(found.template, undo=True)
