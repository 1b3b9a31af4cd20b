"""One part of a segment put to the engine, and its candidates with all their feature values."""

from collections.abc import Sequence
from itertools import accumulate, chain, groupby
from math import log
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ebmt_prolog.engine.chart import JOIN, SWAP, Effort, Offer, Query
from ebmt_prolog.engine.entries import entry_tail
from ebmt_prolog.methods.coupling.categories import span_categories
from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.result import Request
from ebmt_prolog.scoring.context import BACK, NEXT, placing
from ebmt_prolog.scoring.features import COLUMN, NAMES, OF_RULES, shape_features
from ebmt_prolog.scoring.ngrams import Array
from ebmt_prolog.scoring.overlap import ORDERS, overlaps
from ebmt_prolog.text.placeholders import is_ordered
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.translating.derivation import Forest, Plan, Step
from ebmt_prolog.translating.offers import COPY, GUESS

if TYPE_CHECKING:
    from ebmt_prolog.translating.direction import Direction

FIRST_OFFER = 1 << 30
"""Per-segment templates are numbered from here, past the model's rules."""
_FIRST_NEW_WORD = 1 << 23


class Candidates(NamedTuple):
    roots: list[Step]
    features: Array
    """One row for each root."""
    steps: list[Step]


class Search:
    """All that depends on the part but not on the weights, so that tuning can run it again."""

    def __init__(
        self,
        direction: "Direction",
        sentence: Sentence,
        request: Request,
        forced: Sequence[Proposal] = (),
    ) -> None:
        self.sentence = sentence
        self._direction = direction
        tokens = sentence.tokens
        self.near = direction.memory.nearest(tokens, request)
        self._readings = direction.lattices.readings(tokens)
        self._new_words: dict[str, int] = {}
        self.proposals: list[Proposal] = []
        self._tails: list[str] = []
        self._plans: dict[int, Plan] = {}
        self._offered = self._admit(
            [*direction.proposals(sentence, self._readings, self.near), *forced]
        )
        self._categories = {}
        if direction.table.typed:
            self._categories = span_categories(sentence, direction.thesaurus, direction.grammar)
        self._around = direction.context.surroundings(tokens)
        self._order = direction.context.order.distributions(self._around)
        # Rows: a join and a swap after each token, and a swap's edges before and after it.
        back, others = self._order[:, BACK], np.log(1.001 - np.exp(self._order))
        self._glue = np.array([others[1:, BACK], back[1:], others[:-1, NEXT], others[1:, NEXT]])

    def _admit(self, proposals: Sequence[Proposal]) -> Array:
        """Keep the proposals that the engine can use, and return their feature values."""
        values = np.zeros((len(proposals), len(NAMES)))
        for proposal in proposals:
            template = proposal.template
            if (tail := entry_tail(template, self._word_number, False)) is None:
                continue
            row = values[len(self.proposals)]
            named = {**shape_features(template), **proposal.features}
            if template.methods[0] not in (COPY, GUESS):
                forward, backward = self._direction.lexical.weights(template)
                named["lexical"], named["reverse_lexical"] = log(forward), log(backward)
            for name, value in named.items():
                row[COLUMN[name]] = value
            self.proposals.append(proposal)
            self._tails.append(tail)
        return values[: len(self.proposals)]

    def _word_number(self, word: str) -> int:
        number = self._direction.table.targets.get(word)
        return number or self._new_words.setdefault(word, _FIRST_NEW_WORD + len(self._new_words))

    def plan(self, rule: int) -> Plan:
        if rule < FIRST_OFFER:
            return self._direction.plan(rule)
        if rule not in self._plans:
            self._plans[rule] = Plan.of(self.proposals[rule - FIRST_OFFER].template)
        return self._plans[rule]

    def run(self, effort: Effort) -> Candidates:
        nodes = self._direction.chart.search(self._query(self._direction.weights.search), effort)
        casing = self._direction.languages[1].casing
        forest = Forest(nodes, self.sentence.tokens, self._readings, self.plan, casing)
        roots = list({tuple(root.tokens): root for root in reversed(forest.roots)}.values())[::-1]
        if any(map(str.isspace, self.sentence.tokens)):
            lines = _lines(self.sentence.tokens)
            roots = [root for root in roots if _lines(root.tokens) == lines] or roots
        members = list(chain.from_iterable(root.nodes for root in roots))
        starts = list(accumulate((len(root.nodes) for root in roots[:-1]), initial=0))
        features = np.add.reduceat(self._step_features(forest)[members], starts)
        self._judge(roots, features)
        return Candidates(roots, features, forest.steps)

    def _query(self, weights: Array) -> Query:
        tokens, known = self.sentence.tokens, self._direction.table.sources
        weight = dict(zip(NAMES, weights.tolist(), strict=True))
        # Word 0 would be a variable, so a token that no rule has gets a number of no word.
        words = [
            [
                (known.get(token, _FIRST_NEW_WORD), 0.0, False),
                *(
                    (known[word], weight[feature] * value, bool(replacement))
                    for word, (feature, value, replacement) in readings.items()
                ),
            ]
            for token, readings in zip(tokens, self._readings, strict=True)
        ]
        scores = (self._offered @ weights).tolist()
        offers = [
            Offer(
                p.start, p.end, p.slots, FIRST_OFFER + number, scores[number], self._tails[number]
            )
            for number, p in enumerate(self.proposals)
        ]
        order, edges = weight["glue_order"], weight["swap_edges"]
        glue = self._glue * np.array([[order], [order], [edges], [edges]])
        glue[:2] += np.array([[weight["join"]], [weight["swap"]]])
        ordered = list(map(is_ordered, tokens))
        return Query(words, ordered, offers, glue, self._categories, weight["mismatch"])

    def _step_features(self, forest: Forest) -> Array:
        steps = forest.steps
        values = np.zeros((len(steps), len(NAMES)))
        rules = np.array([step.rule for step in steps])
        stored, offered = (rules >= 0) & (rules < FIRST_OFFER), rules >= FIRST_OFFER
        values[stored, : len(OF_RULES)] = self._direction.table.arrays["features"][rules[stored]]
        values[offered] = self._offered[rules[offered] - FIRST_OFFER]
        values[:, COLUMN["language_model"]] = forest.fluency
        values[:, COLUMN["mismatch"]] = forest.mismatches
        values[:, COLUMN["join"]], values[:, COLUMN["swap"]] = rules == JOIN, rules == SWAP
        joins, swaps, firsts, lasts = self._glue.tolist()
        order, edges = [0.0] * len(steps), [0.0] * len(steps)
        for number, step in enumerate(steps):
            if step.rule == JOIN:
                order[number] = joins[step.children[0].end - 1]
            elif step.rule == SWAP:
                order[number] = swaps[step.children[0].end - 1]
                edges[number] = firsts[step.start] + lasts[step.end - 1]
        values[:, COLUMN["glue_order"]], values[:, COLUMN["swap_edges"]] = order, edges
        for number, column, value in forest.paid:
            values[number, column] += value
        return values

    def _judge(self, roots: list[Step], features: Array) -> None:
        """Fill in the features that need a whole translation."""
        direction, size = self._direction, len(self.sentence.tokens)
        outputs = [root.tokens for root in roots]
        if direction.uses_overlap:
            first = COLUMN["overlap_1"]
            near = [(pair.target.tokens, similarity) for pair, similarity in self.near]
            features[:, first : first + ORDERS] = overlaps(outputs, near)
        classes = [list(map(direction.word_class, output)) for output in outputs]
        features[:, COLUMN["class_model"]] = direction.table.class_model.score(classes)
        placings = [placing(root.origins, size) for root in roots]
        features[:, COLUMN["word_order"]] = self._order[np.arange(size + 1), placings].sum(1)
        linked = [(root.tokens, root.origins) for root in roots]
        features[:, COLUMN["context"]] = direction.context.choices(self._around, linked)


def _lines(tokens: Sequence[str]) -> list[str]:
    """The line breaks and tabs, with "" for each run of words between them."""
    return [key for key, _ in groupby(token if token.isspace() else "" for token in tokens)]
