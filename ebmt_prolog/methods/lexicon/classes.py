"""Word classes induced from one language's text, by the exchange algorithm on bigrams.

Each word moves to the class under which a class bigram model finds the text likeliest. Up to a
constant, that log-likelihood is the sum of n log n over the counts of class bigrams, less twice the
same sum over the counts of classes. Words that are too rare to disturb each other move together,
which is what makes the search fast in numpy.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ebmt_prolog.methods.lexicon.dictionary import fold

CLASSES = 80
PASSES = 10
SETTLED = 0.04
"""The search ends with a pass that moves no more than this share of the words."""
BATCH_SHARE = 0.003
"""The words that move together make up about this share of the text."""
BATCH_WORDS = 256

Counts: TypeAlias = NDArray[np.int64]
Gains: TypeAlias = NDArray[np.float64]


def induce_classes(sentences: Sequence[tuple[str, ...]], count: int = CLASSES) -> dict[str, int]:
    """A class from 0 to `count` - 1 for each folded word, commonest word first."""
    forms = Counter(token for sentence in sentences for token in sentence)
    frequencies: Counter[str] = Counter()
    for form, frequency in forms.items():
        frequencies[fold(form)] += frequency
    words = sorted(frequencies, key=lambda word: (-frequencies[word], word))
    ranks = {word: rank for rank, word in enumerate(words)}
    if len(words) <= count:
        return ranks
    form_ranks = {form: ranks[fold(form)] for form in forms}
    text = [len(words)]
    for sentence in sentences:
        text += [*map(form_ranks.__getitem__, sentence), len(words)]
    exchange = _Exchange(np.array(text), len(words), count)
    batches = list(_batches([frequencies[word] for word in words]))
    for _ in range(PASSES):
        if sum(exchange.move(start, end) for start, end in batches) <= SETTLED * len(words):
            break
    return dict(zip(words, exchange.classes[:-1].tolist(), strict=True))


def _batches(frequencies: list[int]) -> Iterator[tuple[int, int]]:
    limit = BATCH_SHARE * sum(frequencies)
    start = tokens = 0
    for end, frequency in enumerate(frequencies, 1):
        tokens += frequency
        if tokens >= limit or end - start == BATCH_WORDS or end == len(frequencies):
            yield start, end
            start, tokens = end, 0


class _Contexts:
    """For each word, how often each other word stands on one side of it."""

    def __init__(self, words: Counts, others: Counts, size: int) -> None:
        keys, self.counts = np.unique((words * size + others)[words != others], return_counts=True)
        self.words, self.others = np.divmod(keys, size)
        self.starts = np.searchsorted(self.words, np.arange(size + 1))

    def by_class(self, start: int, end: int, classes: Counts, width: int) -> Counts:
        """A row for each word from `start` to `end`, and a column for each class."""
        rows = slice(self.starts[start], self.starts[end])
        cells = (self.words[rows] - start) * width + classes[self.others[rows]]
        table = np.bincount(cells, self.counts[rows], (end - start) * width)
        return table.astype(np.int64).reshape(-1, width)


class _Exchange:
    """The state of the search. The last word and the last class are the sentence boundary."""

    def __init__(self, text: Counts, words: int, count: int) -> None:
        first, second = text[:-1], text[1:]
        self.width = count + 1
        self.after = _Contexts(first, second, words + 1)
        self.before = _Contexts(second, first, words + 1)
        self.frequencies = np.bincount(first)
        self.repeats = np.bincount(first[first == second], minlength=words + 1)
        self.classes = np.append(np.minimum(np.arange(words), count - 1), count)
        cells = self.classes[first] * self.width + self.classes[second]
        self.bigrams = np.bincount(cells, minlength=self.width**2).reshape(self.width, -1)
        counts = np.arange(2.0 * len(text))
        self.n_log_n: Gains = np.asarray(counts * np.log(np.maximum(counts, 1)), np.float64)

    def move(self, start: int, end: int) -> int:
        """Put each word from `start` to `end` in its best class; return how many moved."""
        old = self.classes[start:end].copy()
        after = self.after.by_class(start, end, self.classes, self.width)
        before = self.before.by_class(start, end, self.classes, self.width)
        gains = self._gains(slice(start, end), after, before)
        # Rounding must not move a word between classes that suit it equally.
        gains[np.arange(end - start), old] += 1e-6
        new = gains[:, :-1].argmax(axis=1)
        moved = np.flatnonzero(new != old)
        if len(moved):
            # Relabel the first word of each bigram, then the second.
            np.subtract.at(self.bigrams, old[moved], after[moved])
            np.add.at(self.bigrams, new[moved], after[moved])
            self.classes[start:end] = new
            before = self.before.by_class(start, end, self.classes, self.width)
            np.subtract.at(self.bigrams.T, old[moved], before[moved])
            np.add.at(self.bigrams.T, new[moved], before[moved])
            np.subtract.at(self.bigrams, (old, old), self.repeats[start:end])
            np.add.at(self.bigrams, (new, new), self.repeats[start:end])
        return len(moved)

    def _gains(self, words: slice, after: Counts, before: Counts) -> Gains:
        """What the likelihood gains when each word, taken out of its class, joins each class."""
        own, repeats = self.classes[words], self.repeats[words]
        within = after + before + repeats[:, None]
        sizes = np.broadcast_to(self.frequencies[words, None], within.shape)
        return (
            self._between(self.bigrams.T, own, after, before)
            + self._between(self.bigrams, own, before, after)
            + self._joined(self.bigrams.diagonal(), own, within)
            - 2 * self._joined(self.bigrams.sum(axis=1), own, sizes)
        )

    def _joined(self, totals: Counts, own: Counts, added: Counts) -> Gains:
        """The gain in a count that each class has one of."""
        rest = totals - added * (own[:, None] == np.arange(self.width))
        gains: Gains = self.n_log_n[rest + added] - self.n_log_n[rest]
        return gains

    def _between(self, bigrams: Counts, own: Counts, near: Counts, far: Counts) -> Gains:
        """The gain in the bigrams with other classes on the `near` side of each word."""
        # The word's own class is always listed, so that no word is left without a row.
        word, context = np.nonzero((near > 0) | (own[:, None] == np.arange(self.width)))
        rows, added = np.arange(len(word)), near[word, context]
        rest = bigrams[context]
        rest[rows, own[word]] -= added
        rest[context == own[word]] -= far
        gains: Gains = self.n_log_n[rest + added[:, None]] - self.n_log_n[rest]
        gains[rows, context] = 0
        return np.add.reduceat(gains, np.searchsorted(word, np.arange(len(own))))
