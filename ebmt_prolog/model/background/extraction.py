"""Which phrase pairs and one-variable reordering rules (frames) a background keeps."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import permutations
from typing import TypeAlias

from ebmt_prolog.methods.lexicon.pair import Pair, SpanPair, cut
from ebmt_prolog.methods.lexicon.phrase_pairs import PhrasePairs, bits, relative_frequencies
from ebmt_prolog.methods.proposal import Borrowed
from ebmt_prolog.methods.templates.template import Symbol, Template, Use
from ebmt_prolog.model.background.wording import VALUE
from ebmt_prolog.model.scoring.lexical import LexicalModel
from ebmt_prolog.text.words import is_word

LONGEST = 6
"""The most tokens on the shorter side of a phrase. The other may have twice as many."""
FRAME_WORDS = 3
"""The most words beside a frame's variable, on the side where that stands at an end."""
LEAST_FRAMES = 3
LONGEST_ONCE = 3
"""A longer phrase, or one with an unaligned edge, must come twice or be a whole message."""

Symbols: TypeAlias = tuple[Symbol, ...]

_INNER_SIGNS = frozenset({",", "-", "/"})
"""Quotes, brackets and stops are left to the user's own memory."""


_Cut: TypeAlias = tuple[Pair, tuple[int, ...], tuple[SpanPair, ...], int]
"""Where a template was found: the pair, the span and the slots; and the count that it needs."""


def extract(
    pairs: Iterable[Pair], lexical: LexicalModel, catalogs: Sequence[str]
) -> list[Borrowed]:
    """Commonest first, each with the first of the `catalogs` that has it, by the pairs' ids."""
    counts = Counter[tuple[Symbols, Symbols]]()
    firsts: dict[tuple[Symbols, Symbols], _Cut] = {}
    for pair in pairs:
        cuts = dict(_cuts(pair))
        counts.update(iter(cuts))
        for sides, found in cuts.items():
            firsts.setdefault(sides, found)
    rules = []
    counted = zip(firsts.values(), counts.values(), relative_frequencies(counts), strict=True)
    for (pair, span, slots, least_count), count, shares in counted:
        if count >= least_count:
            bare = cut(pair, SpanPair(*span), slots)
            forward, backward = map(Use, shares, lexical.weights(bare))
            template = Template(*bare[:4], count, (), forward, backward)
            rules.append(Borrowed(template, catalogs[pair.id]))
    return sorted(rules, key=lambda rule: -rule.template.count)


class _Tokens:
    """What kinds of token a sentence has where. A set of positions is the bits of an integer."""

    def __init__(self, tokens: Sequence[str]) -> None:
        self.words = self.values = self._barred = 0
        for place, token in enumerate(tokens):
            if is_word(token):
                self.words |= 1 << place
            elif token == VALUE:
                self.values |= 1 << place
            elif token not in _INNER_SIGNS:
                self._barred |= 1 << place

    def is_phrase(self, places: int, longest: int = 2 * LONGEST) -> bool:
        is_plain = not places & self._barred
        return is_plain and places & self.words != 0 and places.bit_count() <= longest

    def is_frame(self, places: int) -> bool:
        return not places & self.values and self.is_phrase(places, 2 * FRAME_WORDS)


def _cuts(pair: Pair) -> Iterator[tuple[tuple[Symbols, Symbols], _Cut]]:
    """Each with the two sides of its template."""
    source, target = pair.source.tokens, pair.target.tokens
    ours, theirs, phrases = _Tokens(source), _Tokens(target), PhrasePairs(pair)
    spans = list(phrases.tight(LONGEST))
    for span in spans:
        start, end, _, _ = span
        if not ours.is_phrase(rows := bits(start, end)):
            continue
        is_tight = phrases.inside(start, start + 1) and phrases.inside(end - 1, end)
        is_telling = (is_tight and end - start <= LONGEST_ONCE) or not ours.words & ~rows
        least_count, values = 1 if is_telling else 2, (rows & ours.values).bit_count()
        for low, high in phrases.target_spans(span):
            columns = bits(low, high)
            if theirs.is_phrase(columns) and (columns & theirs.values).bit_count() == values:
                found = pair, (start, end, low, high), (), least_count
                yield (source[start:end], target[low:high]), found
            least_count = 2
    for span, slot in _frames(spans):
        (start, end, low, high), (first, last, left, right) = span, slot
        rows, columns = bits(start, end) ^ bits(first, last), bits(low, high) ^ bits(left, right)
        if ours.is_frame(rows) and theirs.is_frame(columns):
            frame: Symbols = (*source[start:first], 1, *source[last:end])
            translation: Symbols = (*target[low:left], 1, *target[right:high])
            yield (frame, translation), (pair, span, (slot,), LEAST_FRAMES)


def _frames(spans: Sequence[SpanPair]) -> Iterator[tuple[SpanPair, SpanPair]]:
    """A span and a slot at an end of one side only. Where both keep their order, glue will do."""
    for edge in range(4):
        opposite, other_side = edge ^ 1, edge ^ 2
        by_edge: dict[int, list[SpanPair]] = {}
        for span in spans:
            by_edge.setdefault(span[edge], []).append(span)
        for sharing in by_edge.values():
            for span, slot in permutations(sharing, 2):
                if span[other_side] == slot[other_side]:
                    continue
                is_inside = span.start <= slot.start and slot.end <= span.end
                if is_inside and 0 < abs(span[opposite] - slot[opposite]) <= FRAME_WORDS:
                    yield span, slot
