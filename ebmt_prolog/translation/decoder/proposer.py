"""Sentence rules, made for one sentence: adapted cases, cut phrases, look-ups and copies."""

from collections.abc import Container, Iterator, Mapping, Sequence
from functools import lru_cache
from math import log
from typing import NamedTuple

from ebmt_prolog.methods.blocks.concordance import FEW, MANY, Concordance
from ebmt_prolog.methods.cases import CaseBase
from ebmt_prolog.methods.lexicon.guessing import Guesser
from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.methods.templates.template import DICTIONARY, GUESS, Side, Template
from ebmt_prolog.text.placeholders import literal_class
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.translation.decoder.background import BackgroundProposer
from ebmt_prolog.translation.decoder.memory import Near
from ebmt_prolog.translation.engine.rule_table import Coverage, RuleTable
from ebmt_prolog.translation.engine.withheld import Shape

COPY = "copy"
"""The origin of a template that copies a token through."""
LOOKED_UP = 2
"""How many of its dictionary's translations a word without a rule gets."""


class Sources(NamedTuple):
    """Where per-segment templates come from. A method that the model lacks is None."""

    cases: CaseBase | None
    identical: bool
    """Whether `cases` also offers the phrases that need no change, as `blocks` would."""
    concordance: Concordance | None
    guesser: Guesser | None
    background: BackgroundProposer | None = None


class Proposer:
    def __init__(self, table: RuleTable, sources: Sources) -> None:
        self._table = table
        self.sources = sources
        self._for_word = lru_cache(1 << 12)(lambda token: list(self._renderings(token)))

    def proposals(
        self, sentence: Sentence, near: Sequence[Near], covered: Coverage, *, fast: bool = False
    ) -> list[Proposal]:
        """Each with all its features but the lexical ones. Every token gets a translation."""
        tokens = sentence.tokens
        cases, identical, concordance, *_ = self.sources
        found: list[Proposal] = []
        if cases is not None:
            found += map(_adapted, cases.proposals(sentence, near[:1] if fast else near, identical))
        if concordance is not None:
            found += concordance.proposals(tokens, sampling=FEW if fast else MANY)
        if background := self.sources.background:
            found += background.proposals(tokens)
        for position, token in enumerate(tokens):
            if literal_class(token) or not covered(position, position + 1):
                found += [Proposal(position, position + 1, *p[2:]) for p in self._for_word(token)]
        return without(found, self._table.withheld)

    def from_examples(
        self, sentence: Sentence, near: Sequence[Near], covered: Coverage
    ) -> list[Proposal]:
        """Only those that are adapted or cut from examples. A `covered` span gets no cut."""
        cases, identical, concordance, *_ = self.sources
        found = list(map(_adapted, cases.proposals(sentence, near, identical))) if cases else []
        found += concordance.proposals(sentence.tokens, covered) if concordance else []
        return without(found, self._table.withheld)

    def _renderings(self, token: str) -> Iterator[Proposal]:
        if literal_class(token):
            yield _one_word(token, (token,), (COPY,), {"copied": 1.0})
            return
        features = {"unknown": 1.0, "unknown_capitals": float(token.isupper())}
        yield _one_word(token, (token,), (COPY,), features)
        if (guesser := self.sources.guesser) is None:
            return
        translations = guesser.dictionary.entry(token).translations
        for translation in list(translations)[:LOOKED_UP]:
            words = self._written(translation.split())
            if words and not any(map(literal_class, words)):
                yield _one_word(token, words, (DICTIONARY, GUESS), {"looked_up": 1.0})
        guesses = guesser.guesses(token)
        if (background := self.sources.background) and not translations:
            guesses += background.guesser.guesses(token)
        for words, means, doubt in guesses:
            features = {means: 1.0, f"{means}_doubt": doubt}
            yield _one_word(token, self._written(words), (GUESS,), features)

    def _written(self, words: Sequence[str]) -> tuple[str, ...]:
        return tuple([self._table.usual_case.get(word, word) for word in words])


def _one_word(
    token: str,
    words: tuple[str, ...],
    origins: tuple[str, ...],
    features: Mapping[str, float],
) -> Proposal:
    links = tuple([(0, j) for j in range(len(words))])
    template = Template(Side((token,)), Side(words), links, origins)
    return Proposal(0, 1, template, (), features)


def shape(template: Template) -> Shape:
    return template.source.symbols, template.target.symbols


def without(proposals: list[Proposal], shapes: Container[Shape]) -> list[Proposal]:
    """Copies stay whatever is barred, since every token needs a translation."""
    if not shapes:
        return proposals

    def is_barred(template: Template) -> bool:
        # A barred term must not come back with an article beside it.
        return shape(template) in shapes or template.linked_core() in shapes

    def is_kept(proposal: Proposal) -> bool:
        stored = proposal.borrowed or proposal
        is_free = not (is_barred(proposal.template) or is_barred(stored.template))
        return is_free or COPY in proposal.template.methods

    return list(filter(is_kept, proposals))


def _adapted(proposal: Proposal) -> Proposal:
    template = proposal.template
    features = {
        "adapted": 1.0,
        "adapted_frequency": log(template.forward.confidence + 1e-3),
        "adapted_count": log(template.count),
        **proposal.features,
    }
    return proposal._replace(features=features)
