"""A segment's path, from the text that was asked for to its translation."""

from dataclasses import replace
from typing import NamedTuple

from ebmt_prolog.decoder.decoder import DEFAULT, FAST
from ebmt_prolog.decoder.ranking import rank
from ebmt_prolog.result import Alternative, Request, Translation
from ebmt_prolog.text.segmentation import check_segment, split
from ebmt_prolog.translation.assembly import Assembly
from ebmt_prolog.translation.direction import Direction
from ebmt_prolog.translation.stored import stored_translation
from ebmt_prolog.translation.terms import decode_with_terms
from ebmt_prolog.translation.verification import verify_derived, verify_stored

_SPARE_CANDIDATES = 2
"""Some candidates turn out to be written alike, so a few more than were asked for are rated."""


class Options(NamedTuple):
    nbest: int = 1
    fast: bool = False
    proofs: bool = True


def translate(direction: Direction, request: Request, options: Options) -> Translation:
    check_segment(request.text)
    if not request.text.strip():
        return Translation(request.text, request.text, 1.0, "exact")
    best = _run_steps(direction, request, options._replace(nbest=1))
    if len(best.alternatives) + 1 < options.nbest:
        # Alternatives come from a wider search of their own, so asking never changes the best.
        wider = _run_steps(direction, request, options._replace(proofs=False), use_stored=False)
        best = _with_alternatives_from(wider, best)
    return replace(best, alternatives=best.alternatives[: options.nbest - 1])


def _run_steps(
    direction: Direction, request: Request, options: Options, *, use_stored: bool = True
) -> Translation:
    """Look up; else parse, split, propose, decode, rank, verify and write."""
    knowledge, decoder = direction.knowledge, direction.decoder
    if use_stored and (ids := knowledge.memory.exact(request)):
        stored = stored_translation(direction, request, ids)
        return replace(stored, warnings=verify_stored(direction, ids[0]))

    source = direction.languages[0].read(request.text)
    if not source.tokens:  # It has only characters that the tokeniser drops.
        return Translation(request.text, request.text, 0.0, "assembled")
    segment = split(source)
    limits = (FAST if options.fast else DEFAULT).listing(options.nbest)
    ranked = []
    for part in segment.parts():
        proposals = knowledge.propose(part, request)
        candidates = decode_with_terms(decoder, part, proposals, limits, direction.glossary)
        ranked.append(rank(candidates, decoder.weights.ranking, options.nbest + _SPARE_CANDIDATES))

    assembly = Assembly(direction, segment, ranked)
    warnings = verify_derived(direction, source, assembly.target)
    return assembly.write(request.text, warnings, nbest=options.nbest, with_proof=options.proofs)


def _with_alternatives_from(wider: Translation, best: Translation) -> Translation:
    """None of them gets more confidence than the answers before it."""
    answers = (Alternative(best.text, best.confidence), *best.alternatives)
    seen = {answer.text for answer in answers}
    least = min(answer.confidence for answer in answers)
    further = [
        Alternative(other.text, min(other.confidence, least))
        for other in (Alternative(wider.text, wider.confidence), *wider.alternatives)
        if other.text not in seen
    ]
    return replace(best, alternatives=(*best.alternatives, *further))
