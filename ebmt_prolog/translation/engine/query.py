"""What the engine is asked about one segment: the parts of `request` in `prolog/engine.pl`.

Everything here is a score, in nats and best when high. It becomes a cost as it is written.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import accumulate, starmap
from typing import NamedTuple

from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.model.scoring.ngrams import Array
from ebmt_prolog.text.structure.offsets import Span
from ebmt_prolog.translation.engine.entries import category_number
from ebmt_prolog.translation.engine.layout import cost_of, costs_of, span_number
from ebmt_prolog.translation.engine.span_types import Analysis
from ebmt_prolog.translation.engine.terms import Argument, Term, atom, compound, list_of, pair
from ebmt_prolog.translation.engine.traits import Traits

WIDE_SEARCH = 20
"""How many candidates are listed when the usual ones have all failed."""
BUDGET = 4_000_000
"""Inferences for one search: about a second, and some hundred times what a sentence needs."""
JUNCTION = -1.0
"""What the first pass expects the language model to cost, in nats, where two pieces meet."""
FIRST_SENTENCE_RULE = 1 << 30
"""Sentence rules are numbered from here, past the model's rules."""
_NONE = atom("none")


class SearchLimits(NamedTuple):
    """How hard the search tries. Each of these trades speed for quality."""

    width: int
    """The most tokens that glue and variables span in the middle of a segment."""
    beam: float
    """How far below the best, in nats and before the language model, an edge may be."""
    pops: int
    """How many combinations are scored for a span that the best estimate uses."""
    candidates: int
    """How many distinct translations come back to be ranked."""

    def listing(self, count: int) -> "SearchLimits":
        """Enough to find so many translations, some of which may be written alike."""
        if count == 1:
            return self
        return self._replace(
            beam=self.beam + 10 * math.log(count),
            pops=max(self.pops, 4 * count),
            candidates=max(self.candidates, count + 2),
        )

    def term(self) -> Term:
        # These two are given as costs in nats, so their scores are the negatives.
        beam, junction = cost_of(-self.beam), cost_of(-JUNCTION)
        return compound("limits", self.width, beam, junction, self.pops, self.candidates, BUDGET)


JOIN_AFTER, SWAP_AFTER, SWAP_FROM, SWAP_TO = range(4)
"""The rows of glue's scores, which have a column for each token.

The first two are for keeping and for turning the order of the span that ends with the token and
the next one. A swap adds the third for its left span's first token, and the fourth for its last.
"""


def glue(scores: Array, width: int, zones: Sequence[int]) -> Term:
    """`zones` has, for each place between tokens, where its pair's content begins, or 0."""
    tables = [compound("costs", *row) for row in costs_of(scores).tolist()]
    return compound("glue", width, compound("zones", *zones), *tables)


def segment(
    readings: Sequence[Sequence[Term]], ordered: Iterable[bool], analysis: Analysis, traits: Traits
) -> Term:
    """For each token, what it may match, and whether it is a placeholder that keeps its order."""
    size = len(readings)
    return compound(
        "segment",
        size,
        compound("readings", *map(list_of, readings)),
        compound("ordered", *accumulate(ordered, initial=0)),
        compound("typed", *(list_of(starmap(pair, own)) for own in analysis.typed)),
        list_of(span_number(start, end, size) for start, end in analysis.exceptional),
        compound("numbers", *(traits.mask([name]) for name in analysis.numbers)),
    )


@lru_cache(1 << 14)
def itself(word: int) -> Term:
    """A token read as its own word."""
    return compound("reading", word, 0, 0, _NONE)


def reading(word: int, score: float, stretched: bool, new: Iterable[int], old: int | None) -> Term:
    """Another source word that a token may match. If `stretched`, it only stands in for it.

    Any `new` words replace the target word `old`, or else all those aligned with the word.
    """
    change = compound("change", old or atom("any"), list_of(new))
    return compound("reading", word, cost_of(score), int(stretched), change)


def sentence_rules(
    proposals: Sequence[Proposal], scores: Sequence[float], entries: Sequence[Sequence[Argument]]
) -> Term:
    """The `entries` lack their ids. Rules for the same span and slots go together, as one edge."""
    groups: dict[tuple[int, int, tuple[Span, ...]], list[Term]] = {}
    rules = zip(proposals, scores, entries, strict=True)
    for id, (rule, score, fields) in enumerate(rules, FIRST_SENTENCE_RULE):
        scored = pair(cost_of(score), compound("entry", id, *fields))
        groups.setdefault((rule.start, rule.end, rule.slots), []).append(scored)
    terms = []
    for (start, end, slots), group in groups.items():
        last_slot_first = list_of([pair(*slot) for slot in reversed(slots)])
        terms.append(compound("sentence_rules", start, end, last_slot_first, list_of(group)))
    return list_of(terms)


def categories(by_span: Mapping[Span, Sequence[str]], size: int) -> Term:
    return list_of(
        pair(span_number(start, end, size), list_of(map(category_number, names)))
        for (start, end), names in by_span.items()
    )
