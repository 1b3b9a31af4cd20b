"""Searching one part for candidates that keep to the glossary, its negations and its structure."""

from collections.abc import Sequence

from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.model.scoring.features import COLUMN
from ebmt_prolog.model.scoring.rulebase import keeps_structure
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.structure.offsets import Span
from ebmt_prolog.text.structure.restoring import projected
from ebmt_prolog.text.structure.verifier import token_fault
from ebmt_prolog.translation.decoder.derivation import Derivation
from ebmt_prolog.translation.decoder.proposer import COPY, Proposals
from ebmt_prolog.translation.decoder.search import Candidates
from ebmt_prolog.translation.direction import Direction
from ebmt_prolog.translation.engine.query import FIRST_SENTENCE_RULE, WIDE_SEARCH, SearchLimits
from ebmt_prolog.translation.forcing import with_terms


def best_candidates(
    direction: Direction, part: Sentence, proposals: Proposals, limits: SearchLimits
) -> Candidates:
    """It is searched again if all candidates break the glossary, its brackets or a negation."""
    candidates = with_terms(direction, part, proposals, limits)
    if unsound := _unsound_examples(direction, candidates):
        proposals = proposals._replace(withdrawn=sorted({*proposals.withdrawn, *unsound}))
        candidates = with_terms(direction, part, proposals, limits)
    if not candidates.features[:, COLUMN["polarity"]].all():
        return candidates
    proposals, limits = _without_negation_errors(proposals), limits.listing(WIDE_SEARCH)
    return with_terms(direction, part, proposals, limits)


def _unsound_examples(direction: Direction, candidates: Candidates) -> set[int]:
    """The stored rules to blame, if every candidate has other brackets, quotes or numbers.

    A whole example is a rule whatever it adds, as a heading may add its English term in brackets.
    """
    search, conventions = candidates.search, direction.conventions[1]
    source = Sentence(search.sentence.tokens)
    for derived in candidates.derivations:
        target = Sentence(derived.tokens)
        if not token_fault(source, target, keeps_numbers=conventions.keeps_numbers):
            return set()
    used = {step.rule for derived in candidates.derivations for step in derived.root.walk()}
    stored = {rule: search.template(rule) for rule in used if 0 <= rule < FIRST_SENTENCE_RULE}
    return {
        rule
        for rule, template in stored.items()
        if not (template.is_vouched or keeps_structure(template, conventions))
    }


def _without_negation_errors(proposals: Proposals) -> Proposals:
    """Without the sentence rules that lose a negation or add one. A copy always stays."""

    def is_kept(template: Template) -> bool:
        if COPY in template.methods or template.is_vouched:
            return True
        mismatch = proposals.judge.mismatch(template.source.words, template.target.words)
        return mismatch is None or mismatch.is_half

    return proposals._replace(rules=[rule for rule in proposals.rules if is_kept(rule.template)])


def preferring_sound(
    direction: Direction, candidates: Candidates, enclosed: Sequence[Span]
) -> Candidates:
    """Those that keep the numbers and brackets, and the words of each `enclosed` span together."""
    source = Sentence(candidates.search.sentence.tokens)
    keeps_numbers = direction.conventions[1].keeps_numbers

    def is_sound(derived: Derivation) -> bool:
        target = Sentence(derived.tokens)
        is_together = all(projected(span, derived.tokens, derived.origins) for span in enclosed)
        return is_together and not token_fault(source, target, keeps_numbers=keeps_numbers)

    return candidates.preferring(list(map(is_sound, candidates.derivations)))
