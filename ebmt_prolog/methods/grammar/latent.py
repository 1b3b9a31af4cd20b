"""A latent class model of how one word decides another's form.

The controlling word has a hidden class, such as a noun's gender or a preposition's case, and that
class picks one of the other word's forms. Both steps are log-linear in clues such as endings. Only
the choice among one word's forms is modelled, so that topics do not become classes.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping, Sequence
from itertools import chain, permutations
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ebmt_prolog.methods.lexicon.word_pairs import Array

Clues: TypeAlias = tuple[Hashable, ...]

STEPS = 40
MERGINGS = 2
SEED = 2
RATE = 0.7
SHRINKAGE = 0.15
SMOOTHING = 3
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
    def __init__(self, choices: Counter[Choice], most: int, seeds: Sequence[Hashable] = ()) -> None:
        """Each of the `seeds` is a clue of forms, with which one class starts."""
        controllers = [choice.controller for choice in choices]
        paradigms = {forms: n for n, forms in enumerate(dict.fromkeys(c.forms for c in choices))}
        forms = [form for own in paradigms for form in own]
        self._numbers = _numbered([*controllers, *forms])
        self._ours, self._theirs = (_matrix(own, self._numbers) for own in (controllers, forms))
        self._sizes = np.array(list(map(len, paradigms)))
        self._starts = np.cumsum(self._sizes) - self._sizes
        self._rows = np.array([self._starts[paradigms[c.forms]] + c.chosen for c in choices])
        # A pair of words that recurs says little more than it did the first time.
        self._counts = np.sqrt(np.array(list(choices.values()), float))[:, None]
        self._weights = np.random.default_rng(0).normal(0, 0.1, (len(self._numbers), most))
        for column, clue in enumerate(seeds):
            self._weights[self._numbers[clue], column] += SEED
        # Too many classes escape a poor start. Fewer then each learn from more words.
        for _ in range(MERGINGS):
            kept = _distinct(self._train(), self._counts.sum())
            self._weights = self._weights[:, kept]
        self._train()

    def _train(self) -> Array:
        """Gives how many of each class's forms each class would then get right."""
        ours, theirs, rows, counts = self._ours, self._theirs, self._rows, self._counts

        def slope(weights: Array) -> Array:
            classes, forms = _softmax(ours @ weights), _within(theirs @ weights, self._sizes)
            joint = classes * forms[rows] + 1e-12
            posteriors = counts * joint / joint.sum(1, keepdims=True)
            seen = np.stack([np.bincount(rows, each, len(forms)) for each in posteriors.T], 1)
            expected = forms * np.repeat(np.add.reduceat(seen, self._starts), self._sizes, 0)
            fit = ours.T @ (posteriors - counts * classes) + theirs.T @ (seen - expected)
            # What all classes share costs little, so a class differs only where it must.
            return np.asarray(fit - SHRINKAGE * (weights - SHARED * weights.mean(1, keepdims=True)))

        weights = self._weights = _ascended(self._weights, slope)
        classes, forms = ours @ weights, theirs @ weights
        hits = np.array([np.isin(rows, _best(own, self._starts)) for own in forms.T]).T * counts
        return np.asarray(np.eye(weights.shape[1])[classes.argmax(1)].T @ hits)

    def __len__(self) -> int:
        return int(self._weights.shape[1])

    def classes(self, controllers: Sequence[Clues]) -> Array:
        """For each controller, the probability of each class."""
        return _softmax(_matrix(controllers, self._numbers) @ self._weights)

    def forms(self, paradigms: Sequence[Sequence[Clues]]) -> list[Array]:
        """For each word, the probability of each of its forms in each class."""
        sizes = np.array(list(map(len, paradigms)), int)
        clues = _matrix([form for forms in paradigms for form in forms], self._numbers)
        return np.split(_within(clues @ self._weights, sizes), np.cumsum(sizes)[:-1])


def _distinct(hits: Array, total: float) -> list[int]:
    """The classes that no other can stand for, largest first. `hits` are out of the `total`."""
    kept = list(range(len(hits)))
    is_noise = hits.trace() - hits.sum(0).max() < LEAST_GAIN * total
    while len(kept) > 1:
        loss, old, new = min((hits[a, a] - hits[a, b], a, b) for a, b in permutations(kept, 2))
        if loss >= LEAST_USE * total and not is_noise:
            break
        kept.remove(old)
        hits[new] += hits[old]
    return sorted(kept, key=lambda k: -hits[k, k])


def smoothed(rows: Sequence[Clues], counts: Array) -> Array:
    """For each row, the shares of the columns of `counts` that its clues alone would predict."""
    clues = _matrix(rows, numbers := _numbered(rows))

    def slope(weights: Array) -> Array:
        expected = counts.sum(1, keepdims=True) * _softmax(clues @ weights)
        return np.asarray(clues.T @ (counts - expected) - SMOOTHING * weights)

    return _softmax(clues @ _ascended(np.zeros((len(numbers), counts.shape[1])), slope))


def _ascended(weights: Array, slope: Callable[[Array], Array]) -> Array:
    """Gradient ascent by Adagrad."""
    squares = np.full_like(weights, 0.1)
    for _ in range(STEPS):
        gradient = slope(weights)
        squares += gradient**2
        weights = weights + RATE * gradient / np.sqrt(squares)
    return weights


def _numbered(rows: Sequence[Clues]) -> dict[Hashable, int]:
    return {clue: number for number, clue in enumerate(dict.fromkeys(chain.from_iterable(rows)))}


def _matrix(rows: Sequence[Clues], numbers: Mapping[Hashable, int]) -> Any:
    from scipy.sparse import csr_array

    known = [[numbers[clue] for clue in row if clue in numbers] for row in rows]
    columns = np.array([number for row in known for number in row], int)
    parts = np.ones(len(columns)), columns, np.cumsum([0, *map(len, known)])
    return csr_array(parts, (len(rows), len(numbers)))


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
