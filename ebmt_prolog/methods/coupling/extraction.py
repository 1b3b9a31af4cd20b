"""Templates from one example: a coupled unit, with up to two inner units made variables.

A corpus holds millions of these and nearly all are seen once. So they are counted as hashes in
arrays, and only those worth keeping become records.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ebmt_prolog.methods.coupling.frames import frame_slots
from ebmt_prolog.methods.coupling.words import WordCoupler
from ebmt_prolog.methods.lexicon.pair import LARGE_CORPUS, Pair, SpanPair, cut
from ebmt_prolog.methods.lexicon.pair_text import PairText, joined, once_a_pair, pair_hashes
from ebmt_prolog.methods.lexicon.phrase_pairs import PhrasePairs
from ebmt_prolog.methods.lexicon.word_pairs import Array
from ebmt_prolog.methods.templates.template import EXAMPLES_KEPT, Template, Use
from ebmt_prolog.support.parallel import Executor, chunks
from ebmt_prolog.support.progress import Progress
from ebmt_prolog.text.placeholders import is_protected

MAX_VARIABLES = 2
MAX_WORDS = 5
"""On the side being translated from. The other side may have `MAX_OTHER_WORDS`."""
MAX_OTHER_WORDS = 8
MAX_SPAN = 15
"""The longest fragment that gives templates, on its shorter side."""
MAX_SPAN_OF_LONG = 6
"""The same in a sentence that is longer than that, if the corpus is large.

The templates of a sentence grow with the cube of this, and those that recur have short fillers.
"""
MAX_SENTENCE = 40
"""The longest sentence that is a unit itself. Any sentence gives frames."""
MAX_RIVALS = 20
"""How many targets of one source go on to be scored."""
MAX_WORDS_SEEN_ONCE = 6
"""In a large corpus, a template seen once is kept only if it is atomic, with so few in all."""
SMALL = 40_000
"""Up to this many distinct templates, none is dropped."""
LEAST_COUNTS = ((0, 2, 2, 2, 2, 2), (0, 2, 2, 3, 4, 5), (0, 3, 4, 6, 8, 10))
"""How many examples any other template needs there, by its variables and its shorter side's words.

A long template with variables seldom matches, and adapted cases stand in for it when it would.
"""
LEAST_COUNT_GLUED = 5
"""The least where a variable starts both sides, or ends both. Glue does that much without it."""
LEAST_COUNT_FRAME = 2
"""In a large corpus, a sentence's frame must fit another example too."""
CHUNK = 100
"""So many pairs are worked on at once."""

_FOUND = np.dtype(
    [
        ("source", "u8"),
        ("target", "u8"),
        ("pair", "u4"),
        ("spans", "u1", (3, 4)),
        ("arity", "u1"),
        ("inverted", "?"),
        ("least", "u1"),
        ("frame", "?"),
        ("usable", "?", 2),
    ]
)
_LONGEST = 255  # positions are stored in a byte


class Occurrence(NamedTuple):
    pair: Pair
    span: SpanPair
    slots: tuple[SpanPair, ...]


class Extraction:
    """The templates kept, and for each the smallest place where each example shows it."""

    def __init__(self, pairs: Sequence[Pair], found: Array, can_cut: bool) -> None:
        """Where phrases `can_cut` anew for each segment, fewer of those seen once are kept."""
        self._pairs = pairs
        identities = _identity(found)
        order = np.argsort(identities, kind="stable")
        starts = _run_starts(identities[order])
        counts = np.diff(starts, append=len(order))
        firsts = order[starts]
        spare = len(starts) > SMALL
        lenient = ~(found["frame"][firsts] & (len(pairs) >= LARGE_CORPUS)) & (not spare)
        wanted = (counts >= found["least"][firsts]) | lenient
        uses = []
        for side, name in enumerate(("source", "target")):
            usable = wanted & found["usable"][firsts, side]
            totals, ranks = _among_rivals(found[name][firsts], counts, usable)
            uses.append((counts / (totals + 0.5), usable & ((ranks < MAX_RIVALS) | (not spare))))
        is_kept = uses[0][1] | uses[1][1]
        if spare and can_cut:
            once = np.flatnonzero(is_kept & (counts == 1))  # Pruning would drop the others.
            is_kept[once] = self._is_word_or_whole(found[firsts[once]])
        kept = np.flatnonzero(is_kept)
        self._found = found[order[np.repeat(is_kept, counts)]]
        self._bounds = np.concatenate([[0], np.cumsum(counts[kept])])
        self.templates = self._records([(c[kept].tolist(), e[kept].tolist()) for c, e in uses])

    def _is_word_or_whole(self, rows: Array) -> Array:
        start, end, low, high = rows["spans"][:, 0].T
        sizes = np.array([len(pair.source.tokens) for pair in self._pairs])[rows["pair"]]
        return np.asarray((end - start == sizes) | ((end - start == 1) & (high - low == 1)))

    def occurrences(self, number: int) -> list[Occurrence]:
        rows = self._found[self._bounds[number] : self._bounds[number + 1]]
        places = zip(*(rows[name].tolist() for name in ("pair", "spans", "arity")), strict=True)
        return [self._occurrence(*place) for place in places]

    def _occurrence(self, pair: int, spans: list[list[int]], arity: int) -> Occurrence:
        slots = tuple(SpanPair(*span) for span in spans[1 : 1 + arity])
        return Occurrence(self._pairs[pair], SpanPair(*spans[0]), slots)

    def _records(self, uses: list[tuple[list[float], list[bool]]]) -> list[Template]:
        ids = np.array([pair.id for pair in self._pairs])[self._found["pair"]]
        bounds = self._bounds.tolist()
        firsts = self._found[self._bounds[:-1]]
        (forward, ahead), (backward, back) = uses
        templates = []
        shared: dict[Any, Any] = {}  # most links and frequencies are alike, and one copy serves
        for n, (pair, spans, arity) in enumerate(
            zip(firsts["pair"].tolist(), firsts["spans"], firsts["arity"].tolist(), strict=True)
        ):
            shape = cut(*self._occurrence(pair, spans.tolist(), arity))
            start, end = bounds[n], bounds[n + 1]
            template = Template(
                *shape[:3],
                methods=("coupling",),
                count=end - start,
                examples=tuple(ids[start : min(end, start + EXAMPLES_KEPT)].tolist()),
                forward=Use(forward[n], enabled=ahead[n]),
                backward=Use(backward[n], enabled=back[n]),
            )
            templates.append(Template._make(map(shared.setdefault, template, template)))
        return templates


def extract(
    pairs: Sequence[Pair],
    coupler: WordCoupler,
    units: Sequence[Sequence[SpanPair]] | None,
    executor: Executor,
    progress: Progress,
    can_cut: bool,
) -> Extraction:
    """Generate, count and prune the templates of each pair's coupled units, and its frames."""
    jobs = chunks([(n, p, units[n] if units else None) for n, p in enumerate(pairs)], CHUNK)
    # With many pairs, each variable takes the place of one of the words allowed, and templates
    # with two variables that glue could replace are not counted.
    many = len(pairs) >= LARGE_CORPUS
    results = executor.map(_find, (many, coupler), jobs)
    parts = progress.track("Coupling phrases", results, len(jobs))
    return Extraction(pairs, np.concatenate([np.zeros(0, _FOUND), *parts]), can_cut and many)


def consistent_spans(pair: Pair, longest: int = MAX_SPAN) -> list[SpanPair]:
    """The pair's phrase pairs, and the whole of it unless it is very long."""
    size, width = len(pair.source.tokens), len(pair.target.tokens)
    spans, whole = list(PhrasePairs(pair).widened(longest)), SpanPair(0, size, 0, width)
    if pair.links and max(size, width) <= MAX_SENTENCE and whole not in spans:
        spans.append(whole)
    return spans


def _find(
    shared: tuple[bool, WordCoupler], job: Sequence[tuple[int, Pair, Sequence[SpanPair] | None]]
) -> Array:
    """Each distinct template of each pair in a chunk, as a row of hashes and positions."""
    many, coupler = shared
    job = [each for each in job if max(len(s.tokens) for s in each[1][1:3]) <= _LONGEST]
    pairs = [pair for _, pair, _ in job]
    units, frames = [], []
    for _, pair, given in job:
        shorter = min(len(pair.source.tokens), len(pair.target.tokens))
        longest = MAX_SPAN_OF_LONG if many and shorter > MAX_SPAN else MAX_SPAN
        units.append(_balanced(pair, consistent_spans(pair, longest) if given is None else given))
        frames.append(_frames(pair, coupler))
    text = PairText(pairs)
    framed = text.placed(frames).reshape(-1, 3, 4)
    rows = np.concatenate([_choices(text, text.placed(units), many), framed])
    found = _describe(text, rows, len(framed), many)
    found["pair"] = np.array([number for number, _, _ in job], int)[found["pair"]]
    return found[once_a_pair(_identity(found), found["pair"])]


def _frames(pair: Pair, coupler: WordCoupler) -> list[SpanPair]:
    """Three spans for each, as in a row of `_choices`, but with no bound on their words."""
    size, width = len(pair.source.tokens), len(pair.target.tokens)
    whole, absent = SpanPair(0, size, 0, width), SpanPair(size, size, width, width)
    return [
        span
        for slots in frame_slots(pair, coupler)
        if len(_balanced(pair, [whole, *slots])) > len(slots)
        for span in (whole, *slots, absent)[:3]
    ]


def _balanced(pair: Pair, spans: Sequence[SpanPair]) -> list[SpanPair]:
    """The units with the same placeholders and tags on both sides, smallest first."""
    source = [(i, word) for i, word in enumerate(pair.source.tokens) if is_protected(word)]
    target = [(j, word) for j, word in enumerate(pair.target.tokens) if is_protected(word)]
    if source or target:
        spans = [
            span
            for span in spans
            if sorted([word for i, word in source if span[0] <= i < span[1]])
            == sorted([word for j, word in target if span[2] <= j < span[3]])
        ]
    return sorted(spans, key=lambda span: span[1] - span[0] + span[3] - span[2])


def _choices(text: PairText, units: Array, many: bool) -> Array:
    """Rows of three span pairs: a unit and the slots cut from it. An absent slot is empty."""
    start, end, low, high = units.T
    rows, columns = text.linked
    edges = np.sum([rows[start], rows[end - 1], columns[low], columns[high - 1]], 0)
    # A slot is the tightest unit round its words, unless syntax coupled only a wider one.
    before = np.cumsum([0, *rows])
    length, breadth, anchors = end - start, high - low, before[end] - before[start]
    owners = text.owners(units)
    content = (before[start] + owners) * (_LONGEST + 1) + anchors
    slots = np.unique(content, return_index=True)[1]
    framing = (edges >= 3) | (length == text.sizes[owners])
    outer, first = _nested(units, anchors, np.flatnonzero(framing), slots)
    words, others = length[outer] - length[first], breadth[outer] - breadth[first]
    may_pair = ~_glued(units[outer], units[first]) if many else np.ones(len(outer), bool)
    row, second = _second_slots(units, outer, first, may_pair, MAX_OTHER_WORDS - 2 * many)
    two = _fits(words[row] - length[second], others[row] - breadth[second], 2 * many)
    two &= anchors[outer[row]] > anchors[first[row]] + anchors[second]
    one, none = _fits(words, others, many), np.flatnonzero(_fits(length, breadth, 0))
    ends = units[:, [1, 1, 3, 3]]
    return np.concatenate(
        [
            np.stack([units[none], ends[none], ends[none]], 1),
            np.stack([units[outer[one]], units[first[one]], ends[outer[one]]], 1),
            np.stack([units[outer[row[two]]], units[first[row[two]]], units[second[two]]], 1),
        ]
    )


def _nested(units: Array, anchors: Array, outers: Array, slots: Array) -> tuple[Array, Array]:
    """Each of `outers` with each of `slots` that lies within it and leaves it a linked word."""
    start, end, low, high = units.T
    slots = slots[start[slots].argsort()]
    begins, stops = (start[slots].searchsorted(edge[outers]) for edge in (start, end))
    outer, slot = joined(outers, slots, begins, stops)
    within = (end[slot] <= end[outer]) & (low[outer] <= low[slot]) & (high[slot] <= high[outer])
    within &= anchors[slot] < anchors[outer]
    return np.divmod(np.sort(outer[within] * len(units) + slot[within]), len(units))


def _second_slots(
    units: Array, outer: Array, slot: Array, may_pair: Array, most_words: int
) -> tuple[Array, Array]:
    """Rows of (`outer`, `slot`), each with a later slot of the same unit that does not overlap.

    Trying all pairs would be cubic in a sentence's units. But at most `most_words` may stay
    round the two slots, so the second starts soon after the first, and is found by bisection.
    """
    start, end, low, high = units.T.astype(np.int64)
    spare = most_words - (start[slot] - start[outer])
    firsts = np.flatnonzero(may_pair & (spare >= 0))
    seconds = np.flatnonzero(may_pair & (end[outer] - end[slot] <= most_words))
    stride = end.max(initial=0) + most_words + 1  # This keeps each unit's places apart.
    places = outer[seconds] * stride + start[slot[seconds]]
    order = np.argsort(places, kind="stable")
    earliest = outer[firsts] * stride + end[slot[firsts]]
    begins = places[order].searchsorted(earliest)
    stops = places[order].searchsorted(earliest + spare[firsts], "right")
    rows, second = joined(firsts, slot[seconds[order]], begins, stops)
    apart = (high[slot[rows]] <= low[second]) | (high[second] <= low[slot[rows]])
    return np.divmod(np.sort(rows[apart] * len(units) + second[apart]), len(units))


def _glued(outer: Array, slot: Array) -> Array:
    same = outer == slot
    return np.asarray(same[..., 0] & same[..., 2] | same[..., 1] & same[..., 3])


def _fits(words: Array, others: Array, taken: int) -> Array:
    fewer, more = np.minimum(words, others), np.maximum(words, others)
    return np.asarray(
        (fewer > 0) & (fewer <= MAX_WORDS - taken) & (more <= MAX_OTHER_WORDS - taken)
    )


def _describe(text: PairText, spans: Array, frames: int, many: bool) -> Array:
    """The last `frames` rows are frames. `pair` is a position in the `text`."""
    found = np.zeros(len(spans), _FOUND)
    found["frame"][len(spans) - frames :] = True
    found["pair"] = owners = text.owners(spans[:, 0])
    found["spans"] = spans - text.corners[owners, None]
    arity = (spans[:, 1:, 1] > spans[:, 1:, 0]).sum(1)
    found["arity"], found["inverted"] = arity, spans[:, 2, 2] < spans[:, 1, 2]
    fewer, total = np.full(len(spans), MAX_WORDS), 0
    for number, name in enumerate(("source", "target")):
        cuts = np.sort(spans[:, :, 2 * number : 2 * number + 2].reshape(-1, 6), 1)
        starts, ends = cuts[:, 0::2], cuts[:, 1::2]
        found[name] = text.hashes(number, starts, ends) + arity.astype(np.uint64)
        words = (ends - starts).sum(1)
        # Neighbouring variables would match every way of dividing a span.
        divided = (arity < MAX_VARIABLES) | (ends[:, 1] > starts[:, 1])
        found["usable"][:, number] = ((words <= MAX_WORDS) | found["frame"] | (not many)) & divided
        fewer, total = np.minimum(fewer, words), total + words
    glued = (arity > 0) & _glued(spans[:, 0], spans[:, 1])
    found["least"] = np.maximum(np.array(LEAST_COUNTS)[arity, fewer], glued * LEAST_COUNT_GLUED)
    found["least"][(arity == 0) & (total <= MAX_WORDS_SEEN_ONCE)] = 1
    found["least"][found["frame"] & (total > 2 * MAX_WORDS)] = LEAST_COUNT_FRAME
    return found[found["usable"].any(1)]


def _identity(found: Array) -> Array:
    return np.asarray(pair_hashes(found["source"], found["target"]) + found["inverted"])


def _run_starts(keys: Array) -> Array:
    return np.flatnonzero(np.concatenate([np.ones(min(1, len(keys)), bool), keys[1:] != keys[:-1]]))


def _among_rivals(sides: Array, counts: Array, usable: Array) -> tuple[Array, Array]:
    """For each template, the count of all that share its side, and its rank among the usable."""
    order = np.lexsort((-counts * usable, sides))
    starts = _run_starts(sides[order])
    sizes = np.diff(starts, append=len(order))
    totals, ranks = np.zeros(len(order), np.int32), np.zeros(len(order), np.int32)
    totals[order] = np.repeat(np.add.reduceat(counts[order], starts), sizes)
    ranks[order] = np.arange(len(order)) - np.repeat(starts, sizes)
    return totals, ranks
