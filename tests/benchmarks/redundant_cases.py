"""Zwarts's open problem: keep the case base small by dropping cases that others reproduce."""

import sys
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from ebmt_prolog.lexicon.dictionary import Dictionary, Lexicon
from ebmt_prolog.lexicon.nearest import NearestIndex
from ebmt_prolog.lexicon.pair import Pair
from ebmt_prolog.lexicon.thesaurus import Thesaurus
from ebmt_prolog.methods.cases.base import RETRIEVED, CaseBase
from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.support.progress import SILENT, Progress
from ebmt_prolog.text.placeholders import literal_class

PIECE_COST = 1.0
"""Charged for each piece laid beside another, so that one adapted case beats its parts."""


class ShrinkingIndex(NearestIndex):
    def remove(self, position: int) -> None:
        """Never answer with this sentence again. The others keep their positions."""
        letters = self._sentences[position]
        for letter in set(letters):
            for word in range(ord(letter), len(self._postings), sys.maxunicode):
                self._postings[word] = self._postings[word][self._postings[word] != position]
        self._sentences[position] = ""
        self._held -= bool(letters)


class PrunedCaseBase(CaseBase):
    def __init__(self, pairs, lexicon, thesaurus, excluded):
        super().__init__(pairs, lexicon, thesaurus)
        self._excluded = set(excluded)

    def proposals(self, sentence, near, identical=True):
        left = [example for example in near if example[0].id not in self._excluded]
        return super().proposals(sentence, left, identical)


class Reproduction(NamedTuple):
    """What reuse alone makes of a span, and the examples that it draws on."""

    score: float = 0.0
    tokens: tuple[str, ...] = ()
    examples: tuple[int, ...] = ()

    def then(self, other: "Reproduction") -> "Reproduction":
        return Reproduction(
            self.score + other.score, self.tokens + other.tokens, self.examples + other.examples
        )


def redundant_cases(
    pairs: Sequence[Pair],
    lexicon: Lexicon,
    thesaurus: Thesaurus,
    fidelity: float = 1.0,
    progress: Progress = SILENT,
) -> set[int]:
    """The ids of the cases whose translation the remaining cases reproduce, in this direction.

    `fidelity` is the least token edit similarity between a reproduction and the stored target.
    Older cases go first, and a case that reproduces a dropped one is never dropped itself.
    """
    base = CaseBase(pairs, lexicon, thesaurus)
    index = ShrinkingIndex([pair.source.tokens for pair in pairs])
    redundant: set[int] = set()
    needed: set[int] = set()
    for position, pair in enumerate(progress.track("Pruning cases", pairs, len(pairs))):
        if pair.id in needed:
            continue
        found = index.nearest(pair.source.tokens, RETRIEVED + 1)
        near = [(pairs[other], similarity) for other, similarity in found if other != position]
        proposals = base.proposals(pair.source, near)
        if not proposals:
            continue
        copy = reproduce(pair.source.tokens, proposals, lexicon.forward)
        similarity = Levenshtein.normalized_similarity(copy.tokens, pair.target.tokens)
        if copy.examples and similarity >= fidelity:
            redundant.add(pair.id)
            needed.update(copy.examples)
            index.remove(position)
    return redundant


def reproduce(
    tokens: tuple[str, ...], proposals: Sequence[Proposal], dictionary: Dictionary
) -> Reproduction:
    """Nest the most similar proposals, and take the words that they leave from the dictionary."""
    starting: dict[int, list[Proposal]] = {}
    for proposal in proposals:
        starting.setdefault(proposal.start, []).append(proposal)

    def filled(proposal: Proposal) -> Reproduction:
        # A slot's first piece is not laid beside anything, so its charge is given back.
        score = proposal.features["case_similarity"] + PIECE_COST * (len(proposal.slots) - 1)
        result = Reproduction(score, (), proposal.template.examples)
        for symbol in proposal.template.target.symbols:
            if isinstance(symbol, int):
                result = result.then(best(*proposal.slots[symbol - 1]))
            else:
                result = result.then(Reproduction(0.0, (symbol,)))
        return result

    @cache
    def best(start: int, end: int) -> Reproduction:
        rest = {end: Reproduction()}
        for first in reversed(range(start, end)):
            options = [filled(p).then(rest[p.end]) for p in starting.get(first, ()) if p.end <= end]
            options.append(_looked_up(tokens[first], dictionary).then(rest[first + 1]))
            rest[first] = max(options, key=lambda option: option.score)
        return rest[start]

    return best(0, len(tokens))


def _looked_up(word: str, dictionary: Dictionary) -> Reproduction:
    known = () if literal_class(word) else dictionary.entry(word).translations
    return Reproduction(-PIECE_COST, tuple(next(iter(known), word).split(" ")))
