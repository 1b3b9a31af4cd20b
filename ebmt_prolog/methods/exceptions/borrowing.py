"""A word that only the thesaurus knows borrows the translation of its nearest general pattern."""

from collections.abc import Callable, Iterable
from itertools import islice, takewhile

from ebmt_prolog.methods.exceptions.stretching import NEIGHBOURS, neighbours_in_rules
from ebmt_prolog.methods.lexicon.thesaurus import PENALTY, Thesaurus
from ebmt_prolog.methods.templates.template import EXAMPLE, Template

MAX_DISTANCE = 2 * PENALTY
"""From further away, a borrowed word would mislead more than an untranslated one."""
MAX_CATEGORY = 50
"""A category without codes that has more words is a topic, such as sports, and not one meaning."""


def lenders(
    word: str,
    in_rules: Callable[[str], bool],
    rules_with: Callable[[str], Iterable[Template]],
    thesaurus: Thesaurus,
) -> list[tuple[str, float]]:
    """The nearest words of general patterns, with their distance; else those of neutral ones."""
    if thesaurus.induced or thesaurus.breadth(word) > MAX_CATEGORY:
        return []
    near = takewhile(lambda n: n[1] <= MAX_DISTANCE, neighbours_in_rules(word, in_rules, thesaurus))
    ranked = []
    for neighbour, distance in islice(near, NEIGHBOURS):
        rules = list(rules_with(neighbour))
        # A fragment may have lost the very words that make its example exceptional.
        whole = [rule for rule in rules if EXAMPLE in rule.methods and len(rule.source.words) > 1]
        uses = [(rule, neighbour in _quoted(rule)) for rule in whole or rules]
        if any(rule.forward.status == "general" and not quoted for rule, quoted in uses):
            ranked.append(((0, distance), neighbour))
        elif not any(quoted for _, quoted in uses):
            ranked.append(((1, distance), neighbour))
    return [(neighbour, rank[1]) for rank, neighbour in ranked if rank == min(ranked)[0]]


def _quoted(rule: Template) -> list[str | int]:
    return [rule.source.symbols[place] for place in rule.source.exact]
