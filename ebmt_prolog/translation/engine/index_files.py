"""The two files that `prolog/index.pl` opens: a direction's rules under one set of weights."""

from pathlib import Path

import numpy as np

from ebmt_prolog.model.scoring.features import RULE_COLUMNS
from ebmt_prolog.model.scoring.ngrams import Array
from ebmt_prolog.translation.engine.layout import (
    COST_LIMIT,
    costs_of,
    nodes_and_words,
    rule_arcs,
    table_key,
)
from ebmt_prolog.translation.engine.rule_table import RuleTable
from ebmt_prolog.translation.engine.terms import Term, clause, list_of, pair
from ebmt_prolog.translation.engine.trie_files import write_table

ARCS, LEAVES = "arcs.txt", "leaves.txt"


def write_index(table: RuleTable, weights: Array, folder: Path) -> None:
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
