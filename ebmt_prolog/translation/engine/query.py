"""What the engine is asked about one segment, and the `request` term of `prolog/engine.pl`.

Everything here is a score, in nats and best when high. It becomes a cost as it is written.
"""

import math
from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple, TypeAlias

from ebmt_prolog.model.scoring.ngrams import Array
from ebmt_prolog.translation.engine.entries import category_number
from ebmt_prolog.translation.engine.layout import cost_of, costs_of, span_number
from ebmt_prolog.translation.engine.terms import Argument, Term, atom, compound, list_of, pair

Span: TypeAlias = tuple[int, int]

WIDE_SEARCH = 20
"""How many candidates are listed when the usual ones have all failed."""
BUDGET = 4_000_000
"""Inferences for one search: about a second, and some hundred times what a sentence needs."""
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
    junction: float = -1.0
    """What the first pass expects the language model to cost, in nats, where two pieces meet."""

    def listing(self, count: int) -> "SearchLimits":
        """Enough to find so many translations, some of which may be written alike."""
        if count == 1:
            return self
        return self._replace(
            beam=self.beam + 10 * math.log(count),
            pops=max(self.pops, 12 * count),
            candidates=max(self.candidates, count + 2),
        )


class WordChoice(NamedTuple):
    """A source word of the rules that a token may match."""

    word: int
    score: float = 0.0
    stretched: bool = False
    """Whether the word only stands in for the token."""
    new: Sequence[int] | None = None
    """The target words that replace the word's translation, if any. None for the token itself."""
    old: int | None = None
    """The only target word that they replace, if not all those that are aligned with the word."""


class SentenceRule(NamedTuple):
    """A rule for one span of this segment alone."""

    start: int
    end: int
    slots: tuple[Span, ...]
    score: float
    id: int
    fields: Sequence[Argument]
    """Those of its entry, after the id."""


class Glue(NamedTuple):
    """The scores of putting two neighbouring spans together. Each array has one for each token."""

    join_after: Array
    """For keeping the order of the span that ends with the token and the next one."""
    swap_after: Array
    """For turning them round."""
    swap_from: Array
    """What a swap adds if its left span starts with the token."""
    swap_to: Array
    """What a swap adds if its right span ends with the token."""


class Query(NamedTuple):
    words: Sequence[Sequence[WordChoice]]
    """For each token, what it may match."""
    ordered: Sequence[bool]
    """For each token, whether it is a placeholder that must keep its order."""
    zones: Sequence[int]
    """For each place between tokens, where the content of the pair round it begins, or 0."""
    sentence_rules: Sequence[SentenceRule]
    glue: Glue
    categories: Mapping[Span, Sequence[str]]
    mismatch: float
    """The score of each category that a variable wants and its filler lacks."""


def request_term(query: Query, limits: SearchLimits) -> Term:
    return compound(
        "request",
        _segment(query),
        _sentence_rules(query.sentence_rules),
        _glue(query.glue, limits.width, query.zones),
        cost_of(query.mismatch),
        _categories(query.categories, len(query.words)),
        _limits(limits),
    )


def _segment(query: Query) -> Term:
    readings = compound("readings", *[list_of(map(_reading, choices)) for choices in query.words])
    ordered = compound("ordered", *accumulate(query.ordered, initial=0))
    return compound("segment", len(query.words), readings, ordered)


def _reading(choice: WordChoice) -> Term:
    change = _NONE
    if choice.new is not None:
        change = compound("change", choice.old or atom("any"), list_of(choice.new))
    return compound("reading", choice.word, cost_of(choice.score), int(choice.stretched), change)


def _sentence_rules(rules: Sequence[SentenceRule]) -> Term:
    """Rules for the same span and slots go together, since they are one edge."""
    groups: dict[tuple[int, int, tuple[Span, ...]], list[Term]] = {}
    for start, end, slots, score, id, fields in rules:
        entry = compound("entry", id, *fields)
        groups.setdefault((start, end, slots), []).append(pair(cost_of(score), entry))
    terms = []
    for (start, end, slots), entries in groups.items():
        last_slot_first = list_of([pair(*slot) for slot in reversed(slots)])
        terms.append(compound("sentence_rules", start, end, last_slot_first, list_of(entries)))
    return list_of(terms)


def _glue(glue: Glue, width: int, zones: Sequence[int]) -> Term:
    tables = [compound("costs", *costs_of(scores).tolist()) for scores in glue]
    return compound("glue", width, compound("zones", *zones), *tables)


def _categories(categories: Mapping[Span, Sequence[str]], size: int) -> Term:
    return list_of(
        pair(span_number(start, end, size), list_of(map(category_number, names)))
        for (start, end), names in categories.items()
    )


def _limits(limits: SearchLimits) -> Term:
    # These two are given as costs in nats, so their scores are the negatives.
    beam, junction = cost_of(-limits.beam), cost_of(-limits.junction)
    return compound("limits", limits.width, beam, junction, limits.pops, limits.candidates, BUDGET)
