"""Learning a model's grammar: each language's facts and joints, and the general templates."""

from collections.abc import Sequence
from typing import NamedTuple

from ebmt_prolog.methods.exceptions import order_breakers
from ebmt_prolog.methods.grammar.grammar import Grammar
from ebmt_prolog.methods.grammar.hints import hints_for, with_articles_linked
from ebmt_prolog.methods.grammar.learning import learn_grammars
from ebmt_prolog.methods.grammar.transfer import TransferLearner, without_final_stops
from ebmt_prolog.methods.lexicon.dictionary import Words
from ebmt_prolog.methods.lexicon.estimation import aligned_lexicon
from ebmt_prolog.methods.lexicon.pair import LARGE_CORPUS, Pair
from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.support.gc_control import collector_paused
from ebmt_prolog.support.threads import one_thread

LEAST_PAIRS = 10
"""Fewer show no class of words."""
MOST_TOKENS = 60_000
LONGEST = 30
"""Grammar recurs, so it is learned from so many tokens at most, in sentences up to this length."""
PER_EXAMPLE = 0.25
LEAST_ROOM = 40
"""How many general templates each direction keeps for each pair, and how many in any case."""


class LearnedGrammar(NamedTuple):
    grammars: tuple[Grammar, Grammar] = Grammar(), Grammar()
    templates: Sequence[Template] = ()
    breakers: tuple[set[Words], set[Words]] = set(), set()
    """For each direction, the sources that go against a general rule of order."""


def relinked(pairs: Sequence[Pair], codes: tuple[str, str]) -> list[Pair]:
    """With the links of each language's articles put right, as far as its hints name them."""
    found, is_small = list(pairs), len(pairs) < LARGE_CORPUS
    for hints in map(hints_for, codes):  # Each language is the source in turn.
        found = [with_articles_linked(p, hints, is_small=is_small).reversed() for p in found]
    return found


def sample(pairs: Sequence[Pair]) -> list[Pair]:
    """Spread evenly over the corpus."""
    short = [
        p for p in pairs if p.links and max(len(p.source.tokens), len(p.target.tokens)) <= LONGEST
    ]
    size = sum(len(pair.source.tokens) for pair in short)
    return short[:: size // MOST_TOKENS + 1] if len(short) >= LEAST_PAIRS else []


@one_thread()
@collector_paused()
def learn_grammar(
    shared: tuple[Sequence[Pair], tuple[str, str]], methods: Sequence[str]
) -> LearnedGrammar:
    """From a `sample` of the pairs, and their languages."""
    pairs, codes = shared
    # Cicekli's method alone gives what his paper does, and no more.
    if not pairs or set(methods) <= {"similarity"}:
        return LearnedGrammar()
    pairs = relinked(pairs, codes)
    lexicon = aligned_lexicon(pairs)
    grammars = learn_grammars(pairs, codes, lexicon)
    templates: list[Template] = []
    breakers = []
    for side in (0, 1):
        own = [pair.reversed() for pair in pairs] if side else pairs
        learner = TransferLearner(own, grammars[side], grammars[1 - side], lexicon[side])
        found = [each for each in learner.templates() if each.methods[0] in methods]
        found = without_final_stops(found)
        found.sort(key=lambda each: -each.count * each.forward.confidence)
        kept = found[: max(int(PER_EXAMPLE * len(pairs)), LEAST_ROOM)]
        templates += [each.reversed() for each in kept] if side else kept
        breakers.append(order_breakers(learner.orders()))
    return LearnedGrammar(grammars, templates, (breakers[0], breakers[1]))
