"""Dynamic extraction: a phrase's translation, cut from the examples when asked (section 3.3)."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache
from math import log
from typing import NamedTuple

from ebmt_prolog.methods.blocks.diagonal import Aligner, smallest_join
from ebmt_prolog.methods.blocks.extraction import METHOD, links_within
from ebmt_prolog.methods.blocks.matrix import smoothing_strength
from ebmt_prolog.methods.blocks.patterns import Patterns
from ebmt_prolog.methods.lexicon.dictionary import Lexicon, fold
from ebmt_prolog.methods.lexicon.index import Match, Occurrence, PhraseIndex
from ebmt_prolog.methods.lexicon.pair import Pair, SpanPair, target_span
from ebmt_prolog.methods.lexicon.usage import is_word
from ebmt_prolog.methods.lexicon.word_alignment import MAX_ALIGNED_TOKENS
from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.methods.templates.template import EXAMPLES_KEPT, Side, Template, Use
from ebmt_prolog.text.integrity import same_placeholders
from ebmt_prolog.text.sentence import Sentence

CACHED = 1 << 12
"""How many phrases keep their cuts."""
SHORT_PHRASE = 2
"""A phrase of so many tokens is cut even where it occurs only inside a longer one."""
MOST_LOOSE = 2
SHORT_WORD = 4
"""A cut may take in so many words without a link, such as articles, of so many letters."""


class Sampling(NamedTuple):
    """How thoroughly a segment's phrases are cut."""

    occurrences: int
    """How many of a phrase's are cut."""
    proposed: int
    """How many of its translations go to the engine."""
    least_share: float
    """Of the commonest translation's count. A rarer one is hardly ever chosen."""
    longest: int
    """In tokens."""


MANY = Sampling(occurrences=48, proposed=8, least_share=0.15, longest=30)
FEW = Sampling(occurrences=24, proposed=3, least_share=0.3, longest=6)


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
        self,
        pairs: Sequence[Pair],
        lexicon: Lexicon,
        patterns: Patterns,
        *,
        widens: bool = False,
        is_stored: Callable[[Template], bool] = lambda _: False,
    ) -> None:
        """If it `widens`, it also proposes cuts that take in a word without a link.

        A cut that `is_stored` as a rule is not proposed.
        """
        self._widens, self._is_stored = widens, is_stored
        self._pairs = list(pairs)
        self._lexicon = lexicon
        self._patterns = patterns
        self.index = PhraseIndex([pair.source.tokens for pair in self._pairs])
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
        self.index.add(pair.source.tokens)

    def stored(self, tokens: Sequence[str]) -> list[Pair]:
        """The examples whose whole source is `tokens`; in another case only if none is exact."""
        places = self._places(self.index.find(tokens))
        whole = [pair for pair, _ in places if len(pair.source.tokens) == len(tokens)]
        return [pair for pair in whole if pair.source.tokens == tuple(tokens)] or whole

    def search(self, tokens: Sequence[str]) -> list[Rendering]:
        """How the examples translate a phrase: commonest first, then shortest."""
        groups: dict[tuple[str, str], list[Hit]] = {}
        for pair, start in self._places(self.index.find(tokens)):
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
        self,
        tokens: Sequence[str],
        covered: Callable[[int, int], bool] | None = None,
        sampling: Sampling = MANY,
    ) -> list[Proposal]:
        """Atomic templates for the spans of a segment that occur, unless they are `covered`."""
        proposals = []
        for start, end, suffixes, added in _worth_cutting(list(self.index.matches(tokens))):
            if end - start <= sampling.longest and not (covered and covered(start, end)):
                cuts = self._cut_for(tuple(tokens[start:end]), sampling, suffixes, *added)
                proposals += [
                    Proposal(start, end, template, (), values) for template, values in cuts
                ]
        return proposals

    def _cut_anew(
        self, phrase: tuple[str, ...], sampling: Sampling, suffixes: range, *added: Occurrence
    ) -> list[tuple[Template, dict[str, float]]]:
        sample = self._places(
            self.index.occurrences(Match(0, 0, suffixes, added), sampling.occurrences)
        )
        total, found = len(suffixes) + len(added), []
        for template in _translations(phrase, sample, sampling, self._widens):
            if self._is_stored(template):
                continue
            share = template.forward.confidence
            reverse = min(total * share / (self._targets.count(template.target.words) + 0.5), 1.0)
            features = {
                "dynamic": 1.0,
                "dynamic_frequency": log(share),
                "dynamic_reverse": log(reverse),
                "dynamic_count": log(template.count),
                "dynamic_words": len(phrase),
            }
            found.append((Template(*template[:-1], Use(reverse)), features))
        return found

    def _places(self, occurrences: Iterable[Occurrence]) -> list[tuple[Pair, int]]:
        return [(self._pairs[n], start) for n, start in occurrences]

    def _smallest(self, pair: Pair, start: int, end: int) -> SpanPair:
        """Cut by the word links, else by the blocks; the whole pair is the last resort."""
        span = _closure(pair, start, end)
        if span is not None and _intact(pair, span):
            return span
        source, target = pair.source.tokens, pair.target.tokens
        whole = SpanPair(0, len(source), 0, len(target))
        if max(len(source), len(target)) > MAX_ALIGNED_TOKENS:
            return whole
        alignment = self.aligner.align(source, target)
        for blocks in (*alignment.displaced, alignment.blocks):
            span = smallest_join(blocks, start, end)
            if span is not None and _intact(pair, span):
                return span
        return whole


def _worth_cutting(matches: Sequence[Match]) -> list[Match]:
    """Not the inside of a longer phrase. A near copy of an example has quadratically many such."""
    counts = {(m.start, m.end): len(m.suffixes) + len(m.added) for m in matches}

    def is_inside(start: int, end: int) -> bool:
        """Whether each of its occurrences goes on as the segment does, on both sides."""
        return counts.get((start - 1, end)) == counts[start, end] == counts.get((start, end + 1))

    return [m for m in matches if m.end - m.start <= SHORT_PHRASE or not is_inside(m.start, m.end)]


def _translations(
    phrase: tuple[str, ...], places: list[tuple[Pair, int]], sampling: Sampling, widens: bool
) -> list[Template]:
    """The commonest cuts for exactly this phrase. Occurrences in its own case come first."""
    size = len(phrase)
    places = [(p, at) for p, at in places if p.source.tokens[at : at + size] == phrase] or places
    cuts: dict[tuple[str, ...], tuple[Pair, SpanPair, list[int]]] = {}
    for pair, start in places:
        end = start + size
        for low, high in _cuts(pair, start, end, widens):
            target = pair.target.tokens[low:high]
            if (found := pair.source.tokens[start:end]) != phrase:
                target = _recased(target, found, phrase)
            if target in cuts:
                cuts[target][2].append(pair.id)
            elif same_placeholders(phrase, target):
                cuts[target] = pair, SpanPair(start, end, low, high), [pair.id]
    templates = []
    commonest = sorted(cuts.items(), key=lambda cut: -len(cut[1][2]))[: sampling.proposed]
    for target, (pair, span, ids) in commonest:
        if len(ids) < sampling.least_share * len(commonest[0][1][2]):
            break
        links, examples = links_within(pair.links, span), sorted(set(ids))
        # Occurrences that allow no cut count against the phrase.
        use = Use(len(ids) / len(places))
        first = tuple(examples[:EXAMPLES_KEPT])
        templates.append(
            Template(Side(phrase), Side(target), links, METHOD, len(examples), first, use)
        )
    return templates


def _recased(
    target: tuple[str, ...], found: tuple[str, ...], phrase: tuple[str, ...]
) -> tuple[str, ...]:
    """A word that the translator copied is copied from the segment, in the segment's case."""
    written = dict(zip(found, phrase, strict=True))
    is_shouted = "".join(found).isupper() and not "".join(phrase).isupper()
    return tuple(written.get(t, fold(t) if is_shouted and is_word(t) else t) for t in target)


def _cut(pair: Pair, start: int, end: int) -> SpanPair | None:
    """The target span that the links allow. All of the source takes all of the target."""
    if end - start == len(pair.source.tokens) and pair.target.tokens:
        return SpanPair(start, end, 0, len(pair.target.tokens))
    return target_span(pair, start, end)


def _cuts(pair: Pair, start: int, end: int, widens: bool) -> list[tuple[int, int]]:
    """The target span of `_cut`, and those that take in short words without a link at its ends."""
    target = pair.target.tokens
    if end - start == len(pair.source.tokens) and target:
        return [(0, len(target))]
    inside = outside = 0  # Sets of target positions, as bits.
    for i, j in pair.links:
        if start <= i < end:
            inside |= 1 << j
        else:
            outside |= 1 << j
    low, high = (inside & -inside).bit_length() - 1, inside.bit_length()
    if not inside or outside & ((1 << high) - (1 << low)):
        return []
    first, last = low, high
    while widens and first and low - first < MOST_LOOSE and _is_loose(target, first - 1, outside):
        first -= 1
    while (
        widens
        and last < len(target)
        and last - high < MOST_LOOSE
        and _is_loose(target, last, outside)
    ):
        last += 1
    if last - first == high - low:
        return [(low, high)]
    ways = ((a, b) for a in range(low, first - 1, -1) for b in range(high, last + 1))
    return [(a, b) for a, b in ways if low - a + b - high <= MOST_LOOSE]


def _is_loose(target: tuple[str, ...], place: int, linked: int) -> bool:
    return not linked >> place & 1 and len(target[place]) <= SHORT_WORD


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
