"""Learning one language's negation markers from the sentences that the other negates."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import chain
from statistics import fmean

from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.lexicon.word_alignment import MAX_ALIGNED_TOKENS
from ebmt_prolog.model.meaning.markers import Markers, Negation, units, word_after
from ebmt_prolog.text.words import is_word

WITNESSES = 3
LEAST_SHARE = 0.02
"""A new negator must explain so many negations, and this share of them all."""
SECOND_PART_SHARE = 0.1
ALWAYS = 0.93
"""A second part comes in that share of the negations, and so reliably in one, or is a partner."""
HALF_ALONE = 0.25
"""A negator needs a second one if it stands alone no more often than this."""
NEARLY_ALWAYS = 0.85
"""A negator meets a negation or an implicit one so often, and a plain negation `MOSTLY`."""
MOSTLY = 0.5
USUALLY = 0.7
MAIN_SHARE = 0.25
"""`USUALLY` is enough for a marker that is in this share of all the negations."""
OFTEN = 0.3
"""An implicit negative meets a negation so often."""
AFFIX_WORDS = 3
"""So many different words must show a piece of a word to be a marker."""
AFFIX_SIZES = range(3, 7)
SEED_WITNESSES = 20
"""A seed that so many sentences show to be unreliable counts only as implicit."""


def learn_markers(pairs: Sequence[Pair], known: Sequence[Markers]) -> tuple[Markers, Markers]:
    """`known` are those of the seeds, or of a background. Each side then teaches the other."""
    pairs = [pair for pair in pairs if pair.links]
    texts = [_Text([pair.side(side).tokens for pair in pairs]) for side in (0, 1)]
    second = _Learner(pairs, texts, 1, known[0], known[1]).markers()
    first = _Learner(pairs, texts, 0, second, known[0]).markers()
    return first, _Learner(pairs, texts, 1, first, known[1]).markers()


class _Text:
    """One language's sentences, which are known by their positions."""

    def __init__(self, sentences: Sequence[Sequence[str]]) -> None:
        self.sentences = sentences
        self.places: defaultdict[str, set[int]] = defaultdict(set)
        """The sentences that have each word."""
        self._others: defaultdict[str, set[int]] = defaultdict(set)
        for position, tokens in enumerate(sentences):
            for token, unit in zip(tokens, units(tokens), strict=True):
                (self.places if is_word(token) else self._others)[unit].add(position)

    def negations(self, markers: Markers) -> dict[int, Negation]:
        """Those of the sentences that have a marker."""
        pieces = "|".join(map(re.escape, markers.negators | markers.implicit))
        has_marker = re.compile(pieces).search
        indexed = chain(self.places.items(), self._others.items()) if pieces else ()
        marked = set[int]().union(*(ks for unit, ks in indexed if has_marker(unit)))
        return {k: markers.find(self.sentences[k]) for k in sorted(marked)}


class _Learner:
    """Learns the markers of one `side`, the target, from those of the other."""

    def __init__(
        self,
        pairs: Sequence[Pair],
        texts: Sequence[_Text],
        side: int,
        source: Markers,
        target: Markers,
    ) -> None:
        self._pairs, self._side, self._known = pairs, side, target
        self._text, self._places = texts[side], texts[side].places
        self._sources = texts[1 - side].negations(source)
        self._negated = {k for k, found in self._sources.items() if found.negators}
        self._negative = set(self._sources)
        self._least = max(WITNESSES, LEAST_SHARE * len(self._negated))

    def markers(self) -> Markers:
        having = {marker: self._having(marker) for marker in self._known.negators}
        negators = {marker for marker in having if not self._is_refuted(having[marker])}
        implicit = self._known.implicit | (self._known.negators - negators)
        explained = set[int]().union(*having.values())
        negators |= self._commonest(explained)
        if not self._known.negators:
            negators |= self._second_parts(ALWAYS).union(*map(self._partners, negators))
        found = self._text.negations(Markers(negators))
        implicit |= self._implicit(set(found))
        return Markers(negators, implicit, self._known.halves | self._halves(found))

    def _having(self, marker: str) -> set[int]:
        return set[int]().union(*(ks for unit, ks in self._places.items() if marker in unit))

    def _is_refuted(self, sentences: set[int]) -> bool:
        is_rare = len(sentences & self._negative) < MOSTLY * len(sentences)
        return is_rare and len(sentences) >= SEED_WITNESSES and bool(self._negated)

    def _reliability_asked(self, sentences: set[int]) -> float:
        is_main = len(sentences & self._negated) >= MAIN_SHARE * len(self._negated)
        return USUALLY if is_main else NEARLY_ALWAYS

    def _is_negator(self, sentences: set[int]) -> bool:
        # One more sentence, which speaks against it, keeps a few from deciding.
        least = self._reliability_asked(sentences) * (len(sentences) + 0.5)
        is_reliable = len(sentences & self._negative) >= least
        negated = len(sentences & self._negated)
        return is_reliable and negated >= max(self._least, MOSTLY * len(sentences))

    def _commonest(self, explained: set[int]) -> set[str]:
        """One at a time, what explains the most negations that are left.

        `konnte` nearly always meets a negation too, but once `nicht` is known it explains none.
        """
        candidates = self._candidates(explained)
        chosen: set[str] = set()
        while True:
            left = ((marker, sentences - explained) for marker, sentences in candidates.items())
            rivals = [
                (len(sentences & self._negated), len(marker), marker)
                for marker, sentences in left
                if self._is_negator(sentences)
            ]
            if not rivals:
                return chosen
            chosen.add(best := max(rivals)[-1])
            explained = explained | candidates.pop(best)

    def _candidates(self, explained: set[int]) -> dict[str, set[int]]:
        wanted = self._negated - explained
        hits = {unit: len(ks & wanted) for unit, ks in self._places.items()}
        holders: dict[str, list[str]] = {}
        for unit in filter(hits.get, hits):
            for piece in _pieces(unit):
                holders.setdefault(piece, []).append(unit)
        found = {unit: ks for unit, ks in self._places.items() if hits[unit] >= self._least}
        for piece, some in holders.items():
            if len(some) >= AFFIX_WORDS and sum(map(hits.__getitem__, some)) >= self._least:
                words = [ks for unit, ks in self._places.items() if piece in unit]
                # Word by word, or `ssib` would pass for the sake of `impossible`.
                sentences = set[int]().union(*words)
                reliability = fmean(len(ks & self._negative) / len(ks) for ks in words)
                if reliability >= self._reliability_asked(sentences):
                    found[piece] = sentences
        return {
            marker: sentences
            for marker, sentences in found.items()
            if len(sentences & self._negative)
            >= self._reliability_asked(sentences) * len(sentences)
        }

    def _second_parts(self, reliability: float) -> set[str]:
        """Common words that may explain nothing new, but meet a negation so often, as `ne`."""
        least = max(2 * WITNESSES, SECOND_PART_SHARE * len(self._negated))
        return {
            unit
            for unit, sentences in self._places.items()
            if len(sentences & self._negated) >= least
            and len(sentences & self._negative) >= reliability * len(sentences)
        }

    def _partners(self, negator: str) -> set[str]:
        """Second parts that have other uses too, if the negator usually comes with one of them.

        `ne` and `n'` also serve for "only", but between them they are in most sentences with `pas`.
        `kann` is as reliable, and is no partner, since `nicht` often does without it.
        """
        left = self._having(negator)
        total = len(left)
        if total < MAIN_SHARE * len(self._negated):
            return set()
        candidates = (unit for unit in self._second_parts(USUALLY) if negator not in unit)
        partners = set()
        for unit in sorted(candidates, key=lambda unit: (-len(self._places[unit] & left), unit)):
            if len(self._places[unit] & left) >= MAIN_SHARE * total:
                partners.add(unit)
                left -= self._places[unit]
        return partners if total - len(left) >= USUALLY * total else set()

    def _implicit(self, explained: set[int]) -> set[str]:
        """For each negation without a negator, the word near it that most often goes with one."""

        @cache
        def share(unit: str) -> float:
            sentences = self._places[unit] - explained
            # A word that mostly stands beside a negator is only its companion.
            is_companion = len(self._places[unit]) > 3 * len(sentences) + WITNESSES
            return 0.0 if is_companion else len(sentences & self._negated) / (len(sentences) + 1)

        found = set()
        for position in self._negated - explained:
            near = self._linked(position, 1) or self._linked(position, MAX_ALIGNED_TOKENS)
            attested = {unit for unit in near if len(self._places[unit]) > 1}
            best = max(sorted(attested | self._linked(position, reach=0)), key=share, default=None)
            if best and share(best) >= OFTEN:
                found.add(best)
        return found

    def _linked(self, position: int, reach: int) -> set[str]:
        """The words that are linked to a negator of the source, or to a word so near it."""
        tokens, negators = self._text.sentences[position], self._sources[position].negators
        links = ((link[1 - self._side], link[self._side]) for link in self._pairs[position].links)
        near = (j for i, j in links if any(abs(i - at) <= reach for at, _ in negators))
        words = units(tokens)
        return {words[j] for j in near if is_word(tokens[j])}

    def _halves(self, found: Mapping[int, Negation]) -> dict[str, list[str]]:
        counts = Counter(marker for negation in found.values() for _, marker in negation.negators)
        alone: dict[str, list[str]] = {marker: [] for marker in sorted(counts)}
        for position, negation in found.items():
            if len(negation.negators) == 1:
                place, marker = negation.negators[0]
                alone[marker].append(word_after(self._text.sentences[position], place))
        return {
            marker: sorted({*words, *self._known.halves.get(marker, ())})
            for marker, words in alone.items()
            if counts[marker] >= 2 * WITNESSES and len(words) <= HALF_ALONE * counts[marker]
        }


def _pieces(unit: str) -> set[str]:
    sizes = (size for size in AFFIX_SIZES if size < len(unit))
    return {unit[k : k + size] for size in sizes for k in range(len(unit) - size + 1)}
