"""A hidden Markov model that picks each word's class by its place."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ebmt_prolog.methods.grammar.words import CLASSES, NAME, NOUN, OPEN, Words, look
from ebmt_prolog.methods.lexicon.word_pairs import Array

COLUMN = {name: column for column, name in enumerate(CLASSES)}
EDGE = len(CLASSES)
"""The row and column of the transitions that stand for a sentence's start and end."""
NEXT_RANK = 0.3
"""How likely each of a word's classes is, beside the one before it."""
CAPITAL = 2.0
"""The weight of a name, for an unseen word that has a capital."""
UNLISTED = 0.03
"""The same for the classes of its ending, which a word of an open class may have too."""


def ranked(classes: Sequence[str]) -> Array:
    """A weight for each of `CLASSES`, from a list with the likeliest first."""
    weights = np.zeros(len(CLASSES))
    for rank, name in enumerate(dict.fromkeys(name for name in classes if name in COLUMN)):
        weights[COLUMN[name]] = NEXT_RANK**rank
    return weights


def posteriors(weights: Array, affinities: Array) -> Array:
    """Forward-backward. `weights` go by position, sentence and class, for sentences of one length.

    `affinities` say how much oftener than by chance one class follows another.
    """
    moves = affinities[:EDGE, :EDGE]
    forward = np.empty_like(weights)
    state = affinities[EDGE, :EDGE]
    for position, own in enumerate(weights):
        state = state * own
        forward[position] = state = state / state.sum(-1, keepdims=True)
        state = state @ moves
    state = affinities[:EDGE, EDGE]
    for position in reversed(range(len(weights))):
        forward[position] *= state
        state = (state * weights[position]) @ moves.T
        state /= state.sum(-1, keepdims=True)
    return np.asarray(forward / forward.sum(-1, keepdims=True))


def tagged(sentences: Sequence[Sequence[str]], weights: Array, affinities: Array) -> Array:
    """`weights` has a row for each token of all the sentences, and so has the result."""
    lengths = np.array(list(map(len, sentences)))
    starts, found = np.cumsum(lengths) - lengths, np.empty_like(weights)
    for length in np.unique(lengths):
        rows = np.arange(length)[:, None] + starts[lengths == length]
        found[rows] = posteriors(weights[rows], affinities)
    return found


class Tagger:
    def __init__(self, words: Words, affinities: Array | None) -> None:
        """Without `affinities`, a word has its likeliest class wherever it stands."""
        self._words = words
        self._affinities = np.ones((EDGE + 1, EDGE + 1)) if affinities is None else affinities
        self._weights = lru_cache(1 << 14)(self._weigh)

    def _weigh(self, token: str) -> Array:
        words = self._words
        weights = ranked([reading.word_class for reading in words.readings(token)])
        if words.word_class(token) in OPEN and look(token) != NAME:
            weights += UNLISTED * ranked([each.word_class for each in words.by_ending(token)])
        if not words.knows(token) and words.knows(stem := token[:-1]) and len(stem) > 2:
            weights *= ranked([each.word_class for each in words.readings(stem)]) + UNLISTED
        if token.istitle() and not words.knows(token):
            weights[COLUMN[NAME]] += CAPITAL * weights.max()
        if token.islower() and not look(token):  # The memory may have had it only in a name.
            weights[COLUMN[NOUN]] += weights[COLUMN[NAME]]
            weights[COLUMN[NAME]] *= UNLISTED
        return weights if weights.any() else ranked([NAME])

    def probabilities(self, tokens: Sequence[str]) -> Array:
        """A row for each token, and a column for each class."""
        return posteriors(np.array(list(map(self._weights, tokens))), self._affinities)

    def classes(self, sentences: Sequence[Sequence[str]]) -> list[list[str]]:
        weights = np.array([self._weights(token) for tokens in sentences for token in tokens])
        best = iter(tagged(sentences, weights, self._affinities).argmax(1).tolist())
        return [[CLASSES[next(best)] for _ in tokens] for tokens in sentences]
