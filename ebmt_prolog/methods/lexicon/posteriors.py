"""Alignment posteriors under the diagonal and HMM models, for a batch of sentence pairs."""

from typing import NamedTuple

import numpy as np

from ebmt_prolog.methods.lexicon.word_pairs import Array

FURTHEST = 7
"""Jumps of so many words or more count as alike."""
JUMPS = 2 * FURTHEST + 1
DIAGONAL = 1.0
"""How fast a link's prior falls with its distance from the diagonal."""


class Emissions(NamedTuple):
    """The probabilities of the target words. Past a sentence's end, `linked` is 0, `unlinked` 1."""

    linked: Array
    """By target position, sentence and source position."""
    unlinked: Array
    """By target position and sentence: that the word comes from none."""
    source_lengths: Array
    target_lengths: Array


def diagonal_posteriors(emissions: Emissions) -> Array:
    """IBM Model 2 as Dyer, Chahuneau and Smith simplify it."""
    linked, unlinked, sources, targets = emissions
    across = (np.arange(linked.shape[2]) + 0.5) / sources[:, None]
    down = (np.arange(len(linked))[:, None] + 0.5) / targets
    distances = abs(across.astype(np.float32) - down[:, :, None].astype(np.float32))
    priors = np.exp(-DIAGONAL * distances) * (across < 1)
    posteriors = linked * priors
    return np.asarray(posteriors / (posteriors.sum(2) + unlinked * priors.sum(2))[:, :, None])


def hmm_posteriors(emissions: Emissions, jumps: Array) -> tuple[Array, Array]:
    """The model of Vogel, Ney and Tillmann, by forward-backward; and the expected jumps.

    A state is the source position that was last linked, with one before the first word. An unlinked
    word leaves it as it is. The last jump is to the position after the source's end.
    """
    linked, unlinked, lengths, _ = emissions
    steps, sentences, width = linked.shape
    distances = np.arange(width + 1) - np.arange(-1, width)[:, None]
    kinds = distances.clip(-FURTHEST, FURTHEST) + FURTHEST
    weights = jumps[kinds].astype(np.float32)
    moves, shares = weights[:, :-1], 1 / weights.cumsum(1)[:, lengths].T
    endings = weights[:, lengths].T * shares

    leaving = np.empty((steps, sentences, width + 1), np.float32)
    posteriors, scales = np.empty_like(linked), np.empty((steps, sentences, 1), np.float32)
    forward = np.zeros((sentences, width + 1), np.float32)
    forward[:, 0] = 1
    for step in range(steps):
        leaving[step] = forward * shares
        posteriors[step] = leaving[step] @ moves * linked[step]
        forward *= unlinked[step, :, None]
        forward[:, 1:] += posteriors[step]
        scales[step] = 1 / forward.sum(1, keepdims=True)
        forward *= scales[step]

    arriving = np.empty_like(linked)
    backward = endings / (forward * endings).sum(1, keepdims=True)
    for step in reversed(range(steps)):
        backward *= scales[step]
        posteriors[step] *= backward[:, 1:]
        arriving[step] = backward[:, 1:] * linked[step]
        backward = backward * unlinked[step, :, None] + arriving[step] @ moves.T * shares
    expected = leaving.reshape(-1, width + 1).T @ arriving.reshape(-1, width) * moves
    return posteriors, np.bincount(kinds[:, :-1].ravel(), expected.ravel(), JUMPS)
