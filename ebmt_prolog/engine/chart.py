"""One direction's rules loaded into Prolog, and the requests that `prolog/engine.pl` answers."""

import itertools
import math
import weakref
from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ebmt_prolog.engine import bridge, cache
from ebmt_prolog.engine.compiler import NGRAMS
from ebmt_prolog.engine.entries import category_number
from ebmt_prolog.engine.rule_table import RuleTable
from ebmt_prolog.engine.trie_files import KEY_FACTOR, SCALE, costs, write_table
from ebmt_prolog.scoring.features import OF_RULES
from ebmt_prolog.scoring.ngrams import STOP, Array
from ebmt_prolog.support.errors import EngineError

JOIN, SWAP, ROOT = -1, -2, -3
BUDGET = 4_000_000
"""Inferences for one search: about a second, and some hundred times what a sentence needs."""

_ARCS, _LEAVES = "arcs.txt", "leaves.txt"
_names = itertools.count()
_unused: list[int] = []


class Effort(NamedTuple):
    """How hard the search tries. Each of these trades speed for quality."""

    width: int
    """The most tokens that glue and variables span in the middle of a segment."""
    beam: float
    """How far below the best, in nats and before the n-gram model, an edge may be."""
    pops: int
    """How many combinations are scored for a span that the best estimate uses."""
    candidates: int
    """How many distinct translations come back to be ranked."""
    junction: float = -1.0
    """What the first pass expects the n-gram model to cost where two pieces meet."""

    def listing(self, count: int) -> "Effort":
        """Enough to find so many translations, some of which may be written alike."""
        if count == 1:
            return self
        return self._replace(
            beam=self.beam + 10 * math.log(count),
            pops=max(self.pops, 12 * count),
            candidates=max(self.candidates, count + 2),
        )


class Offer(NamedTuple):
    """A rule for one span of this segment alone."""

    start: int
    end: int
    slots: tuple[tuple[int, int], ...]
    number: int
    score: float
    tail: str


class Query(NamedTuple):
    words: Sequence[Sequence[tuple[int, float, bool]]]
    """For each token, the source words that it may match: number, score, and whether stretched."""
    ordered: Sequence[bool]
    offers: Sequence[Offer]
    glue: Array
    """Rows of scores for each token: a join and a swap after it, a swap from it and up to it."""
    categories: Mapping[tuple[int, int], Sequence[str]]
    mismatch: float


class Chart:
    def __init__(self, table: RuleTable) -> None:
        self._table = table
        self._name = next(_names)
        # A finaliser may run in the middle of a query, so it only leaves word.
        weakref.finalize(self, _unused.append, self._name)
        while _unused:
            bridge.call(f"done(unload({_unused.pop()}))")
        with bridge.quoted_path(table.folder / NGRAMS) as path:
            bridge.call(f"done(load_ngrams({self._name}, {path}, {table.start_state}, {STOP}))")

    def weigh(self, weights: Array, scratch: Path | None = None) -> None:
        """Load the rules under these weights, through the cache or else through `scratch`."""
        if scratch is None:
            key = [self._table.folder.name, weights.tobytes().hex()]
            scratch = cache.entry(key, lambda folder: _write_index(self._table, weights, folder))
        else:
            _write_index(self._table, weights, scratch)
        with bridge.quoted_path(scratch / _ARCS) as arcs:  # noqa: SIM117
            with bridge.quoted_path(scratch / _LEAVES) as leaves:
                bridge.call(f"done(load_rules({self._name}, {arcs}, {leaves}))")

    def block(self, numbers: Collection[int]) -> None:
        """Leave out these rules, and no others."""
        bridge.call(f"done(block({self._name}, {sorted(numbers)}))")

    def search(self, query: Query, effort: Effort) -> list[list[int]]:
        """The nodes of the best derivations, as `translate/3` lists them."""
        size = len(query.words)
        words = ",".join(
            "[" + ",".join([f"w({n},{_cost(s)},{stretched:d})" for n, s, stretched in each]) + "]"
            for each in query.words
        )
        ordered = _arguments(itertools.accumulate(query.ordered, initial=0))
        glue = ",".join([f"t({_arguments(row)})" for row in costs(query.glue).tolist()])
        categories = ",".join(
            f"{(end - start - 1) * size + start + 1}-{list(map(category_number, names))}"
            for (start, end), names in query.categories.items()
        )
        width, beam, pops, count, junction = effort
        nodes: list[list[int]] | None = bridge.call(
            f"translate({self._name}, request(segment({size},w({words}),o({ordered})),"
            f" [{_offers(query.offers)}], glue({width},{glue}),"
            f" categories({_cost(query.mismatch)},[{categories}]),"
            f" effort({width},{_cost(-beam)},{_cost(-junction)},{pops},{count},{BUDGET})))"
        )
        if nodes is None:
            raise EngineError("the engine found no way to assemble a segment")
        return nodes


def _cost(score: float) -> int:
    return round(-SCALE * score)


def _arguments(numbers: Iterable[int]) -> str:
    return ",".join(map(str, numbers))


def _offers(offers: Sequence[Offer]) -> str:
    """Offers for the same span and slots are one edge."""
    edges: dict[tuple[int, int, tuple[tuple[int, int], ...]], list[str]] = {}
    for start, end, slots, number, score, tail in offers:
        edges.setdefault((start, end, slots), []).append(f"r({number},{_cost(score)},{tail}")
    return ",".join(
        f"offer({start},{end},[{','.join([f'{a}-{b}' for a, b in reversed(slots)])}],"
        f"[{','.join(entries)}])"
        for (start, end, slots), entries in edges.items()
    )


def _write_index(table: RuleTable, weights: Array, folder: Path) -> None:
    """The arcs and leaves that `prolog/index.pl` describes."""
    arrays = table.arrays
    numbers, nodes, arcs = arrays["numbers"], arrays["nodes"], arrays["arcs"]
    own = costs(arrays["features"] @ weights[: len(OF_RULES)])[numbers]
    best = np.full(len(arcs) + 1, 1 << 20)
    np.minimum.at(best, nodes, own + costs(arrays["fluency"]))
    crossing = np.bincount(nodes, arrays["crossing"], len(best)) > 0
    tails, ends = table.tails[:].decode(), arrays["tail_ends"].tolist()
    leaves = [""] * len(best)
    rows = zip(nodes.tolist(), numbers.tolist(), own.tolist(), ends, ends[1:], strict=False)
    for node, number, cost, start, end in rows:
        leaves[node] += f",r({number},{cost},{tails[start:end]}"
    # Even a node without rules takes up a byte, so that its place can be its number.
    texts = [f"[{leaf[1:]}].\n" if leaf else "\n" for leaf in leaves]
    (folder / _LEAVES).write_bytes("".join(texts).encode())
    lengths = np.fromiter(map(len, texts), int, len(texts))
    places = np.cumsum(lengths) - lengths
    values = np.maximum(best, -1 << 20) << 34 | crossing << 33 | (lengths > 1) << 32 | places
    parents, words = np.divmod(arcs, KEY_FACTOR)
    write_table(folder / _ARCS, places[parents] * KEY_FACTOR + words, values[1:])
