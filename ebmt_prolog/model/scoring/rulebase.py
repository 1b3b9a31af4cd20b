"""Merging the templates that the methods found."""

from collections.abc import Iterable
from functools import lru_cache

from ebmt_prolog.methods.templates.template import (
    DICTIONARY,
    EXAMPLE,
    EXAMPLES_KEPT,
    GIVEN,
    USER,
    Side,
    Symbol,
    Template,
    Use,
)
from ebmt_prolog.text.integrity import same_placeholders
from ebmt_prolog.text.placeholders import literal_class
from ebmt_prolog.text.structure.brackets import SIGNS
from ebmt_prolog.text.structure.conventions import Conventions
from ebmt_prolog.text.structure.verifier import is_sound_rule


def merge(findings: Iterable[Iterable[Template]], conventions: Conventions) -> list[Template]:
    """One record for each template. The first method to find it gives its links and frequencies.

    A later method counts only the rivals that it found itself, so a template new to it is also
    measured against those that came before.
    """
    merged: dict[tuple[Side, Side], Template] = {}
    totals: tuple[dict[tuple[Symbol, ...], float], ...] = ({}, {})
    untyped: dict[tuple[tuple[Symbol, ...], tuple[Symbol, ...]], tuple[Side, Side]] = {}
    for templates in findings:
        new = []
        for template in templates:
            shape = template.source.symbols, template.target.symbols
            key = untyped.get(shape, template.key) if _is_untyped(template) else template.key
            if known := merged.get(key):
                merged[key] = combined(known, template)
            elif _is_admitted(template, conventions):
                merged[key] = _against(template, totals) if totals[0] else template
                new.append((shape, key, template))
        for shape, key, template in new:
            if not any("/" in slot for side in key for slot in side.slots):
                untyped.setdefault(shape, key)
            for symbols, use, total in zip(shape, template[-2:], totals, strict=True):
                total.setdefault(symbols, template.count / max(use.confidence, 1e-9))
    return list(merged.values())


def _is_admitted(template: Template, conventions: Conventions) -> bool:
    """A stored example and a person's own rule are, whatever they do."""
    if EXAMPLE in template.methods or USER in template.methods:
        return True
    is_sound = DICTIONARY in template.methods or keeps_structure(template, conventions)
    return is_sound and same_placeholders(template.source.words, template.target.words)


def keeps_structure(template: Template, conventions: Conventions) -> bool:
    """Whether both sides have the same numbers, and whole pairs round the same variables."""
    source, target = template.source.symbols, template.target.symbols
    if not any(map(_is_structural, source + target)):
        return True
    sides = (
        tuple(f"{{X{s}}}" if isinstance(s, int) else s for s in side) for side in (source, target)
    )
    return is_sound_rule(*sides, keeps_numbers=conventions.keeps_numbers)


@lru_cache(1 << 16)
def _is_structural(symbol: Symbol) -> bool:
    return isinstance(symbol, str) and (symbol in SIGNS or literal_class(symbol) == "number")


def _is_untyped(template: Template) -> bool:
    source, target = template.source, template.target
    return not (source.category or target.category or source.slots or target.slots)


def combined(known: Template, other: Template) -> Template:
    """Two records of one template as one. The first gives the frequencies."""
    methods = (*known.methods, *(name for name in other.methods if name not in known.methods))
    examples = tuple(sorted({*known.examples, *other.examples}))
    count = max(known.count, other.count, len(examples))
    base = other if USER in other.methods else known
    forward, backward = base.forward, base.backward
    if not GIVEN.isdisjoint(other.methods):
        forward, backward = forward._replace(enabled=True), backward._replace(enabled=True)
    links = known.links or other.links
    return Template(*base[:2], links, methods, count, examples[:EXAMPLES_KEPT], forward, backward)


def _against(template: Template, totals: tuple[dict[tuple[Symbol, ...], float], ...]) -> Template:
    if USER in template.methods or DICTIONARY in template.methods:
        return template
    forward, backward = (
        Use(min(use.confidence, template.count / (total.get(side.symbols, 0) or 1)), *use[1:])
        for side, use, total in zip(template[:2], template[-2:], totals, strict=True)
    )
    return Template(*template[:6], forward, backward)
