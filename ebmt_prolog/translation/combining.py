"""Combining: search again with the rules from each answer, and rank all the candidates anew."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np
from anyascii import anyascii

from ebmt_prolog.methods.lexicon.dictionary import Words, fold
from ebmt_prolog.methods.lexicon.renderings import Settled
from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.methods.templates.template import CORRECTION, USER
from ebmt_prolog.model.meaning.judge import WELL_KNOWN
from ebmt_prolog.model.scoring.combination import Combination
from ebmt_prolog.model.scoring.confidence import MOST, logistic
from ebmt_prolog.model.scoring.features import COLUMN
from ebmt_prolog.model.scoring.ngrams import Array
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.translation.answers import Provisional
from ebmt_prolog.translation.combining_features import Columns, CombiningFeatures
from ebmt_prolog.translation.decoder.answer_rules import (
    KEEPING,
    MENDING,
    MIXING,
    answer_rules,
    is_from_answer,
)
from ebmt_prolog.translation.decoder.derivation import Step
from ebmt_prolog.translation.decoder.ranking import Ranked
from ebmt_prolog.translation.direction import Direction
from ebmt_prolog.translation.engine.layout import SWAP
from ebmt_prolog.translation.engine.query import FIRST_SENTENCE_RULE

SHORTEST, LONGEST = 0.75, 2.0
"""The usual bounds of a translation's letters, for each of its source's."""
AGREEMENT = 0.05
"""So many nats is a runner-up forgiven for each point of chrF that it shares with our own draft."""


class Lineup(NamedTuple):
    """The candidates for one part, the model's own best first, and their features by engine."""

    candidates: list[Ranked]
    is_allowed: Array
    ranking: dict[str, Columns]
    evidence: dict[str, Columns]
    """For confidence."""
    terms: list[Settled]
    """The memory's settled terms that its own best has."""

    def ranked(self, weights: Callable[[str], Combination]) -> list[Ranked]:
        """The allowed ones, best first. The scores of several engines add up."""
        scores = np.sum([weighed(own, weights(e).ranking) for e, own in self.ranking.items()], 0)
        order = [k for k in np.argsort(-scores, kind="stable").tolist() if self.is_allowed[k]]
        both = [
            (weighed(own, weights(engine).confidence), weighed(own, weights(engine).ready))
            for engine, own in self.evidence.items()
        ]
        # A draft is never likelier to be exact than its confidence says.
        ratings = np.minimum.accumulate(np.minimum(logistic(np.mean(both, 0)), MOST)).T.tolist()
        scores = self.candidates[0].score + scores - scores[0]
        return [self.candidates[k]._replace(score=scores[k], rating=ratings[k]) for k in order]


def weighed(columns: Columns, weights: Mapping[str, float]) -> Array:
    return np.asarray(sum(weights.get(name, 0.0) * column for name, column in columns.items()))


def line_up(
    direction: Direction,
    part: Sentence,
    examples: Sequence[Provisional],
    search: Callable[[list[Proposal]], list[Ranked]],
) -> Lineup:
    """`search` ranks the part's candidates, given these rules beside the model's own."""
    own = search([])
    accountant, personal = own[0].search.judge.accountant, _by_persons(own[0])
    settled = settled_terms(direction, part.tokens).items()
    terms = {place: term for place, term in settled if term.is_in(own[0].derivation.tokens)}
    found, answers = list(own), dict[str, Words]()
    for engine, pair, *_ in _choices(examples, own[0].derivation.tokens):
        rules = [r for r in answer_rules(pair, engine) if personal.isdisjoint(_own_places(r))]
        found += search([MIXING.given(rule, accountant) for rule in rules])
        needs_mending = personal or any(_term_faults(direction, part, pair.target.tokens))
        kept = [(MENDING if needs_mending else KEEPING).given(rule, accountant) for rule in rules]
        found += (closest := search(kept))
        # It is the mended answer that candidates should resemble.
        answers[engine] = closest[0].derivation.tokens if needs_mending else pair.target.tokens
        if lost := {k for k, term in terms.items() if not term.is_in(pair.target.tokens)}:
            found += search([rule for rule in kept if lost.isdisjoint(_own_places(rule))])
    distinct: dict[Words, Ranked] = {}
    for candidate in found:
        distinct.setdefault(candidate.derivation.tokens, candidate)
    candidates = list(distinct.values())
    features = CombiningFeatures(direction, candidates, terms.values())
    return Lineup(
        candidates,
        _allowed(direction, part, candidates, personal),
        {engine: features.ranking(words) for engine, words in answers.items()},
        {engine: features.evidence(words) for engine, words in answers.items()},
        list(terms.values()),
    )


def _choices(examples: Sequence[Provisional], draft: Words) -> Iterator[Provisional]:
    """Of each engine's, the one that is both likely and like our own draft."""

    def merit(example: Provisional) -> float:
        from sacrebleu import sentence_chrf  # It is slow to import.

        likeness = sentence_chrf(" ".join(example.pair.target.tokens), [" ".join(draft)]).score
        return AGREEMENT * likeness - example.cost

    for _, group in groupby(examples, lambda example: example.engine):
        first, *others = group
        yield max(first, *others, key=merit) if others else first


def settled_terms(direction: Direction, tokens: Words) -> dict[int, Settled]:
    """By place, the content words that the memory nearly always translates alike."""
    settled, accountant = (
        direction.resources.renderings.settled,
        direction.knowledge.judge.accountant,
    )
    terms = {k: settled(fold(w)) for k, w in enumerate(tokens) if accountant.is_content(0, w)}
    return {place: term for place, term in terms.items() if term}


def _own_places(rule: Proposal) -> set[int]:
    return set(range(rule.start, rule.end)).difference(*(range(*slot) for slot in rule.slots))


def _by_persons(candidate: Ranked) -> set[int]:
    """The source's places that a person's rule or a correction translates. Not so forced terms."""
    search, places = candidate.search, set[int]()
    for step in (step for step in candidate.derivation.root.walk() if step.rule >= 0):
        if step.rule < FIRST_SENTENCE_RULE:
            is_personal = USER in search.template(step.rule).methods
        else:
            features = search.proposals[step.rule - FIRST_SENTENCE_RULE].features
            is_personal = features.get(CORRECTION, 0) > 0 and USER not in features
        if is_personal:
            inner = (range(child.start, child.end) for child in step.children)
            places |= set(range(step.start, step.end)).difference(*inner)
    return places


def _term_faults(direction: Direction, part: Sentence, words: Words) -> tuple[int, int]:
    """How many of the glossary's terms these words miss, and how many forbidden ones they have."""
    glossary = direction.glossary_for(part.tokens)
    missed = glossary.missed(glossary.mentions(part.tokens), words, cased_from=1)
    return len(missed), len(glossary.violated(part.tokens, words))


def _allowed(
    direction: Direction, part: Sentence, candidates: Sequence[Ranked], personal: set[int]
) -> Array:
    """Those that do no worse than our own best by people's rules, terms, negation and plurals."""
    faults = np.array(
        [
            [
                len(personal and personal - _by_persons(each)),
                *_term_faults(direction, part, each.derivation.tokens),
                each.features[COLUMN["polarity"]],
                each.features[COLUMN["plural_form"]] < 0,
            ]
            for each in candidates
        ]
    )
    return np.asarray((faults <= faults[0]).all(1))


def new_to_memory(candidate: Ranked) -> set[str]:
    """The folded words of its answers' rules that the dictionary knows too little to judge.

    None of a rule that is so short or so long that it may well have lost or added something.
    """
    family, found = candidate.search.judge.accountant.family, set[str]()
    for template in filter(is_from_answer, candidate.templates()):
        source, target = (len(anyascii("".join(side.words))) for side in template[:2])
        if SHORTEST * source <= target <= LONGEST * source:
            new = [
                {w for w in template.side(n).words if family(n, w).occurrences < WELL_KNOWN}
                for n in (0, 1)
            ]
            links = (
                (template.source.symbols[i], template.target.symbols[j]) for i, j in template.links
            )
            found.update(*new, (str(word) for word, other in links if other in new[1]))
    return set(map(fold, found))


def answered_spans(candidate: Ranked) -> Iterator[tuple[str, int, int]]:
    """The runs of its tokens that answers gave, each after the method of their rules."""

    def methods(step: Step) -> Iterator[str]:
        """One for each word that the rules wrote, and empty for the model's own."""
        if step.rule < 0:
            for child in step.children[:: -1 if step.rule == SWAP else 1]:
                yield from methods(child)
            return
        template = candidate.search.template(step.rule)
        own = template.methods[0] if is_from_answer(template) else ""
        for symbol, width in zip(template.target.symbols, step.widths, strict=True):
            if isinstance(symbol, str):
                yield from [own] * width
            else:
                yield from methods(step.children[symbol - 1])

    written, start = list(methods(candidate.derivation.root)), 0
    for method, run in groupby(candidate.derivation.places, written.__getitem__):
        end = start + len(list(run))
        if method:
            yield method, start, end
        start = end
