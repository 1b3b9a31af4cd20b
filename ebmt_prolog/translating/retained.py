"""What one direction keeps from change to change, so that each costs little."""

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING

from ebmt_prolog.lexicon.nearest import NearestIndex
from ebmt_prolog.lexicon.pair import Pair
from ebmt_prolog.methods.blocks import Concordance, Patterns
from ebmt_prolog.translating.following import Edits

if TYPE_CHECKING:
    from ebmt_prolog.translating.direction import Direction


class Retained:
    """The indexes of one direction's corrections. They grow with each one, or are made again."""

    def __init__(self, direction: "Direction") -> None:
        self._direction = direction
        self._start([])
        self._uncovered: Counter[int] = Counter()
        self._blocked: list[int] = []
        self._citing: dict[int, list[int]] = {}
        self.edits: dict[int, Edits] = {}
        """What each correction changed in the model's own draft, which depends on the chart."""

    def _start(self, pairs: list[Pair]) -> None:
        self.pairs = pairs
        self._by_opening: dict[tuple[str, ...], list[Pair]] = {}
        for pair in pairs:
            self._by_opening.setdefault(pair.source.tokens[:2], []).append(pair)
        self.index = NearestIndex([pair.source.tokens for pair in pairs])
        self.concordance = Concordance(pairs, self._direction.lexicon, Patterns())

    def hold(self, pairs: list[Pair]) -> None:
        held = len(self.pairs)
        if not held or pairs[:held] != self.pairs:
            self._start(pairs)
            return
        for pair in pairs[held:]:
            self.index.add(pair.source.tokens)
            self.concordance.add(pair)
            self._by_opening.setdefault(pair.source.tokens[:2], []).append(pair)
        self.pairs = pairs

    def within(self, tokens: tuple[str, ...]) -> Iterator[tuple[int, Pair]]:
        """The corrections of two tokens or more that stand whole in a segment, and where."""
        for start in range(len(tokens) - 1):
            for pair in self._by_opening.get(tokens[start : start + 2], ()):
                if tokens[start : start + len(pair.source.tokens)] == pair.source.tokens:
                    yield start, pair

    def citing(self, ids: list[int]) -> set[int]:
        """The numbers of the rules that name these examples. Each is searched for once."""
        table = self._direction.table
        new: dict[int, list[int]] = {id: [] for id in ids if id not in self._citing}
        for number in table.citing(list(new)):
            for id in new.keys() & table.rule(number).examples:
                new[id].append(number)
        self._citing |= new
        return {number for id in ids for number in self._citing[id]}

    def block(self, numbers: list[int]) -> None:
        """Take these rules out of the chart, and out of the count of phrases that have a rule."""
        table = self._direction.table
        if numbers == self._blocked:
            return
        self._direction.chart.block(numbers)
        self.edits.clear()
        used = set(table.arrays["numbers"].tolist()).intersection(numbers)
        atomic = [rule for rule in map(table.rule, used) if not rule.arity]
        table.phrases.update(self._uncovered)
        self._uncovered = Counter(table.phrase_key(rule.source.words) for rule in atomic)
        table.phrases.subtract(self._uncovered)
        self._blocked = numbers
