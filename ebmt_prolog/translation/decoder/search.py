"""One part of a segment put to the engine, and its candidates with all their feature values."""

from collections.abc import Mapping, Sequence
from itertools import accumulate, chain
from typing import NamedTuple

import numpy as np

from ebmt_prolog.methods.coupling.categories import span_categories
from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.methods.proposal import Borrowed
from ebmt_prolog.model.scoring.features import COLUMN, NAMES, RULE_COLUMNS
from ebmt_prolog.model.scoring.ngrams import Array
from ebmt_prolog.model.scoring.reordering import BACK, NEXT
from ebmt_prolog.text.placeholders import is_ordered
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.structure.brackets import zones
from ebmt_prolog.translation.decoder.candidate_features import CandidateFeatures
from ebmt_prolog.translation.decoder.decoder import Decoder
from ebmt_prolog.translation.decoder.derivation import Forest, Plan, Step
from ebmt_prolog.translation.decoder.knowledge import Proposals
from ebmt_prolog.translation.decoder.sentence_rules import FIRST_NEW_WORD
from ebmt_prolog.translation.engine.chart import Node
from ebmt_prolog.translation.engine.layout import JOIN, SWAP
from ebmt_prolog.translation.engine.query import Glue, Query, SearchLimits, SentenceRule, WordChoice

FIRST_SENTENCE_RULE = 1 << 30
"""Sentence rules are numbered from here, past the model's rules."""
_LEAST_PROBABILITY = 0.001
"""Added to the chance that a word goes elsewhere, whose log must be finite even if it is 0."""


class Candidates(NamedTuple):
    search: "Search"
    roots: list[Step]
    features: Array
    """One row for each root."""
    steps: list[Step]

    def preferring(self, is_wanted: Sequence[bool]) -> "Candidates":
        """Only the wanted roots, unless there is none."""
        kept = [number for number, wanted in enumerate(is_wanted) if wanted]
        if len(kept) in (0, len(self.roots)):
            return self
        return self._replace(roots=[self.roots[n] for n in kept], features=self.features[kept])


class Search:
    """All that depends on the part but not on the weights, so that tuning can run it again."""

    def __init__(self, decoder: Decoder, sentence: Sentence, proposals: Proposals) -> None:
        self.sentence, self.near = sentence, proposals.near
        self.judge = proposals.judge
        self._decoder, self._resources = decoder, decoder.resources
        self._readings, self._withdrawn = proposals.readings, proposals.withdrawn
        self._zones = zones(proposals.pairs, len(sentence.tokens))
        self._rules = decoder.preparer(self.judge.accountant).admit(proposals.rules)
        self.proposals = self._rules.proposals
        """The sentence rules that the engine can use, in the order of their numbers."""
        self._plans: dict[int, Plan] = {}
        resources = self._resources
        self._categories = {}
        if resources.table.typed:
            self._categories = span_categories(sentence, resources.thesaurus, resources.grammar)
        self._whole = CandidateFeatures(resources, sentence.tokens, proposals)
        self._glue = _glue_features(self._whole.order)

    def plan(self, rule: int) -> Plan:
        if rule < FIRST_SENTENCE_RULE:
            return self._resources.plan(rule)
        if rule not in self._plans:
            self._plans[rule] = Plan.of(self.proposals[rule - FIRST_SENTENCE_RULE].template)
        return self._plans[rule]

    def borrowed(self, rule: int) -> Borrowed | None:
        """The background's rule, if the rule with this number was made of one."""
        is_proposed = rule >= FIRST_SENTENCE_RULE
        return self.proposals[rule - FIRST_SENTENCE_RULE].borrowed if is_proposed else None

    def run(self, limits: SearchLimits) -> Candidates:
        query = self._query(self._decoder.weights.search)
        nodes = self._decoder.chart.search(query, limits, self._withdrawn)
        casing = self._resources.languages[1].casing
        forest = Forest(nodes, self.sentence.tokens, self._readings, self.plan, casing)
        roots = _distinct(forest.roots)
        # A candidate's features are the sums over its steps.
        members = list(chain.from_iterable(root.nodes for root in roots))
        starts = list(accumulate((len(root.nodes) for root in roots[:-1]), initial=0))
        features = np.add.reduceat(self._step_features(nodes, forest)[members], starts)
        self._whole.fill(features, roots, lambda root: self.vouched(root, forest.steps))
        return Candidates(self, roots, features, forest.steps)

    def _query(self, weights: Array) -> Query:
        weight = dict(zip(NAMES, weights.tolist(), strict=True))
        scores = (self._rules.features @ weights).tolist()
        numbered = enumerate(zip(self.proposals, scores, self._rules.entries, strict=True))
        sentence_rules = [
            SentenceRule(*proposal[:2], proposal.slots, score, entry.term(FIRST_SENTENCE_RULE + n))
            for n, (proposal, score, entry) in numbered
        ]
        glue = Glue(
            join_after=self._glue.join_after * weight["glue_order"] + weight["join"],
            swap_after=self._glue.swap_after * weight["glue_order"] + weight["swap"],
            swap_from=self._glue.swap_from * weight["swap_edges"],
            swap_to=self._glue.swap_to * weight["swap_edges"],
        )
        return Query(
            words=self._word_choices(weight),
            ordered=list(map(is_ordered, self.sentence.tokens)),
            zones=self._zones,
            sentence_rules=sentence_rules,
            glue=glue,
            categories=self._categories,
            mismatch=weight["mismatch"],
        )

    def _word_choices(self, weight: Mapping[str, float]) -> list[list[WordChoice]]:
        known = self._resources.table.sources
        found = []
        for token, readings in zip(self.sentence.tokens, self._readings, strict=True):
            # Word 0 would be a variable, so a token that no rule has gets a number of no word.
            choices = [WordChoice(known.get(token, FIRST_NEW_WORD))]
            for word, reading in readings.items():
                score = weight[reading.feature] * reading.value
                choices.append(WordChoice(known[word], score, reading.feature != "folded"))
            found.append(choices)
        return found

    def _step_features(self, nodes: Sequence[Node], forest: Forest) -> Array:
        """A row for each step, with what that step adds to each feature."""
        values = np.zeros((len(nodes), len(NAMES)))
        rules = np.array([node.rule for node in nodes])
        proposed = rules >= FIRST_SENTENCE_RULE
        stored = (rules >= 0) & ~proposed
        values[stored, RULE_COLUMNS] = self._resources.table.arrays["features"][rules[stored]]
        values[proposed] = self._rules.features[rules[proposed] - FIRST_SENTENCE_RULE]
        values[:, COLUMN["language_model"]] = [node.language_model for node in nodes]
        values[:, COLUMN["mismatch"]] = [node.mismatches for node in nodes]
        values[:, COLUMN["join"]] = rules == JOIN
        values[:, COLUMN["swap"]] = rules == SWAP
        glue = self._glue
        order, edges = values[:, COLUMN["glue_order"]], values[:, COLUMN["swap_edges"]]
        for place, step in enumerate(forest.steps):
            if step.rule == JOIN:
                order[place] = glue.join_after[step.children[0].end - 1]
            elif step.rule == SWAP:
                order[place] = glue.swap_after[step.children[0].end - 1]
                edges[place] = glue.swap_from[step.start] + glue.swap_to[step.end - 1]
        for place, reading in forest.readings_used:
            values[place, COLUMN[reading.feature]] += reading.value
        return values

    def vouched(self, root: Step, steps: Sequence[Step]) -> set[str]:
        """The folded words of those of a candidate's rules that a person has given."""
        rules = (steps[node].rule for node in root.nodes)
        templates = (self.plan(rule).template for rule in rules if rule >= 0)
        given = (template for template in templates if template.is_vouched)
        return {fold(word) for template in given for side in template[:2] for word in side.words}


def _glue_features(order: Array) -> Glue:
    """The values of `glue_order` and `swap_edges` at each token, before they are weighted.

    `order` has a row for each token and one for the end: the log probability of each place where
    its translation may stand, seen from that of the token before.
    """
    elsewhere = np.log(1 + _LEAST_PROBABILITY - np.exp(order)).astype(float)
    return Glue(
        join_after=elsewhere[1:, BACK],  # the next token does not go back
        swap_after=order[1:, BACK].astype(float),  # the next token does
        swap_from=elsewhere[:-1, NEXT],  # this token does not follow the one before
        swap_to=elsewhere[1:, NEXT],  # the next token does not follow this one
    )


def _distinct(roots: Sequence[Step]) -> list[Step]:
    """The best root for each translation. Stand-ins and recasing can make two alike."""
    worst_first = {tuple(root.tokens): root for root in reversed(roots)}
    return list(reversed(worst_first.values()))
