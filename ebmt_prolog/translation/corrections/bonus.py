"""The `correction` feature: a bonus for sentence rules that are cut from a correction.

The model's statistics are against a correction, or it would not have been needed. So the bonus
is fixed, not tuned, and must outweigh them where the segment is nearly the corrected one.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ebmt_prolog.methods.lexicon.dictionary import Dictionary, Lexicon
from ebmt_prolog.methods.proposal import Change, Proposal
from ebmt_prolog.methods.templates.template import CORRECTION, Side, Symbol
from ebmt_prolog.text.placeholders import literal_class
from ebmt_prolog.translation.corrections.lessons import Bigrams

FOLLOWED_FROM = 0.5
"""A correction no more similar to the segment than this is one example among others."""
FULLY_FROM = 0.8
STEEPNESS = 2
PER_WORD = 6.0
"""In nats, for each source word of a template that spans a segment so similar."""
NEW_WORD = 6.0
"""For each word that no learned example has, since the n-gram model counts heavily against it."""
SHORT = 4
AGREEING = 0.05
"""A word so short, and so likely a translation, may be one that agrees with its neighbour."""
WIDENING = 2.0
"""What such a variant gets on top, since a new noun seldom keeps the old one's article."""


def rewarded(
    proposal: Proposal, similarity: float, departures: Bigrams, size: int, learned: Lexicon
) -> Iterator[Proposal]:
    """The proposal with its bonus, and variants that leave an article to be chosen afresh.

    `similarity` is the correction's to the segment, which has `size` tokens. A template without
    any of the `departures` says nothing that the model did not know, and competes on its merits.
    """
    template = proposal.template
    strength = min(max(similarity - FOLLOWED_FROM, 0.0) / (FULLY_FROM - FOLLOWED_FROM), 1.0)
    ends = [[""] * (proposal.start == 0), [""] * (proposal.end == size)]
    if departures.isdisjoint(pairwise([*ends[0], *template.target.symbols, *ends[1]])):
        strength = 0.0
    # Pieces earn less than the whole, or the corrected order and function words would be lost.
    share = (proposal.end - proposal.start) / size
    bonus = PER_WORD * len(template.source.words) * strength**STEEPNESS * share
    source, target = (
        _new_words(template.source, learned.forward),
        _new_words(template.target, learned.backward),
    )
    # Far from the correction, only a new term is worth carrying over.
    terms = {j for i, j in template.links if i in source}
    bonus += NEW_WORD * (len(source) + len(target if strength else target & terms))
    template = template._replace(methods=tuple(dict.fromkeys([*template.methods, CORRECTION])))
    proposal = proposal._replace(template=template)
    yield proposal._replace(features={**proposal.features, CORRECTION: bonus})
    if strength:
        features = {**proposal.features, CORRECTION: bonus + WIDENING}
        yield from (wider._replace(features=features) for wider in _widened(proposal, learned))


def _widened(proposal: Proposal, learned: Lexicon) -> Iterator[Proposal]:
    """Slot after slot takes in the short word before it, where both sides have one there."""
    for variable in proposal.template.source.variables:
        source, target = (side.symbols for side in proposal.template[:2])
        i, j = source.index(variable) - 1, target.index(variable) - 1
        links = proposal.template.links
        if [link for link in links if link[0] == i or link[1] == j] != [(i, j)]:
            continue
        word, other = str(source[i]), str(target[j])
        if (
            len(proposal.template.source.words) > 1
            and max(len(word), len(other)) <= SHORT
            and (word + other).isalpha()
            and learned.forward.probability(word, other) >= AGREEING
        ):
            proposal = _absorbed(proposal, variable, i, j)
            yield proposal


def _absorbed(proposal: Proposal, variable: int, i: int, j: int) -> Proposal:
    source, target, links = proposal.template[:3]
    word = str(source.symbols[i])
    links = tuple((k - (k > i), m - (m > j)) for k, m in links if k != i)
    source, target = _less(source.symbols, i), _less(target.symbols, j)
    template = proposal.template._replace(source=source, target=target, links=links)
    slots = tuple((a - (n == variable), b) for n, (a, b) in enumerate(proposal.slots, 1))
    changes = tuple(
        Change((word, *c.old), (word, *c.new), variable) if c.variable == variable else c
        for c in proposal.changes
    )
    return proposal._replace(template=template, slots=slots, changes=changes)


def _less(symbols: Sequence[Symbol], place: int) -> Side:
    return Side((*symbols[:place], *symbols[place + 1 :]))


def _new_words(side: Side, dictionary: Dictionary) -> set[int]:
    """The positions of the words that no learned example has."""
    return {
        place
        for place, word in enumerate(side.symbols)
        if isinstance(word, str) and not (dictionary.entry(word).occurrences or literal_class(word))
    }
