"""Which phrase pairs and one-variable reordering rules (frames) a background keeps."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from ebmt_prolog.methods.lexicon.pair import Pair, SpanPair, cut
from ebmt_prolog.methods.lexicon.phrase_pairs import PhrasePairs, relative_frequencies, target_spans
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
"""A longer phrase is kept only if it comes twice, or is a whole message."""

Symbols: TypeAlias = tuple[Symbol, ...]

_INNER_SIGNS = frozenset({",", "-", "/", VALUE})
"""Quotes, brackets and stops are left to the user's own memory."""


class _Cut(NamedTuple):
    pair: Pair
    span: SpanPair
    slots: tuple[SpanPair, ...]
    least_count: int


def extract(pairs: Sequence[Pair], lexical: LexicalModel) -> list[Template]:
    """Each template names the first pair that has it. The commonest come first."""
    counts = Counter[tuple[Symbols, Symbols]]()
    firsts: dict[tuple[Symbols, Symbols], _Cut] = {}
    for pair in pairs:
        cuts = _cuts(pair)
        counts.update(cuts.keys())
        for sides, found in cuts.items():
            firsts.setdefault(sides, found)
    templates = []
    counted = zip(firsts.values(), counts.values(), relative_frequencies(counts), strict=True)
    for (pair, span, slots, least_count), count, shares in counted:
        if count >= least_count:
            template = cut(pair, span, slots)
            forward, backward = map(Use, shares, lexical.weights(template))
            templates.append(template._replace(count=count, forward=forward, backward=backward))
    return sorted(templates, key=lambda template: -template.count)


def _cuts(pair: Pair) -> dict[tuple[Symbols, Symbols], _Cut]:
    """By the two sides of each template."""
    source, target = pair.source.tokens, pair.target.tokens
    spans = list(PhrasePairs(pair).tight(LONGEST))
    size = sum(map(is_word, source))
    found: dict[tuple[Symbols, Symbols], _Cut] = {}
    for span in spans:
        words = source[span.start : span.end]
        is_telling = len(words) <= LONGEST_ONCE or sum(map(is_word, words)) == size
        for low, high in target_spans(pair, *span[:2], widens=True) if _is_phrase(words) else ():
            others, wider = target[low:high], SpanPair(*span[:2], low, high)
            if _is_phrase(others) and words.count(VALUE) == others.count(VALUE):
                least_count = 1 if is_telling and wider == span else 2
                found[words, others] = _Cut(pair, wider, (), least_count)
    for span, slot in _frames(spans):
        ours, theirs = _around(source, span[:2], slot[:2]), _around(target, span[2:], slot[2:])
        if _is_frame(ours) and _is_frame(theirs):
            found[ours, theirs] = _Cut(pair, span, (slot,), LEAST_FRAMES)
    return found


def _around(tokens: Sequence[str], span: tuple[int, int], slot: tuple[int, int]) -> Symbols:
    return (*tokens[span[0] : slot[0]], 1, *tokens[slot[1] : span[1]])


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
    is_short = len(tokens) <= 2 * LONGEST
    return is_short and all(map(_is_plain, tokens)) and any(map(is_word, tokens))


def _is_frame(symbols: Symbols) -> bool:
    words = tuple(symbol for symbol in symbols if isinstance(symbol, str))
    return len(words) <= 2 * FRAME_WORDS and VALUE not in words and _is_phrase(words)
