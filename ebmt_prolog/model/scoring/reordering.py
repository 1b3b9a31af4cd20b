"""The neural reordering model: where a source word's translation goes, given the words round it.

It sees a translation as its origins: for each token, the position of the source token that it
translates, or -1.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Self

import numpy as np

from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.model.scoring.network import Network, Trainer
from ebmt_prolog.model.scoring.ngrams import Array, packed, unpacked
from ebmt_prolog.model.store.arrays import dump_arrays, load_arrays
from ebmt_prolog.text.placeholders import literal_class
from ebmt_prolog.text.sentence import Sentence

NO_ORIGIN = -1
"""The origin of a target word that translates no source word."""
ORIENTATIONS = NEXT, AHEAD, BACK, UNLINKED = range(4)
"""Where a source word's translation stands, seen from that of the word before it."""
REACH = 3
"""How many source words on either side the model sees."""
ENOUGH_STEPS, MOST_STEPS = 500_000, 1_500_000
LEAST_PASSES, MOST_PASSES = 2.5, 4
"""Training ends after so many words: after the first number, if that makes so many passes."""

_EDGE = 1  # symbol 0 is a dropped input


class ReorderingModel:
    def __init__(self, words: Sequence[str], network: Network) -> None:
        """`words` has the network's symbols from 2 on. Rare words share one for each kind."""
        self._words, self._network = words, network
        self._symbol = _numbering(words)

    @classmethod
    def in_two_stages(cls, early: Sequence[Pair], late: Sequence[Pair]) -> tuple[Self, Self]:
        """A model of the `early` pairs alone, and the same one trained on to know them all."""
        early = early or [Pair(0, Sentence(()), Sentence(()))]
        pairs = [*early, *late]
        words = sorted(_vocabulary(pairs))
        symbol = _numbering(words)
        windows = [_windows(map(symbol, pair.source.tokens)) for pair in pairs]
        labels = [k for p in pairs for k in orientations(origins_of(p), len(p.source.tokens))]
        count = sum(map(len, windows[: len(early)]))
        passes = min(MOST_PASSES, max(ENOUGH_STEPS / count, LEAST_PASSES), MOST_STEPS / count)
        shape = len(words) + 2, len(ORIENTATIONS)
        trainer = Trainer(np.concatenate(windows), np.array(labels), *shape)
        first, second = trainer.in_two_stages(count, passes)
        known = _vocabulary(early)
        return cls([word if word in known else "" for word in words], first), cls(words, second)

    def scores(self, tokens: Iterable[str]) -> Array:
        """For each token and for the end, the log probability of each orientation."""
        return self._network.distributions(_windows(map(self._symbol, tokens)))

    def dump(self) -> bytes:
        weights = {name: a.astype(np.float16) for name, a in self._network._asdict().items()}
        return dump_arrays({"words": packed(self._words), **weights})

    @classmethod
    def load(cls, content: bytes) -> Self:
        arrays = load_arrays(content)
        network = Network(*(arrays[name].astype(np.float32) for name in Network._fields))
        return cls(unpacked(arrays["words"]), network)


def _vocabulary(pairs: Sequence[Pair]) -> set[str]:
    """The source words that come twice, and after a space each kind of literal."""
    counts = Counter(token for pair in pairs for token in pair.source.tokens)
    kinds = {f" {literal_class(word)}" for word in counts} | {" "}
    return {word for word, count in counts.items() if count > 1} | kinds


def _numbering(words: Sequence[str]) -> Callable[[str], int]:
    numbers = {word: number for number, word in enumerate(words, 2)}

    @lru_cache(1 << 14)
    def symbol(token: str) -> int:
        forms = token, fold(token), f" {literal_class(token)}", " "
        return next(numbers[form] for form in forms if form in numbers)

    return symbol


def origins_of(pair: Pair) -> list[int]:
    """For each target token, the position of the first source token that is aligned with it."""
    sources = {j: i for i, j in reversed(pair.links)}
    return [sources.get(j, NO_ORIGIN) for j in range(len(pair.target.tokens))]


def orientations(origins: Sequence[int], size: int) -> list[int]:
    """For each source token and for the end, one of NEXT, AHEAD, BACK and UNLINKED."""
    first, last, rank = [0] * size, [0] * size, 0
    for origin in origins:
        if origin >= 0:
            rank += 1
            first[origin], last[origin] = first[origin] or rank, rank
    labels, before = [], 0
    for start, end in zip([*first, rank + 1], [*last, 0], strict=True):
        if start:
            labels.append(NEXT if start == before + 1 else AHEAD if start > before else BACK)
            before = end
        else:
            labels.append(UNLINKED)
    return labels


def _windows(symbols: Iterable[int]) -> Array:
    """The window round each token, and a last one for the end."""
    padded = np.array([*[_EDGE] * REACH, *symbols, *[_EDGE] * (REACH + 1)], np.int32)
    starts = np.arange(len(padded) - 2 * REACH)
    return np.asarray(padded[starts[:, None] + np.arange(2 * REACH + 1)])
