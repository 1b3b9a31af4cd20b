"""Listing a direction's rules, with corrections added and withdrawn rules left out."""

from collections.abc import Collection, Iterator
from itertools import chain

from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.support.result import Request
from ebmt_prolog.translation.corrections.exception_marks import is_marked, remarked
from ebmt_prolog.translation.corrections.overlay import Overlay


def current_rules(overlay: Overlay, among: Collection[int] | None = None) -> Iterator[Template]:
    """The corrections, newest first, and then the learned rules that are left.

    One that has a blocked or deleted pair in it is off. Learned rules whose numbers are not `among`
    these may be left out.
    """
    resources, corrections = overlay.resources, overlay.corrections
    table, learned_count = resources.table, corrections.learned_count
    ids = [id for id in corrections.current_ids() if id > learned_count]
    marked = _marked(overlay, ids) if is_marked(resources) and (ids or overlay.hidden) else {}
    added = [marked.get(id) or corrections.template(id, resources.side) for id in reversed(ids)]
    added = [template for template in added if template.source.symbols and template.target.symbols]
    numbers = resources.memory.rule_numbers
    changed = {numbers[id - 1]: rule for id, rule in marked.items() if id <= learned_count}
    wanted = sorted({*(among or ()), *changed} - {-1})
    rules = table.rules(None) if among is None else ((n, table.rule(n)) for n in wanted)
    withdrawn, keys = set(overlay.withdrawn.numbers), {template.key for template in added}
    learned = (
        _switched_off(rule) if number in withdrawn else changed.get(number, rule)
        for number, rule in rules
        if number not in overlay.removed and rule.key not in keys and _is_of_direction(rule)
    )
    forgotten = corrections.in_force.forgotten
    return chain(added, (_not_naming(forgotten, rule) for rule in learned))


def _switched_off(rule: Template) -> Template:
    return rule._replace(forward=rule.forward._replace(enabled=False))


def _is_of_direction(rule: Template) -> bool:
    """Each direction learns general rules of its own."""
    return not rule.is_general or bool(rule.forward.enabled or not rule.backward.enabled)


def _not_naming(ids: set[int], rule: Template) -> Template:
    return rule._replace(examples=tuple(id for id in rule.examples if id not in ids))


def _marked(overlay: Overlay, added: list[int]) -> dict[int, Template]:
    resources, corrections = overlay.resources, overlay.corrections
    touched = [*added, *overlay.hidden]
    for id in tuple(touched):
        tokens = corrections.pair(id, resources.side).source.tokens
        touched += [pair.id for pair, _ in resources.memory.nearest(tokens, Request(""))]
    return remarked(resources, corrections, touched, overlay.hidden)
