"""Two neural models that rerank candidates: a reordering model, and one of word choice.

Only the second knows how far a translation jumps in the source, so it is what keeps two phrases
of one shape, such as a subject and an object, from changing places.

Both models see a translation as its tokens and their origins: for each, the position of the source
token that it translates, or -1.
"""

import json
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain
from typing import NamedTuple, Self, TypeAlias

import numpy as np

from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.model.scoring.network import Network, Shape, Trainer
from ebmt_prolog.model.scoring.ngrams import Array
from ebmt_prolog.model.store.arrays import dump_arrays, load_arrays
from ebmt_prolog.text.placeholders import literal_class
from ebmt_prolog.text.sentence import Sentence

Linked: TypeAlias = tuple[Sequence[str], Sequence[int]]
_Data: TypeAlias = tuple[Array, Array]
"""A network's input windows, and the label of each."""

NO_ORIGIN = -1
"""The origin of a target word that translates no source word."""
NEXT, AHEAD, BACK, UNLINKED = range(4)
"""Where a source word's translation stands, seen from that of the word before it."""
REACH = 3
"""How many source words on either side, and how many target words before, a model sees."""
JUMP = 4
"""Moves through the source of this many words or more count as alike."""
ENOUGH_STEPS, MOST_STEPS = 500_000, 1_500_000
LEAST_PASSES, MOST_PASSES = 2.5, 4
"""Training ends after so many words: after the first number, if that makes so many passes."""
DROPOUT = 0.1

_EDGE = 1  # symbol 0 is a dropped input


class _Symbols:
    """Numbers for one language's words. The rare and the unseen share one for each kind."""

    def __init__(self, words: Sequence[str]) -> None:
        self.words = words
        self._numbers = {word: number for number, word in enumerate(words, 2)}
        self._number = lru_cache(1 << 14)(self._find)

    @classmethod
    def of(cls, sentences: Sequence[Sequence[str]]) -> Self:
        counts = Counter(chain.from_iterable(sentences))
        kinds = {f" {literal_class(word)}" for word in counts} | {" "}
        return cls(sorted({word for word, count in counts.items() if count > 1} | kinds))

    def only(self, sentences: Sequence[Sequence[str]]) -> "_Symbols":
        """With the same numbers, but without the words that are rare in these sentences."""
        known = set(self.of(sentences).words)
        return _Symbols([word if word in known else "" for word in self.words])

    def __len__(self) -> int:
        return len(self.words) + 2

    def encode(self, tokens: Sequence[str]) -> list[int]:
        return list(map(self._number, tokens))

    def _find(self, token: str) -> int:
        forms = token, fold(token), f" {literal_class(token)}", " "
        return next(self._numbers[form] for form in forms if form in self._numbers)


class ContextModel(NamedTuple):
    sources: _Symbols
    targets: _Symbols
    order: Network
    choice: Network

    @classmethod
    def in_two_stages(
        cls, early: Sequence[Pair], late: Sequence[Pair], effort: float = 1.0
    ) -> tuple["ContextModel", "ContextModel"]:
        """A model of the `early` pairs alone, and the same one trained on to know them all.

        `effort` scales the length of training, and the dropout that long training needs.
        """
        early = early or [Pair(0, Sentence(()), Sentence(()))]
        pairs = [*early, *late]
        sources, targets = (_Symbols.of([p.side(n).tokens for p in pairs]) for n in (0, 1))
        placings, choices = _training_data(pairs, sources, targets)

        def trained(data: _Data, side: int, shape: Shape) -> tuple[Network, Network]:
            count = sum(len(pair.side(side).tokens) + 1 for pair in early)
            steps = effort * min(max(ENOUGH_STEPS, LEAST_PASSES * count), MOST_STEPS)
            trainer = Trainer(*data, shape, DROPOUT * effort)
            return trainer.in_two_stages(count, min(MOST_PASSES, steps / count))

        orders = trained(placings, 0, Shape(len(sources), 4, 24, 48))
        shape = Shape(2 * len(sources) + len(targets) + 2 * JUMP + 2, len(targets), 24, 96)
        choosers = trained(choices, 1, shape)
        early_sources = sources.only([pair.source.tokens for pair in early])
        early_targets = targets.only([pair.target.tokens for pair in early])
        of_early = cls(early_sources, early_targets, orders[0], choosers[0])
        return of_early, cls(sources, targets, orders[1], choosers[1])

    def surroundings(self, tokens: Sequence[str]) -> Array:
        """The window round each source token, and a last one for the end."""
        return _surroundings(self.sources.encode(tokens))

    def choices(self, around: Array, candidates: Sequence[Linked]) -> Array:
        """Each candidate's log probability, word by word, given the source where it stands."""
        rows: dict[tuple[int, ...], int] = {}
        paths = [
            [rows.setdefault(step, len(rows)) for step in _steps(self.targets.encode(t), origins)]
            for t, origins in candidates
        ]
        steps = np.fromiter(chain.from_iterable(rows), int).reshape(len(rows), -1)
        windows = _windows(around, steps, len(self.sources), len(self.targets))
        scores = self.choice.scores(windows, steps[:, -1]).tolist()
        return np.array([sum(map(scores.__getitem__, path)) for path in paths])

    def dump(self) -> tuple[bytes, bytes]:
        """The words as JSON, and the networks as plain NumPy arrays."""
        words = json.dumps([self.sources.words, self.targets.words], ensure_ascii=False, indent=0)
        named = self.order.arrays("order") | self.choice.arrays("choice")
        return words.encode(), dump_arrays(named)

    @classmethod
    def load(cls, words: bytes, networks: bytes) -> "ContextModel":
        sources, targets = map(_Symbols, json.loads(words))
        arrays = load_arrays(networks)
        return cls(sources, targets, *(Network.from_arrays(arrays, n) for n in ("order", "choice")))


def _training_data(
    pairs: Sequence[Pair], sources: _Symbols, targets: _Symbols
) -> tuple[_Data, _Data]:
    """For the reordering and word-choice networks. The sources are laid end to end, as one text."""
    text: list[int] = []
    rows: list[int] = []
    placings, steps = [], []
    for pair in pairs:
        origins, start, size = origins_of(pair), len(text), len(pair.source.tokens)
        text += sources.encode(pair.source.tokens) + [_EDGE] * (REACH + 1)
        rows += range(start, start + size + 1)
        placings += placing(origins, size)
        steps += _steps(targets.encode(pair.target.tokens), origins)
    table = np.fromiter(chain.from_iterable(steps), np.int32).reshape(len(steps), -1)
    sizes, lengths = (np.array([len(p.side(n).tokens) + 1 for p in pairs]) for n in (0, 1))
    starts = (sizes + REACH).cumsum() - (sizes + REACH)
    table[:, 0] %= sizes.repeat(lengths)
    table[:, :2] += starts.repeat(lengths)[:, None]
    around = _surroundings(text)
    windows = _windows(around, table, len(sources), len(targets))
    return (around[rows], np.array(placings)), (windows, table[:, -1])


def origins_of(pair: Pair) -> list[int]:
    """For each target token, the position of the first source token that is aligned with it."""
    sources = {j: i for i, j in reversed(pair.links)}
    return [sources.get(j, -1) for j in range(len(pair.target.tokens))]


def placing(origins: Sequence[int], size: int) -> list[int]:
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


def _surroundings(source: list[int]) -> Array:
    padded = np.array([_EDGE] * REACH + source + [_EDGE] * (REACH + 1), np.int32)
    return np.asarray(padded[np.arange(len(source) + 1)[:, None] + np.arange(2 * REACH + 1)])


def _steps(target: list[int], origins: Sequence[int]) -> list[tuple[int, ...]]:
    """For each word and the end: its source position, the one before, its history and itself.

    A word without a link belongs to the next that has one. The end is position -1.
    """
    places = [*origins, -1]
    for k in range(len(origins) - 1, -1, -1):
        if places[k] < 0:
            places[k] = places[k + 1]
    words = [_EDGE] * REACH + target + [_EDGE]
    return list(zip(places, [-1, *places], *[words[k:] for k in range(REACH + 1)], strict=False))


def _windows(around: Array, steps: Array, sources: int, targets: int) -> Array:
    here, before = steps[:, 0] % len(around), steps[:, 1]
    jumps = np.minimum(np.maximum(here - before, -JUMP), JUMP) + (JUMP + 2 * sources + targets)
    columns = [around[here], around[before, REACH, None] + sources, steps[:, 2:-1] + 2 * sources]
    return np.concatenate([*columns, jumps[:, None]], 1, dtype=np.int32)
