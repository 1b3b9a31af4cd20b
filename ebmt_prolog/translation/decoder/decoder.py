"""One direction's feature weights, and its stored and sentence rules as Prolog is given them."""

from array import array
from collections.abc import Sequence
from functools import cached_property, lru_cache, partial
from math import log
from pathlib import Path
from typing import TypeAlias
from zlib import crc32

import numpy as np

from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.methods.templates.template import GUESS, Template
from ebmt_prolog.model.meaning.accounting import Accountant
from ebmt_prolog.model.scoring.combination import Combination, engine_key, prior_combination
from ebmt_prolog.model.scoring.features import COLUMN, NAMES, Weights, shape_features
from ebmt_prolog.model.scoring.ngrams import Array
from ebmt_prolog.model.store.weights import ENGINES, read_combinations, read_weights
from ebmt_prolog.support.result import ENGINE
from ebmt_prolog.translation.decoder.proposer import COPY
from ebmt_prolog.translation.decoder.resources import Resources
from ebmt_prolog.translation.engine.chart import Chart
from ebmt_prolog.translation.engine.entries import make_entry
from ebmt_prolog.translation.engine.grammar import Nouns
from ebmt_prolog.translation.engine.query import SearchLimits
from ebmt_prolog.translation.engine.terms import Argument, Term, list_of, pair

Entry: TypeAlias = tuple[Argument, ...]
"""A rule's fields for Prolog, without its id."""

DEFAULT = SearchLimits(width=6, beam=8.0, pops=12, candidates=16)
FAST = SearchLimits(width=6, beam=6.0, pops=6, candidates=6)
FIRST_NEW_WORD = 1 << 23
"""Words that no stored rule has are numbered from here, past those that one has."""
_NEW_WORDS = 1 << 21
_MOST_NEW_WORDS = 1 << 16
_CACHED = 1 << 13
_NO_VALUES = array("f", [0.0] * len(NAMES))


class Preparer:
    """Compiles sentence rules. Most recur from sentence to sentence, so they are cached."""

    def __init__(self, resources: Resources, accountant: Accountant, nouns: Nouns) -> None:
        self._targets, self._accountant = resources.table.targets, accountant
        self.words = {number: word for word, number in self._targets.items()}
        """Each target word that the engine has been given, by its number."""
        self._grammar = resources.table.grammar
        self._records = self._grammar.records(nouns)
        self._new: list[int] = []
        """The numbers of those that no stored rule has, in the order in which they came."""
        self._prepared = lru_cache(_CACHED)(self._prepare)

    @property
    def is_full(self) -> bool:
        return len(self.words) - len(self._targets) > _MOST_NEW_WORDS

    def admit(self, proposals: Sequence[Proposal]) -> tuple[list[Proposal], list[Entry], Array]:
        """Those that the engine can use, each with its entry and a row of feature values."""
        admitted, entries, rows = [], [], []
        for proposal in proposals:
            if prepared := self._prepared(proposal.template, *proposal.features.items()):
                admitted.append(proposal)
                entries.append(prepared[0])
                rows.append(prepared[1])
        return admitted, entries, np.frombuffer(b"".join(rows), np.float32).reshape(-1, len(NAMES))

    def _prepare(self, template: Template, *given: tuple[str, float]) -> tuple[Entry, bytes] | None:
        entry = make_entry(0, template, self.word_number, self._grammar.traits, stretchable=False)
        if entry is None:
            return None
        named = shape_features(template)
        named.update(given)
        if ENGINE not in named:  # An answer's new words would lose against any copy.
            if template.methods[0] not in (COPY, GUESS):
                forward, backward = self._accountant.lexical.weights(template)
                named["lexical"], named["reverse_lexical"] = log(forward), log(backward)
            named["carried"], named["licensed"] = self._accountant.likelihoods(template)
        row = _NO_VALUES[:]
        for name, value in named.items():
            row[COLUMN[name]] = value
        return entry.without_id(), row.tobytes()

    def word_number(self, word: str) -> int:
        """By hash, so that the order of ties does not depend on earlier segments."""
        number = self._targets.get(word) or FIRST_NEW_WORD + crc32(word.encode()) % _NEW_WORDS
        while self.words.get(number, word) != word:
            number += 1
        if number not in self.words:
            self.words[number] = word
            self._new.append(number)
        return number

    def records(self, start: int) -> list[Term]:
        """Those of the new words, but for the first so many."""
        record = self._records.record
        return [pair(number, record(self.words[number])) for number in self._new[start:]]


class Decoder:
    def __init__(self, resources: Resources) -> None:
        self.resources = resources
        self.weights, self.calibration = read_weights(resources.contents, resources.side)
        self._is_weighed = False
        self._told: tuple[Preparer | None, int] = None, 0
        # One is for the learned dictionaries, and one for those with the corrections.
        self._preparers = lru_cache(2)(partial(Preparer, resources))

    def combination(self, engine: str) -> Combination:
        """The weights for an engine's answers. Only the first direction is ever tuned for one."""
        return self._combinations.get(engine_key(engine)) or prior_combination(engine)

    @cached_property
    def _combinations(self) -> dict[str, Combination]:
        contents, side = self.resources.contents, self.resources.side
        return {} if side else read_combinations(contents.text(ENGINES), contents.files.path)

    def preparer(self, accountant: Accountant, nouns: Nouns) -> Preparer:
        if self._preparers(accountant, nouns).is_full:  # A server meets new words without end.
            self._preparers.cache_clear()
        return self._preparers(accountant, nouns)

    def new_words(self, preparer: Preparer) -> Term:
        """The records that Prolog still lacks. Another preparer numbers words otherwise."""
        start = self._told[1] if self._told[0] is preparer else 0
        records = preparer.records(start)
        self._told = preparer, start + len(records)
        return list_of(records)

    @property
    def chart(self) -> Chart:
        """Prolog starts only here, so a stored example needs none."""
        if not self._is_weighed:
            self._chart.weigh(self.weights.search)
            self._is_weighed = True
        return self._chart

    def reweigh(self, weights: Weights, scratch: Path) -> None:
        """For tuning: search with other weights from now on, leaving nothing in the cache."""
        self._chart.weigh(weights.search, scratch)
        self.weights, self._is_weighed = weights, True

    @cached_property
    def _chart(self) -> Chart:
        return Chart(self.resources.table)
