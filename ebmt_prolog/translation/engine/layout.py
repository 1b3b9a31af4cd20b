"""The numbers and formulas that Python and Prolog must agree on.

Each stands once here and once in the Prolog module that is named beside it.
`tests/engine/test_layout.py` checks that the two agree.
"""

from typing import TypeVar

import numpy as np

from ebmt_prolog.model.scoring.ngrams import Array

Numbers = TypeVar("Numbers", int, Array)

JOIN, SWAP, ROOT = -1, -2, -3
"""The ids of the engine's own rules (`entries.pl`). All others count from 0."""

VARIABLE = 0
"""The word that stands for a variable in the trie of source sides (`index.pl`)."""
TYPED, IN_ORDER, TURNED = 1, 2, 3
"""The words there that come before a variable's type, and before the types of two variables."""
FIRST_SOURCE_WORD = 4
BACK_OFF = 0
"""The word whose arc leads to a shorter history in the language model (`ngrams.pl`)."""
COST_LIMIT = 1 << 20
"""An arc of the trie holds no cost beyond this, either way, so that it fits in 64 bits."""

_COST_SCALE = 100
_KEY_FACTOR = 11400715


def cost_of(score: float) -> int:
    """A score, in nats and best when high, as a cost: whole hundredths, and best when low."""
    return round(-_COST_SCALE * score)


def costs_of(scores: Array) -> Array:
    return np.asarray(np.rint(-_COST_SCALE * scores), int)


def scores_of(costs: Array) -> Array:
    return costs / -_COST_SCALE


def span_number(start: int, end: int, size: int) -> int:
    """The number of a span in a segment of `size` tokens (`segment.pl`)."""
    return (end - start - 1) * size + start + 1


def table_key(node: Numbers, word: Numbers | int) -> Numbers:
    """The key of the arc that leaves a node with a word (`tables.pl`)."""
    key: Numbers = node * _KEY_FACTOR + word
    return key


def nodes_and_words(keys: Array) -> tuple[Array, Array]:
    """What `table_key` made these keys from."""
    nodes, words = np.divmod(keys, _KEY_FACTOR)
    return nodes, words


def rule_arcs(next_nodes: Array, has_rules: Array, may_cross: Array, best_costs: Array) -> Array:
    """Arcs of the trie of source sides (`index.pl`)."""
    return np.asarray(best_costs << 34 | may_cross << 33 | has_rules << 32 | next_nodes)


def ngram_states(numbers: Array, history_length: int) -> Array:
    """States of the language model (`ngrams.pl`)."""
    return np.asarray(numbers << 3 | history_length)


def ngram_arcs(next_states: Array, costs: Array) -> Array:
    """Arcs of the language model (`ngrams.pl`)."""
    return np.asarray(costs << 32 | next_states)
