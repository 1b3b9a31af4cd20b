"""The files that `prolog/tables.pl` reads, and an n-gram model as one of them."""

from pathlib import Path

import numpy as np

from ebmt_prolog.model.scoring.ngrams import START, UNKNOWN, Array, NgramModel
from ebmt_prolog.translation.engine.layout import (
    BACK_OFF,
    costs_of,
    ngram_arcs,
    ngram_states,
    table_key,
)
from ebmt_prolog.translation.engine.terms import clause, list_of

_NUMBERS_PER_LINE = 2000
"""Even, so that no line parts a key from its value."""
_EMPTY_HISTORY = 0


def write_table(path: Path, keys: Array, values: Array) -> None:
    numbers = np.stack([keys, values], 1).ravel()
    with path.open("w") as file:
        for start in range(0, len(numbers), _NUMBERS_PER_LINE):
            file.write(clause(list_of(numbers[start : start + _NUMBERS_PER_LINE].tolist())))


def write_ngrams(path: Path, model: NgramModel) -> int:
    """Write the table that `prolog/ngrams.pl` describes. Returns the state that starts a sentence.

    Each n-gram is an arc from the state of its history. Below the highest order it is a state too.
    """
    keys, values = [], []
    lower_states = np.array([_EMPTY_HISTORY])  # by row of the order below
    next_number = 1
    for length, (order, suffixes) in enumerate(zip(model.orders, model.suffixes(), strict=True), 1):
        histories, words = np.divmod(order.keys, model.size)
        suffix_states = lower_states[suffixes]
        if length < len(model.orders):
            states = ngram_states(next_number + np.arange(len(words)), length)
            keys.append(table_key(states, BACK_OFF))
            values.append(ngram_arcs(suffix_states, costs_of(order.backoffs)))
        else:
            states = suffix_states
        if length == 1:
            start_state = int(states[START])
        # The unknown word has the back-off's number, so its arc is the empty history's back-off.
        next_states = np.where(words == UNKNOWN, _EMPTY_HISTORY, states)
        keys.append(table_key(lower_states[histories], words))
        values.append(ngram_arcs(next_states, costs_of(order.probabilities)))
        lower_states = states
        next_number += len(words)
    write_table(path, np.concatenate(keys), np.concatenate(values))
    return start_state
