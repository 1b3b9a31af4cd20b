"""Searching for candidates that have the terms of the glossary and of the corrections."""

from collections.abc import Iterable, Iterator
from itertools import product

from ebmt_prolog.methods.lexicon.dictionary import folded, places
from ebmt_prolog.methods.lexicon.pair import SpanPair, cut
from ebmt_prolog.methods.lexicon.phrase_pairs import target_spans
from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.methods.templates.template import CORRECTION
from ebmt_prolog.model.scoring.context import NO_ORIGIN
from ebmt_prolog.text.integrity import same_placeholders
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.translation.corrections.lessons import as_pair
from ebmt_prolog.translation.decoder.proposer import Proposals, without
from ebmt_prolog.translation.decoder.search import Candidates, Search
from ebmt_prolog.translation.direction import Direction
from ebmt_prolog.translation.engine.query import WIDE_SEARCH, SearchLimits
from ebmt_prolog.translation.glossary import Mention

_KEPT_WORD = 2.0
"""In nats, for each word that a phrase keeps beside a forced term."""
_ATTESTED = 4.0
"""What the phrase gets on top if an example has it."""


def with_terms(
    direction: Direction, part: Sentence, proposals: Proposals, limits: SearchLimits
) -> Candidates:
    """Only the candidates that miss the fewest terms and have the fewest forbidden ones.

    Where all of them fail, the term is forced, or another word for the forbidden one.
    """
    decoder, tokens = direction.decoder, part.tokens
    glossary = direction.glossary_for(tokens)
    candidates = Search(decoder, part, proposals).run(limits)
    if not ((mentions := glossary.mentions(tokens)) or glossary.bans(tokens)):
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
                for rule in mention.forced(tokens):
                    rules += [rule, *_in_context(direction, rule, candidates)]
                    rules += _attested(rule, proposals.rules)
            else:
                rules += glossary.detours(mention, tokens, decoder.resources.table.usual_case)
        rules = without(rules, direction.overlay.blocked)
        candidates = Search(decoder, part, proposals._replace(rules=rules)).run(limits)


def _attested(forced: Proposal, rules: Iterable[Proposal]) -> Iterator[Proposal]:
    """The longer phrases that examples have with the term. They show its article and the like."""
    term = folded(forced.template.target.words)
    for rule in rules:
        is_around = rule.start <= forced.start and forced.end <= rule.end and not rule.slots
        if (
            is_around
            and rule.template.examples
            and places(term, folded(rule.template.target.words))
        ):
            yield _around(
                forced, rule, _ATTESTED * (rule.end - rule.start > forced.end - forced.start)
            )


def _around(forced: Proposal, phrase: Proposal, bonus: float = 0.0) -> Proposal:
    """A phrase with the term, as strong as the `forced` term alone and a little more."""
    bonus += _KEPT_WORD * (len(phrase.template.target.words) - len(forced.template.target.words))
    return phrase._replace(features={**phrase.features, **forced.features, CORRECTION: bonus})


def _in_context(
    direction: Direction, forced: Proposal, candidates: Candidates
) -> Iterator[Proposal]:
    """Phrases of the best draft with the term in the place of its own word.

    The language model may not know the term, and would then lose the small words round it.
    """
    search = candidates.search
    best = (candidates.features @ direction.decoder.weights.ranking).argmax()
    words, origins, *_ = candidates.derivations[best]
    source, term, span = search.sentence, forced.template.target.words, range(*forced[:2])
    is_content = search.judge.accountant.is_content
    old = [j for j, origin in enumerate(origins) if origin in span and is_content(1, words[j])]
    if not old or any(origins[j] not in (*span, NO_ORIGIN) for j in range(old[0], old[-1])):
        return
    target = (*words[: old[0]], *term, *words[old[-1] + 1 :])
    origins = [*origins[: old[0]], *[span[0]] * len(term), *origins[old[-1] + 1 :]]
    draft = as_pair(source, target, origins)
    starts, ends = (
        {max(span.start - 1, 0), span.start},
        {span.stop, min(span.stop + 1, len(source.tokens))},
    )
    for start, end in product(sorted(starts), sorted(ends)):
        for low, high in target_spans(draft, start, end, widens=True):
            if same_placeholders(source.tokens[start:end], target[low:high]):
                template = cut(draft, SpanPair(start, end, low, high))
                template = template._replace(methods=forced.template.methods, examples=())
                yield _around(forced, Proposal(start, end, template))
