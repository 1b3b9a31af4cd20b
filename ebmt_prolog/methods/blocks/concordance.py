"""Dynamic extraction: a phrase's translation, cut from the examples when asked (section 3.3)."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache
from itertools import takewhile
from typing import NamedTuple

from ebmt_prolog.lexicon.dictionary import Lexicon, fold
from ebmt_prolog.lexicon.index import Occurrence, PhraseIndex
from ebmt_prolog.lexicon.links import MAX_LINKED_TOKENS
from ebmt_prolog.lexicon.pair import Pair, SpanPair, target_span
from ebmt_prolog.lexicon.usage import is_word
from ebmt_prolog.methods.blocks.diagonal import Aligner, smallest_join
from ebmt_prolog.methods.blocks.extraction import METHOD, links_within
from ebmt_prolog.methods.blocks.matrix import smoothing_strength
from ebmt_prolog.methods.blocks.patterns import Patterns
from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.templates.template import EXAMPLES_KEPT, Link, Side, Template, Use
from ebmt_prolog.text.integrity import same_placeholders
from ebmt_prolog.text.sentence import Sentence

SAMPLED = 48
"""How many occurrences of a span are cut when translating."""
PROPOSED = 8
"""How many translations of a span go to the engine."""
CACHED = 1 << 12
"""How many phrases keep their cuts."""
MOST_LOOSE = 2
SHORT_WORD = 4
"""A cut may take in so many words without a link, such as articles, of so many letters."""
MAX_SPAN = 30
"""The longest span proposed. A near copy of a long example has quadratically many."""


class Hit(NamedTuple):
    """One occurrence of a phrase. Spans are character offsets in the example's text."""

    id: int
    """The example's."""
    source: str
    target: str
    phrase_span: tuple[int, int]
    source_span: tuple[int, int]
    """The smallest piece that holds the phrase and has a translation of its own."""
    target_span: tuple[int, int]


class Rendering(NamedTuple):
    """A piece that holds the phrase, one translation of it, and where that was found."""

    source: str
    target: str
    hits: tuple[Hit, ...]

    def record(self, sentences: int | None = None) -> dict[str, object]:
        """The form that JSON output takes, with at most so many of the hits."""
        return {
            "source": self.source,
            "target": self.target,
            "count": len(self.hits),
            "examples": [hit._asdict() for hit in self.hits[:sentences]],
        }


class Concordance:
    """The stored examples of one direction, searchable by any run of their source tokens."""

    def __init__(
        self, pairs: Sequence[Pair], lexicon: Lexicon, patterns: Patterns, *, widens: bool = False
    ) -> None:
        """If it `widens`, it also proposes cuts that take in a word without a link."""
        self._widens = widens
        self._pairs = list(pairs)
        self._lexicon = lexicon
        self._patterns = patterns
        self._index = PhraseIndex([pair.source.tokens for pair in self._pairs])
        self._cut_for = lru_cache(CACHED)(self._cut_anew)

    @cached_property
    def _targets(self) -> PhraseIndex:
        return PhraseIndex([pair.target.tokens for pair in self._pairs])

    @cached_property
    def aligner(self) -> Aligner:
        strength = smoothing_strength(self._pairs, self._lexicon)
        return Aligner(self._lexicon, self._patterns, strength)

    def add(self, pair: Pair) -> None:
        self._targets.add(pair.target.tokens)
        self._cut_for.cache_clear()
        self._pairs.append(pair)
        self._index.add(pair.source.tokens)

    def stored(self, tokens: Sequence[str]) -> list[Pair]:
        """The examples whose whole source is `tokens`; in another case only if none is exact."""
        places = self._places(self._index.find(tokens))
        whole = [pair for pair, _ in places if len(pair.source.tokens) == len(tokens)]
        return [pair for pair in whole if pair.source.tokens == tuple(tokens)] or whole

    def search(self, tokens: Sequence[str]) -> list[Rendering]:
        """How the examples translate a phrase: commonest first, then shortest."""
        groups: dict[tuple[str, str], list[Hit]] = {}
        for pair, start in self._places(self._index.find(tokens)):
            end = start + len(tokens)
            span = self._smallest(pair, start, end)
            hit = Hit(
                pair.id,
                pair.source.text,
                pair.target.text,
                _characters(pair.source, start, end),
                _characters(pair.source, span.start, span.end),
                _characters(pair.target, span.target_start, span.target_end),
            )
            source, target = _pieces(hit)
            groups.setdefault((fold(source), fold(target)), []).append(hit)
        renderings = [
            Rendering(*Counter(map(_pieces, hits)).most_common(1)[0][0], tuple(hits))
            for hits in groups.values()
        ]
        return sorted(renderings, key=lambda r: (-len(r.hits), len(r.source), r.source, r.target))

    def proposals(
        self, tokens: Sequence[str], covered: Callable[[int, int], bool] | None = None
    ) -> list[Proposal]:
        """Atomic templates for the spans of a segment that occur, unless they are `covered`."""
        proposals = []
        for match in self._index.matches(tokens):
            start, end = match.start, match.end
            if end - start <= MAX_SPAN and not (covered and covered(start, end)):
                templates = self._cut_for(tuple(tokens[start:end]))
                proposals += [Proposal(start, end, template) for template in templates]
        return proposals

    def _cut_anew(self, phrase: tuple[str, ...]) -> list[Template]:
        sample = self._places(self._index.find(phrase, SAMPLED))
        total, templates = self._index.count(phrase), []
        for template in _translations(phrase, sample, self._widens):
            count = total * template.forward.confidence
            backward = Use(min(count / (self._targets.count(template.target.words) + 0.5), 1.0))
            templates.append(template._replace(backward=backward))
        return templates

    def _places(self, occurrences: Iterable[Occurrence]) -> list[tuple[Pair, int]]:
        return [(self._pairs[n], start) for n, start in occurrences]

    def _smallest(self, pair: Pair, start: int, end: int) -> SpanPair:
        """Cut by the word links, else by the blocks; the whole pair is the last resort."""
        span = _closure(pair, start, end)
        if span is not None and _intact(pair, span):
            return span
        source, target = pair.source.tokens, pair.target.tokens
        whole = SpanPair(0, len(source), 0, len(target))
        if max(len(source), len(target)) > MAX_LINKED_TOKENS:
            return whole
        alignment = self.aligner.align(source, target)
        for blocks in (*alignment.displaced, alignment.blocks):
            span = smallest_join(blocks, start, end)
            if span is not None and _intact(pair, span):
                return span
        return whole


def _translations(
    phrase: tuple[str, ...], places: list[tuple[Pair, int]], widens: bool
) -> list[Template]:
    """The commonest cuts for exactly this phrase. Occurrences in its own case come first."""
    size = len(phrase)
    places = [(p, at) for p, at in places if p.source.tokens[at : at + size] == phrase] or places
    cuts: dict[tuple[str, ...], tuple[tuple[Link, ...], list[int]]] = {}
    found_cuts = ((p, at, s) for p, at in places for s in _cuts(p, at, at + size, widens))
    for pair, start, span in found_cuts:
        target = pair.target.tokens[span.target_start : span.target_end]
        if (found := pair.source.tokens[start : start + size]) != phrase:
            # A word that the translator copied is copied from the segment, in the segment's case.
            written = dict(zip(found, phrase, strict=True))
            is_shouted = "".join(found).isupper() and not "".join(phrase).isupper()
            target = tuple(
                written.get(t, fold(t) if is_shouted and is_word(t) else t) for t in target
            )
        if target in cuts:
            cuts[target][1].append(pair.id)
        elif same_placeholders(phrase, target):
            cuts[target] = links_within(pair.links, span), [pair.id]
    templates = []
    for target, (links, ids) in sorted(cuts.items(), key=lambda cut: -len(cut[1][1]))[:PROPOSED]:
        examples = sorted(set(ids))
        # Occurrences that allow no cut count against the phrase.
        use = Use(len(ids) / len(places))
        first = tuple(examples[:EXAMPLES_KEPT])
        templates.append(
            Template(Side(phrase), Side(target), links, METHOD, len(examples), first, use)
        )
    return templates


def _cut(pair: Pair, start: int, end: int) -> SpanPair | None:
    """The target span that the links allow. All of the source takes all of the target."""
    if end - start == len(pair.source.tokens) and pair.target.tokens:
        return SpanPair(start, end, 0, len(pair.target.tokens))
    return target_span(pair, start, end)


def _cuts(pair: Pair, start: int, end: int, widens: bool) -> list[SpanPair]:
    """The tightest cut, and those that take in short words without a link at its ends."""
    if (span := _cut(pair, start, end)) is None:
        return []
    if not widens:
        return [span]
    target, linked = pair.target.tokens, {j for _, j in pair.links}

    def loose(places: range) -> int:
        """How many short words without a link stand in a row there."""
        inside = (place for place in places if 0 <= place < len(target))
        fitting = takewhile(lambda j: j not in linked and len(target[j]) <= SHORT_WORD, inside)
        return len(list(fitting))

    low, high = span[2:]
    before = loose(range(low - 1, low - 1 - MOST_LOOSE, -1))
    after = loose(range(high, high + MOST_LOOSE))
    ways = ((a, b) for a in range(before + 1) for b in range(after + 1) if a + b <= MOST_LOOSE)
    return [SpanPair(start, end, low - a, high + b) for a, b in ways]


def _closure(pair: Pair, start: int, end: int) -> SpanPair | None:
    """Widen a source span until no link leaves it or its target. None if it has no link."""
    while (span := _cut(pair, start, end)) is None:
        columns = [j for i, j in pair.links if start <= i < end]
        if not columns:
            return None
        low, high = min(columns), max(columns)
        rows = [i for i, j in pair.links if low <= j <= high]
        start, end = min(start, *rows), max(end, max(rows) + 1)
    return span


def _intact(pair: Pair, span: SpanPair) -> bool:
    target = pair.target.tokens[span.target_start : span.target_end]
    return same_placeholders(pair.source.tokens[span.start : span.end], target)


def _characters(sentence: Sentence, start: int, end: int) -> tuple[int, int]:
    return (sentence.spans[start][0], sentence.spans[end - 1][1]) if start < end else (0, 0)


def _pieces(hit: Hit) -> tuple[str, str]:
    return hit.source[slice(*hit.source_span)], hit.target[slice(*hit.target_span)]
