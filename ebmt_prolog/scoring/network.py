"""A small feed-forward network that predicts a label from a fixed window of symbols.

Counts say nothing about a context that was never seen; a network lets similar words share what
they know. It only ever scores what the rules derive.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

_BATCH = 256
_NOISE = 128
"""With more labels than this, training contrasts the right one with so many drawn at random."""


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
        return {f"{prefix}_{name}": a.astype(np.float16) for name, a in self._asdict().items()}

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Array], prefix: str) -> "Network":
        return cls(*(arrays[f"{prefix}_{name}"].astype(np.float32) for name in cls._fields))


def train(windows: Array, labels: Array, shape: Shape, epochs: float, dropout: float) -> Network:
    """Fit by Adagrad from a fixed seed. A dropped input becomes symbol 0."""
    random = np.random.default_rng(0)
    width = windows.shape[1] * shape.embedding
    network = Network(
        random.normal(0, 0.1, (shape.symbols, shape.embedding)).astype(np.float32),
        random.normal(0, width**-0.5, (width + 1, shape.hidden)).astype(np.float32),
        np.zeros((shape.labels, shape.hidden + 1), np.float32),
    )
    frequencies = np.bincount(labels, minlength=shape.labels) + 0.5
    network.output[:, -1] = np.log(frequencies / frequencies.sum())
    noise = frequencies**0.6 / (frequencies**0.6).sum()
    squares = [np.full((len(array), 1), 1e-4, np.float32) for array in network]
    order = np.concatenate([random.permutation(len(labels)) for _ in range(int(epochs) + 1)])
    starts = range(0, int(epochs * len(labels)), _BATCH)
    draws = random.choice(shape.labels, (len(starts), _NOISE), p=noise)
    offsets = np.log(_NOISE * noise).astype(np.float32)
    for step, start in enumerate(starts):
        rows = order[start : start + _BATCH]
        batch = windows[rows] * (random.random((len(rows), windows.shape[1])) >= dropout)
        rate = np.float32(min(1.0, 2.0 - 2.0 * step / len(starts)))
        _step(network, squares, batch, labels[rows], draws[step], offsets, rate)
    return network


def _step(
    network: Network,
    squares: list[Array],
    windows: Array,
    labels: Array,
    drawn: Array,
    offsets: Array,
    rate: np.float32,
) -> None:
    embeddings, hidden, output = network
    inputs = _with_bias(embeddings[windows].reshape(len(windows), -1))
    features = _with_bias(np.tanh(inputs @ hidden))
    if len(output) <= _NOISE:
        scores = features @ output.T
        errors = np.exp(scores - scores.max(1, keepdims=True))
        errors /= errors.sum(1, keepdims=True)
        errors[np.arange(len(labels)), labels] -= 1
        back, touched, changes = errors @ output, np.arange(len(output)), errors.T @ features
    else:
        right, wrong = output[labels], output[drawn]
        misses = _sigmoid(np.einsum("ij,ij->i", features, right) - offsets[labels])[:, None] - 1
        errors = _sigmoid(features @ wrong.T - offsets[drawn])
        back, touched = misses * right + errors @ wrong, np.concatenate([labels, drawn])
        changes = np.concatenate([misses * features, errors.T @ features])
    back = (back * (1 - features**2))[:, :-1]
    spread = (back @ hidden[:-1].T).reshape(windows.size, -1)
    _update(output, squares[2], *_summed(touched, changes), rate * 0.1)
    _update(hidden, squares[1], slice(None), inputs.T @ back, rate * 0.03)
    _update(embeddings, squares[0], *_summed(windows.ravel(), spread), rate * 0.2)


def _summed(rows: Array, gradients: Array) -> tuple[Array, Array]:
    from scipy.sparse import csc_array

    distinct, places = np.unique(rows, return_inverse=True)
    ones = np.ones(len(rows), np.float32)
    return distinct, csc_array((ones, places, np.arange(len(rows) + 1))) @ gradients


def _update(
    array: Array, squares: Array, rows: Array | slice, gradients: Array, rate: np.float32
) -> None:
    squares[rows] += np.einsum("ij,ij->i", gradients, gradients)[:, None] / gradients.shape[1]
    array[rows] -= gradients * (rate / np.sqrt(squares[rows]))


def _with_bias(values: Array) -> Array:
    return np.concatenate([values, np.ones((len(values), 1), np.float32)], 1)


def _sigmoid(values: Array) -> Array:
    return np.asarray(0.5 + 0.5 * np.tanh(0.5 * values))
