"""A latent class model of how one word decides another's form.

The controlling word has a hidden class, such as a noun's gender or a preposition's case, and that
class picks one of the other word's forms. Both steps are log-linear in clues such as endings. Only
the choice among one word's forms is modelled, so that topics do not become classes.
"""

from collections import Counter
from collections.abc import Hashable, Sequence
from itertools import permutations
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ebmt_prolog.methods.lexicon.word_pairs import Array

Clues: TypeAlias = tuple[Hashable, ...]

STEPS = 100
RATE = 0.7
SHRINKAGE = 0.15
SHARED = 0.95
LEAST_GAIN = 0.07
"""Unless classes get so many more forms right than one would, they are noise."""
LEAST_USE = 0.012
"""The same for each class, beside the one that is most like it."""


class Choice(NamedTuple):
    controller: Clues
    forms: tuple[Clues, ...]
    chosen: int


class LatentClasses:
    def __init__(self, choices: Counter[Choice], most: int) -> None:
        self._numbers: dict[Hashable, int] = {}
        controllers = [choice.controller for choice in choices]
        paradigms = {forms: n for n, forms in enumerate(dict.fromkeys(c.forms for c in choices))}
        for clues in (*controllers, *(form for forms in paradigms for form in forms)):
            for clue in clues:
                self._numbers.setdefault(clue, len(self._numbers))
        ours = self._matrix(controllers)
        theirs = self._matrix([form for forms in paradigms for form in forms])
        sizes = np.array(list(map(len, paradigms)))
        starts = np.cumsum(sizes) - sizes
        rows = np.array([starts[paradigms[choice.forms]] + choice.chosen for choice in choices])
        # A pair of words that recurs says little more than it did the first time.
        counts = np.sqrt(np.array(list(choices.values()), float))[:, None]
        self._weights = np.random.default_rng(0).normal(0, 0.1, (len(self._numbers), most))
        squares = np.full_like(self._weights, 0.1)
        for _ in range(STEPS):
            classes, forms = _softmax(ours @ self._weights), _within(theirs @ self._weights, sizes)
            joint = classes * forms[rows] + 1e-12
            posteriors = counts * joint / joint.sum(1, keepdims=True)
            seen = np.stack([np.bincount(rows, each, len(forms)) for each in posteriors.T], 1)
            expected = forms * np.repeat(np.add.reduceat(seen, starts), sizes, 0)
            slope = ours.T @ (posteriors - counts * classes) + theirs.T @ (seen - expected)
            # What all classes share costs little, so a class differs only where it must.
            slope -= SHRINKAGE * (self._weights - SHARED * self._weights.mean(1, keepdims=True))
            squares += slope**2
            self._weights += RATE * slope / np.sqrt(squares)
        hits = np.array([np.isin(rows, _best(own, starts)) for own in forms.T]).T * counts
        self._merge(np.eye(most)[classes.argmax(1)].T @ hits, counts.sum())

    def _merge(self, hits: Array, total: float) -> None:
        """`hits` says how many of each class's forms each class would get right, of the `total`."""
        members = {k: [k] for k in range(len(hits))}
        least = LEAST_USE * total
        if hits.trace() - hits.sum(0).max() < LEAST_GAIN * total:
            least = total
        while len(members) > 1:
            loss, old, new = min(
                (hits[a, a] - hits[a, b], a, b) for a, b in permutations(members, 2)
            )
            if loss >= least:
                break
            members[new] += members.pop(old)
            hits[new] += hits[old]
        self._kept = sorted(members, key=lambda k: -hits[k, k])
        self._groups = np.array([[k in members[n] for n in self._kept] for k in range(len(hits))])

    def __len__(self) -> int:
        return len(self._kept)

    def classes(self, controllers: Sequence[Clues]) -> Array:
        """For each controller, the probability of each class."""
        return np.asarray(_softmax(self._matrix(controllers) @ self._weights) @ self._groups)

    def forms(self, paradigms: Sequence[Sequence[Clues]]) -> list[Array]:
        """For each word, the probability of each of its forms in each class."""
        sizes = np.array(list(map(len, paradigms)), int)
        scores = self._matrix([form for forms in paradigms for form in forms]) @ self._weights
        return np.split(_within(scores, sizes)[:, self._kept], np.cumsum(sizes)[:-1])

    def _matrix(self, rows: Sequence[Clues]) -> Any:
        from scipy.sparse import csr_array

        known = [[self._numbers[clue] for clue in row if clue in self._numbers] for row in rows]
        columns = np.array([number for row in known for number in row], int)
        parts = np.ones(len(columns)), columns, np.cumsum([0, *map(len, known)])
        return csr_array(parts, (len(rows), len(self._numbers)))


def _softmax(scores: Array) -> Array:
    odds = np.exp(scores - scores.max(1, keepdims=True))
    return np.asarray(odds / odds.sum(1, keepdims=True))


def _within(scores: Array, sizes: Array) -> Array:
    """A softmax down each column, over each run of so many rows."""
    odds = np.exp(scores)
    return np.asarray(odds / np.repeat(np.add.reduceat(odds, np.cumsum(sizes) - sizes), sizes, 0))


def _best(values: Array, starts: Array) -> Array:
    """The greatest one's place, in each run that begins at one of the `starts`."""
    runs = np.searchsorted(starts, np.arange(len(values)), "right")
    return np.asarray(np.lexsort((-values, runs))[starts])
