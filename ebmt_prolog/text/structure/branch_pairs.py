"""Pair the plural and select branches of a translation with those of its source."""

from collections.abc import Iterator
from math import prod

from ebmt_prolog.text.structure.patterns import Choice, Pattern, choices, has_own_text, joined
from ebmt_prolog.text.structure.plurals import Counts, Plurals, source_form

MOST_SENTENCES = 100
"""Choices in a row multiply. A message that spells out more than this is not learned."""


def can_be_spelled_out(pattern: Pattern) -> bool:
    return _sentence_count(pattern) <= MOST_SENTENCES


def _sentence_count(pattern: Pattern) -> int:
    return prod(sum(_sentence_count(b.pattern) for b in c.branches) for c in choices(pattern))


def aligned_branches(
    source: Pattern, target: Pattern, counts: Counts, plurals: Plurals
) -> Iterator[tuple[Pattern, Pattern, Counts]]:
    """Translators move words into and out of a choice, so only whole sentences are compared."""
    if theirs := choices(target):
        choice = theirs[0]
        match = next((c for c in choices(source) if c.variable == choice.variable), None)
        for branch in choice.branches:
            is_ordinal = choice.kind == "ordinal"
            if choice.kind == "select":
                own = counts
            elif is_ordinal or plurals.knows(branch.key):
                own = plurals.counts(branch.key, is_ordinal=is_ordinal)
            else:
                continue
            ours = _chosen(source, match, branch.key, own, branch.pattern) if match else source
            translation = _replaced(target, choice, branch.pattern)
            yield from aligned_branches(ours, translation, own, plurals)
    elif left := choices(source):
        yield from aligned_branches(_chosen(source, left[0], "other", ()), target, counts, plurals)
    elif has_own_text(source):
        yield source, target, counts


def _chosen(
    pattern: Pattern, choice: Choice, key: str, counts: Counts, translation: Pattern | None = None
) -> Pattern:
    forms = {branch.key: branch.pattern for branch in choice.branches}
    if choice.kind == "select":
        name = key if key in forms else source_form(forms, (), choice.default)
    else:
        name = source_form(forms, counts, choice.default, translation)
    return _replaced(pattern, choice, forms[name])


def _replaced(pattern: Pattern, choice: Choice, branch: Pattern) -> Pattern:
    position = pattern.index(choice)
    return joined([*pattern[:position], *branch, *pattern[position + 1 :]])
