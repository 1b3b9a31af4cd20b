"""A small feed-forward network that predicts a label from a fixed window of symbols.

Counts say nothing about a context that was never seen; a network lets similar words share what
they know. It only ever scores what the rules derive.
"""

from collections.abc import Mapping
from math import ceil
from typing import NamedTuple

import numpy as np

from ebmt_prolog.model.scoring.confidence import logistic
from ebmt_prolog.model.scoring.ngrams import Array

_BATCH = 256
_NOISE = 128
"""With more labels than this, training contrasts the right one with so many drawn at random."""
_STEP = 1 / 64
"""Saved weights are multiples of this, and so compress to under half."""


class Shape(NamedTuple):
    symbols: int
    labels: int
    embedding: int
    hidden: int


class Network(NamedTuple):
    embeddings: Array
    hidden: Array
    """One row for each input, and a last row of biases."""
    output: Array
    """One row for each label, with its bias last."""

    def distributions(self, windows: Array) -> Array:
        """The log probability of every label, for each window."""
        scores = self._features(windows) @ self.output[:, :-1].T + self.output[:, -1]
        scores -= scores.max(1, keepdims=True)
        return np.asarray(scores - np.log(np.exp(scores).sum(1, keepdims=True)))

    def scores(self, windows: Array, labels: Array) -> Array:
        """About the log probability of each window's label: contrastive training normalises."""
        output = self.output.take(labels, 0)
        return np.asarray(np.vecdot(self._features(windows), output[:, :-1]) + output[:, -1])

    def _features(self, windows: Array) -> Array:
        inputs = self.embeddings.take(windows, 0).reshape(len(windows), -1)
        return np.asarray(np.tanh(inputs @ self.hidden[:-1] + self.hidden[-1]))

    def arrays(self, prefix: str) -> dict[str, Array]:
        rounded = (np.round(array / _STEP) * _STEP for array in self)
        named = zip(self._fields, rounded, strict=True)
        return {f"{prefix}_{name}": array.astype(np.float16) for name, array in named}

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Array], prefix: str) -> "Network":
        return cls(*(arrays[f"{prefix}_{name}"].astype(np.float32) for name in cls._fields))


class Trainer:
    """Fits a network by Adagrad from a fixed seed. A dropped input becomes symbol 0."""

    def __init__(self, windows: Array, labels: Array, shape: Shape, dropout: float) -> None:
        self._windows, self._labels, self._dropout = windows, labels, dropout
        self._random = random = np.random.default_rng(0)
        width = windows.shape[1] * shape.embedding
        self._network = network = Network(
            random.normal(0, 0.1, (shape.symbols, shape.embedding)).astype(np.float32),
            random.normal(0, width**-0.5, (width + 1, shape.hidden)).astype(np.float32),
            np.zeros((shape.labels, shape.hidden + 1), np.float32),
        )
        frequencies = np.bincount(labels, minlength=shape.labels) + 0.5
        network.output[:, -1] = np.log(frequencies / frequencies.sum())
        self._noise = frequencies**0.6 / (frequencies**0.6).sum()
        self._offsets = np.log(_NOISE * self._noise).astype(np.float32)
        self._squares = [np.full((len(array), 1), 1e-4, np.float32) for array in network]

    def in_two_stages(self, early: int, epochs: float) -> tuple[Network, Network]:
        """As trained on the first so many rows, and then on the others too."""
        first = self._trained(self._shuffled(np.arange(early), epochs))
        if early == len(self._labels):
            return first, first
        # As many of the early rows come again, or the network would forget them.
        late = self._shuffled(np.arange(early, len(self._labels)), max(epochs / 2, 1))
        again = self._random.integers(early, size=len(late))
        return first, self._trained(self._random.permutation(np.concatenate([late, again])))

    def _shuffled(self, rows: Array, epochs: float) -> Array:
        passes = [self._random.permutation(rows) for _ in range(int(epochs) + 1)]
        return np.concatenate(passes)[: ceil(epochs * len(rows) / _BATCH) * _BATCH]

    def _trained(self, order: Array) -> Network:
        random, noise = self._random, self._noise
        starts = range(0, len(order), _BATCH)
        # A batch shares its noise, so that is drawn evenly: each label comes about as often as due.
        quantiles = (np.arange(_NOISE) + random.random((len(starts), _NOISE))) / _NOISE
        draws = noise.cumsum()[:-1].searchsorted(quantiles)
        for step, start in enumerate(starts):
            rows = order[start : start + _BATCH]
            batch = self._windows.take(rows, 0)
            batch *= random.random(batch.shape) >= self._dropout
            rate = np.float32(min(1.0, 2.0 - 2.0 * step / len(starts)))
            self._step(batch, self._labels[rows], draws[step], rate)
        return Network(*(array.copy() for array in self._network))

    def _step(self, windows: Array, labels: Array, drawn: Array, rate: np.float32) -> None:
        embeddings, hidden, output = self._network
        squares, offsets = self._squares, self._offsets
        inputs = embeddings.take(windows, 0).reshape(len(windows), -1)
        biases = np.ones((len(windows), 1), np.float32)
        features = np.concatenate([np.tanh(inputs @ hidden[:-1] + hidden[-1]), biases], 1)
        if len(output) <= _NOISE:
            scores = features @ output.T
            errors = np.exp(scores - scores.max(1, keepdims=True))
            errors /= errors.sum(1, keepdims=True)
            errors[np.arange(len(labels)), labels] -= 1
            back, touched, changes = errors @ output, np.arange(len(output)), errors.T @ features
        else:
            right, wrong = output.take(labels, 0), output.take(drawn, 0)
            misses = logistic(np.vecdot(features, right) - offsets[labels])[:, None] - 1
            errors = logistic(features @ wrong.T - offsets[drawn])
            back, touched = misses * right + errors @ wrong, np.concatenate([labels, drawn])
            changes = np.concatenate([misses * features, errors.T @ features])
        back = (back * (1 - features**2))[:, :-1]
        spread = (back @ hidden[:-1].T).reshape(windows.size, -1)
        _update(output, squares[2], *_summed(touched, changes), rate * 0.1)
        gradients = np.vstack([inputs.T @ back, back.sum(0)])
        _update(hidden, squares[1], slice(None), gradients, rate * 0.01)
        _update(embeddings, squares[0], *_summed(windows.ravel(), spread), rate * 0.2)


def _summed(rows: Array, gradients: Array) -> tuple[Array, Array]:
    from scipy.sparse import csr_array

    # NumPy sorts numbers of 16 bits many times faster, by radix.
    order = rows.astype(np.min_scalar_type(rows.max())).argsort(kind="stable")
    padded = np.concatenate([[-1], rows[order], [-1]])
    starts = (padded[1:] != padded[:-1]).nonzero()[0]
    members = csr_array(
        (np.ones(len(rows), np.float32), order, starts), (len(starts) - 1, len(rows))
    )
    return rows[order[starts[:-1]]], members @ gradients


def _update(
    array: Array, squares: Array, rows: Array | slice, gradients: Array, rate: np.float32
) -> None:
    squares[rows] += np.vecdot(gradients, gradients)[:, None] / gradients.shape[1]
    array[rows] -= gradients * (rate / np.sqrt(squares[rows]))
