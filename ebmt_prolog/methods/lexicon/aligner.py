"""The word aligner: a diagonal model and then an HMM, trained by expectation maximisation.

The two directions are trained to agree (Liang, Taskar and Klein, "Alignment by Agreement"): a link
counts by the product of its two posteriors. See docs/internals/learning.md for the rest.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ebmt_prolog.methods.lexicon.dictionary import Words
from ebmt_prolog.methods.lexicon.estimation import LEAST_PROBABILITY, Table
from ebmt_prolog.methods.lexicon.word_pairs import PADDING, Array, Batch, WordPairs

DIAGONAL_ROUNDS = 4
HMM_ROUNDS = 5
SETTLING_ROUNDS = 2
LETTERS = (None, 5, 4, 3)
"""Words are cut to each of these lengths, so that inflected forms share their evidence."""
ENDING = slice(-2, None)
ENDING_DOUBT = 4
UNLINKED = 0.1
"""The prior probability that a word has no counterpart."""
COGNATE_LETTERS = 4
COGNATE_COUNT = 1.0
"""Two words that begin alike start with this count."""
SURE = 0.7
"""A word that the HMM leaves alone keeps a link so likely both ways without it."""
FURTHEST = 7
"""Jumps of so many words or more count as alike."""
JUMPS = 2 * FURTHEST + 1


class Regime(NamedTuple):
    """What a round of training trusts."""

    left_out: float
    """So much of a link's own count is no evidence for it, or a rare word would never move."""
    even_jumps: float
    """The share of the jump model that is spread evenly."""
    diagonal: float
    """How fast a link's prior falls with its distance from the diagonal, before there are jumps."""
    endings: float
    """The power of how often two words' endings are linked, as `-ly` and `-ment` are."""


SEEKING, SETTLING = Regime(0.9, 0.8, 0.3, 0.7), Regime(0.3, 0.2, 0.3, 0.7)
"""Rare words find each other best whatever their order. Small words then need the order."""
ORDERLY = Regime(0.7, 0.25, 1.0, 0.0)
"""For a few pairs, and for text cut into characters: only order keeps those of a word together."""
LEAST_TOKEN = 2.5
"""Tokens that are shorter on average are parts of words."""


class Aligned(NamedTuple):
    """One direction's result."""

    origins: list[list[int]]
    """For each token of each translation, the position of the token that it comes from, or -1."""
    table: Table


def align(
    texts: Sequence[tuple[Words, Words]], *, with_hmm: bool = True
) -> tuple[Aligned, Aligned]:
    """Into the second language, and into the first. A few pairs are too few to train the HMM."""
    if not texts:
        return Aligned([], {}), Aligned([], {})
    corpus = WordPairs(texts)
    tokens = ([word for text in texts for word in text[side]] for side in (0, 1))
    has_words = all(len("".join(own)) >= LEAST_TOKEN * len(own) for own in tokens)
    model = _Model(corpus, SEEKING if with_hmm and has_words else ORDERLY)
    for _ in range(DIAGONAL_ROUNDS - 1):
        model.train()
    # The dictionaries come from here, where a rare word still has several translations.
    links, sure = model.without_order()
    first, second = _tables(corpus, links)
    model.train()
    model.has_jumps = with_hmm
    for left in reversed(range(HMM_ROUNDS - 1)):
        if model.regime is SEEKING and left < SETTLING_ROUNDS:
            model.regime = SETTLING
        model.train()
    origins = [[[-1] * len(text[1 - side]) for text in texts] for side in (0, 1)]
    for batch, kept in zip(corpus.batches, sure, strict=True):
        for side, own in enumerate(origins):
            posteriors, _ = model.posteriors(batch, side)
            is_linked = posteriors.max(1 + side) > 1 - posteriors.sum(1 + side)
            rows = np.where(is_linked, posteriors.argmax(1 + side), kept[side]).tolist()
            for sentence, row in zip(batch.sentences.tolist(), rows, strict=True):
                own[sentence] = row[: len(own[sentence])]
    return Aligned(origins[0], first), Aligned(origins[1], second)


class Emissions(NamedTuple):
    """The probabilities of the target words. Past a sentence's end, `linked` is 0, `unlinked` 1."""

    linked: Array
    """By target position, sentence and source position."""
    unlinked: Array
    """By target position and sentence: that the word comes from none."""
    source_lengths: Array
    target_lengths: Array


class _Stems(NamedTuple):
    """The corpus with its words cut to one length."""

    of_words: list[Array]
    """For each side, each word's stem."""
    shares: list[Array]
    """For each side, each word's share of its stem's occurrences."""
    of_pairs: Array
    """For each pair of words, the number of their pair of stems."""

    @classmethod
    def of(cls, corpus: WordPairs, letters: slice) -> "_Stems":
        stems = [side.stems(letters, {}) for side in corpus.sides]
        shares = [
            side.counts / _sums(own, side.counts)
            for side, own in zip(corpus.sides, stems, strict=True)
        ]
        keys = stems[0][corpus.words[0]].astype(int) * len(stems[1]) + stems[1][corpus.words[1]]
        return cls(stems, shares, np.unique(keys, return_inverse=True)[1].astype(np.int32))


class _Model:
    """Each list has one member for each side that is translated from."""

    def __init__(self, corpus: WordPairs, regime: Regime) -> None:
        self.regime = regime
        self._corpus, self.has_jumps, self._is_trained = corpus, False, False
        self._stems = [_Stems.of(corpus, slice(letters)) for letters in LETTERS]
        self._endings = _Stems.of(corpus, ENDING)
        beginnings: dict[str, int] = {}
        ours, theirs = (side.stems(slice(COGNATE_LETTERS), beginnings) for side in corpus.sides)
        begin_alike = ours[corpus.words[0]] == theirs[corpus.words[1]]
        self._cognates = begin_alike * np.float32(COGNATE_COUNT)
        self._frequencies = [side.counts / side.counts.sum() for side in corpus.sides[::-1]]
        self._unlinked = list(self._frequencies)
        self._translations = [(1 + 10 * self._cognates) / len(f) for f in self._frequencies]
        self._jumps = [1 / (1.0 + abs(np.arange(JUMPS) - FURTHEST - 1)) ** 2] * 2

    def posteriors(self, batch: Batch, side: int) -> tuple[Array, Array | float]:
        """Laid out as the batch's cells; and the expected jumps."""
        corpus, words = self._corpus, batch.words[1 - side].T
        by_pair = self._translations[side][batch.pairs] * (batch.pairs != PADDING) * (1 - UNLINKED)
        emissions = Emissions(
            by_pair.take(batch.cells.transpose(2 - side, 0, 1 + side)),
            np.where(words == PADDING, 1, self._unlinked[side][words] * UNLINKED),
            corpus.sides[side].lengths[batch.sentences],
            corpus.sides[1 - side].lengths[batch.sentences],
        )
        jumps: Array | float = 0.0
        if self.has_jumps:
            posteriors, jumps = hmm_posteriors(emissions, self._jumps[side])
        else:
            posteriors = diagonal_posteriors(emissions, self.regime.diagonal)
        return posteriors.transpose(1, 0, 2) if side else posteriors.transpose(1, 2, 0), jumps

    def without_order(self) -> tuple[Array, list[list[Array]]]:
        """How often either direction links each pair of words; and each batch's `SURE` origins."""
        counts, sure = np.zeros_like(self._cognates), []
        for batch in self._corpus.batches:
            ahead, back = (self.posteriors(batch, side)[0] for side in (0, 1))
            counts[batch.pairs] += np.bincount(batch.cells.ravel(), (ahead + back).ravel())
            is_sure = np.minimum(ahead, back) > SURE
            sure.append([np.where(is_sure.any(axis), is_sure.argmax(axis), -1) for axis in (1, 2)])
        return counts, sure

    def train(self) -> None:
        links = np.zeros_like(self._cognates)
        unlinked = [10 * frequencies for frequencies in self._frequencies]
        jumps = np.full((2, JUMPS), 0.5)
        for batch in self._corpus.batches:
            agreed = np.ones(batch.cells.shape, np.float32)
            for side, counts in enumerate(unlinked):
                posteriors, expected = self.posteriors(batch, side)
                agreed *= posteriors
                jumps[side] += expected
                rest = np.maximum(1 - posteriors.sum(1 + side), 0)
                counts += np.bincount(batch.words[1 - side].ravel(), rest.ravel(), len(counts))
            # At first the posteriors are flat, and their product would leave next to no count.
            agreed = agreed if self._is_trained else np.sqrt(agreed)
            links[batch.pairs] += np.bincount(batch.cells.ravel(), agreed.ravel())
        self._estimate(links)
        self._is_trained = True
        for side, counts in enumerate(unlinked):
            self._unlinked[side] = counts / counts[PADDING + 1 :].sum()
            if self.has_jumps:
                shares = jumps[side] / jumps[side].sum()
                shares[[0, -1]] /= 4  # These two stand for several distances each.
                even = self.regime.even_jumps
                self._jumps[side] = (1 - even) * shares + even / JUMPS

    def _estimate(self, links: Array) -> None:
        """The mean of what each length of stem says, with one count spread over all words."""
        words, own = self._corpus.words, self.regime.left_out * links / self._corpus.occurrences
        totals = [np.bincount(side, links) for side in words]
        self._translations = [np.zeros_like(links), np.zeros_like(links)]
        for stems in self._stems:
            together = np.maximum(_sums(stems.of_pairs, links) - own, 0) + self._cognates
            for side, translations in enumerate(self._translations):
                shares = stems.shares[1 - side]
                apart = _sums(stems.of_words[side], totals[side])[words[side]] - own
                translations += (together * shares[words[1 - side]] + 1 / len(shares)) / (apart + 1)
        seen = _sums(self._endings.of_pairs, links)
        ours, theirs = (_sums(self._endings.of_words[n], totals[n])[words[n]] for n in (0, 1))
        affinity = (seen + ENDING_DOUBT) / (ours * theirs / links.sum() + ENDING_DOUBT)
        for translations in self._translations:
            translations *= affinity**self.regime.endings / len(self._stems)


def _sums(groups: Array, values: Array) -> Array:
    """For each value, the sum over its group."""
    return np.bincount(groups, values).astype(np.float32)[groups]


def _tables(corpus: WordPairs, links: Array) -> list[Table]:
    tables: list[Table] = [{}, {}]
    for side, table in enumerate(tables):
        ours, theirs = corpus.words[side], corpus.words[1 - side]
        words, others = corpus.sides[side].words, corpus.sides[1 - side].words
        shares = links / (_sums(ours, links) + 1e-9)
        likely = shares >= LEAST_PROBABILITY
        columns = (column[likely].tolist() for column in (ours, theirs, shares))
        for word, other, share in zip(*columns, strict=True):
            table.setdefault(words[word], {})[others[other]] = share
    return tables


def diagonal_posteriors(emissions: Emissions, tension: float = 1.0) -> Array:
    """The posteriors of a batch under IBM Model 2, as Dyer, Chahuneau and Smith simplify it."""
    linked, unlinked, sources, targets = emissions
    across = (np.arange(linked.shape[2]) + 0.5) / sources[:, None]
    down = (np.arange(len(linked))[:, None] + 0.5) / targets
    distances = abs(across.astype(np.float32) - down[:, :, None].astype(np.float32))
    priors = np.exp(-tension * distances) * (across < 1)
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
