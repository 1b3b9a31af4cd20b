"""The counts behind chrF and BLEU for many candidates at once, and a smooth score from them.

sacreBLEU reports the results. It is too slow for the tens of thousands of candidates that tuning
scores, and has no gradient.
"""

import re
from collections.abc import Sequence
from itertools import chain

import numpy as np

from ebmt_prolog.model.scoring.ngrams import Array

CHARACTER_ORDER = 6
WORD_ORDER = 4
BETA = 2
BLEU_SHARE = 0.5
"""chrF alone would reward long output, and BLEU ignores near misses."""

_WORD = re.compile(r"[\w'’-]+|\S")


def counts(reference: str, candidates: Sequence[str]) -> Array:
    """For each candidate and order, of characters then words: n-grams matched, made and wanted."""
    texts = [reference, *candidates]
    words = list(map(_WORD.findall, texts))
    letters = [
        np.frombuffer("".join(text.split()).encode("utf-32-le"), np.uint32) for text in texts
    ]
    numbers = {word: n for n, word in enumerate(dict.fromkeys(chain.from_iterable(words)), 1)}
    tokens = [np.array([numbers[word] for word in each], np.uint32) for each in words]
    return np.concatenate([_matches(letters, CHARACTER_ORDER), _matches(tokens, WORD_ORDER)], 1)


def _matches(sequences: Sequence[Array], orders: int) -> Array:
    lengths = np.array([len(sequence) for sequence in sequences])
    symbols = np.concatenate(sequences).astype(np.uint64)
    owners = np.repeat(np.arange(len(lengths)), lengths)
    left = np.repeat(np.cumsum(lengths), lengths) - np.arange(len(symbols))
    found = np.zeros((len(lengths), orders, 3))
    hashes = np.zeros(len(symbols), np.uint64)
    for n in range(orders):
        hashes = hashes * np.uint64(0x9E3779B97F4A7C15) + np.roll(symbols, -n)
        wanted, allowed = np.unique(hashes[: max(lengths[0] - n, 0)], return_counts=True)
        found[:, n, 1], found[:, n, 2] = np.maximum(lengths - n, 0), allowed.sum()
        if len(wanted):
            places = np.minimum(wanted.searchsorted(hashes), len(wanted) - 1)
            hit = (wanted[places] == hashes) & (left > n)
            cells = owners[hit] * len(wanted) + places[hit]
            seen = np.bincount(cells, minlength=len(lengths) * len(wanted))
            found[:, n, 0] = np.minimum(seen.reshape(len(lengths), -1), allowed).sum(1)
    return found[1:]


def chrf(found: Array) -> Array:
    """From 0 to 1, over the orders that both texts are long enough for."""
    matched, made, wanted = np.moveaxis(found[..., :CHARACTER_ORDER, :], -1, 0)
    orders = np.maximum(((made > 0) & (wanted > 0)).sum(-1), 1)
    precision = (matched / np.maximum(made, 1e-9)).sum(-1) / orders
    recall = (matched / np.maximum(wanted, 1e-9)).sum(-1) / orders
    return np.asarray((1 + BETA**2) * precision * recall / (BETA**2 * precision + recall + 1e-12))


def bleu(found: Array) -> Array:
    matched, made, wanted = np.moveaxis(found[..., CHARACTER_ORDER:, :], -1, 0)
    precision = np.log((matched + 0.1) / (made + 0.1)).mean(-1)
    # The brevity penalty, with its corner rounded.
    shortness = wanted[..., 0] / (made[..., 0] + 1e-9) - 1
    return np.asarray(np.exp(precision - np.logaddexp(0, 200 * shortness) / 200))


def quality(found: Array) -> Array:
    return np.asarray(100 * ((1 - BLEU_SHARE) * chrf(found) + BLEU_SHARE * bleu(found)))


def gradient(total: Array) -> Array:
    """How `quality` moves with each count of a corpus's total."""
    steps = 1e-3 * np.eye(total.size).reshape(-1, *total.shape)
    return np.asarray((quality(total + steps) - quality(total - steps)) / 2e-3).reshape(total.shape)
