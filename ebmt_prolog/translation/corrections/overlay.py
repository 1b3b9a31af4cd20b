"""Look up examples and sentence rules in a model that has corrections."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from ebmt_prolog.methods.blocks import Concordance
from ebmt_prolog.methods.cases import CaseBase
from ebmt_prolog.methods.lexicon.guessing import Guesser
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.model.meaning.judge import Judge
from ebmt_prolog.model.scoring.lexical import LexicalModel
from ebmt_prolog.support.result import Request
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.translation.corrections import bonus
from ebmt_prolog.translation.corrections.departures import Bigrams, Departures
from ebmt_prolog.translation.corrections.exception_marks import confined
from ebmt_prolog.translation.corrections.index import CitationIndex, CorrectionIndex
from ebmt_prolog.translation.corrections.memory import CorrectedMemory
from ebmt_prolog.translation.corrections.state import Corrections, correction_rule
from ebmt_prolog.translation.corrections.terms import CorrectedTerms
from ebmt_prolog.translation.corrections.withdrawal import (
    has_unnamed_support,
    hidden_examples,
    withdrawn_rules,
)
from ebmt_prolog.translation.decoder.decoder import Decoder
from ebmt_prolog.translation.decoder.knowledge import Proposals
from ebmt_prolog.translation.decoder.memory import Near
from ebmt_prolog.translation.decoder.proposer import Proposer, Sources, shape, without
from ebmt_prolog.translation.engine.rule_table import Coverage, Withdrawn
from ebmt_prolog.translation.engine.withheld import Shape


class Caches:
    """What is costly to build, and so is handed from one overlay to the next."""

    def __init__(self, decoder: Decoder, corrections: Corrections) -> None:
        self.resources, self.corrections = decoder.resources, corrections
        self.departures = Departures(decoder)

    @cached_property
    def lexical(self) -> LexicalModel:
        """With the corrections' words. Its dictionaries follow the journal in place."""
        lexical = self.corrections.lexical
        return lexical.reversed() if self.resources.side else lexical

    @cached_property
    def index(self) -> CorrectionIndex:
        return CorrectionIndex(self.lexical.lexicon)

    @cached_property
    def citations(self) -> CitationIndex:
        return CitationIndex(self.resources.table)

    @cached_property
    def cases(self) -> CaseBase:
        resources = self.resources
        return CaseBase(resources.memory.teaching, self.lexical.lexicon, resources.thesaurus)

    @cached_property
    def guesser(self) -> Guesser:
        return Guesser(self.lexical.lexicon.forward, self.resources.lexical.lexicon.forward)


class Overlay:
    """One direction as the journal now stands.

    Each change makes a new one, so that no answer depends on what was asked before the change.
    """

    def __init__(self, caches: Caches) -> None:
        self._caches = caches
        self.resources, self.corrections = caches.resources, caches.corrections

    @cached_property
    def hidden(self) -> set[int]:
        """The ids of the examples that no longer count."""
        return hidden_examples(self.resources, self.corrections)

    @cached_property
    def withdrawn(self) -> Withdrawn:
        numbers = withdrawn_rules(self.resources, self.corrections, self._caches.citations)
        return self.resources.table.withdrawn(tuple(numbers))

    @cached_property
    def memory(self) -> CorrectedMemory:
        return CorrectedMemory(self.resources, self.corrections, self.hidden, lambda: self._index)

    @cached_property
    def concordance(self) -> Concordance:
        """The current examples, to look phrases up in, whichever methods the model has."""
        resources, corrections = self.resources, self.corrections
        pairs = [corrections.pair(id, resources.side) for id in corrections.current_ids()]
        return Concordance(pairs, self._caches.lexical.lexicon, resources.patterns)

    @cached_property
    def _judge(self) -> Judge:
        return self.resources.judge_by(self._caches.lexical)

    def propose(self, sentence: Sentence, request: Request, *, fast: bool = False) -> Proposals:
        """The learned proposals less what is withdrawn, and then those from the corrections."""
        resources, lexical, tokens = self.resources, self._caches.lexical, sentence.tokens
        near = self.memory.nearest(tokens, request)
        readings = resources.lattices.readings(tokens, lexical.lexicon)
        covered = resources.table.coverage(tokens, self.withdrawn)
        rules = self._from_learned.proposals(sentence, near, covered, fast=fast)
        if self.hidden:
            rules = [rule for rule in rules if self._is_still_supported(rule.template)]
        if self._index.pairs:
            rules = [r for r in rules if not r.borrowed or self._terms.are_kept_by(r.template)]
            adapted = list(self._adapted_corrections(sentence, near, covered))
            rules += without(adapted, resources.table.withheld)
            rules += self._contained_corrections(tokens)
            rules, readings = confined(rules, readings, near, resources, self.corrections)
        rules = without(rules, self._blocked_shapes)
        return Proposals(near, readings, rules, self._judge, self.withdrawn.numbers)

    def _is_still_supported(self, template: Template) -> bool:
        """Whether a phrase was cut from some example that still counts."""
        if not template.examples or not self.hidden.issuperset(template.examples):
            return True
        return has_unnamed_support(template, self.resources, self.hidden)

    @cached_property
    def _terms(self) -> CorrectedTerms:
        learned = self.resources.lexical.lexicon.forward
        return CorrectedTerms((pair for _, pair in self._runs), learned, self._judge.accountant)

    @cached_property
    def _runs(self) -> list[tuple[Example, Pair]]:
        """The sentences of the corrections that teach something."""
        ids = (id for id in self.corrections.in_force.corrections if id not in self.hidden)
        runs = (run for id in ids for run in self.corrections.runs(id, self.resources.side))
        return [(run, pair) for run, pair in runs if pair.links]

    def _adapted_corrections(
        self, sentence: Sentence, near: Sequence[Near], covered: Coverage
    ) -> Iterator[Proposal]:
        """The nearest correction adapted, and phrases that have no rule cut from any."""
        added = (n for n in near if n.pair.id > self.corrections.learned_count)
        nearest = [n for n in added if n.similarity > bonus.FOLLOWED_FROM][:1]
        size, learned = len(sentence.tokens), self.resources.lexical.lexicon
        for proposal in self._from_corrections.from_examples(sentence, nearest, covered):
            if nearest and nearest[0].pair.id in proposal.template.examples:
                pair, similarity = nearest[0]
                yield from bonus.rewarded(proposal, similarity, self._departs(pair), size, learned)
            elif proposal.template.examples:
                yield from bonus.rewarded(proposal, 0.0, set(), size, learned)

    def _contained_corrections(self, tokens: tuple[str, ...]) -> Iterator[Proposal]:
        """A corrected segment is translated as corrected inside a longer one too."""
        learned = self.resources.lexical.lexicon
        for start, pair in self._index.within(tokens):
            size = len(pair.source.tokens)
            whole = Proposal(0, size, correction_rule(pair))
            for proposal in bonus.rewarded(whole, 1.0, self._departs(pair), size, learned):
                yield proposal._replace(start=start, end=start + size)

    def _departs(self, pair: Pair) -> Bigrams:
        return self._caches.departures.of(pair, self.memory.example(pair.id), self.withdrawn)

    @cached_property
    def _index(self) -> CorrectionIndex:
        self._caches.index.hold(self._runs)
        return self._caches.index

    @cached_property
    def _from_learned(self) -> Proposer:
        """The learned proposer, guessing by the corrected dictionary."""
        learned = self.resources.proposer
        if learned.sources.guesser is None:
            return learned
        self._caches.guesser.refresh()
        return Proposer(
            self.resources.table, learned.sources._replace(guesser=self._caches.guesser)
        )

    @cached_property
    def _from_corrections(self) -> Proposer:
        """Corrections are adapted and cut whichever methods the model was learned with."""
        cases = self._caches.cases
        cases.refresh()
        sources = Sources(cases, identical=True, concordance=self._index.concordance, guesser=None)
        return Proposer(self.resources.table, sources)

    @cached_property
    def _blocked_shapes(self) -> set[Shape]:
        blocked = (block.template for block in self.corrections.journal.blocks.values())
        return {shape(rule.reversed() if self.resources.side else rule) for rule in blocked}
