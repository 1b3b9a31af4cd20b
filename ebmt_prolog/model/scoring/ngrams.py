"""An n-gram model with interpolated, modified Kneser-Ney smoothing (Chen and Goodman).

The n-grams of each order are a sorted array of keys: the row of the n-gram's first n - 1 words in
the order below, times the size of the vocabulary, plus its last word. Logarithms are natural.
"""

import json
import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, pairwise
from typing import Any, NamedTuple, Self, TypeAlias
from urllib.parse import quote, unquote

import numpy as np
from numpy.typing import DTypeLike, NDArray

Array: TypeAlias = NDArray[Any]

UNKNOWN, START, STOP = 0, 1, 2
_MARKERS = ("<unk>", "<s>", "</s>")
_NEVER = -99 * math.log(10)
_FALLBACK_DISCOUNTS = (0.5, 1.0, 1.5)


class Order(NamedTuple):
    keys: Array
    probabilities: Array
    backoffs: Array


class NgramModel:
    def __init__(self, words: Sequence[str], orders: Sequence[Order]) -> None:
        """`words` are numbered from 3, after the three markers."""
        self.words = words
        self.numbers = {word: number for number, word in enumerate(words, len(_MARKERS))}
        self.size = len(words) + len(_MARKERS)
        self.orders = orders
        self.counts: list[Array] = []
        """How often each n-gram of each order occurs. Only a model that is just estimated knows."""

    @classmethod
    def estimate(cls, sentences: Sequence[Sequence[str]], order: int) -> Self:
        model = cls(sorted({*chain.from_iterable(sentences)}), [])
        text, depth = _laid_out([model.encode(sentence) for sentence in sentences], True)
        rows, keys, suffixes = text, [np.arange(model.size)], [np.zeros(model.size, int)]
        counts, opening = [np.bincount(text[depth > 0], minlength=model.size)], [keys[0] == START]
        for history in range(1, order):
            at = np.flatnonzero(depth >= history)
            found, first, inverse = np.unique(
                rows[at - 1] * model.size + text[at], return_index=True, return_inverse=True
            )
            keys.append(found)
            suffixes.append(rows[at[first]])
            counts.append(np.bincount(inverse))
            opening.append(depth[at[first]] == history)
            rows = np.full(len(text), -1)
            rows[at] = inverse
        model.counts = list(counts)
        # A lower order counts the words that precede an n-gram, if any can.
        for n in range(order - 1):
            preceding = np.bincount(suffixes[n + 1], minlength=len(keys[n]))
            counts[n] = np.where(opening[n], counts[n], preceding)
        model.orders = _smoothed(keys, counts, suffixes, model.size)
        return model

    def encode(self, words: Iterable[str]) -> list[int]:
        return [self.numbers.get(word, UNKNOWN) for word in words]

    def score(self, runs: Sequence[Sequence[int]], sentences: bool = True) -> Array:
        """The log probability of each run of word numbers, as a sentence or with no context."""
        text, depth = _laid_out(runs, sentences)
        scores = self._word_scores(text, depth)
        if sentences:
            scores[depth == 0] = 0
        return np.bincount((depth == 0).cumsum() - 1, scores, len(runs))

    def last_word_scores(self, ngrams: Array) -> Array:
        """For each row of word numbers, the log probability of the last after the others."""
        count, size = ngrams.shape
        scores = self._word_scores(ngrams.ravel(), np.tile(np.arange(size), count))
        return scores[size - 1 :: size]

    def _word_scores(self, text: Array, depth: Array) -> Array:
        scores = self.orders[0].probabilities[text].astype(float)
        goes_on = np.append(depth[1:] > 0, False)
        # The last words of the known n-grams that another word follows, and their rows.
        ends = goes_on.nonzero()[0]
        histories = text[ends]
        for lower, order in pairwise(self.orders):
            if not (len(order.keys) and len(ends)):
                break
            ends += 1
            keys = histories * self.size + text[ends]
            rows = np.minimum(order.keys.searchsorted(keys), len(order.keys) - 1)
            known = order.keys[rows] == keys
            backed_off = scores[ends] + lower.backoffs[histories]
            scores[ends] = np.where(known, order.probabilities[rows], backed_off)
            known &= goes_on[ends]
            ends, histories = ends[known], rows[known]
        return np.asarray(scores)

    def ngrams(self, n: int) -> Array:
        """The words of each n-gram of `orders[n]`, as a row."""
        context, word = np.divmod(self.orders[n].keys, self.size)
        return np.column_stack([self.ngrams(n - 1)[context], word]) if n else word[:, None]

    def rows(self, ngrams: Array) -> Array:
        """The place of each in its order. The model must have them all."""
        rows = np.zeros(len(ngrams), int)
        for order, words in zip(self.orders, ngrams.T, strict=False):
            rows = order.keys.searchsorted(rows * self.size + words)
        return rows

    def arrays(self, precision: DTypeLike = np.float32) -> dict[str, Array]:
        """A large model is read far more quickly from these than from ARPA text."""
        words = json.dumps(self.words, ensure_ascii=False).encode()
        found = {"words": np.frombuffer(words, np.uint8)}
        for n, (keys, *columns) in enumerate(self.orders):
            found |= {f"keys_{n}": keys, f"scores_{n}": np.array(columns, precision)}
        return found

    def small_arrays(self) -> dict[str, Array]:
        """The same for a compressed file: in half precision, with the steps between the keys."""
        found = self.arrays(np.float16)
        for n in range(len(self.orders)):
            steps = np.diff(found.pop(f"keys_{n}"), prepend=0)
            found[f"steps_{n}"] = steps.astype(np.min_scalar_type(steps.max(initial=0)))
        return found

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Array]) -> Self:
        names, orders = set(arrays), []
        for n in range(sum(name.startswith("scores_") for name in names)):
            is_small = f"steps_{n}" in names
            keys = arrays[f"steps_{n}"].cumsum(dtype=int) if is_small else arrays[f"keys_{n}"]
            orders.append(Order(keys, *arrays[f"scores_{n}"].astype(np.float32, copy=False)))
        return cls(json.loads(arrays["words"].tobytes()), orders)

    def suffixes(self) -> list[Array]:
        """For each n-gram, the row of its last n - 1 words in the order below."""
        found = [np.zeros(self.size, int)]
        for lower, order in pairwise(self.orders):
            context, word = np.divmod(order.keys, self.size)
            found.append(lower.keys.searchsorted(found[-1][context] * self.size + word))
        return found

    def arpa(self) -> str:
        """The model in ARPA format. In words, `%`, `<` and white space are percent-encoded."""
        words = [*_MARKERS, *map(_escaped, self.words)]
        lines = ["\\data\\", *(f"ngram {n}={len(o.keys)}" for n, o in enumerate(self.orders, 1))]
        names = words
        for n, order in enumerate(self.orders, 1):
            if n > 1:
                contexts, lasts = np.divmod(order.keys, self.size)
                pairs = zip(contexts.tolist(), lasts.tolist(), strict=True)
                names = [f"{names[context]} {words[last]}" for context, last in pairs]
            columns = ((column / math.log(10)).tolist() for column in order[1:])
            lines += ["", f"\\{n}-grams:"]
            lines += [
                f"{probability:.4f}\t{name}\t{backoff:.4f}"
                if backoff
                else f"{probability:.4f}\t{name}"
                for name, probability, backoff in zip(names, *columns, strict=True)
            ]
        return "\n".join([*lines, "", "\\end\\", ""])

    @classmethod
    def from_arpa(cls, text: str) -> Self:
        """Read what `arpa` wrote, whose n-grams are in the order of their keys."""
        orders: list[Order] = []
        rows = {"": 0}
        for section in text.split("\n\n")[1:-1]:
            lines = [line.split("\t") for line in section.split("\n")[1:]]
            if not orders:
                numbers = {line[1]: number for number, line in enumerate(lines)}
            parts = (line[1].rpartition(" ") for line in lines)
            keys = [rows[context] * len(numbers) + numbers[last] for context, _, last in parts]
            rows = {line[1]: row for row, line in enumerate(lines)}
            probabilities = np.array([float(line[0]) for line in lines])
            backoffs = np.array([float(line[2]) if len(line) > 2 else 0.0 for line in lines])
            orders.append(
                Order(np.array(keys, int), probabilities * math.log(10), backoffs * math.log(10))
            )
        return cls([unquote(word) for word in numbers][len(_MARKERS) :], orders)


def _escaped(word: str) -> str:
    return "".join(quote(c) if c in "%<" or c.isspace() else c for c in word)


def _laid_out(runs: Sequence[Sequence[int]], sentences: bool) -> tuple[Array, Array]:
    """All the runs end to end, and how far each word is from the start of its own."""
    if sentences:
        runs = [(START, *run, STOP) for run in runs]
    lengths = np.fromiter(map(len, runs), int, len(runs))
    text = np.fromiter(chain.from_iterable(runs), int, lengths.sum())
    return text, np.arange(len(text)) - (lengths.cumsum() - lengths).repeat(lengths)


def _smoothed(
    keys: list[Array], counts: list[Array], suffixes: list[Array], size: int
) -> list[Order]:
    lower = np.array([1 / (size - 1)])  # every word but START
    orders: list[Order] = []
    for key, count, suffix in zip(keys, counts, suffixes, strict=True):
        context = key // size
        discount = np.array([0, *_discounts(count)])[np.minimum(count, 3)]
        total = np.bincount(context, count, len(lower))
        spared = np.bincount(context, discount, len(lower))
        backoff = np.divide(spared, total, out=np.ones(len(lower)), where=total > 0)
        if orders:
            orders[-1].backoffs[:] = np.log(backoff)
        own = (count - discount) / np.maximum(total, 1)[context]
        lower = own + backoff[context] * lower[suffix]
        orders.append(Order(key, np.log(lower), np.zeros(len(key))))
    orders[0].probabilities[START] = _NEVER
    return orders


def _discounts(counts: Array) -> Sequence[float]:
    """For n-grams seen once, twice and more often. A tiny corpus cannot estimate them."""
    seen = np.bincount(np.minimum(counts, 5), minlength=6)
    if not seen[1:5].all():
        return _FALLBACK_DISCOUNTS
    share = seen[1] / (seen[1] + 2 * seen[2])
    discounts = [k - (k + 1) * share * seen[k + 1] / seen[k] for k in (1, 2, 3)]
    return discounts if min(discounts) > 0 else _FALLBACK_DISCOUNTS
