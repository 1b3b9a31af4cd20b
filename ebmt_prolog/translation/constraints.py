"""Searching one part for candidates that keep to the glossary, its negations and its structure."""

from collections.abc import Sequence

from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.model.scoring.features import COLUMN
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.structure.offsets import Span
from ebmt_prolog.text.structure.restoring import projected
from ebmt_prolog.text.structure.verifier import token_fault
from ebmt_prolog.translation.decoder.derivation import Derivation
from ebmt_prolog.translation.decoder.proposer import COPY, Proposals
from ebmt_prolog.translation.decoder.search import Candidates
from ebmt_prolog.translation.direction import Direction
from ebmt_prolog.translation.engine.query import WIDE_SEARCH, SearchLimits
from ebmt_prolog.translation.forcing import with_terms


def best_candidates(
    direction: Direction, part: Sentence, proposals: Proposals, limits: SearchLimits
) -> Candidates:
    """It is searched again if all its candidates break the glossary or change a negation."""
    candidates = with_terms(direction, part, proposals, limits)
    if not candidates.features[:, COLUMN["polarity"]].all():
        return candidates
    proposals, limits = _without_negation_errors(proposals), limits.listing(WIDE_SEARCH)
    return with_terms(direction, part, proposals, limits)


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
