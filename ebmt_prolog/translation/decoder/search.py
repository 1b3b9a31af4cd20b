"""One search: the query for Prolog, and the k best candidates with their feature values."""

from collections.abc import Mapping, Sequence
from itertools import accumulate, chain
from typing import NamedTuple

import numpy as np

from ebmt_prolog.methods.coupling.categories import span_categories
from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.model.scoring.context import BACK, NEXT
from ebmt_prolog.model.scoring.features import COLUMN, NAMES, RULE_COLUMNS
from ebmt_prolog.model.scoring.ngrams import Array
from ebmt_prolog.text.placeholders import is_ordered
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.structure.brackets import zones
from ebmt_prolog.translation.decoder.candidate_features import CandidateFeatures
from ebmt_prolog.translation.decoder.decoder import FIRST_NEW_WORD, Decoder
from ebmt_prolog.translation.decoder.derivation import Derivation, Step
from ebmt_prolog.translation.decoder.lattice import Reading, recased
from ebmt_prolog.translation.decoder.proposer import Proposals
from ebmt_prolog.translation.engine import query
from ebmt_prolog.translation.engine.chart import Rows
from ebmt_prolog.translation.engine.layout import JOIN, SWAP, cost_of, scores_of
from ebmt_prolog.translation.engine.query import (
    FIRST_SENTENCE_RULE,
    JOIN_AFTER,
    SWAP_AFTER,
    SWAP_FROM,
    SWAP_TO,
    SearchLimits,
)
from ebmt_prolog.translation.engine.terms import Term, compound

_LEAST_PROBABILITY = 0.001
"""Added to the chance that a word goes elsewhere, whose log must be finite even if it is 0."""


class Candidates(NamedTuple):
    search: "Search"
    derivations: list[Derivation]
    features: Array
    """One row for each derivation."""

    def preferring(self, is_wanted: Sequence[bool]) -> "Candidates":
        """Only the wanted ones, unless there is none."""
        kept = [number for number, wanted in enumerate(is_wanted) if wanted]
        if len(kept) in (0, len(self.derivations)):
            return self
        return Candidates(self.search, [self.derivations[n] for n in kept], self.features[kept])


class Search:
    """All that depends on the part but not on the weights, so that tuning can run it again."""

    def __init__(self, decoder: Decoder, sentence: Sentence, proposals: Proposals) -> None:
        self.sentence, self.near = sentence, proposals.near
        self.judge = proposals.judge
        self._decoder = decoder
        self._resources = resources = decoder.resources
        self._readings, self._withdrawn = proposals.readings, proposals.withdrawn
        self._zones = zones(proposals.pairs, len(sentence.tokens))
        self._preparer = decoder.preparer(self.judge.accountant, proposals.nouns)
        # Only the sentence rules that the engine can use, in the order of their numbers.
        self.proposals, self._entries, self._features = self._preparer.admit(proposals.rules)
        self._categories = {}
        if resources.table.typed:
            self._categories = span_categories(sentence, resources.thesaurus, resources.grammar)
        self._analysis = resources.table.grammar.typer.analyse(sentence.tokens)
        self._whole = CandidateFeatures(resources, sentence.tokens, proposals)
        self._glue = _glue_features(self._whole.order)

    def template(self, rule: int) -> Template:
        proposal = self.proposal(rule)
        return proposal.template if proposal else self._resources.table.rule(rule)

    def joint(self, id: int) -> str:
        """The clause with this number, in template syntax."""
        return self._resources.table.grammar.joints[id - 1]

    def proposal(self, rule: int) -> Proposal | None:
        """The sentence rule with this number. None for a stored rule, and for glue."""
        return self.proposals[rule - FIRST_SENTENCE_RULE] if rule >= FIRST_SENTENCE_RULE else None

    def run(self, limits: SearchLimits) -> Candidates:
        request = self._request(self._decoder.weights.search, limits)
        step_rows, translations = self._decoder.chart.search(request, self._withdrawn)
        steps = self._steps(step_rows)
        derivations, costs = self._derivations(translations, steps)
        # A candidate's features are the sums over its steps.
        rows = [derivation.root.rows for derivation in derivations]
        starts = list(accumulate(map(len, rows[:-1]), initial=0))
        features = np.add.reduceat(self._step_features(step_rows, steps)[[*chain(*rows)]], starts)
        features[:, COLUMN["language_model"]] = scores_of(np.array(costs))
        self._whole.fill(features, derivations, self.vouched, self._analysis)
        return Candidates(self, derivations, features)

    def _steps(self, step_rows: Rows) -> list[Step]:
        steps: list[Step] = []
        for row, (rule, start, end, _, places, widths, taken) in enumerate(step_rows):
            children, rows = [steps[place] for place in places], [row]
            for child in children:
                rows += child.rows
            inexact = {at: self._reading(at, word) for at, word in taken} if taken else {}
            steps.append(Step(rule, start, end, children, widths, inexact, rows))
        return steps

    def _reading(self, position: int, number: int) -> tuple[str, Reading]:
        known = self._resources.table.sources
        return next(both for both in self._readings[position].items() if known[both[0]] == number)

    def _derivations(
        self, translations: Rows, steps: Sequence[Step]
    ) -> tuple[list[Derivation], list[int]]:
        """The best for each translation, and its cost by the language model.

        Stand-ins, case and joints can make two alike.
        """
        found: dict[tuple[str, ...], tuple[Derivation, int]] = {}
        words, casing = self._preparer.words, self._resources.languages[1].casing
        for place, cost, aligned, uses in translations:
            numbers, origins, places = zip(*aligned, strict=True)
            tokens = [words[number] for number in numbers]
            # Prolog sees no letters, so a token that matched in another case passes that on here.
            for row in steps[place].rows:
                for at, (word, reading) in steps[row].inexact.items():
                    for k in () if reading.replacement else range(len(tokens)):
                        if origins[k] == at:
                            tokens[k] = recased(tokens[k], self.sentence.tokens[at], word, casing)
            derivation = Derivation(tuple(tokens), origins, steps[place], places, uses)
            found.setdefault(derivation.tokens, (derivation, cost))
        return [each for each, _ in found.values()], [cost for _, cost in found.values()]

    def _request(self, weights: Array, limits: SearchLimits) -> Term:
        weight, tokens = dict(zip(NAMES, weights.tolist(), strict=True)), self.sentence.tokens
        scores = (self._features @ weights).tolist()
        order, edges = weight["glue_order"], weight["swap_edges"]
        glue = self._glue * [[order], [order], [edges], [edges]]
        glue[JOIN_AFTER] += weight["join"]
        glue[SWAP_AFTER] += weight["swap"]
        traits, ordered = self._resources.table.grammar.traits, map(is_ordered, tokens)
        return compound(
            "request",
            query.segment(self._word_choices(weight), ordered, self._analysis, traits),
            query.sentence_rules(self.proposals, scores, self._entries),
            query.glue(glue, limits.width, self._zones),
            cost_of(weight["mismatch"]),  # of each category that a variable's filler lacks
            query.categories(self._categories, len(tokens)),
            traits.roles_term,
            self._decoder.new_words(self._preparer),
            limits.term(),
        )

    def _word_choices(self, weight: Mapping[str, float]) -> list[list[Term]]:
        known, number = self._resources.table.sources, self._preparer.word_number
        found = []
        for token, readings in zip(self.sentence.tokens, self._readings, strict=True):
            # Word 0 would be a variable, so a token that no rule has gets a number of no word.
            choices = [query.itself(known.get(token, FIRST_NEW_WORD))]
            for word, (feature, value, replacement) in readings.items():
                score, new = weight[feature] * value, list(map(number, replacement))
                old = number(word) if feature == "stand_in" else None
                choices.append(query.reading(known[word], score, feature != "folded", new, old))
            found.append(choices)
        return found

    def _step_features(self, step_rows: Rows, steps: Sequence[Step]) -> Array:
        """A row for each step, with what that step adds to each feature."""
        values = np.zeros((len(steps), len(NAMES)))
        rules, _, _, mismatches = np.array([row[:4] for row in step_rows]).T
        proposed = rules >= FIRST_SENTENCE_RULE
        stored = (rules >= 0) & ~proposed
        values[stored, RULE_COLUMNS] = self._resources.table.arrays["features"][rules[stored]]
        values[proposed] = self._features[rules[proposed] - FIRST_SENTENCE_RULE]
        kinds = rules.copy()
        kinds[stored] = self._resources.table.arrays["glue"][rules[stored]]
        values[:, COLUMN["mismatch"]] = mismatches
        values[:, COLUMN["join"]] = kinds == JOIN
        values[:, COLUMN["swap"]] = kinds == SWAP
        glue = self._glue.tolist()
        order, edges = values[:, COLUMN["glue_order"]], values[:, COLUMN["swap_edges"]]
        for place, (step, kind) in enumerate(zip(steps, kinds.tolist(), strict=True)):
            if kind == JOIN:
                order[place] = glue[JOIN_AFTER][step.children[0].end - 1]
            elif kind == SWAP:
                order[place] = glue[SWAP_AFTER][step.children[0].end - 1]
                edges[place] = glue[SWAP_FROM][step.start] + glue[SWAP_TO][step.end - 1]
            for _, reading in step.inexact.values():
                values[place, COLUMN[reading.feature]] += reading.value
        return values

    def vouched(self, derivation: Derivation) -> set[str]:
        """The folded words of those of a candidate's rules that a person has given."""
        templates = (self.template(step.rule) for step in derivation.root.walk() if step.rule >= 0)
        given = (template for template in templates if template.is_vouched)
        return {fold(word) for template in given for side in template[:2] for word in side.words}


def _glue_features(order: Array) -> Array:
    """The values of `glue_order` and `swap_edges` at each token, before they are weighted.

    `order` has a row for each token and one for the end: the log probability of each place where
    its translation may stand, seen from that of the token before.
    """
    elsewhere = np.log(1 + _LEAST_PROBABILITY - np.exp(order))
    join_after = elsewhere[1:, BACK]  # the next token does not go back
    swap_after = order[1:, BACK]  # the next token does
    swap_from = elsewhere[:-1, NEXT]  # this token does not follow the one before
    swap_to = elsewhere[1:, NEXT]  # the next token does not follow this one
    return np.array([join_after, swap_after, swap_from, swap_to], float)
