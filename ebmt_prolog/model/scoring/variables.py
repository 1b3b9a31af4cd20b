"""For pruning: whether a template's variables stand for phrases in its own examples."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.lexicon.usage import Usage
from ebmt_prolog.methods.templates.matching import Match, find
from ebmt_prolog.methods.templates.template import Side, Template
from ebmt_prolog.text.words import ends_clause, is_sign, is_word

PATTERN_SYMBOLS = 5
"""The longest source side of a template that is no whole clause."""


def generalises(template: Template, examples: Sequence[Pair], usage: Usage) -> bool:
    """Whether it is a clause or a short pattern, and several phrases fill each variable.

    `usage` is that of the source language.
    """
    if has_neighbouring_variables(template.source):
        return False
    matches = [find(template.source.symbols, pair.source.tokens) for pair in examples]
    found = [match for match in matches if match]
    is_clause = _has_words_enough(template.source, usage) and _most(map(_is_clause, found))
    if not found or not (is_clause or is_short_pattern(template)):
        return False
    fillers = zip(*(_fillers(template.source, match) for match in found), strict=True)
    return all(_are_phrases(own, usage) for own in fillers)


def _most(answers: Iterable[bool]) -> bool:
    counts = Counter(answers)
    return counts[True] > counts[False]


def has_neighbouring_variables(side: Side) -> bool:
    """Such a side matches every way of dividing a span."""
    return any(isinstance(a, int) and isinstance(b, int) for a, b in pairwise(side.symbols))


def is_short_pattern(template: Template) -> bool:
    """Like `technical X1 <-> Y1 technique`, and unlike `of X1 work`, which is only a gap."""
    if template.arity > 1 or len(template.source.symbols) > PATTERN_SYMBOLS:
        return False
    if any(ends_clause(word) for side in template[:2] for word in side.words):
        return False
    sides = ([s for s in side.symbols if not is_sign(s)] for side in template[:2])
    return any(1 in (symbols[0], symbols[-1]) for symbols in sides)


def _has_words_enough(side: Side, usage: Usage) -> bool:
    """`project X1 .` matches whole clauses too, but says nothing about them."""
    words = [fold(word) for word in side.words if is_word(word)]
    return len(words) > len(side.variables) and not usage.function_words.issuperset(words)


def _is_clause(match: Match) -> bool:
    opens = not match.before or ends_clause(match.before[-1])
    closes = not match.after or ends_clause(match.after[0]) or ends_clause(match.last)
    return opens and closes


def _fillers(side: Side, match: Match) -> list[tuple[str, ...]]:
    """How far a variable at an edge reached is not recorded, so it gets its nearest words."""
    fillers = [tuple(map(fold, filler)) for filler in match.fillers]
    if isinstance(side.symbols[0], int):
        fillers[0] = fillers[0][-1:]
    if isinstance(side.symbols[-1], int):
        fillers[-1] = fillers[-1][:2]
    return fillers


def _are_phrases(fillers: Sequence[tuple[str, ...]], usage: Usage) -> bool:
    is_varied = len(set(fillers)) > 1
    return is_varied and _most(not usage.never_closes(filler[-1]) for filler in fillers)
