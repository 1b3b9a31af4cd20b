"""Dynamic extraction: a phrase's translation, cut from the examples when asked (section 3.3)."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache
from heapq import nlargest
from typing import NamedTuple

from ebmt_prolog.methods.blocks.diagonal import Aligner, smallest_join
from ebmt_prolog.methods.blocks.extraction import METHOD, links_within
from ebmt_prolog.methods.blocks.matrix import smoothing_strength
from ebmt_prolog.methods.blocks.patterns import Patterns
from ebmt_prolog.methods.lexicon.dictionary import Lexicon, fold
from ebmt_prolog.methods.lexicon.index import Match, Occurrence, PhraseIndex
from ebmt_prolog.methods.lexicon.pair import Pair, SpanPair
from ebmt_prolog.methods.lexicon.phrase_pairs import PhrasePairs, target_spans
from ebmt_prolog.methods.lexicon.word_alignment import MAX_ALIGNED_TOKENS
from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.methods.templates.template import CUT, EXAMPLES_KEPT, Side, Template, Use
from ebmt_prolog.text.integrity import same_placeholders
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.tokens import APOSTROPHES
from ebmt_prolog.text.words import is_word

CACHED = 1 << 12
"""How many phrases keep their cuts."""
LONGEST_PHRASE = 30
SHORT_PHRASE = 2
"""A phrase of so many tokens is cut even where it occurs only inside a longer one."""
_DISCOUNTS = (0.3, 0.9, 0.98)
"""By a phrase's length: how much rarer it is in as much new text than in the examples."""
_LEAST_USE = 1 / 50_000
"""A phrase that would translate fewer words a segment is not cut ahead."""
_UNLINKED = 0.5


class Sampling(NamedTuple):
    """How thoroughly a segment's phrases are cut."""

    occurrences: int
    """How many of a phrase's are cut."""
    proposed: int
    """How many of its translations go to the engine."""
    least_share: float
    """Of the commonest translation's count. A rarer one is hardly ever chosen."""
    is_for_rare: bool = False
    """Whether the short phrases that are frequent are left out."""


ALL = Sampling(occurrences=48, proposed=8, least_share=0.15)
UNSTORED = Sampling(occurrences=24, proposed=3, least_share=0.3, is_for_rare=True)
"""For a model that stores the `likeliest` cuts. Any more cost time, and change no score."""
_RARE = 4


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
        """If it `widens`, it also proposes cuts that take in an unaligned word.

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
        """How the examples translate a phrase: commonest first, then shortest.

        Any apostrophe finds the others.
        """
        typed = (str.maketrans(dict.fromkeys(APOSTROPHES, sign)) for sign in APOSTROPHES)
        spellings = {tuple(token.translate(table) for token in tokens) for table in typed}
        found = {place for each in (tokens, *spellings) for place in self.index.find(each)}
        groups: dict[tuple[str, str], list[Hit]] = {}
        for pair, start in self._places(sorted(found)):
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
        sampling: Sampling = ALL,
    ) -> list[Proposal]:
        """Atomic templates for the spans of a segment that occur, unless they are `covered`."""
        proposals = []
        for start, end, suffixes, added in _worth_cutting(list(self.index.matches(tokens))):
            is_frequent = end - start <= len(_DISCOUNTS) and len(suffixes) > _RARE
            if is_frequent and sampling.is_for_rare:
                continue
            if end - start <= LONGEST_PHRASE and not (covered and covered(start, end)):
                cuts = self._cut_for(tuple(tokens[start:end]), sampling, suffixes, *added)
                proposals += [Proposal(start, end, template) for template in cuts]
        return proposals

    def _cut_anew(
        self, phrase: tuple[str, ...], sampling: Sampling, suffixes: range, *added: Occurrence
    ) -> list[Template]:
        sample = self._places(
            self.index.occurrences(Match(0, 0, suffixes, added), sampling.occurrences)
        )
        total, found = len(suffixes) + len(added), []
        for template in _translations(phrase, sample, sampling, self._widens):
            if not self._is_stored(template):
                count = total * template.forward.confidence
                reverse = count / max(self._targets.count(template.target.words), count)
                found.append(Template(*template[:-1], Use(reverse)))
        return found

    def likeliest(self, room: int, is_wanted: Callable[[Template], bool]) -> list[Template]:
        """So many of the cuts that new segments will most often take, best first."""
        counts = Counter(
            tokens[start:end]
            for tokens in (pair.source.tokens for pair in self._pairs)
            for start in range(len(tokens))
            for end in range(start + 1, min(start + len(_DISCOUNTS), len(tokens)) + 1)
        )
        words = {p: (n - _DISCOUNTS[len(p) - 1]) * sum(map(is_word, p)) for p, n in counts.items()}
        least = _LEAST_USE * len(self._pairs)
        useful = [phrase for phrase in counts if words[phrase] > least]
        worths: dict[Template, float] = {}
        for phrase in nlargest(2 * room, useful, key=words.__getitem__):
            match = next(m for m in self.index.matches(phrase) if m.end == len(phrase))
            for cut in filter(is_wanted, self._cut_anew(phrase, ALL, match.suffixes)):
                # The search seldom takes a cut that is rare, or that has a word without a link.
                unlinked = len(cut.target.symbols) - len({j for _, j in cut.links})
                worths[cut] = words[phrase] * cut.forward.confidence**2 * _UNLINKED**unlinked
        return nlargest(room, worths, key=worths.__getitem__)

    def _places(self, occurrences: Iterable[Occurrence]) -> list[tuple[Pair, int]]:
        return [(self._pairs[n], start) for n, start in occurrences]

    def _smallest(self, pair: Pair, start: int, end: int) -> SpanPair:
        """Cut by the word alignment, else by the blocks; the whole pair is the last resort."""
        source, target = pair.source.tokens, pair.target.tokens
        whole, phrases = SpanPair(0, len(source), 0, len(target)), PhrasePairs(pair)
        if phrases.inside(start, end):
            phrase = phrases.cover(start, end, range(len(source) + 1), whole[:2])
            aligned = SpanPair(*phrase, *_cuts(pair, *phrase, widens=False)[0])
            if _intact(pair, aligned):
                return aligned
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
    templates, origins = [], (*METHOD, CUT)
    commonest = sorted(cuts.items(), key=lambda cut: -len(cut[1][2]))[: sampling.proposed]
    for target, (pair, span, ids) in commonest:
        if len(ids) < sampling.least_share * len(commonest[0][1][2]):
            break
        links, examples = links_within(pair.links, span), sorted(set(ids))
        # Occurrences that allow no cut count against the phrase.
        use = Use(len(ids) / len(places))
        first = tuple(examples[:EXAMPLES_KEPT])
        templates.append(
            Template(Side(phrase), Side(target), links, origins, len(examples), first, use)
        )
    return templates


def _recased(
    target: tuple[str, ...], found: tuple[str, ...], phrase: tuple[str, ...]
) -> tuple[str, ...]:
    """A word that the translator copied is copied from the segment, in the segment's case."""
    written = dict(zip(found, phrase, strict=True))
    is_shouted = "".join(found).isupper() and not "".join(phrase).isupper()
    return tuple(written.get(t, fold(t) if is_shouted and is_word(t) else t) for t in target)


def _cuts(pair: Pair, start: int, end: int, widens: bool) -> list[tuple[int, int]]:
    """The target spans that the word alignment allows. All the source takes all the target."""
    if end - start == len(pair.source.tokens) and pair.target.tokens:
        return [(0, len(pair.target.tokens))]
    return target_spans(pair, start, end, widens=widens)


def _intact(pair: Pair, span: SpanPair) -> bool:
    target = pair.target.tokens[span.target_start : span.target_end]
    return same_placeholders(pair.source.tokens[span.start : span.end], target)


def _characters(sentence: Sentence, start: int, end: int) -> tuple[int, int]:
    return (sentence.spans[start][0], sentence.spans[end - 1][1]) if start < end else (0, 0)


def _pieces(hit: Hit) -> tuple[str, str]:
    return hit.source[slice(*hit.source_span)], hit.target[slice(*hit.target_span)]
