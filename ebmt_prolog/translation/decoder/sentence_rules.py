"""Compiling sentence rules for Prolog. Most recur from sentence to sentence, so they are cached."""

from array import array
from collections.abc import Sequence
from functools import lru_cache
from math import log
from typing import NamedTuple
from zlib import crc32

import numpy as np

from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.methods.templates.template import GUESS, Template
from ebmt_prolog.model.meaning.accounting import Accountant
from ebmt_prolog.model.scoring.features import COLUMN, NAMES, shape_features
from ebmt_prolog.model.scoring.ngrams import Array
from ebmt_prolog.translation.decoder.proposer import COPY
from ebmt_prolog.translation.decoder.resources import Resources
from ebmt_prolog.translation.engine.entries import make_entry
from ebmt_prolog.translation.engine.terms import Argument

FIRST_NEW_WORD = 1 << 23
"""Words that no stored rule has are numbered from here, past those that one has."""
_NEW_WORDS = 1 << 21
_MOST_NEW_WORDS = 1 << 16
_CACHED = 1 << 13
_NO_VALUES = array("f", [0.0] * len(NAMES))


class SentenceRules(NamedTuple):
    """The proposals that the engine can use, each with its entry and a row of feature values."""

    proposals: list[Proposal]
    entries: list[tuple[Argument, ...]]
    features: Array


class Preparer:
    def __init__(self, resources: Resources, accountant: Accountant) -> None:
        self._targets, self._accountant = resources.table.targets, accountant
        self.words = {number: word for word, number in self._targets.items()}
        """Each target word that the engine has been given, by its number."""
        self._prepared = lru_cache(_CACHED)(self._prepare)

    @property
    def is_full(self) -> bool:
        return len(self.words) - len(self._targets) > _MOST_NEW_WORDS

    def admit(self, proposals: Sequence[Proposal]) -> SentenceRules:
        admitted, entries, rows = [], [], []
        for proposal in proposals:
            if prepared := self._prepared(proposal.template, *proposal.features.items()):
                admitted.append(proposal)
                entries.append(prepared[0])
                rows.append(prepared[1])
        features = np.frombuffer(b"".join(rows), np.float32).reshape(-1, len(NAMES))
        return SentenceRules(admitted, entries, features)

    def _prepare(
        self, template: Template, *given: tuple[str, float]
    ) -> tuple[tuple[Argument, ...], bytes] | None:
        entry = make_entry(0, template, self.word_number, stretchable=False)
        if entry is None:
            return None
        named = shape_features(template)
        named.update(given)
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
        while self.words.setdefault(number, word) != word:
            number += 1
        return number
