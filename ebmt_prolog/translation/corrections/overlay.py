"""Look up examples and sentence rules in a model that has corrections."""

from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property, lru_cache

from ebmt_prolog.methods.blocks import Concordance
from ebmt_prolog.methods.cases import CaseBase
from ebmt_prolog.methods.grammar.agreement import new_nouns
from ebmt_prolog.methods.lexicon.dictionary import fold, stem
from ebmt_prolog.methods.lexicon.guessing import Guesser
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.lexicon.renderings import has_stem
from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.methods.templates.template import DICTIONARY, USER, Template
from ebmt_prolog.model.meaning.judge import Judge
from ebmt_prolog.model.scoring.lexical import LexicalModel
from ebmt_prolog.support.result import Request
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.translation.corrections import bonus
from ebmt_prolog.translation.corrections.exception_marks import confined
from ebmt_prolog.translation.corrections.lessons import Lesson, Lessons
from ebmt_prolog.translation.corrections.memory import CorrectedMemory, CorrectionIndex
from ebmt_prolog.translation.corrections.state import Corrections, correction_rule
from ebmt_prolog.translation.corrections.terms import ChangedTerms
from ebmt_prolog.translation.decoder.decoder import Decoder
from ebmt_prolog.translation.decoder.memory import Near
from ebmt_prolog.translation.decoder.proposer import COPY, Proposals, Proposer, adapted, without
from ebmt_prolog.translation.engine.compiler import Shape, shape
from ebmt_prolog.translation.engine.grammar import Nouns
from ebmt_prolog.translation.engine.rule_table import Coverage, Withdrawn
from ebmt_prolog.translation.engine.withheld import Withheld


class Caches:
    """What is costly to build, and so is handed from one overlay to the next."""

    def __init__(self, decoder: Decoder, corrections: Corrections) -> None:
        self.resources, self.corrections = decoder.resources, corrections
        self.lessons = Lessons(decoder)
        self.withheld = lru_cache(1)(self._withheld)

    @cached_property
    def nouns(self) -> Callable[[tuple[str, ...]], Nouns]:
        """Those of a correction's target that the model has no fact for."""
        words = self.resources.table.grammar.traits.words
        return cache(lambda tokens: tuple(new_nouns(words, tokens)))

    def _withheld(self, blocked: frozenset[Shape]) -> Withheld:
        return Withheld((), blocked, self.resources.table.lexicon)

    @cached_property
    def lexical(self) -> LexicalModel:
        """With the corrections' words. Its dictionaries follow the journal in place."""
        lexical = self.corrections.lexical
        return lexical.reversed() if self.resources.side else lexical

    @cached_property
    def index(self) -> CorrectionIndex:
        return CorrectionIndex(self.lexical.lexicon)

    @cached_property
    def cases(self) -> CaseBase:
        resources = self.resources
        return CaseBase(resources.memory.teaching, self.lexical.lexicon, resources.thesaurus)

    @cached_property
    def guesser(self) -> Guesser:
        return Guesser(self.lexical.lexicon.forward, self.resources.habits)


class Overlay:
    """One direction as the journal now stands.

    Each change makes a new one, so that no answer depends on what was asked before the change.
    """

    def __init__(self, caches: Caches) -> None:
        self._caches = caches
        self.resources, self.corrections = caches.resources, caches.corrections

    @cached_property
    def hidden(self) -> set[int]:
        """The ids of the examples that are forgotten or replaced, or whose rule is blocked."""
        resources, in_force = self.resources, self.corrections.in_force
        hidden = in_force.forgotten.union(in_force.replaced[resources.side])
        if self._blocked_rules:
            both = zip(resources.pairs, resources.memory.pair_rules, strict=True)
            hidden |= {pair.id for pair, rule in both if rule in self._blocked_rules}
        return hidden

    @cached_property
    def withdrawn(self) -> Withdrawn:
        """Those that are `removed`, and those that have a blocked or deleted pair in them."""
        table = self.resources.table
        return table.withdrawn(tuple(sorted(self.removed | table.holding(self.blocked))))

    @cached_property
    def removed(self) -> set[int]:
        """The stored rules that are blocked, or that no example supports any more."""
        table, side, corrections = self.resources.table, self.resources.side, self.corrections
        replaced, example = corrections.in_force.replaced[side], corrections.example
        # After `learn --continue`, a correction replaces the example that was made of it.
        changed = (old for old, new in replaced.items() if example(old) != example(new))
        gone = corrections.in_force.forgotten.union(changed)

        def is_supported(rule: Template) -> bool:
            if {USER, DICTIONARY} & {*rule.methods}:
                return True
            current = (replaced.get(id, id) for id in rule.examples)
            left = (id for id in current if 1 <= id <= corrections.last_id and id not in gone)
            if any(_shows(pair, rule) for id in left for _, pair in corrections.runs(id, side)):
                return True
            return self._has_unnamed_support(rule, gone)

        citing = table.citing([id for id in gone if id <= corrections.learned_count])
        unsupported = {number for number in citing if not is_supported(table.rule(number))}
        return self._blocked_rules | unsupported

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
    def terms(self) -> ChangedTerms:
        reaches = self.corrections.journal.reaches[self.resources.side]
        return ChangedTerms(lambda: self._index.pairs, reaches, self._caches.lessons, self._lesson)

    @cached_property
    def judge(self) -> Judge:
        return self.resources.judge_by(self._caches.lexical)

    def propose(self, sentence: Sentence, request: Request, *, fast: bool = False) -> Proposals:
        """The learned proposals less what is withdrawn, and then those from the corrections."""
        resources, lexical, tokens = self.resources, self._caches.lexical, sentence.tokens
        near = self.memory.nearest(tokens, request)
        readings = resources.lattices.readings(tokens, lexical.lexicon)
        covered = resources.table.coverage(tokens, self.withdrawn)
        rules = self._from_learned.proposals(sentence, near, covered, request.plural, fast=fast)
        if self.hidden:
            rules = [rule for rule in rules if self._is_still_supported(rule.template)]
        if self._index.pairs:
            rules = [r for r in rules if not r.borrowed or self._keeps_terms(r.template)]
            corrected = list(self._adapted_corrections(sentence, near, covered))
            rules += without(corrected, resources.table.withheld)
            rules += self._contained_corrections(tokens)
            rules = [rule for rule in rules if not self._is_taken_back(rule.template)]
            rules, readings = confined(rules, readings, near, resources, self.corrections)
        rules = without(rules, self.blocked)
        return Proposals(near, readings, rules, self.judge, self.withdrawn.numbers, (), self._nouns)

    @cached_property
    def _nouns(self) -> Nouns:
        found = (noun for _, pair in self._runs for noun in self._caches.nouns(pair.target.tokens))
        return tuple(dict(found).items())

    def _is_taken_back(self, template: Template) -> bool:
        """Whether it has a term that is taken back, and no learned example to show for it."""
        if COPY in template.methods or not self.terms.is_taken_back(template):
            return False
        return all(id > self.corrections.learned_count for id in template.examples)

    def _is_still_supported(self, template: Template) -> bool:
        """Whether a phrase was cut from some example that still counts."""
        if not template.examples or not self.hidden.issuperset(template.examples):
            return True
        return self._has_unnamed_support(template, self.hidden)

    def _has_unnamed_support(self, rule: Template, gone: Container[int]) -> bool:
        """A rule names only its first few examples. Is there another, that is not gone?"""
        if rule.count <= len(rule.examples):
            return False
        return any(pair.id not in gone and _shows(pair, rule) for pair in self.resources.pairs)

    def _keeps_terms(self, template: Template) -> bool:
        """A background's rule must not translate a term of the corrections otherwise."""
        text = fold(" ".join(template.target.words))
        wanted = filter(None, map(self._terms.get, map(fold, template.source.words)))
        return all(any(has_stem(text, root) for root in stems) for stems in wanted)

    @cached_property
    def _terms(self) -> dict[str, set[str]]:
        """The target stems for words that were corrected alone, or that no learned example has."""
        learned, accountant = self.resources.lexical.lexicon.forward, self.judge.accountant
        stems: dict[str, set[str]] = {}
        for _, (_, source, target, links) in self._runs:
            for word, other in ((source.tokens[i], target.tokens[j]) for i, j in links):
                is_term = len(source.tokens) == 1 or not learned.entry(word).occurrences
                if is_term and accountant.is_content(0, word) and accountant.is_content(1, other):
                    stems.setdefault(fold(word), set()).add(stem(other))
        return stems

    @cached_property
    def _runs(self) -> list[tuple[Example, Pair]]:
        """The sentences of the corrections that teach something."""
        ids = (id for id in self.corrections.in_force.corrections if id not in self.hidden)
        runs = (run for id in ids for run in self.corrections.runs(id, self.resources.side))
        return [(run, pair) for run, pair in runs if pair.links]

    def _adapted_corrections(
        self, sentence: Sentence, near: Sequence[Near], covered: Coverage
    ) -> Iterator[Proposal]:
        """The nearest correction adapted, and phrases that have no rule cut from any.

        This is done whichever methods the model was learned with.
        """
        added = (n for n in near if n.pair.id > self.corrections.learned_count)
        nearest = [n for n in added if n.similarity > bonus.FOLLOWED_FROM][:1]
        size, learned = len(sentence.tokens), self.resources.lexical.lexicon
        found = list(map(adapted, self._cases.proposals(sentence, nearest, True)))
        found += self._index.concordance.proposals(sentence.tokens, covered)
        for proposal in without(found, self.resources.table.withheld):
            if nearest and nearest[0].pair.id in proposal.template.examples:
                pair, similarity = nearest[0]
                departures = self._lesson(pair).departures
                yield from bonus.rewarded(proposal, similarity, departures, size, learned)
            elif proposal.template.examples:
                yield from bonus.rewarded(proposal, 0.0, set(), size, learned)

    def _contained_corrections(self, tokens: tuple[str, ...]) -> Iterator[Proposal]:
        """A corrected segment is translated as corrected inside a longer one too."""
        learned = self.resources.lexical.lexicon
        for start, pair in self._index.within(tokens):
            size = len(pair.source.tokens)
            whole = Proposal(0, size, correction_rule(pair))
            for proposal in bonus.rewarded(
                whole, 1.0, self._lesson(pair).differences, size, learned
            ):
                yield proposal._replace(start=start, end=start + size)

    def _lesson(self, pair: Pair) -> Lesson:
        return self._caches.lessons.of(pair, self.memory.example(pair.id), self.withdrawn)

    @cached_property
    def _index(self) -> CorrectionIndex:
        self._caches.index.hold(self._runs)
        return self._caches.index

    @cached_property
    def _from_learned(self) -> Proposer:
        """The learned proposer, guessing by the corrected dictionary."""
        learned = self.resources.proposer
        if learned.guesser is None:
            return learned
        self._caches.guesser.refresh()
        return replace(learned, guesser=self._caches.guesser)

    @cached_property
    def _cases(self) -> CaseBase:
        self._caches.cases.refresh()
        return self._caches.cases

    @cached_property
    def _blocked_rules(self) -> set[int]:
        found = map(self.resources.table.find, self.corrections.journal.blocks)
        return {number for number in found if number is not None}

    @cached_property
    def blocked(self) -> Withheld:
        blocks, side = self.corrections.journal.blocks.values(), self.resources.side
        return self._caches.withheld(frozenset(shape(block.template, side) for block in blocks))


def _shows(pair: Pair, rule: Template) -> bool:
    """Whether each side of the example has the words of the rule's, in their order.

    A rule may also name an example that was only compared with the one that has its words.
    """
    source, target = iter(pair.source.tokens), iter(pair.target.tokens)
    has_source = all(word in source for word in rule.source.words)
    return has_source and all(word in target for word in rule.target.words)
