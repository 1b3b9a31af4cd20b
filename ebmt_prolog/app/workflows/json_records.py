"""The JSON forms of translations and rules, which the command line and the server share."""

from dataclasses import asdict
from typing import TYPE_CHECKING

from ebmt_prolog.methods.templates.syntax import format_conditions, format_side
from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.support.result import Alternative, Threshold, Translation

if TYPE_CHECKING:
    from ebmt_prolog.translation.model import Model


def offered(result: Translation, threshold: Threshold) -> list[Alternative]:
    """The translations that reach the threshold, best first. None does unless the best does."""
    if result.error is not None or not threshold.admits(result.confidence, result.ready):
        return []
    others = (o for o in result.alternatives if threshold.admits(o.confidence, o.ready))
    return [Alternative(result.text, result.confidence, result.ready), *others]


def translation_record(
    result: Translation, threshold: Threshold, *, alternatives: bool, explained: bool
) -> dict[str, object]:
    texts = offered(result, threshold)
    record: dict[str, object] = {
        "source": result.source,
        "translation": result.text if texts else None,
        "confidence": result.confidence,
        "ready": result.ready,
        "kind": result.kind,
        "unknown": result.unknown,
    }
    if alternatives:
        record["alternatives"] = [
            {"translation": other.text, "confidence": other.confidence} for other in texts[1:]
        ]
    if explained:
        record["proof"] = result.proof and asdict(result.proof)
        record["nearest"] = result.nearest and asdict(result.nearest)
        record["features"] = {
            name: {"value": value, "weight": weight}
            for name, (value, weight) in result.features.items()
        }
    for name in ("names", "guessed", "background", "from_engines", "warnings"):
        if value := getattr(result, name):
            record[name] = value
    if result.rivals:
        record["rivals"] = list(map(asdict, result.rivals))
    if result.error is not None:
        record["error"] = result.error
    return record


def rule_record(rule: Template, model: "Model", source: str | None) -> dict[str, object]:
    examples = ((number, model.example(number, source)) for number in rule.examples)
    shown = model.direction(source).as_written(rule)
    return {
        "id": model.rule_id(rule, source),
        "source": format_side(shown.source, "X"),
        "target": format_side(shown.target, "Y"),
        "conditions": format_conditions(rule).removeprefix(" if "),
        "methods": rule.methods,
        "count": rule.count,
        "confidence": rule.forward.confidence,
        "status": rule.forward.status,
        "enabled": rule.forward.enabled,
        "examples": [{"id": n, "source": e.source, "target": e.target} for n, e in examples],
    }
