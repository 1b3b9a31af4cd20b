"""Splitting conflicting templates by the semantic categories that tell their examples apart.

`side` is 0 to translate from the source side and 1 to translate from the target side.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import log
from typing import NamedTuple, TypeAlias

from ebmt_prolog.methods.coupling.categories import Senses
from ebmt_prolog.methods.coupling.extraction import Occurrence
from ebmt_prolog.methods.lexicon.thesaurus import Thesaurus
from ebmt_prolog.methods.templates.template import EXAMPLES_KEPT, Template, Use

LEAST_G = 2.7
"""The G statistic that a split needs, of the category against the choice of template."""
UNFORESEEN = 0.2
"""A template that is split keeps the examples that no part explains, and this many."""

_Place: TypeAlias = tuple[int, int, int]
"""An example's id, and the span in it that the conflicting templates match."""
_Condition: TypeAlias = tuple[int, str]
"""A variable, counted from the left from 0, and a semantic category."""


class Rival(NamedTuple):
    template: Template
    occurrences: list[Occurrence]


class Splitter:
    def __init__(self, thesaurus: Thesaurus, side: int) -> None:
        self._thesaurus = thesaurus
        self._side = side
        self._senses: dict[int, Senses] = {}

    def split(self, rivals: Sequence[Rival]) -> Iterator[tuple[int, float, list[Template]]]:
        """For each rival that splits: its position, its confidence unsplit, and its parts."""
        conditions: dict[_Place, list[_Condition]] = {}
        places = [{self._place(o): o for o in rival.occurrences} for rival in rivals]
        for own in places:
            for place in own.keys() - conditions.keys():
                conditions[place] = self._conditions(own[place])
        totals = Counter(condition for each in conditions.values() for condition in each)
        for number, (rival, own) in enumerate(zip(rivals, places, strict=True)):
            prior = len(own) / len(conditions)
            use = rival.template.use(self._side)
            confidence = min(use.confidence, len(own) / (len(conditions) + 0.5))
            parts, unexplained = [], set(own)
            for condition, seen in self._telling(own, conditions, totals):
                unexplained.difference_update(map(self._place, seen))
                lift = (len(seen) + prior) / (totals[condition] + 1) / prior
                parts.append(self._part(rival.template, condition, seen, confidence * lift))
            if parts:
                confidence *= (len(unexplained) + UNFORESEEN) / (len(own) + UNFORESEEN)
                yield number, confidence, parts

    def _place(self, occurrence: Occurrence) -> _Place:
        return occurrence.pair.id, *occurrence.span.side(self._side)

    def _conditions(self, occurrence: Occurrence) -> list[_Condition]:
        pair = occurrence.pair
        if (senses := self._senses.get(pair.id)) is None:
            senses = self._senses[pair.id] = Senses(pair.side(self._side), self._thesaurus)
        slots = sorted([slot.side(self._side) for slot in occurrence.slots])
        return [(n, category) for n, slot in enumerate(slots) for category in senses.of(*slot)]

    def _telling(
        self,
        own: dict[_Place, Occurrence],
        conditions: dict[_Place, list[_Condition]],
        totals: Counter[_Condition],
    ) -> Iterator[tuple[_Condition, list[Occurrence]]]:
        """The conditions that speak for one template, each with the occurrences that meet it."""
        if len(own) == len(conditions):
            return
        meeting: dict[_Condition, list[_Place]] = {}
        for place in own:
            for condition in conditions[place]:
                meeting.setdefault(condition, []).append(place)
        # One example is enough only for a template that has no other.
        least = min(2, len(own))
        failures = 1 - len(own) / len(conditions)
        strengths = {
            condition: _g(len(places), len(own), totals[condition], len(conditions))
            for condition, places in meeting.items()
            if len(places) >= least and 1 - len(places) / totals[condition] <= failures / 2
        }
        explained: set[_Place] = set()
        for condition in sorted(strengths, key=lambda c: (-strengths[c], c)):
            places = meeting[condition]
            is_new = 2 * len(explained.intersection(places)) <= len(places)
            if is_new and strengths[condition] >= LEAST_G:
                explained.update(places)
                yield condition, [own[place] for place in places]

    def _part(
        self, template: Template, condition: _Condition, seen: list[Occurrence], confidence: float
    ) -> Template:
        turned = template.reversed() if self._side else template
        slots = list(turned.source.slots or [""] * turned.arity)
        slots[condition[0]] += condition[1]
        examples = sorted({occurrence.pair.id for occurrence in seen})
        part = turned._replace(
            source=turned.source._replace(slots=tuple(slots)),
            count=len(examples),
            examples=tuple(examples[:EXAMPLES_KEPT]),
            forward=Use(min(confidence, 1.0)),
            backward=turned.backward._replace(enabled=False),
        )
        return part.reversed() if self._side else part


def _g(both: int, first: int, second: int, total: int) -> float:
    """The likelihood-ratio statistic for two events, from their counts among `total` cases."""
    cells = (both, first - both, second - both, total - first - second + both, total)
    margins = (first, total - first, second, total - second)
    return 2 * (sum(n * log(n) for n in cells if n) - sum(n * log(n) for n in margins if n))
