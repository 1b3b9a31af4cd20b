"""Sentence rules, made for one sentence: adapted cases, cut phrases, look-ups and copies."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import log
from typing import NamedTuple

from ebmt_prolog.methods.blocks.concordance import ALL, UNSTORED, Concordance
from ebmt_prolog.methods.cases import CaseBase
from ebmt_prolog.methods.lexicon.dictionary import folded
from ebmt_prolog.methods.lexicon.guessing import Guesser
from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.methods.templates.template import DICTIONARY, GUESS, Side, Template
from ebmt_prolog.model.meaning.judge import Judge
from ebmt_prolog.text.placeholders import literal_class
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.translation.decoder.background import BackgroundProposer
from ebmt_prolog.translation.decoder.lattice import Reading
from ebmt_prolog.translation.decoder.memory import Near
from ebmt_prolog.translation.decoder.plural_forms import PluralForms
from ebmt_prolog.translation.engine.grammar import Nouns
from ebmt_prolog.translation.engine.rule_table import Coverage, RuleTable
from ebmt_prolog.translation.engine.withheld import Withheld

COPY = "copy"
"""The origin of a template that copies a token through."""
LOOKED_UP = 2
"""How many of its dictionary's translations a word without a rule gets."""
WORTH_ADAPTING = 0.35
"""An example that is less like the segment adds nothing to the phrase pairs."""


class Proposals(NamedTuple):
    """All that the search needs for one sentence, beside the stored rules."""

    near: list[Near]
    """The most similar examples, best first."""
    readings: list[dict[str, Reading]]
    """For each token, the other words that it may be taken for."""
    rules: list[Proposal]
    """The sentence rules: templates made for this sentence alone."""
    judge: Judge
    """It has the dictionaries by which those are weighed, and candidates are judged."""
    withdrawn: Sequence[int]
    """The numbers of the stored rules that are not to be used."""
    pairs: Sequence[tuple[int, int]] = ()
    """The brackets, quotes and tags that stay round their content. `pairs.py` sets them."""
    nouns: Nouns = ()
    """Those that corrections have brought in."""


@dataclass
class Proposer:
    """A method that the model lacks is None."""

    table: RuleTable
    cases: CaseBase | None
    concordance: Concordance | None
    guesser: Guesser | None
    background: BackgroundProposer | None
    plural_forms: PluralForms | None

    def __post_init__(self) -> None:
        self._for_word = lru_cache(1 << 12)(self._word_rules)

    def proposals(
        self,
        sentence: Sentence,
        near: Sequence[Near],
        covered: Coverage,
        counts: tuple[int, ...] = (),
        *,
        fast: bool = False,
    ) -> list[Proposal]:
        """Each with all its features but the lexical ones. Every token gets a translation."""
        tokens = sentence.tokens
        found: list[Proposal] = []
        if self.cases is not None:
            # Without `blocks`, the cases also offer the phrases that need no change.
            is_alone = self.concordance is None
            nearest = [each for each in near if is_alone or each.similarity >= WORTH_ADAPTING]
            cases = self.cases.proposals(sentence, nearest[:1] if fast else nearest, is_alone)
            found += map(adapted, cases)
        if self.concordance is not None:
            # The stored cuts are those that the first direction needs most.
            sampling = UNSTORED if self.table.has_cuts and not self.table.side else ALL
            found += self.concordance.proposals(tokens, sampling=sampling)
        found = deferring(found, self.table)
        if self.plural_forms is not None:
            found += self.plural_forms.proposals(tokens, counts)
        if self.background:
            found += self.background.proposals(tokens)
        for position, token in enumerate(tokens):
            if literal_class(token) or not covered(position, position + 1):
                found += [Proposal(position, position + 1, *p[2:]) for p in self._for_word(token)]
        return without(found, self.table.withheld)

    def _word_rules(self, token: str) -> list[Proposal]:
        """A translation that stands in rules.pl is not made a second time."""
        rules, is_stored = self._renderings(token), self.table.has_phrase
        return [r for r in rules if COPY in r.template.methods or not is_stored(r.template)]

    def _renderings(self, token: str) -> Iterator[Proposal]:
        if literal_class(token):
            yield _one_word(token, (token,), (COPY,), {"copied": 1.0})
            return
        features = {"unknown": 1.0, "unknown_capitals": float(token.isupper())}
        yield _one_word(token, (token,), (COPY,), features)
        if (guesser := self.guesser) is None:
            return
        translations = guesser.dictionary.entry(token).translations
        for translation in list(translations)[:LOOKED_UP]:
            words = self._written(translation.split())
            if words and not any(map(literal_class, words)):
                yield _one_word(token, words, (DICTIONARY, GUESS), {"looked_up": 1.0})
        guesses = guesser.guesses(token)
        if self.background and not translations:
            guesses += self.background.guesser.guesses(token)
        for words, means, doubt in dict.fromkeys(guesses):
            features = {means: 1.0, f"{means}_doubt": doubt}
            yield _one_word(token, self._written(words), (GUESS,), features)

    def _written(self, words: Sequence[str]) -> tuple[str, ...]:
        return tuple([self.table.usual_case.get(word, word) for word in words])


def _one_word(
    token: str, words: tuple[str, ...], origins: tuple[str, ...], features: Mapping[str, float]
) -> Proposal:
    links = tuple([(0, j) for j in range(len(words))])
    template = Template(Side((token,)), Side(words), links, origins)
    return Proposal(0, 1, template, (), features)


def without(proposals: list[Proposal], withheld: Withheld) -> list[Proposal]:
    """Copies stay whatever is barred, since every token needs a translation."""

    def is_kept(proposal: Proposal) -> bool:
        stored = proposal.borrowed or proposal
        is_barred = any(map(withheld.bars, {proposal.template, stored.template}))
        return not is_barred or COPY in proposal.template.methods

    return list(filter(is_kept, proposals)) if withheld else proposals


def deferring(proposals: list[Proposal], table: RuleTable) -> list[Proposal]:
    """Where rules.pl has the useful phrase pairs, its clauses come before sentence rules."""

    def is_stored(template: Template) -> bool:
        source, target = template.source.words, template.target.words
        if source != template.source.symbols:
            return False
        # A clause matches in any case, but only a copy keeps the segment's capitals.
        spellings = {source} if source == target else {source, folded(source)}
        return any(table.has_words(spelling, target) for spelling in spellings)

    if not table.has_cuts:
        return proposals
    new = (each for each in proposals if not is_stored(each.template))
    return [each._replace(features={**each.features, "unlisted": 1.0}) for each in new]


def adapted(proposal: Proposal) -> Proposal:
    """With the features of an adapted case."""
    template = proposal.template
    features = {
        "adapted": 1.0,
        "adapted_frequency": log(template.forward.confidence + 1e-3),
        "adapted_count": log(template.count),
        **proposal.features,
    }
    return proposal._replace(features=features)
