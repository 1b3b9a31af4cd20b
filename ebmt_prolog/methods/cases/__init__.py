"""Zwarts et al.: translate a segment by adapting the stored cases most like it.

Here are the case base, and the cycle that turns a segment's nearest examples into templates.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import islice
from typing import NamedTuple, TypeAlias

from rapidfuzz.distance import LCSseq

from ebmt_prolog.methods.cases.alignment import StoredCase, TagMap
from ebmt_prolog.methods.cases.case import Case, Unparsed, WordClasses, dependency_case
from ebmt_prolog.methods.cases.difference import Difference
from ebmt_prolog.methods.cases.retrieval import Match, retrieve, tree_match
from ebmt_prolog.methods.cases.reuse import Adaptation, adapt
from ebmt_prolog.methods.lexicon.dictionary import Lexicon
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.lexicon.thesaurus import Thesaurus
from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.methods.templates.template import Symbol, Use
from ebmt_prolog.text.sentence import Sentence

CASES_CACHED = 2_000
TAG_SAMPLE = 500
"""The tag map is learned from this many examples, the first."""
LONGEST = 200
"""Examples and segments of more tokens are not adapted."""
RETRIEVED = 3
"""How many of the nearest examples are used."""
REUSED = 3
"""How many stored sub-cases are transformed for one sub-case of the segment."""
SHARED_WORDS = 0.5
"""A dependency sub-case is a candidate only with this share of the words in common."""
MOST_PROPOSALS = 40
DOUBT = 0.5
"""The weight of an abstention in every vote, so that a lone distant case is not unanimous."""

Spans: TypeAlias = tuple[tuple[int, int], ...]
"""A proposal's span and its slots, which together fix its source side."""


class Vote(NamedTuple):
    adaptation: Adaptation
    weight: float
    """The sub-case's similarity times that of its whole example."""


class CaseBase:
    """Examples turned to one direction. A case is built and aligned when first retrieved."""

    def __init__(self, pairs: Sequence[Pair], lexicon: Lexicon, thesaurus: Thesaurus) -> None:
        self._pairs = pairs
        self._sample = min(len(pairs), TAG_SAMPLE)
        source, target = (WordClasses(dictionary, thesaurus) for dictionary in lexicon)
        self._classes = source, target
        self._stored = lru_cache(CASES_CACHED)(lambda p: StoredCase(p, self._classes, self._tags))

    def refresh(self) -> None:
        """Follow the dictionaries, which have changed. The tag map does not depend on them."""
        self._stored.cache_clear()
        for classes in self._classes:
            classes.refresh()

    def proposals(
        self, sentence: Sentence, near: Sequence[tuple[Pair, float]], identical: bool = True
    ) -> list[Proposal]:
        """Templates for spans of a segment, from its nearest examples, which come best first.

        Without `identical`, sub-cases that need no transformation are left to other methods.
        """
        if len(sentence.tokens) > LONGEST:
            return []
        usable = [
            (pair, similarity)
            for pair, similarity in near
            if similarity and len(pair.source.tokens) <= LONGEST
        ]
        if not usable:
            return []
        cases = [(self._stored(pair), similarity) for pair, similarity in usable[:RETRIEVED]]
        votes = [*_by_difference(Unparsed(sentence.tokens, self._classes[0]), cases, identical)]
        if root := dependency_case(sentence):
            votes += _by_dependencies(root, cases)
        return _elect(votes)

    @cached_property
    def _tags(self) -> TagMap:
        return TagMap(islice(self._pairs, self._sample), self._classes)


def _by_difference(
    segment: Unparsed, cases: list[tuple[StoredCase, float]], identical: bool
) -> Iterator[Vote]:
    candidates: dict[tuple[int, int], list[tuple[StoredCase, float, Match]]] = {}
    for stored, nearness in cases:
        difference = Difference(stored, segment)
        for match in difference.identical() if identical else ():
            if adaptation := adapt(stored.pair, match, stored.phrase_alignments):
                yield Vote(adaptation, nearness)
        for match in difference.transformed():
            candidates.setdefault(match.new[:2], []).append((stored, nearness, match))
    for rivals in candidates.values():
        yield from islice(_reuse_phrases(rivals), REUSED)


def _reuse_phrases(rivals: list[tuple[StoredCase, float, Match]]) -> Iterator[Vote]:
    for number, similarity in retrieve([match[:2] for _, _, match in rivals]):
        stored, nearness, match = rivals[number]
        if adaptation := adapt(stored.pair, match, stored.phrase_alignments):
            yield Vote(adaptation, similarity * nearness)


def _by_dependencies(root: Case, cases: list[tuple[StoredCase, float]]) -> Iterator[Vote]:
    for new in root.walk():
        if size := len(new.children):
            rivals = [
                (stored, nearness, old)
                for stored, nearness in cases
                for children in (size, size - 1, size + 1)
                for old in stored.by_size.get(children, ())
                if LCSseq.normalized_similarity(old.text, new.text) >= SHARED_WORDS
            ]
            yield from islice(_reuse_trees(new, rivals), REUSED)


def _reuse_trees(new: Case, rivals: list[tuple[StoredCase, float, Case]]) -> Iterator[Vote]:
    for number, similarity in retrieve([(old, new) for _, _, old in rivals]):
        stored, nearness, old = rivals[number]
        if adaptation := adapt(stored.pair, tree_match(old, new), stored.tree_alignments):
            yield Vote(adaptation, similarity * nearness)


def _elect(votes: Iterable[Vote]) -> list[Proposal]:
    """Adapted cases that agree become one proposal, with the evidence for it as features.

    Those that translate most words from the most similar cases come first.
    """
    ballots: dict[tuple[Spans, tuple[Symbol, ...]], dict[int, Vote]] = {}
    for vote in votes:
        adaptation = vote.adaptation
        key = ((adaptation.match.new[:2], *adaptation.slots), adaptation.target)
        ballots.setdefault(key, {}).setdefault(adaptation.pair.id, vote)
    cast: dict[Spans, float] = {}
    ranked = []
    for (source, _), ballot in ballots.items():
        agreeing = sorted(ballot.values(), key=lambda vote: -vote.weight)
        cast[source] = cast.get(source, 0.0) + sum([vote.weight for vote in agreeing])
        ranked.append((agreeing[0].weight * agreeing[0].adaptation.words, source, agreeing))
    ranked.sort(key=lambda item: -item[0])
    return [_proposal(agreeing, cast[source]) for _, source, agreeing in ranked[:MOST_PROPOSALS]]


def _proposal(agreeing: list[Vote], cast: float) -> Proposal:
    """`cast` is the weight of all votes on the same source side."""
    best, weight = agreeing[0]
    agreement = sum([vote.weight for vote in agreeing]) / (cast + DOUBT)
    alignments = [best.alignment, *[edit.alignment for edit in best.edits]]
    misalignment = sum([1 - alignment.similarity for alignment in alignments])
    features = {
        # These two are scaled by the words that a proposal translates, so that they add up.
        "case_similarity": best.words * weight,
        "case_agreement": best.words * agreement,
        "case_misalignment": misalignment,
    }
    return best.proposal(len(agreeing), Use(agreement), features)
