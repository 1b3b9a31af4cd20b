"""Which phrase pairs and one-variable reordering rules (frames) a background keeps."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product

import numpy as np

from ebmt_prolog.methods.lexicon.pair import Pair, SpanPair, cut
from ebmt_prolog.methods.lexicon.pair_text import PairText, joined, once_a_pair, pair_hashes
from ebmt_prolog.methods.lexicon.phrase_pairs import MOST_UNALIGNED, SHORT_WORD, PhrasePairs
from ebmt_prolog.methods.lexicon.word_pairs import Array
from ebmt_prolog.methods.proposal import Borrowed
from ebmt_prolog.methods.templates.template import Template, Use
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

_INNER_SIGNS = frozenset({",", "-", "/", VALUE})
"""Quotes, brackets and stops are left to the user's own memory."""
_CUT = np.dtype([("hashes", "u8", 2), ("pair", "u4"), ("spans", "u1", (2, 4)), ("least", "u1")])
"""A template's two hashes, its pair, its span and its slot, and the count that it needs."""


def extract(
    chunks: Iterable[Sequence[Pair]], lexical: LexicalModel, catalogs: Sequence[str]
) -> list[Borrowed]:
    """Commonest first, each with the first of the `catalogs` that has it, by the pairs' ids."""
    pairs: list[Pair] = []
    parts = [np.zeros(0, _CUT)]
    for chunk in chunks:
        parts.append(_cuts(chunk))
        parts[-1]["pair"] += len(pairs)
        pairs += chunk
    found = np.concatenate(parts)
    sides = found["hashes"].T
    _, firsts, counts = np.unique(pair_hashes(*sides), return_index=True, return_counts=True)
    kept = np.flatnonzero(counts >= found["least"][firsts])
    kept = kept[np.lexsort((firsts[kept], -counts[kept]))]
    found, counts = found[firsts[kept]], counts[kept]
    shares = np.transpose(list(map(_shares, sides, found["hashes"].T, (counts, counts))))
    rules = []
    columns = (column.tolist() for column in (found["pair"], found["spans"], counts, shares))
    for number, (span, slot), count, confidences in zip(*columns, strict=True):
        slots = (SpanPair(*slot),) if slot[0] < slot[1] else ()
        bare = cut(pairs[number], SpanPair(*span), slots)
        forward, backward = map(Use, confidences, lexical.weights(bare))
        template = Template(*bare[:4], count, (), forward, backward)
        rules.append(Borrowed(template, catalogs[pairs[number].id]))
    return rules


def _shares(seen: Array, sides: Array, counts: Array) -> Array:
    """The `counts` of templates with these `sides`, over how often each side is `seen` in all."""
    seen = np.sort(seen)
    return np.asarray(counts / (seen.searchsorted(sides, "right") - seen.searchsorted(sides)))


def _cuts(pairs: Sequence[Pair]) -> Array:
    """Each distinct template of each pair. A phrase has an empty slot at its end."""
    text = PairText(pairs)
    tight = text.placed([list(PhrasePairs(pair).tight(LONGEST)) for pair in pairs])
    phrases = np.concatenate(list(_widened(text, tight)))
    spans = np.concatenate([np.stack([phrases, phrases[:, [1, 1, 3, 3]]], 1), *_frames(tight)])
    found, is_frame = np.zeros(len(spans), _CUT), np.arange(len(spans)) >= len(phrases)
    is_fit, values = np.ones(len(spans), bool), []
    for side in (0, 1):
        # The runs of words before the slot and after it.
        edges = np.sort(spans[:, :, 2 * side : 2 * side + 2].reshape(-1, 4), 1)
        starts, ends = edges[:, 0::2], edges[:, 1::2]
        found["hashes"][:, side] = text.hashes(side, starts, ends) + is_frame
        length, words = (ends - starts).sum(1), text.counts(side, is_word, starts, ends)
        signs = text.counts(side, _INNER_SIGNS.__contains__, starts, ends)
        is_fit &= (words > 0) & (words + signs == length)
        is_fit &= length <= 2 * np.where(is_frame, FRAME_WORDS, LONGEST)
        values.append(text.counts(side, VALUE.__eq__, starts, ends))
    is_fit &= (values[0] == values[1]) & ~(is_frame & (values[0] > 0))
    found["pair"] = owners = text.owners(spans[:, 0])
    found["spans"] = spans - text.corners[owners, None]
    found["least"] = np.where(is_frame, LEAST_FRAMES, 2)
    found["least"][: len(tight)] -= _is_telling(text, tight)
    found = found[is_fit]
    return np.asarray(found[once_a_pair(pair_hashes(*found["hashes"].T), found["pair"])])


def _is_telling(text: PairText, spans: Array) -> Array:
    """Whether one example is enough for each."""
    start, end, corners = spans[:, 0], spans[:, 1], text.corners[:, :1]
    is_short = text.linked[0][start] & text.linked[0][end - 1] & (end - start <= LONGEST_ONCE)
    words = text.counts(0, is_word, spans[:, :1], spans[:, 1:2])
    in_all = text.counts(0, is_word, corners[:-1], corners[1:])
    return np.asarray(is_short | (words == in_all[text.owners(spans)]))


def _widened(text: PairText, spans: Array) -> Iterator[Array]:
    """The spans as they are, and then with each few short unaligned words beside their targets."""
    places, owners = np.arange(len(text.linked[1]))[:, None], text.owners(spans)
    is_short = text.counts(1, lambda word: len(word) <= SHORT_WORD, places, places + 1)
    spare = np.cumsum([0, *(is_short & ~text.linked[1]).tolist()])
    for left, right in product(range(MOST_UNALIGNED + 1), repeat=2):
        if left + right <= MOST_UNALIGNED:
            low = np.maximum(spans[:, 2] - left, text.corners[owners, 2])
            high = np.minimum(spans[:, 3] + right, text.corners[owners + 1, 2])
            taken = spare[spans[:, 2]] - spare[low] + spare[high] - spare[spans[:, 3]]
            yield np.column_stack([spans[:, :2], low, high])[taken == left + right]


def _frames(spans: Array) -> Iterator[Array]:
    """A span and a slot at an end of one side only. Where both keep their order, glue will do."""
    for edge in range(4):
        opposite, other_side = edge ^ 1, edge ^ 2
        rows = spans[:, edge].argsort(kind="stable")
        edges = spans[rows, edge]
        sharing = joined(rows, rows, edges.searchsorted(edges), edges.searchsorted(edges, "right"))
        span, slot = (spans[own].T for own in sharing)
        words = abs(span[opposite] - slot[opposite])
        is_frame = (span[0] <= slot[0]) & (slot[1] <= span[1]) & (words > 0)
        is_frame &= (words <= FRAME_WORDS) & (span[other_side] != slot[other_side])
        yield np.stack([span.T[is_frame], slot.T[is_frame]], 1)
