"""Finds the stored sentences most like a new one."""

import math
import sys
from collections.abc import Iterable, Sequence
from itertools import chain, pairwise

import numpy as np
from numpy.typing import NDArray
from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from ebmt_prolog.methods.lexicon.dictionary import fold

SHORTLIST = 4
"""How many sentences are compared token by token for each one asked for."""
LEAST_SHORTLIST = 40
POSTINGS_READ = 15_000
"""A query reads no further word's postings past this many. The rarest words come first."""
SCANNED = 500
"""With no more sentences than this, finding that none is similar enough is quicker than a query."""


class NearestIndex:
    """An inverted index that shortlists by shared rare words, then ranks by edit similarity.

    Answers depend only on the sentences held, not on which were added later.
    """

    def __init__(self, sentences: Sequence[tuple[str, ...]]) -> None:
        tokens = list(chain.from_iterable(sentences))
        self._words: dict[str, int] = {}
        numbers = {token: self._number(token) for token in dict.fromkeys(tokens)}
        words = np.fromiter(map(numbers.__getitem__, tokens), np.int64, len(tokens))
        self._lengths = np.fromiter(map(len, sentences), np.int64, len(sentences))
        self._held = int(np.count_nonzero(self._lengths))
        letters, ends = _spell(words.tolist()), self._lengths.cumsum().tolist()
        self._sentences = [letters[a:b] for a, b in pairwise([0, *ends])]

        size = max(len(sentences), 1)
        keys = np.sort(words * size + np.repeat(np.arange(len(sentences)), self._lengths))
        keys = keys[np.diff(keys, prepend=-1) != 0]
        positions = keys % size
        bounds = np.searchsorted(keys, np.arange(len(self._words) + 1) * size).tolist()
        self._postings = [positions[a:b] for a, b in pairwise(bounds)]

    def add(self, tokens: tuple[str, ...]) -> None:
        """Hold one more sentence, at the next unused position."""
        position = len(self._sentences)
        words = [self._number(token) for token in tokens]
        self._postings += [np.empty(0, np.int64)] * (len(self._words) - len(self._postings))
        for word in set(words):
            self._postings[word] = np.append(self._postings[word], position)
        self._sentences.append(_spell(words))
        self._lengths = np.append(self._lengths, len(words))
        self._held += bool(words)

    def nearest(
        self, tokens: tuple[str, ...], count: int, least: float = 0.0
    ) -> list[tuple[int, float]]:
        """Up to `count` positions of sentences that share a word, with similarities `least` to 1.

        The best comes first; ties go to the one that shares rarer words, then to the newest.
        """
        words = [self._words.get(fold(token), -1) for token in tokens]
        letters = _spell(words)
        is_scanned = least and len(self._sentences) <= SCANNED
        if is_scanned and not _closest(letters, self._sentences, 1, least):
            return []
        positions = self._shortlist(tokens, max(SHORTLIST * count, LEAST_SHORTLIST))
        found = _closest(letters, [self._sentences[p] for p in positions], count, least)
        return [(positions[k], similarity) for _, similarity, k in found]

    def _shortlist(self, tokens: tuple[str, ...], size: int) -> list[int]:
        known = [word for word in dict.fromkeys(map(fold, tokens)) if word in self._words]
        postings: list[NDArray[np.int64]] = []
        read = 0
        for posting in sorted((self._postings[self._words[word]] for word in known), key=len):
            if read and read + len(posting) > POSTINGS_READ:
                break
            postings.append(posting)
            read += len(posting)
        if not postings:
            return []
        # Whole numbers, so that sums are exact and ties fall alike on every machine.
        weights = [float(round(100 * math.log(1 + self._held / len(p)))) for p in postings]
        shared = np.bincount(np.concatenate(postings), np.repeat(weights, [*map(len, postings)]))
        positions = np.flatnonzero(shared > 0)
        scores = shared[positions] / np.maximum(self._lengths[positions], len(tokens))
        if len(scores) > size:
            best = scores >= np.partition(scores, -size)[-size]
            positions, scores = positions[best], scores[best]
        order = np.argsort(scores, kind="stable")[::-1][:size]
        shortlist: list[int] = positions[order].tolist()
        return shortlist

    def _number(self, token: str) -> int:
        return self._words.setdefault(fold(token), len(self._words))


def _closest(
    letters: str, sentences: list[str], count: int, least: float
) -> list[tuple[str, float, int]]:
    """The best first, and of equals the earlier."""
    scorer, cutoff = Levenshtein.normalized_similarity, max(least - 1e-6, 0.0)
    return process.extract(letters, sentences, scorer=scorer, limit=count, score_cutoff=cutoff)


def _spell(words: Iterable[int]) -> str:
    """One character a word, which rapidfuzz compares fastest. The last stands for unknown."""
    last = sys.maxunicode
    return "".join([chr(word % last if word >= 0 else last) for word in words])
