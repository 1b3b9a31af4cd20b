"""One direction's rules loaded into Prolog, and the calls that `prolog/engine.pl` answers."""

import itertools
import weakref
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from ebmt_prolog.model.scoring.features import RULE_COLUMNS
from ebmt_prolog.model.scoring.ngrams import STOP, Array
from ebmt_prolog.support import cache
from ebmt_prolog.support.errors import EngineError
from ebmt_prolog.translation.engine import bridge
from ebmt_prolog.translation.engine.compiler import LEXICON, NGRAMS
from ebmt_prolog.translation.engine.layout import (
    COST_LIMIT,
    costs_of,
    nodes_and_words,
    rule_arcs,
    table_key,
)
from ebmt_prolog.translation.engine.rule_table import RuleTable
from ebmt_prolog.translation.engine.terms import Term, clause, compound, list_of, pair
from ebmt_prolog.translation.engine.trie_files import write_table

Rows: TypeAlias = list[list[Any]]
"""As `spell_out/5` of `prolog/spelling.pl` describes them."""

ARCS, LEAVES = "arcs.txt", "leaves.txt"
"""The two files that `prolog/index.pl` opens: a direction's rules under one set of weights."""
_names = itertools.count()
_unused: list[int] = []
"""The names of charts that Python has dropped and Prolog still holds."""


class Chart:
    def __init__(self, table: RuleTable) -> None:
        self._table = table
        self._name = next(_names)
        self._blocked: Sequence[int] = ()
        # A finaliser may run in the middle of a query, so it only leaves word.
        weakref.finalize(self, _unused.append, self._name)
        while _unused:
            bridge.perform(compound("unload", _unused.pop()))
        folder = table.folder if table.folder.exists() else table.compile()
        with bridge.quoted_path(folder / NGRAMS) as path:
            bridge.perform(compound("load_ngrams", self._name, path, table.start_state, STOP))
        with bridge.quoted_path(folder / LEXICON) as path:
            bridge.perform(compound("load_lexicon", self._name, path))

    def weigh(self, weights: Array, scratch: Path | None = None) -> None:
        """Load the rules under these weights, through `scratch` if given, else the cache."""
        write = partial(_write_index, self._table, weights)
        if scratch is None:
            folder = cache.entry([self._table.folder.name, weights.tobytes().hex()], write)
        else:
            folder = scratch
            write(folder)
        with (
            bridge.quoted_path(folder / ARCS) as arcs,
            bridge.quoted_path(folder / LEAVES) as leaves,
        ):
            bridge.perform(compound("load_rules", self._name, arcs, leaves))

    def search(self, request: Term, without: Sequence[int]) -> tuple[Rows, Rows]:
        """The steps and the best translations that use none of the stored rules `without`."""
        if without != self._blocked:
            bridge.perform(compound("block", self._name, list_of(without)))
            self._blocked = without
        rows = bridge.call(compound("translate", self._name, request))
        if rows is None:
            raise EngineError("the engine found no way to assemble a segment")
        return rows[0], rows[1]


def _write_index(table: RuleTable, weights: Array, folder: Path) -> None:
    arrays = table.arrays
    keys, rule_nodes = arrays["arcs"], arrays["nodes"]
    node_count = len(keys) + 1  # one arc leads to each node but the root
    rule_costs = costs_of(arrays["features"] @ weights[RULE_COLUMNS])[arrays["numbers"]]
    places = _write_leaves(folder / LEAVES, table, rule_costs, node_count)

    best_costs = np.full(node_count, COST_LIMIT)
    np.minimum.at(best_costs, rule_nodes, rule_costs + costs_of(arrays["language_model"]))
    arcs = rule_arcs(
        next_nodes=places,
        has_rules=np.bincount(rule_nodes, minlength=node_count) > 0,
        may_cross=np.bincount(rule_nodes, arrays["crossing"], node_count) > 0,
        best_costs=np.maximum(best_costs, -COST_LIMIT),
    )
    parents, words = nodes_and_words(keys)
    write_table(folder / ARCS, table_key(places[parents], words), arcs[1:])


def _write_leaves(path: Path, table: RuleTable, rule_costs: Array, node_count: int) -> Array:
    """Write each node's rules, and return their places in the file, which number the nodes."""
    rule_nodes = table.arrays["nodes"].tolist()
    leaves: dict[int, list[Term]] = {}
    for node, cost, entry in zip(rule_nodes, rule_costs.tolist(), table.entries(), strict=True):
        leaves.setdefault(node, []).append(pair(cost, entry))
    lengths = []
    with path.open("wb") as file:
        for node in range(node_count):
            # Even a node without rules takes up a byte, so that its place is its own.
            line = clause(list_of(leaves.pop(node))) if node in leaves else "\n"
            lengths.append(file.write(line.encode()))
    return np.asarray(np.cumsum(lengths) - lengths)
