"""A background's rules: its phrases, and the frames that move what they stand beside."""

from array import array
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple, TypeAlias

import numpy as np

from ebmt_prolog.methods.blocks.concordance import MOST_LOOSE, SHORT_WORD
from ebmt_prolog.methods.lexicon.pair import Pair, SpanPair, cut
from ebmt_prolog.methods.lexicon.usage import is_word
from ebmt_prolog.methods.templates.template import Symbol, Template
from ebmt_prolog.model.background.wording import VALUE
from ebmt_prolog.model.scoring.ngrams import Array

LONGEST = 6
"""The most tokens on the shorter side of a phrase. The other may have twice as many."""
FRAME_WORDS = 3
"""The most words beside a frame's variable, on the side where that stands at an end."""
LEAST_FRAMES = 3
LONGEST_ONCE = 3
"""A longer phrase is kept only if it comes twice, or is a whole message."""

Symbols: TypeAlias = tuple[Symbol, ...]
_Cut: TypeAlias = tuple[SpanPair, tuple[SpanPair, ...]]

_INNER_SIGNS = frozenset({",", "-", "/", VALUE})
"""Quotes, brackets and stops are left to the user's own memory."""


class Sightings(NamedTuple):
    """A row for each time that a template was found in a pair, whether or not it was kept."""

    pair: Array
    rule: Array
    """The place among the kept rules, or -1."""
    source: Array
    target: Array
    """A number for each distinct side."""

    def confidences(self, weights: Array) -> Array:
        """For each kept rule, its relative frequency both ways when the pairs weigh so much."""
        weight, kept = weights[self.pair], self.rule >= 0
        found = np.bincount(self.rule[kept], weight[kept])
        shares = np.zeros((2, len(found)))
        for share, side in zip(shares, (self.source, self.target), strict=True):
            share[self.rule[kept]] = np.bincount(side, weight)[side[kept]]
        return np.asarray(found / shares)


def extract(pairs: Sequence[Pair]) -> tuple[list[Template], Sightings]:
    """Each template names the position of the first pair that has it. The commonest come first."""
    numbers: dict[tuple[Symbols, Symbols], int] = {}
    firsts: list[tuple[int, _Cut]] = []
    least, seen_in, seen = array("i"), array("i"), array("i")
    for position, pair in enumerate(pairs):
        for sides, (found, needed) in _cuts(pair).items():
            if (number := numbers.setdefault(sides, len(numbers))) == len(firsts):
                firsts.append((position, found))
                least.append(needed)
            seen_in.append(position)
            seen.append(number)
    counts = np.bincount(np.array(seen, int), minlength=len(least))
    kept = np.flatnonzero(counts >= np.array(least))
    kept = kept[np.argsort(-counts[kept], kind="stable")]
    places = np.full(len(counts), -1, np.int32)
    places[kept] = np.arange(len(kept))
    sources, targets = (_numbered([both[side] for both in numbers])[seen] for side in (0, 1))
    templates = []
    for number, count in zip(kept.tolist(), counts[kept].tolist(), strict=True):
        position, (span, slots) = firsts[number]
        templates.append(Template(*cut(pairs[position], span, slots)[:4], count, (position,)))
    return templates, Sightings(np.array(seen_in), places[seen], sources, targets)


def _numbered(sides: Sequence[Symbols]) -> Array:
    numbers: dict[Symbols, int] = {}
    return np.array([numbers.setdefault(side, len(numbers)) for side in sides], np.int32)


def _cuts(pair: Pair) -> dict[tuple[Symbols, Symbols], tuple[_Cut, int]]:
    """The sides of each template, with where it is cut and how often it must be seen."""
    source, target = pair.source.tokens, pair.target.tokens
    spans = list(_tight_spans(pair))
    linked = {j for _, j in pair.links}
    size = sum(map(is_word, source))
    found: dict[tuple[Symbols, Symbols], tuple[_Cut, int]] = {}
    for span in spans:
        words = source[span.start : span.end]
        is_telling = len(words) <= LONGEST_ONCE or sum(map(is_word, words)) == size
        for wider in _widened(span, target, linked) if _is_phrase(words) else ():
            others = target[wider.target_start : wider.target_end]
            if _is_phrase(others) and words.count(VALUE) == others.count(VALUE):
                found[words, others] = (wider, ()), 1 if is_telling and wider == span else 2
    for span, slot in _frames(spans):
        ours, theirs = _around(source, span[:2], slot[:2]), _around(target, span[2:], slot[2:])
        if _is_frame(ours) and _is_frame(theirs):
            found[ours, theirs] = (span, (slot,)), LEAST_FRAMES
    return found


def _around(tokens: Sequence[str], span: tuple[int, int], slot: tuple[int, int]) -> Symbols:
    return (*tokens[span[0] : slot[0]], 1, *tokens[slot[1] : span[1]])


def _tight_spans(pair: Pair) -> Iterator[SpanPair]:
    """The source spans that no link leaves, each with the least of the target that it needs."""
    size, other_size = len(pair.source.tokens), len(pair.target.tokens)
    lows, highs = [other_size] * size, [-1] * size
    firsts, lasts = [size] * other_size, [-1] * other_size
    for i, j in pair.links:
        lows[i], highs[i] = min(lows[i], j), max(highs[i], j)
        firsts[j], lasts[j] = min(firsts[j], i), max(lasts[j], i)
    for start in range(size):
        low, high = other_size, -1
        for end in range(start + 1, min(start + 2 * LONGEST, size) + 1):
            low, high = min(low, lows[end - 1]), max(high, highs[end - 1])
            if high < 0:
                continue
            if min(firsts[low : high + 1]) < start or min(end - start, high + 1 - low) > LONGEST:
                break
            if max(lasts[low : high + 1]) < end and high - low < 2 * LONGEST:
                yield SpanPair(start, end, low, high + 1)


def _widened(span: SpanPair, target: Sequence[str], linked: set[int]) -> Iterator[SpanPair]:
    """The span, and with short words before or after it that have no link, such as articles."""

    def loose(places: range) -> int:
        def is_loose(j: int) -> bool:
            return 0 <= j < len(target) and j not in linked and len(target[j]) <= SHORT_WORD

        return len(list(takewhile(is_loose, places)))

    start, end, low, high = span
    before = loose(range(low - 1, low - 1 - MOST_LOOSE, -1))
    after = loose(range(high, high + MOST_LOOSE))
    for a in range(before + 1):
        for b in range(min(after, MOST_LOOSE - a) + 1):
            yield SpanPair(start, end, low - a, high + b)


def _frames(spans: Sequence[SpanPair]) -> Iterator[tuple[SpanPair, SpanPair]]:
    """A span and a slot at an end of one side only. Where both keep their order, glue will do."""
    by_edge: dict[tuple[int, int], list[SpanPair]] = {}
    for span in spans:
        for edge, position in enumerate(span):
            by_edge.setdefault((edge, position), []).append(span)
    for (edge, _), sharing in by_edge.items():
        opposite, other_side = edge ^ 1, edge ^ 2
        for span in sharing:
            for slot in sharing:
                is_inside = span.start <= slot.start and slot.end <= span.end
                words = abs(span[opposite] - slot[opposite])
                if is_inside and 0 < words <= FRAME_WORDS and span[other_side] != slot[other_side]:
                    yield span, slot


@lru_cache(1 << 16)
def _is_plain(token: str) -> bool:
    return is_word(token) or token in _INNER_SIGNS


def _is_phrase(tokens: tuple[str, ...]) -> bool:
    return all(map(_is_plain, tokens)) and any(map(is_word, tokens))


def _is_frame(symbols: Symbols) -> bool:
    words = tuple(symbol for symbol in symbols if isinstance(symbol, str))
    return len(words) <= 2 * FRAME_WORDS and VALUE not in words and _is_phrase(words)
