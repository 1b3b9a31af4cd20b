"""A translation's proof, drawn as a tree."""

from collections.abc import Iterator, Mapping

from ebmt_prolog.cli.common import visible
from ebmt_prolog.support.result import Citation, Difference, Proof, Translation

EXAMPLES_DRAWN = 2
"""For each rule; the JSON form has all that the rule names."""


def explain(result: Translation, calibrated: bool) -> Iterator[str]:
    """The lines that follow a translation under `--explain`."""
    caveat = "" if calibrated else " (not calibrated)"
    yield f"  {result.kind}, confidence {result.confidence:.2f}, ready {result.ready:.2f}{caveat}"
    if result.unknown:
        yield f"  unknown words: {visible(', '.join(result.unknown))}"
    for rival in result.rivals:
        yield f"  rival {_cite(rival)}"
    if result.guessed:
        yield f"  guessed words: {visible(', '.join(result.guessed))}"
    if result.nearest is not None and result.kind != "exact":
        yield f"  nearest {_cite(result.nearest)}"
    if result.proof is not None:
        yield from _draw(result.proof)


def _draw(root: Proof) -> Iterator[str]:
    """Placeholders and code are shown as the segment has them, not under their masks."""
    stack = [(root, "  └─ ", "     ", dict[str, str]())]
    while stack:
        proof, branch, indent, masks = stack.pop()
        lines = [f"{branch}{_arrow(proof.source, proof.target)}  ({proof.confidence:.2f})"]
        lines += (f"{indent}{'│' if proof.children else ' '} {line}" for line in _grounds(proof))
        for name, written in masks.items():
            lines = [line.replace(name, visible(written)) for line in lines]
        yield from lines
        masks = masks | {each.old: each.new for each in proof.differences if _is_copied(each)}
        for place, child in enumerate(reversed(proof.children)):
            fork, stem = ("├─ ", "│  ") if place else ("└─ ", "   ")
            stack.append((child, indent + fork, indent + stem, masks))


def _is_copied(difference: Difference) -> bool:
    return difference.kind == "mask" and bool(difference.translation)


def _grounds(proof: Proof) -> Iterator[str]:
    origin = "; ".join(filter(None, [proof.id, ", ".join(proof.methods)]))
    yield f"rule: {visible(proof.rule)}" + (f"  [{origin}]" if origin else "")
    if proof.catalog is not None:
        yield f"catalog: {visible(proof.catalog)}"
    for example in proof.examples[:EXAMPLES_DRAWN]:
        yield _cite(example)
    yield from (_describe(each) for each in proof.differences if not _is_copied(each))


def _describe(difference: Difference) -> str:
    old, new, replaced, translation = (
        f'"{visible(text)}"' if text else "nothing"
        for text in (difference.old, difference.new, difference.replaced, difference.translation)
    )
    if difference.kind == "mask":
        return f"mask: {old} stands for {new}"
    parts = []
    if difference.kind != "adapted":
        if difference.new:
            parts.append(f"{old} matches {new}")
        if difference.replaced:
            outcome = f"is written {translation}" if difference.translation else "is left out"
            parts.append(f"{replaced} {outcome}")
        clause = f", by {visible(difference.clause)}" if difference.clause else ""
        return f"{difference.kind.replace('_', '-')}: {', and '.join(parts)}{clause}"
    if difference.old or difference.new:
        parts.append(
            f"{old} became {new}" + (f" → {translation}" if difference.translation else "")
        )
        if difference.replaced:
            parts.append(f"{'in place of' if difference.translation else 'without'} {replaced}")
        return f"differs: {', '.join(parts)}"
    return f"differs: in the translation, {replaced} became {translation}"


def contributions(features: Mapping[str, tuple[float, float]]) -> Iterator[str]:
    """The lines that follow under `--features`."""
    rows = [(value * weight, name, value, weight) for name, (value, weight) in features.items()]
    rows = sorted((row for row in rows if row[0]), key=lambda row: (-abs(row[0]), row[1]))
    if rows:
        width = max(len(row[1]) for row in rows)
        yield f"  score {sum(row[0] for row in rows):.3f}, as value × weight:"
        for product, name, value, weight in rows:
            yield f"    {visible(name):<{width}} {value:9.3f} × {weight:6.3f} = {product:+8.3f}"


def _cite(example: Citation) -> str:
    return f"example {example.id}: {_arrow(example.source, example.target)}"


def _arrow(source: str, target: str) -> str:
    return f"{visible(source)} → {visible(target)}"
