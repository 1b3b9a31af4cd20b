"""Indexes over one direction's corrections. They outlive each change, so that it costs little."""

from collections.abc import Iterator

from ebmt_prolog.methods.blocks import Concordance, Patterns
from ebmt_prolog.methods.lexicon.dictionary import Lexicon
from ebmt_prolog.methods.lexicon.nearest import NearestIndex
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.text.example import Example
from ebmt_prolog.translation.decoder.memory import source_key
from ebmt_prolog.translation.engine.rule_table import RuleTable


class CorrectionIndex:
    """Finds corrections by similarity and by phrase."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._build([])

    def _build(self, runs: list[tuple[Example, Pair]]) -> None:
        self.runs, self.pairs = [run for run, _ in runs], [pair for _, pair in runs]
        self._by_opening: dict[tuple[str, ...], list[Pair]] = {}
        self._by_source: dict[str, list[tuple[Example, Pair]]] = {}
        for run, pair in runs:
            self._list(run, pair)
        self.nearest = NearestIndex([pair.source.tokens for pair in self.pairs])
        self.concordance = Concordance(self.pairs, self._lexicon, Patterns())

    def _list(self, run: Example, pair: Pair) -> None:
        self._by_opening.setdefault(pair.source.tokens[:2], []).append(pair)
        self._by_source.setdefault(source_key(run.source), []).insert(0, (run, pair))

    def hold(self, runs: list[tuple[Example, Pair]]) -> None:
        """Grow where corrections have only been added, and else start again."""
        held = len(self.pairs)
        if not held or [pair for _, pair in runs[:held]] != self.pairs:
            self._build(runs)
            return
        for run, pair in runs[held:]:
            self.nearest.add(pair.source.tokens)
            self.concordance.add(pair)
            self._list(run, pair)
        self.runs, self.pairs = [run for run, _ in runs], [pair for _, pair in runs]

    def with_source(self, key: str) -> list[tuple[Example, Pair]]:
        """The sentences with this `source_key`, newest first."""
        return self._by_source.get(key, [])

    def within(self, tokens: tuple[str, ...]) -> Iterator[tuple[int, Pair]]:
        """The corrections of two tokens or more that stand whole in a segment, and where."""
        for start in range(len(tokens) - 1):
            for pair in self._by_opening.get(tokens[start : start + 2], ()):
                if tokens[start : start + len(pair.source.tokens)] == pair.source.tokens:
                    yield start, pair


class CitationIndex:
    """Finds the stored rules that name an example. Each example is searched for once."""

    def __init__(self, table: RuleTable) -> None:
        self._table = table
        self._rules: dict[int, list[int]] = {}

    def citing(self, ids: list[int]) -> set[int]:
        new: dict[int, list[int]] = {id: [] for id in ids if id not in self._rules}
        for number in self._table.citing(list(new)):
            for id in new.keys() & self._table.rule(number).examples:
                new[id].append(number)
        self._rules |= new
        return {number for id in ids for number in self._rules[id]}
