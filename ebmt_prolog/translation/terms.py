"""Decoding so that the glossary's terms are used, and its forbidden ones are not."""

from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.translation.decoder.decoder import Decoder
from ebmt_prolog.translation.decoder.knowledge import Proposals
from ebmt_prolog.translation.decoder.search import Candidates, Search
from ebmt_prolog.translation.engine.query import SearchLimits
from ebmt_prolog.translation.glossary import Glossary, Mention

_WIDER = 20
"""How many candidates are listed when all the likely ones have a forbidden term."""


def decode_with_terms(
    decoder: Decoder,
    part: Sentence,
    proposals: Proposals,
    limits: SearchLimits,
    glossary: Glossary | None,
) -> Candidates:
    """Only the candidates that miss the fewest terms and have the fewest forbidden ones.

    Where all of them fail, the term is forced, or another word for the forbidden one.
    """
    candidates, tokens = Search(decoder, part, proposals).run(limits), part.tokens
    if glossary is None or not ((mentions := glossary.mentions(tokens)) or glossary.bans(tokens)):
        return candidates
    if all(glossary.violated(tokens, root.tokens) for root in candidates.roots):
        # The memory's other wording may be rare, and so lie outside the usual beam.
        limits = limits.listing(_WIDER)
        candidates = candidates.search.run(limits)
    cased_from = 0 if part.text[part.spans[0][0]].islower() else 1
    forced: list[Mention] = []
    rules = list(proposals.rules)
    while True:
        failed = [
            glossary.missed(mentions, root.tokens, cased_from)
            + glossary.violated(tokens, root.tokens)
            for root in candidates.roots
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
