"""Whole-sentence frames of any length, as in Kaji's Figure 3.

Any subset of the coupled words could become variables. Only the few likeliest to vary do here.
"""

from collections.abc import Iterator
from itertools import combinations

from ebmt_prolog.methods.coupling.words import WordCoupler
from ebmt_prolog.methods.lexicon.pair import Pair, SpanPair
from ebmt_prolog.methods.lexicon.phrase_pairs import target_spans
from ebmt_prolog.methods.templates.template import Link
from ebmt_prolog.text.placeholders import literal_class

ALONE = 5
"""How many of a sentence's slots each give a frame with one variable."""
PAIRED = 3
"""Among how many of them any two give a frame with two."""
LONGEST_SLOT = 4


def frame_slots(pair: Pair, coupler: WordCoupler) -> list[tuple[SpanPair, ...]]:
    """The slots of each frame in source order, with the most useful frame first."""
    links = coupler.replaceable(pair)
    slots = list(_slots(pair, links))
    content = {i for i, _ in links}

    def rank(slot: SpanPair) -> tuple[bool, bool, int]:
        """Numbers; then words that are not part of a longer term; then the rarest."""
        words = pair.source.tokens[slot.start : slot.end]
        in_term = slot.start - 1 in content or slot.end in content
        return not literal_class(words[0]), in_term, min(map(coupler.occurrences, words))

    slots.sort(key=rank)
    doubles = [tuple(sorted(two)) for two in combinations(slots[:PAIRED], 2)]
    # Neighbouring variables would match every way of dividing a span.
    chosen = [two for two in doubles if two[0].end < two[1].start]
    chosen += [(slot,) for slot in slots[:ALONE]]
    return [each for each in chosen if _leaves_a_link(pair, each)]


def _slots(pair: Pair, links: list[Link]) -> Iterator[SpanPair]:
    """The shortest runs of coupled words that no link of the pair leaves."""
    content, free = {i for i, _ in links}, 0
    for start in sorted(content):
        for end in range(start + 1, start + LONGEST_SLOT + 1) if start >= free else ():
            if end - 1 not in content:
                break
            spans = target_spans(pair, start, end, widens=False)
            if spans and len(range(*spans[0])) <= LONGEST_SLOT:
                yield SpanPair(start, end, *spans[0])
                free = end
                break


def _leaves_a_link(pair: Pair, slots: tuple[SpanPair, ...]) -> bool:
    return any(not any(slot.start <= i < slot.end for slot in slots) for i, _ in pair.links)
