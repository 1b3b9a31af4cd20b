"""The spans of many pairs as NumPy arrays, for counting templates by their hashes."""

from collections.abc import Callable, Iterable, Sequence
from hashlib import blake2b
from itertools import chain

import numpy as np

from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.lexicon.word_pairs import Array

_BASE = 0x9E3779B97F4A7C15
_MIX = np.array(
    [0xBF58476D1CE4E5B9, 0x94D049BB133111EB, 0xD6E8FEB86659FD93, 0xCA5A826395121157], np.uint64
)


class PairText:
    """Pairs laid end to end on each side. A span pair is a row of four positions in that text."""

    def __init__(self, pairs: Sequence[Pair]) -> None:
        sizes = [[len(pair.side(side).tokens) for pair in pairs] for side in (0, 1)]
        self.sizes = np.array(sizes[0], int)
        self.corners = np.cumsum([[0, *sizes[side]] for side in (0, 0, 1, 1)], 1, np.int32).T
        """For each pair, what is added to its spans to place them in the text."""
        self._tokens = [[t for pair in pairs for t in pair.side(side).tokens] for side in (0, 1)]
        links = self.placed([[(i, i, j, j) for i, j in pair.links] for pair in pairs])
        self.linked = [np.isin(np.arange(len(self._tokens[n])), links[:, 2 * n]) for n in (0, 1)]

    def placed(self, spans: Sequence[Sequence[Iterable[int]]]) -> Array:
        """From each pair's own spans."""
        rows = np.fromiter(chain.from_iterable(chain.from_iterable(spans)), np.int32)
        counts = np.array(list(map(len, spans)), int)
        return np.asarray(rows.reshape(-1, 4) + self.corners[:-1].repeat(counts, 0))

    def owners(self, spans: Array) -> Array:
        """The position of each one's pair."""
        return np.asarray(self.corners[:, 0].searchsorted(spans[:, 0], "right") - 1)

    def counts(self, side: int, test: Callable[[str], bool], starts: Array, ends: Array) -> Array:
        """For each row of runs on one side, how many of their tokens pass the test."""
        before = np.cumsum([0, *map(test, self._tokens[side])])
        return np.asarray((before[ends] - before[starts]).sum(1))

    def hashes(self, side: int, starts: Array, ends: Array) -> Array:
        """For each row of up to three runs, a polynomial hash. Arithmetic is modulo 2 ** 64."""
        tokens = self._tokens[side]
        codes = {t: int.from_bytes(blake2b(t.encode(), digest_size=8).digest()) for t in {*tokens}}
        powers, inverses = (
            np.cumprod(np.array([1, *[base] * len(tokens)], np.uint64))
            for base in (_BASE, pow(_BASE, -1, 2**64))
        )
        sums = np.cumsum(np.array([0, *map(codes.get, tokens)], np.uint64) * inverses)
        return np.asarray((sums[ends] - sums[starts]) * powers[ends] @ _MIX[: starts.shape[1]])


def pair_hashes(sources: Array, targets: Array) -> Array:
    return np.asarray((sources ^ (sources >> 29)) * _MIX[3] + targets * 2)


def once_a_pair(hashes: Array, owners: Array) -> Array:
    """The rows where each pair first has each hash, in the order of the pairs."""
    firsts = np.unique(hashes + owners.astype(np.uint64) * _MIX[0], return_index=True)[1]
    return np.asarray(firsts[np.lexsort((firsts, owners[firsts]))])


def joined(lefts: Array, rights: Array, begins: Array, stops: Array) -> tuple[Array, Array]:
    """Each of `lefts` with each member of its own slice of `rights`."""
    counts = stops - begins
    places = np.arange(counts.sum()) + (begins - (counts.cumsum() - counts)).repeat(counts)
    return lefts.repeat(counts), rights[places]
