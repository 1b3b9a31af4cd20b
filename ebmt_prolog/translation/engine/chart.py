"""One direction's rules loaded into Prolog, and the calls that `prolog/engine.pl` answers."""

import itertools
import weakref
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from ebmt_prolog.model.scoring.ngrams import STOP, Array
from ebmt_prolog.support import cache
from ebmt_prolog.support.errors import EngineError
from ebmt_prolog.translation.engine import bridge
from ebmt_prolog.translation.engine.compiler import NGRAMS
from ebmt_prolog.translation.engine.index_files import ARCS, LEAVES, write_index
from ebmt_prolog.translation.engine.query import Query, SearchLimits, request_term
from ebmt_prolog.translation.engine.rule_table import RuleTable
from ebmt_prolog.translation.engine.terms import compound, list_of

_names = itertools.count()
_unused: list[int] = []
"""The names of charts that Python has dropped and Prolog still holds."""


class Answer(NamedTuple):
    """The rows that `spell_out/4` of `prolog/spelling.pl` describes."""

    steps: list[list[Any]]
    translations: list[list[Any]]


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

    def weigh(self, weights: Array, scratch: Path | None = None) -> None:
        """Load the rules under these weights, through `scratch` if given, else the cache."""
        write = partial(write_index, self._table, weights)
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

    def search(self, query: Query, limits: SearchLimits, without: Sequence[int]) -> Answer:
        """The best derivations that use none of the stored rules `without`."""
        if without != self._blocked:
            bridge.perform(compound("block", self._name, list_of(without)))
            self._blocked = without
        rows = bridge.call(compound("translate", self._name, request_term(query, limits)))
        if rows is None:
            raise EngineError("the engine found no way to assemble a segment")
        return Answer(*rows)
