"""Exact matches: a segment or run that the translation memory already has."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean

from rapidfuzz.distance import Indel

from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.templates.annotation import rule_id
from ebmt_prolog.methods.templates.syntax import format_template
from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.model.scoring.confidence import MOST
from ebmt_prolog.support.result import Alternative, Request, Translation
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.integrity import example_fault, with_edges_of
from ebmt_prolog.text.structure.counts import NUMBER_WORDS
from ebmt_prolog.text.structure.runs import Run
from ebmt_prolog.translation.counts import needs_singular
from ebmt_prolog.translation.decoder.memory import example_rule
from ebmt_prolog.translation.direction import Direction
from ebmt_prolog.translation.proof import whole_step, with_capitals
from ebmt_prolog.translation.rivals import rivals_of

MOST_RIVALS = 20
NAMED_RIVALS = 3
LEAST_REPEATS = 20
MOST_REPEATS = 200


def stored_ids(direction: Direction, request: Request) -> list[int]:
    """The examples with this source, best first.

    A form without its count serves no other form, and `%d files` is no answer for one file.
    """
    memory = direction.knowledge.memory

    def serves(example: Example) -> bool:
        is_narrower = example.plural in NUMBER_WORDS and example.plural != request.plural
        if is_narrower and example_fault(example.source, example.target):
            return False
        shares_counts = not set(example.plural).isdisjoint(request.plural)
        return shares_counts or not needs_singular(direction, Run(0, request.text), request)

    ids = [id for id in memory.exact(request) if serves(memory.example(id))]
    favoured = direction.key_families.favoured(ids, request)
    return sorted(ids, key=lambda id: id != favoured)


def stored_translation(
    direction: Direction, request: Request, ids: list[int], *, with_proof: bool = False
) -> Translation:
    """`ids` are those of the examples with this source, the one that suits the request first."""
    memory = direction.knowledge.memory
    best, *others = _answers(direction, request, ids)
    places = rivals_of(list(map(memory.example, ids)), request)[:NAMED_RIVALS]
    found = Translation(
        source=request.text,
        text=best.text,
        confidence=best.confidence,
        kind="exact",
        alternatives=tuple(others),
        nearest=memory.citations(ids[:1])[0],
        ready=best.ready,
        rivals=memory.citations(ids[k] for k in places),
    )
    if not with_proof:
        return found
    listed, pairs = memory.rule(ids[0]), memory.pairs_of(ids[0])
    # One that was learned sentence by sentence is no rule of the model.
    rule = listed or example_rule(direction.corrections.pair(ids[0], direction.side))
    return _proved(direction, found, rule, pairs, is_listed=bool(listed))


def stored_runs(direction: Direction, request: Request) -> Iterator[tuple[Pair, Translation]]:
    """The translations that examples have for a masked run, the one most agreed on first.

    None breaks the glossary, and only a correction's may lack one of its terms.
    """
    memory, glossary = direction.knowledge.memory, direction.glossary
    found = memory.exact_runs(request)
    pairs = [stored.pair for stored in found if stored.fit == found[0].fit][:MOST_RIVALS]
    targets = [pair.target.text for pair in pairs]
    for pair in sorted(pairs, key=lambda pair: -targets.count(pair.target.text)):
        is_listed = pair.id <= memory.learned_count
        objections = glossary.warnings if is_listed else glossary.breaches
        if objections(pair.source.tokens, pair.target.tokens):
            continue
        answer = _rated(direction, pair.id, pair.target.text, targets, MOST)
        (cited,) = memory.citations([pair.id])
        text, confidence, ready = answer.text, answer.confidence, answer.ready
        run = Translation(request.text, text, confidence, "template", nearest=cited, ready=ready)
        yield pair, _proved(direction, run, example_rule(pair), [pair], is_listed=is_listed)


def _proved(
    direction: Direction,
    stored: Translation,
    rule: Template,
    pairs: Sequence[Pair],
    *,
    is_listed: bool,
) -> Translation:
    """With its example as the proof, which names the rule if that `is_listed` in the model."""
    name = rule_id(rule.reversed() if direction.side else rule) if is_listed else None
    step = whole_step(format_template(rule), stored.source, stored.text, stored.confidence)
    cited = (stored.nearest,) if stored.nearest else ()
    step = replace(step, examples=cited, id=name, methods=rule.methods)
    return replace(stored, proof=with_capitals(step, rule, pairs))


def _rated(
    direction: Direction, id: int, target: str, competing: Sequence[str], most: float
) -> Alternative:
    """Where translators differed, a target's confidence is how far it agrees with them all."""
    calibration = direction.decoder.calibration
    is_correction = id > direction.knowledge.memory.learned_count
    trust = 1.0 if is_correction else calibration.stored
    repeated = 1.0 if is_correction else calibration.stored_ready
    agreement = fmean(Indel.normalized_similarity(target, other) for other in competing)
    confidence = round(min(trust * agreement, most), 3)
    ready = round(repeated * competing.count(target) / len(competing), 3)
    return Alternative(target, confidence, min(ready, confidence))


def _in_new_context(direction: Direction, answer: Alternative) -> Alternative:
    """Under a new key, a text is repeated about as faithfully as it was among the old keys."""
    repeats = direction.resources.memory.repeats
    if len(repeats) < LEAST_REPEATS or not direction.decoder.calibration.fitted:
        return answer
    repeats = repeats[:: len(repeats) // MOST_REPEATS + 1]
    trust = fmean(Indel.normalized_similarity(*both) for both in repeats)
    ready = fmean(first == second for first, second in repeats)
    return Alternative(
        answer.text, round(trust * answer.confidence, 3), round(ready * answer.ready, 3)
    )


def _answers(direction: Direction, request: Request, ids: list[int]) -> list[Alternative]:
    memory = direction.knowledge.memory
    examples = [memory.example(id) for id in ids]
    best_fit = examples[0].fit(request.context, request.plural)
    competing = [e.target for e in examples if e.fit(request.context, request.plural) == best_fit]
    if ids[0] == direction.key_families.favoured(ids, request):
        # The key's pattern weighs as much as a majority of two to one.
        own = competing.count(examples[0].target)
        competing += [examples[0].target] * (2 * (len(competing) - own) - own)
    is_learned = ids[0] <= memory.learned_count
    is_elsewhere = is_learned and request.context not in ("", *(e.context for e in examples))
    answers: dict[str, Alternative] = {}
    most = 1.0
    for source, target, _, _ in examples:
        answer = _rated(direction, ids[0], target, competing, most)
        most = answer.confidence
        if is_elsewhere:
            answer = _in_new_context(direction, answer)
        text = target if source == request.text else with_edges_of(request.text, target)
        answers.setdefault(text, replace(answer, text=text))
    return list(answers.values())
