"""Watanabe's test of intra-exceptional patterns, applied to the general rules of order.

Spans of the same classes should translate in the same way. A word that keeps taking the other
order, as `new` does in French, is an exception, and so is a name that is never turned round.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence

from ebmt_prolog.methods.lexicon.dictionary import Words
from ebmt_prolog.methods.templates.template import Template

LEAST_EXAMPLES = 2
STEADY = 0.85
"""The share of a source's examples that must go against the rule."""


def order_breakers(orders: Iterable[tuple[Hashable, tuple[Words, ...], bool]]) -> set[Words]:
    """Each order is the classes of two neighbouring spans, their words, and whether they turn."""
    by_rule: defaultdict[Hashable, list[tuple[tuple[Words, ...], bool]]] = defaultdict(list)
    for classes, spans, is_turned in orders:
        by_rule[classes].append((spans, is_turned))
    kept, broken = Counter[Words](), Counter[Words]()
    for seen in by_rule.values():
        if 2 * sum(is_turned for _, is_turned in seen) > len(seen):
            for (first, second), is_turned in seen:
                (kept if is_turned else broken).update([first, first + second])
    return {
        words
        for words, count in broken.items()
        if count >= LEAST_EXAMPLES and count >= STEADY * (count + kept[words])
    }


def with_order_marks(
    templates: Sequence[Template], breakers: Sequence[set[Words]]
) -> list[Template]:
    """The pairs with those sources, marked in that direction. `breakers` has a set for each."""

    def marked(template: Template) -> Template:
        uses = [template.forward, template.backward]
        for side, use in enumerate(uses):
            if template.side(side).symbols in breakers[side]:
                uses[side] = use._replace(status="intra-exceptional")
        return template._replace(forward=uses[0], backward=uses[1])

    return list(map(marked, templates)) if any(breakers) else list(templates)
