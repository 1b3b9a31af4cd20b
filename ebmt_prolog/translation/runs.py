"""One sentence, line or cell: mask it, look it up or search, put its markup back, and verify."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import accumulate, islice
from typing import NamedTuple

from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.model.scoring.features import COLUMN
from ebmt_prolog.support.result import (
    STRUCTURE,
    Alternative,
    Difference,
    Proof,
    Request,
    Translation,
)
from ebmt_prolog.text.segmentation import Segment, split
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.structure.offsets import Span, Spliced
from ebmt_prolog.text.structure.restoring import Draft, enclosed_tokens, projected, restore_markup
from ebmt_prolog.text.structure.runs import Masked, Run
from ebmt_prolog.text.structure.verifier import text_fault, token_fault
from ebmt_prolog.translation.assembly import Assembly, variations
from ebmt_prolog.translation.composition import relocated
from ebmt_prolog.translation.contractions import respelled
from ebmt_prolog.translation.decoder.decoder import DEFAULT, FAST
from ebmt_prolog.translation.decoder.derivation import NO_ORIGIN, Step
from ebmt_prolog.translation.decoder.knowledge import Proposals
from ebmt_prolog.translation.decoder.pairs import with_pairs
from ebmt_prolog.translation.decoder.proposer import COPY
from ebmt_prolog.translation.decoder.ranking import Ranked, rank
from ebmt_prolog.translation.direction import Direction
from ebmt_prolog.translation.proof import as_given
from ebmt_prolog.translation.stored import stored_runs
from ebmt_prolog.translation.terms import decode_with_terms
from ebmt_prolog.translation.verification import broken, doubted, forbidden_terms, term_warnings

_SPARE_CANDIDATES = 4
"""Some candidates are written alike or fail, so a few more than were asked for are rated."""
_SPARE_CHARACTERS = 10_000
"""Further candidates are written up to this total length, which keeps the time in proportion."""
_LAST_RESORT = 20
"""How many candidates the last search lists, when all before it have failed."""


class Options(NamedTuple):
    nbest: int = 1
    fast: bool = False
    proofs: bool = True


class _Candidate(NamedTuple):
    masked: Masked
    source: Sentence
    draft: Draft
    write: Callable[[], Translation]
    """Gives the translation of the masked text. Most candidates never need it."""


def translate_run(
    direction: Direction, run: Run, request: Request, options: Options
) -> Translation:
    """The best candidates that keep the run's structure, or else the best one, with its fault.

    `request` is that of the run's message.
    """
    sound: dict[str, Translation] = {}
    failure: Callable[[], Translation] | None = None
    original, casing = run.verbatim().text, direction.languages[1].casing
    for attempt in _attempts(direction, run, request, options):
        for candidate in attempt:
            written = restore_markup(candidate.masked, candidate.source, candidate.draft, casing)
            if written is None or written.text in sound:
                continue
            finish = partial(_finished, direction, run, candidate, written)
            if fault := text_fault(original, written.text, direction.conventions[0]):
                failure = failure or partial(_failed, finish, fault)
                continue
            sound[written.text] = finish()
            if len(sound) == options.nbest:
                break
        if sound:
            return _with_others(*sound.values())
    return failure() if failure else Translation(run.written, run.written, 0.0, "assembled")


def _with_others(best: Translation, *others: Translation) -> Translation:
    """None is more confident than one before it."""
    _, *falling = accumulate((other.confidence for other in others), min, initial=best.confidence)
    rated = zip(others, falling, strict=True)
    return replace(
        best, alternatives=tuple(Alternative(o.text, c, min(o.ready, c)) for o, c in rated)
    )


def _failed(finish: Callable[[], Translation], fault: str) -> Translation:
    return broken(finish(), fault)


def _attempts(
    direction: Direction, run: Run, request: Request, options: Options
) -> Iterator[Iterator[_Candidate]]:
    """Each way is tried only if those before it gave no sound draft."""
    clean = run.masked()
    if options.nbest == 1:
        yield _stored(direction, clean, request)
        # `%d files` has the form that `# files` needs for the same count.
        for spelling in direction.resources.memory.count_placeholders if request.plural else ():
            if counted := run.with_count_as(spelling):
                yield _stored(direction, counted, request)
    if direction.resources.contents.text_version == 1 or _is_spelled_in_own_rule(direction, run):
        yield _searched(direction, run.verbatim(), request, options, is_strict=False)
    yield _searched(direction, clean, request, options)
    # The words inside some marks came apart. As tags, the marks keep them together.
    if clean.enclosures:
        yield _searched(direction, run.tagged(), request, options)
    yield _searched(direction, run.tagged(), request, options._replace(nbest=_LAST_RESORT))


def _is_spelled_in_own_rule(direction: Direction, run: Run) -> bool:
    """Whether a person's rule or term has a tag or a value that cleaning takes out of the run."""
    if not run.markup or not (rules := direction.resources.table.own_words):
        return False
    read = direction.languages[0].read
    written, clean = (set(read(masked.text).tokens) for masked in (run.verbatim(), run.masked()))
    return any(words <= written and not words <= clean for words in rules)


def _stored(direction: Direction, masked: Masked, request: Request) -> Iterator[_Candidate]:
    for pair, translation in stored_runs(direction, request._replace(text=masked.text)):
        if not forbidden_terms(direction, pair.source, pair.target):
            source = as_given(pair.source, masked.text)
            yield _Candidate(masked, source, _draft_of(pair), partial(replace, translation))


def _draft_of(pair: Pair) -> Draft:
    behind = {j: i for i, j in reversed(pair.links)}
    return Draft(pair.target, [behind.get(j, NO_ORIGIN) for j in range(len(pair.target.tokens))])


def _searched(
    direction: Direction,
    masked: Masked,
    request: Request,
    options: Options,
    *,
    is_strict: bool = True,
) -> Iterator[_Candidate]:
    source = direction.languages[0].read(masked.text)
    if not source.tokens:  # It has only characters that the tokeniser drops.
        return
    readings = [source]
    if other := respelled(source, direction.resources.memory.occurrences):
        readings.append(other)
    searched = (_parts(direction, masked, each, request, options, is_strict) for each in readings)
    given, segment, parts = max(searched, key=lambda found: sum(part.score for part in found[2]))
    counts = [len(part.confidence_features) for part in parts]
    most = options.nbest + _SPARE_CANDIDATES + _SPARE_CHARACTERS // len(masked.text)
    for choices in islice(variations(counts), most):
        assembly = Assembly(direction, segment, parts, choices)
        write = partial(assembly.write, masked.text, with_proof=options.proofs)
        yield _Candidate(masked, given, assembly.draft, write)


def _parts(
    direction: Direction,
    masked: Masked,
    source: Sentence,
    request: Request,
    options: Options,
    is_strict: bool,
) -> tuple[Sentence, Segment, list[Ranked]]:
    given, segment = as_given(source, masked.text), split(source, direction.conventions)
    marked, names = enclosed_tokens(masked, given), direction.names.find(source)
    parts = []
    for part, (start, end) in zip(segment.parts(), segment.spans, strict=True):
        inside = [(a - start, b - start) for a, b in marked if a < end and start < b]
        parts.append(_ranked(direction, part, inside, names, request, options, is_strict=is_strict))
    return given, segment, parts


def _ranked(
    direction: Direction,
    part: Sentence,
    marked: list[Span],
    names: set[str],
    request: Request,
    options: Options,
    *,
    is_strict: bool,
) -> Ranked:
    decoder, conventions = direction.decoder, direction.conventions[1]

    def is_sound(root: Step) -> bool:
        sides = Sentence(part.tokens), Sentence(tuple(root.tokens))
        is_together = all(projected(span, root.tokens, root.origins) for span in marked)
        return is_together and not token_fault(*sides, keeps_numbers=conventions.keeps_numbers)

    proposals = direction.knowledge.propose(part, request, fast=options.fast)
    proposals = direction.names.protected(proposals, part, names)
    proposals = with_pairs(proposals, part, conventions, is_strict=is_strict)
    limits = (FAST if options.fast else DEFAULT).listing(options.nbest)
    candidates = decode_with_terms(decoder, part, proposals, limits, direction.glossary)
    if candidates.features[:, COLUMN["polarity"]].all():
        wider = limits.listing(_LAST_RESORT)
        candidates = decode_with_terms(
            decoder, part, _unturned(proposals), wider, direction.glossary
        )
    candidates = candidates.preferring(list(map(is_sound, candidates.roots)))
    return rank(candidates, decoder.weights.ranking, options.nbest + _SPARE_CANDIDATES)


def _unturned(proposals: Proposals) -> Proposals:
    """Without the sentence rules that lose a negation or add one. A copy always stays."""

    def is_kept(template: Template) -> bool:
        if COPY in template.methods or template.is_vouched:
            return True
        mismatch = proposals.judge.mismatch(template.source.words, template.target.words)
        return mismatch is None or mismatch.is_half

    return proposals._replace(rules=[rule for rule in proposals.rules if is_kept(rule.template)])


def _finished(
    direction: Direction, run: Run, candidate: _Candidate, written: Spliced
) -> Translation:
    masked, clean = candidate.masked, candidate.write()
    proof = clean.proof and relocated(clean.proof, masked.spliced.old_span, written.new_span)
    if proof and (masked.hidden or masked.enclosures):
        proof = Proof(
            rule=STRUCTURE,
            source=run.written,
            target=written.text,
            children=(proof,),
            confidence=clean.confidence,
            source_span=(0, len(run.written)),
            target_span=(0, len(written.text)),
            differences=tuple(
                Difference(m, text, text, "mask", m) for m, text in masked.hidden.items()
            ),
        )
    warnings = clean.warnings + term_warnings(direction, candidate.source, candidate.draft.target)
    draft = replace(clean, source=run.written, text=written.text, proof=proof, warnings=warnings)
    return doubted(draft, forbidden_terms(direction, candidate.source, candidate.draft.target))
