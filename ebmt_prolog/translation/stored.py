"""The answer for a segment that is a stored example."""

from rapidfuzz.distance import Indel

from ebmt_prolog.result import Alternative, Proof, Request, Translation
from ebmt_prolog.templates.prolog import rule_id
from ebmt_prolog.templates.syntax import format_template
from ebmt_prolog.text.integrity import with_edges_of
from ebmt_prolog.translation.direction import Direction
from ebmt_prolog.translation.proof import with_capitals


def stored_translation(direction: Direction, request: Request, ids: list[int]) -> Translation:
    """`ids` are those of the examples with this source, the one that suits the request first."""
    memory, text = direction.knowledge.memory, request.text
    best, *others = _answers(direction, request, ids)
    rule, cited = memory.rule(ids[0]), memory.citations(ids[:1])
    proof = Proof(
        rule=format_template(rule),
        source=text,
        target=best.text,
        examples=cited,
        id=rule_id(rule.reversed() if direction.side else rule),
        methods=rule.methods,
        confidence=best.confidence,
        source_span=(0, len(text)),
        target_span=(0, len(best.text)),
    )
    return Translation(
        source=text,
        text=best.text,
        confidence=best.confidence,
        kind="exact",
        alternatives=tuple(others),
        proof=with_capitals(proof, rule, memory.pairs_of(ids[0])),
        nearest=cited[0],
    )


def _answers(direction: Direction, request: Request, ids: list[int]) -> list[Alternative]:
    """Where translators differed, a target's confidence is how far it agrees with them all."""
    memory = direction.knowledge.memory
    examples = [memory.example(id) for id in ids]
    best_fit = examples[0].fit(request.context, request.plural)
    competing = [e.target for e in examples if e.fit(request.context, request.plural) == best_fit]
    is_correction = ids[0] > memory.learned_count
    trust = 1.0 if is_correction else direction.decoder.calibration.stored
    answers: dict[str, float] = {}
    confidence = 1.0
    for source, target, _, _ in examples:
        agreement = sum(Indel.normalized_similarity(target, other) for other in competing)
        confidence = min(confidence, round(trust * agreement / len(competing), 3))
        text = target if source == request.text else with_edges_of(request.text, target)
        answers.setdefault(text, confidence)
    return [Alternative(*answer) for answer in answers.items()]
