"""Checks of a finished translation: its warnings, and the caps that they put on confidence."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import chain

from ebmt_prolog.model.scoring.confidence import READY_POWER
from ebmt_prolog.support.result import Alternative, Translation
from ebmt_prolog.text.integrity import example_fault
from ebmt_prolog.text.structure.losses import loses_placeholder
from ebmt_prolog.text.structure.verifier import structure_fault
from ebmt_prolog.translation.direction import Direction

BROKEN = 0.2
"""The most confidence of a draft whose structure is not its source's."""
IN_DOUBT = 0.49
"""The most of one that a person should look at. It is under the default threshold."""


def verified(direction: Direction, draft: Translation, counts: tuple[int, ...] = ()) -> Translation:
    """With its fault, if it has one. Sound runs can make a broken whole, as lone asterisks do.

    Every derived translation gets this verdict once. The source itself takes the place of a draft
    that would break the app. Other numbers, brackets or quotes would not.
    """
    source, text = draft.source, draft.checked_text or draft.text
    fault_of = partial(structure_fault, source, conventions=direction.conventions, counts=counts)
    if not (fault := draft.fault or fault_of(text)):
        sound = (a for a in draft.alternatives if not fault_of(a.text))
        return replace(draft, alternatives=tuple(sound))
    harm = fault_of(text, pairs=False)
    if harm and draft.text != source:
        copy = Translation(source, source, 0.0, "assembled", nearest=draft.nearest)
        return broken(copy, f"it is not translated, since in the best draft {harm}")
    return broken(draft, fault)


def stored_flaw(direction: Direction, id: int) -> str | None:
    """Why a stored example is no answer. A correction may overrule the termbase."""
    memory, glossary = direction.knowledge.memory, direction.glossary
    if loses_placeholder(memory.example(id), direction.conventions):
        return "it has lost a placeholder or a tag"
    if id > memory.learned_count:
        return None
    runs = direction.corrections.runs(id, direction.side)
    breaches = (b for _, p in runs for b in glossary.breaches(p.source.tokens, p.target.tokens))
    return next(chain(breaches, glossary.lost_names(*memory.example(id)[:2])), None)


def verified_stored(direction: Direction, id: int, stored: Translation) -> Translation:
    """With a warning for each lesser mistake of its translator."""
    example = direction.knowledge.memory.example(id)
    if fault := example_fault(example.source, example.target, example.plural):
        stored = _warned(stored, f"in the stored example, {fault}", IN_DOUBT)
    glossary, runs = direction.glossary, direction.corrections.runs(id, direction.side)
    missed = (w for _, p in runs for w in glossary.warnings(p.source.tokens, p.target.tokens))
    return replace(stored, warnings=tuple(dict.fromkeys([*stored.warnings, *missed])))


def doubted(translation: Translation, doubts: Sequence[str]) -> Translation:
    for doubt in reversed(doubts):
        translation = replace(_warned(translation, doubt, IN_DOUBT), doubt=doubt)
    return translation


def broken(translation: Translation, fault: str) -> Translation:
    return replace(_warned(translation, fault, BROKEN), fault=fault)


def _warned(translation: Translation, warning: str, most: float) -> Translation:
    """With this warning first, and with no more than this confidence."""
    most_ready = round(most**READY_POWER, 3)
    others = (
        Alternative(other.text, min(other.confidence, most), min(other.ready, most_ready))
        for other in translation.alternatives
    )
    return replace(
        translation,
        confidence=min(translation.confidence, most),
        ready=min(translation.ready, most_ready),
        alternatives=tuple(others),
        warnings=tuple(dict.fromkeys([warning, *translation.warnings])),
    )
