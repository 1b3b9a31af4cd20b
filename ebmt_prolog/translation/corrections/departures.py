"""The bigrams in which a correction differs from the model's own draft."""

from collections.abc import Sequence
from itertools import groupby, pairwise
from operator import itemgetter
from typing import TypeAlias

from ebmt_prolog.methods.lexicon.dictionary import Dictionary
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.templates.template import Side
from ebmt_prolog.support.result import Request
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.placeholders import literal_class
from ebmt_prolog.text.segmentation import MAX_TOKENS
from ebmt_prolog.translation.decoder.decoder import Decoder
from ebmt_prolog.translation.decoder.derivation import Derivation
from ebmt_prolog.translation.decoder.knowledge import Learned
from ebmt_prolog.translation.decoder.search import Search
from ebmt_prolog.translation.engine.query import SearchLimits
from ebmt_prolog.translation.engine.rule_table import NONE_WITHDRAWN, Withdrawn

Bigrams: TypeAlias = set[tuple[str, str]]
"""Pairs of neighbouring words. "" stands before the first word and after the last."""

_LIMITS = SearchLimits(width=10, beam=9.0, pops=10, candidates=20)


class Departures:
    """Each correction's source is translated once for this, by the uncorrected model."""

    def __init__(self, decoder: Decoder) -> None:
        self._decoder, self._resources = decoder, decoder.resources
        self._withdrawn = NONE_WITHDRAWN
        self._known: dict[tuple[int, str], Bigrams] = {}

    def of(self, pair: Pair, example: Example, withdrawn: Withdrawn) -> Bigrams:
        """The bigrams that the correction has and the model's own draft lacks."""
        if withdrawn.numbers != self._withdrawn.numbers:  # The drafts would now be others.
            self._withdrawn, self._known = withdrawn, {}
        key = pair.id, pair.source.text
        if key not in self._known:
            draft = self._draft(pair, Request(pair.source.text, example.context, example.plural))
            self._known[key] = _bigrams(pair.target.tokens) - _bigrams(draft)
        return self._known[key]

    def _draft(self, pair: Pair, request: Request) -> Sequence[str]:
        """An empty draft makes the whole correction a departure."""
        stored = [run.pair.target.tokens for run in self._resources.memory.exact_runs(request)]
        if pair.target.tokens in stored:
            return ()  # `learn --continue` has taken it in, and it is still to be followed.
        if stored:
            return stored[0]
        if len(pair.source.tokens) > MAX_TOKENS:
            return ()  # Too long for one search.
        return self._with_new_words(self._best_derivation(pair, request), pair)

    def _best_derivation(self, pair: Pair, request: Request) -> Derivation:
        proposals = Learned(self._resources).propose(pair.source, request, self._withdrawn)
        candidates = Search(self._decoder, pair.source, proposals).run(_LIMITS)
        scores = candidates.features @ self._decoder.weights.ranking
        return candidates.derivations[int(scores.argmax())]

    def _with_new_words(self, draft: Derivation, pair: Pair) -> list[str]:
        """The draft with the correction's words for unknown ones: filling a gap is no departure."""
        new = new_words(Side(pair.source.tokens), self._resources.lexical.lexicon.forward)
        words = []
        for origin, run in groupby(zip(draft.origins, draft.tokens, strict=True), itemgetter(0)):
            taught = [pair.target.tokens[j] for i, j in pair.links if i == origin and i in new]
            words += taught or [token for _, token in run]
        return words


def new_words(side: Side, dictionary: Dictionary) -> set[int]:
    """The positions of the words that no learned example has."""
    return {
        place
        for place, word in enumerate(side.symbols)
        if isinstance(word, str) and not (dictionary.entry(word).occurrences or literal_class(word))
    }


def _bigrams(words: Sequence[str]) -> Bigrams:
    return set(pairwise(["", *words, ""]))
