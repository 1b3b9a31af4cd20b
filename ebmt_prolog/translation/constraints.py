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
from ebmt_prolog.translation.decoder.search import Candidates, Search
from ebmt_prolog.translation.direction import Direction
from ebmt_prolog.translation.engine.query import WIDE_SEARCH, SearchLimits
from ebmt_prolog.translation.glossary import Mention


def best_candidates(
    direction: Direction, part: Sentence, proposals: Proposals, limits: SearchLimits
) -> Candidates:
    """It is searched again if all its candidates break the glossary or change a negation."""
    candidates = _with_glossary_terms(direction, part, proposals, limits)
    if not candidates.features[:, COLUMN["polarity"]].all():
        return candidates
    proposals, limits = _without_negation_errors(proposals), limits.listing(WIDE_SEARCH)
    return _with_glossary_terms(direction, part, proposals, limits)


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


def _with_glossary_terms(
    direction: Direction, part: Sentence, proposals: Proposals, limits: SearchLimits
) -> Candidates:
    """Only the candidates that miss the fewest terms and have the fewest forbidden ones.

    Where all of them fail, the term is forced, or another word for the forbidden one.
    """
    decoder, glossary = direction.decoder, direction.glossary
    candidates, tokens = Search(decoder, part, proposals).run(limits), part.tokens
    if glossary is None or not ((mentions := glossary.mentions(tokens)) or glossary.bans(tokens)):
        return candidates
    if all(glossary.violated(tokens, derived.tokens) for derived in candidates.derivations):
        # The memory's other wording may be rare, and so lie outside the usual beam.
        limits = limits.listing(WIDE_SEARCH)
        candidates = candidates.search.run(limits)
    cased_from = 0 if part.text[part.spans[0][0]].islower() else 1
    forced: list[Mention] = []
    rules = list(proposals.rules)
    while True:
        failed = [
            glossary.missed(mentions, derived.tokens, cased_from)
            + glossary.violated(tokens, derived.tokens)
            for derived in candidates.derivations
        ]
        fewest = min(failed, key=len)
        unforced = [mention for mention in fewest if mention not in forced]
        if not unforced:
            return candidates.preferring([len(each) == len(fewest) for each in failed])
        forced += unforced
        for mention in unforced:
            if mention in mentions:
                rules += mention.forced(tokens)
            else:
                rules += glossary.detours(mention, tokens, decoder.resources.table.usual_case)
        candidates = Search(decoder, part, proposals._replace(rules=rules)).run(limits)
