"""Decoding so that the glossary's terms are used."""

from ebmt_prolog.decoder.decoder import Decoder
from ebmt_prolog.decoder.knowledge import Proposals
from ebmt_prolog.decoder.search import Candidates, Search
from ebmt_prolog.engine.query import SearchLimits
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.translation.glossary import Glossary, Mention


def decode_with_terms(
    decoder: Decoder,
    part: Sentence,
    proposals: Proposals,
    limits: SearchLimits,
    glossary: Glossary | None,
) -> Candidates:
    """Only the candidates that miss the fewest terms. A term that all miss is forced."""
    candidates = Search(decoder, part, proposals).run(limits)
    if glossary is None or not (mentions := glossary.mentions(part.tokens)):
        return candidates
    cased_from = 0 if part.text[part.spans[0][0]].islower() else 1
    forced: list[Mention] = []
    while True:
        missed = [glossary.missed(mentions, root.tokens, cased_from) for root in candidates.roots]
        fewest = min(missed, key=len)
        unforced = [mention for mention in fewest if mention not in forced]
        if not unforced:
            return candidates.preferring([len(each) == len(fewest) for each in missed])
        forced += unforced
        rules = [rule for mention in forced for rule in mention.forced(part.tokens)]
        with_terms = proposals._replace(rules=[*proposals.rules, *rules])
        candidates = Search(decoder, part, with_terms).run(limits)
