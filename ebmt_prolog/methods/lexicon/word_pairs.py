"""The word aligner's input: a corpus as padded batches of co-occurring word pairs."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ebmt_prolog.methods.lexicon.dictionary import Words

Array: TypeAlias = NDArray[Any]

PADDING = 0
"""The number of the word past a sentence's end, and of every word pair that has it."""
_LENGTHS = (2, 4, 6, 9, 13, 18, 25, 35, 50, 70)
"""Sentences between two of these lengths go together, so that little is padding."""
_MOST_CELLS = 500_000


class Vocabulary:
    """One language's text as numbers."""

    def __init__(self, sentences: Sequence[Words]) -> None:
        tokens = list(chain.from_iterable(sentences))
        self.words = ["", *dict.fromkeys(tokens)]
        numbers = {word: number for number, word in enumerate(self.words)}
        self.lengths = np.fromiter(map(len, sentences), int, len(sentences))
        self._text = np.fromiter(map(numbers.__getitem__, tokens), np.int32, len(tokens))
        self._starts = self.lengths.cumsum() - self.lengths
        self.counts = np.maximum(np.bincount(self._text), 1).astype(np.float32)

    def padded(self, sentences: Array) -> Array:
        places = np.arange(self.lengths[sentences].max())
        words = self._text.take(self._starts[sentences, None] + places, mode="clip")
        return np.where(places < self.lengths[sentences, None], words, PADDING)

    def stems(self, letters: slice, numbers: dict[str, int]) -> Array:
        """For each word, a number for these of its letters. `numbers` grows as needed."""
        stems = [numbers.setdefault(word[letters], len(numbers)) for word in self.words]
        return np.array(stems, np.int32)


class Batch(NamedTuple):
    """Sentence pairs of about the same lengths."""

    sentences: Array
    words: tuple[Array, Array]
    """For each side, a row for each sentence."""
    pairs: Array
    """The numbers of the word pairs that occur here."""
    cells: Array
    """By sentence, source position and target position, a place in `pairs`."""


class WordPairs:
    """Numbers each two words that stand in some sentence pair together."""

    def __init__(self, texts: Sequence[tuple[Words, Words]]) -> None:
        self.sides = [Vocabulary([text[side] for text in texts]) for side in (0, 1)]
        keyed = list(map(self._keyed_batch, self._groups()))
        keys = _distinct(np.concatenate([[PADDING], *(batch.pairs for batch in keyed)]))
        self.batches = [
            batch._replace(pairs=keys.searchsorted(batch.pairs).astype(np.int32)) for batch in keyed
        ]
        self.words = [each.astype(np.int32) for each in np.divmod(keys, len(self.sides[1].words))]
        """For each side, its word in each pair."""
        self.occurrences = np.zeros(len(keys), np.float32)
        for batch in self.batches:
            self.occurrences[batch.pairs] += np.bincount(batch.cells.ravel())
        self.occurrences[PADDING] = 1

    def _groups(self) -> Iterator[Array]:
        ours, theirs = (side.lengths for side in self.sides)
        kinds = np.searchsorted(_LENGTHS, ours) * (len(_LENGTHS) + 1)
        kinds += np.searchsorted(_LENGTHS, theirs)
        has_words = (ours > 0) & (theirs > 0)
        for kind in _distinct(kinds[has_words]):
            sentences = np.flatnonzero((kinds == kind) & has_words)
            size = _MOST_CELLS // (ours[sentences].max() * theirs[sentences].max()) + 1
            yield from np.split(sentences, range(size, len(sentences), size))

    def _keyed_batch(self, sentences: Array) -> Batch:
        """With a key made of both words in the place of each pair's number."""
        ours, theirs = (side.padded(sentences) for side in self.sides)
        keys = ours[:, :, None].astype(int) * len(self.sides[1].words) + theirs[:, None, :]
        keys *= (ours[:, :, None] != PADDING) & (theirs[:, None, :] != PADDING)
        distinct, places = np.unique(keys, return_inverse=True)
        cells = places.reshape(keys.shape).astype(np.int32)
        return Batch(sentences, (ours, theirs), distinct, cells)


def _distinct(values: Array) -> Array:
    """In order. Sorting is many times faster here than the hashing of `np.unique`."""
    values = np.sort(values)
    return np.asarray(values[np.diff(values, prepend=-1) != 0])
