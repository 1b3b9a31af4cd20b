"""The files that `prolog/tables.pl` reads, and an n-gram model as one of them."""

from pathlib import Path

import numpy as np

from ebmt_prolog.scoring.ngrams import START, UNKNOWN, Array, NgramModel

SCALE = 100
"""The engine's costs are whole hundredths of a nat."""

KEY_FACTOR = 11400715
"""A key is a node times this, plus a word. `prolog/tables.pl` says why."""

_ROW = 2000


def write_table(path: Path, keys: Array, values: Array) -> None:
    entries = np.stack([keys, values], 1).ravel()
    with path.open("w") as file:
        for start in range(0, len(entries), _ROW):
            file.write(f"{entries[start : start + _ROW].tolist()}.\n")


def costs(scores: Array) -> Array:
    return np.asarray(np.rint(-SCALE * scores), int)


def automaton(model: NgramModel) -> tuple[Array, Array, int]:
    """The table that `prolog/ngrams.pl` describes, and the state that starts a sentence."""
    keys, values = [], []
    states, first = np.zeros(1, int), 1
    for length, (order, suffixes) in enumerate(zip(model.orders, model.suffixes(), strict=True), 1):
        contexts, words = np.divmod(order.keys, model.size)
        shorter, arrive = states[suffixes], states[suffixes]
        if length < len(model.orders):
            arrive = (first + np.arange(len(words))) << 3 | length
            keys.append(arrive * KEY_FACTOR)
            values.append(costs(order.backoffs) << 32 | shorter)
        if length == 1:
            start = int(arrive[START])
        # The unknown word is word 0, so its arc is the root's back-off.
        keys.append(states[contexts] * KEY_FACTOR + words)
        values.append(costs(order.probabilities) << 32 | np.where(words == UNKNOWN, 0, arrive))
        states, first = arrive, first + len(words)
    return np.concatenate(keys), np.concatenate(values), start
