"""The learned examples and rules that the journal takes out of use, in one direction."""

from collections.abc import Container

from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.templates.template import DICTIONARY, USER, Template
from ebmt_prolog.translation.corrections.state import Corrections
from ebmt_prolog.translation.decoder.resources import Resources
from ebmt_prolog.translation.engine.rule_table import RuleTable


class CitationIndex:
    """Finds the stored rules that name an example. Each example is searched for once."""

    def __init__(self, table: RuleTable) -> None:
        self._table = table
        self._rules: dict[int, list[int]] = {}

    def citing(self, ids: list[int]) -> set[int]:
        new: dict[int, list[int]] = {id: [] for id in ids if id not in self._rules}
        for number in self._table.citing(list(new)):
            for id in new.keys() & self._table.rule(number).examples:
                new[id].append(number)
        self._rules |= new
        return {number for id in ids for number in self._rules[id]}


def hidden_examples(resources: Resources, corrections: Corrections) -> set[int]:
    """The ids of those that are forgotten, replaced by a correction, or whose rule is blocked."""
    in_force = corrections.in_force
    hidden = in_force.forgotten.union(in_force.replaced[resources.side])
    if blocked := _blocked_rules(resources, corrections):
        both = zip(resources.pairs, resources.memory.pair_rules, strict=True)
        hidden |= {pair.id for pair, rule in both if rule in blocked}
    return hidden


def withdrawn_rules(
    resources: Resources, corrections: Corrections, citations: CitationIndex
) -> list[int]:
    """The numbers of the rules that are blocked, or that no example supports any more."""
    replaced = corrections.in_force.replaced[resources.side]
    # After `learn --continue`, a correction replaces the example that was made of it.
    changed = (
        old for old, new in replaced.items() if corrections.example(old) != corrections.example(new)
    )
    gone = corrections.in_force.forgotten.union(changed)

    def is_supported(rule: Template) -> bool:
        if {USER, DICTIONARY} & {*rule.methods}:
            return True
        current = (replaced.get(id, id) for id in rule.examples)
        left = (id for id in current if 1 <= id <= corrections.last_id and id not in gone)
        if any(_shows(p, rule) for id in left for _, p in corrections.runs(id, resources.side)):
            return True
        return has_unnamed_support(rule, resources, gone)

    citing = citations.citing([id for id in gone if id <= corrections.learned_count])
    unsupported = (number for number in citing if not is_supported(resources.table.rule(number)))
    return sorted(_blocked_rules(resources, corrections).union(unsupported))


def has_unnamed_support(rule: Template, resources: Resources, gone: Container[int]) -> bool:
    """A rule names only its first few examples. Is there another, that is not gone?"""
    if rule.count <= len(rule.examples):
        return False
    return any(pair.id not in gone and _shows(pair, rule) for pair in resources.pairs)


def _blocked_rules(resources: Resources, corrections: Corrections) -> set[int]:
    found = map(resources.table.find, corrections.journal.blocks)
    return {number for number in found if number is not None}


def _shows(pair: Pair, rule: Template) -> bool:
    """Whether each side of the example has the words of the rule's, in their order.

    A rule may also name an example that was only compared with the one that has its words.
    """
    source, target = iter(pair.source.tokens), iter(pair.target.tokens)
    has_source = all(word in source for word in rule.source.words)
    return has_source and all(word in target for word in rule.target.words)
