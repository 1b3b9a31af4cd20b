"""Translating one run: a sentence, line or cell. `ATTEMPTS` lists the ways that are tried."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import accumulate, islice
from typing import NamedTuple

from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.model.scoring.context import origins_of
from ebmt_prolog.model.store.manifest import MARKUP_IN_RULES
from ebmt_prolog.support.result import STRUCTURE, Alternative, Difference, Request, Translation
from ebmt_prolog.text.segmentation import Segment, split
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.structure.offsets import Span, Spliced
from ebmt_prolog.text.structure.restoring import Draft, enclosed_tokens, restore_markup
from ebmt_prolog.text.structure.runs import Masked, Run
from ebmt_prolog.text.structure.verifier import text_fault
from ebmt_prolog.translation.answers import Provisional, examples_for
from ebmt_prolog.translation.assembly import Assembly, variations
from ebmt_prolog.translation.combining import line_up
from ebmt_prolog.translation.constraints import best_candidates, preferring_sound
from ebmt_prolog.translation.contractions import respelled
from ebmt_prolog.translation.counts import in_the_singular, searched_spelling, stored_spellings
from ebmt_prolog.translation.decoder.decoder import DEFAULT, FAST
from ebmt_prolog.translation.decoder.pairs import with_pairs
from ebmt_prolog.translation.decoder.ranking import Ranked, rank
from ebmt_prolog.translation.direction import Direction
from ebmt_prolog.translation.engine.query import WIDE_SEARCH
from ebmt_prolog.translation.proof import as_given, relocated, whole_step
from ebmt_prolog.translation.stored import stored_runs
from ebmt_prolog.translation.verification import broken, doubted

_SPARE_CANDIDATES = 4
"""Some candidates are written alike or fail, so a few more than were asked for are rated."""
_SPARE_CHARACTERS = 10_000
"""Further candidates are written up to this total length, which keeps the time in proportion."""


class Options(NamedTuple):
    nbest: int = 1
    fast: bool = False
    proofs: bool = True
    examples: Sequence[Provisional] = ()
    """The sentences of the engines' answers to the whole message."""


class _Candidate(NamedTuple):
    run: Run
    masked: Masked
    source: Sentence
    draft: Draft
    write: Callable[[], Translation]
    """Gives the translation of the masked text. Most candidates never need it."""


class _Task(NamedTuple):
    direction: Direction
    run: Run
    request: Request
    """That of the run's whole message."""
    options: Options


def stored_run(task: _Task) -> Iterator[_Candidate]:
    """A sentence of an example that differs at most in its markup, or in how its count is spelt."""
    for run in stored_spellings(task.direction, task.run._replace(respelled=None), task.request):
        yield from _stored(task._replace(run=run), run.masked())


def search_as_written(task: _Task) -> Iterator[_Candidate]:
    """Only if a rule may spell out a tag or a value that masking takes out of the run."""
    if task.direction.resources.contents.manifest.get(MARKUP_IN_RULES) or _is_in_own_rule(task):
        plain = task.run._replace(respelled=None)
        yield from _searched(task._replace(run=plain), plain.verbatim(), keeps_brackets=False)


def search_without_markup(task: _Task) -> Iterator[_Candidate]:
    """The usual way. Word alignment then says where the markup goes."""
    return _searched(task, task.run.masked())


def search_with_tags(task: _Task) -> Iterator[_Candidate]:
    """With the markup as tags, so that the words inside it stay together."""
    if task.run.masked().enclosures:
        yield from _searched(task, task.run.tagged())


def search_widely(task: _Task) -> Iterator[_Candidate]:
    wide = task._replace(options=task.options._replace(nbest=WIDE_SEARCH))
    return _searched(wide, task.run.tagged())


ATTEMPTS = (
    stored_run,
    search_as_written,
    search_without_markup,
    search_with_tags,
    search_widely,
)
"""Each is tried only if those before it gave no draft with the run's structure."""


def translate_run(
    direction: Direction, run: Run, request: Request, options: Options
) -> Translation:
    """The best candidates that keep the run's structure, or else the best one, with its fault."""
    task = _Task(direction, searched_spelling(direction, run, request), request, options)
    sound: dict[str, Translation] = {}
    failures: list[tuple[_Candidate, Spliced, str]] = []
    original, casing = run.verbatim().text, direction.languages[1].casing
    for attempt in ATTEMPTS:
        for candidate in attempt(task):
            written = restore_markup(candidate.masked, candidate.source, candidate.draft, casing)
            if written is None or written.text in sound:
                continue
            if request.limit and request.limit.overrun(written.text):
                continue
            count = candidate.run.respelled if candidate.run.omits_count else None
            expected = original.replace(*count) if count else original
            if fault := text_fault(expected, written.text, direction.conventions[0]):
                failures.append((candidate, written, fault))
                continue
            sound[written.text] = _finished(task, candidate, written)
            if len(sound) == options.nbest:
                break
        if sound:
            return _with_others(*sound.values())
    if not failures:
        return Translation(run.written, run.written, 0.0, "assembled")
    candidate, written, fault = failures[0]
    return broken(_finished(task, candidate, written), fault)


def _with_others(best: Translation, *others: Translation) -> Translation:
    """None is more confident than one before it."""
    _, *falling = accumulate((other.confidence for other in others), min, initial=best.confidence)
    rated = zip(others, falling, strict=True)
    return replace(
        best, alternatives=tuple(Alternative(o.text, c, min(o.ready, c)) for o, c in rated)
    )


def _is_in_own_rule(task: _Task) -> bool:
    direction, run = task.direction, task.run
    if not run.markup or not (rules := direction.resources.table.own_words):
        return False
    read = direction.languages[0].read
    written, clean = (set(read(masked.text).tokens) for masked in (run.verbatim(), run.masked()))
    return any(words <= written and not words <= clean for words in rules)


def _stored(task: _Task, masked: Masked) -> Iterator[_Candidate]:
    if task.options.nbest > 1:  # Alternatives are to come from a search.
        return
    for pair, translation in stored_runs(task.direction, task.request._replace(text=masked.text)):
        source, draft = as_given(pair.source, masked.text), Draft(pair.target, origins_of(pair))
        yield _Candidate(task.run, masked, source, draft, partial(replace, translation))


def _searched(task: _Task, masked: Masked, *, keeps_brackets: bool = True) -> Iterator[_Candidate]:
    """A run with a contraction is searched in both spellings, and the better score wins."""
    direction, options = task.direction, task.options
    source = direction.languages[0].read(masked.text)
    if not source.tokens:  # It has only characters that the tokeniser drops.
        return
    source = in_the_singular(direction, source, masked, task.request)
    spellings = source, respelled(source, direction.resources.memory.occurrences)
    found = [_ranked_parts(task, masked, each, keeps_brackets) for each in spellings if each]
    given, segment, parts = max(found, key=lambda each: sum(part[0].score for part in each[2]))
    most = options.nbest + _SPARE_CANDIDATES + _SPARE_CHARACTERS // len(masked.text)
    for chosen in islice(variations(parts), most):
        assembly = Assembly(direction, segment, chosen)
        write = partial(assembly.write, masked.text, with_proof=options.proofs)
        yield _Candidate(task.run, masked, given, assembly.draft, write)


def _ranked_parts(
    task: _Task, masked: Masked, source: Sentence, keeps_brackets: bool
) -> tuple[Sentence, Segment, list[list[Ranked]]]:
    direction, _, request, options = task
    new_signs = direction.names.new_signs(source, direction.knowledge.memory)
    given, segment = as_given(source, masked.text), split(source, direction.conventions, new_signs)
    enclosed, names = enclosed_tokens(masked, given), direction.names.find(source)
    parts = []
    for part, (start, end) in zip(segment.parts(), segment.spans, strict=True):
        inside = [(a - start, b - start) for a, b in enclosed if a < end and start < b]
        search = searcher(
            direction, part, request, names, options, inside, is_strict=keeps_brackets
        )
        if examples := list(examples_for(direction, part, request.plural, options.examples)):
            lineup = line_up(direction, part, examples, search)
            parts.append(lineup.ranked(direction.decoder.combination))
        else:
            parts.append(search([], count=options.nbest + _SPARE_CANDIDATES))
    return given, segment, parts


def searcher(
    direction: Direction,
    part: Sentence,
    request: Request,
    names: Collection[str],
    options: Options,
    enclosed: Sequence[Span] = (),
    *,
    is_strict: bool = True,
) -> Callable[..., list[Ranked]]:
    """A function that ranks the part's candidates, given further rules and how many are wanted."""
    own = direction.knowledge.propose(part, request, fast=options.fast)
    own = direction.names.protected(own, part, names)
    limits = (FAST if options.fast else DEFAULT).listing(options.nbest)

    def search(rules: list[Proposal], count: int | None = None) -> list[Ranked]:
        proposals = own._replace(rules=own.rules + rules)
        proposals = with_pairs(proposals, part, direction.conventions[1], is_strict=is_strict)
        candidates = best_candidates(direction, part, proposals, limits)
        candidates = preferring_sound(direction, candidates, enclosed)
        weights = direction.decoder.weights.ranking
        return rank(candidates, weights, count or len(candidates.derivations))

    return search


def _finished(task: _Task, candidate: _Candidate, written: Spliced) -> Translation:
    run, glossary = candidate.run, task.direction.glossary
    masked, clean = candidate.masked, candidate.write()
    proof = clean.proof and relocated(clean.proof, masked.spliced.old_span, written.new_span)
    if proof and (masked.hidden or masked.enclosures or run.omits_count):
        masks = tuple(Difference(m, text, text, "mask", m) for m, text in masked.hidden.items())
        if run.respelled and run.omits_count:
            count, word = run.respelled
            masks += (Difference(word, count, "", "mask", word),)
        outer = whole_step(STRUCTURE, run.written, written.text, clean.confidence)
        proof = replace(outer, children=(proof,), differences=masks)
    given = tuple((method, masked.unmasked(words)) for method, words in clean.from_engines)
    draft = replace(clean, source=run.written, text=written.text, proof=proof, from_engines=given)
    source, target = candidate.source.tokens, candidate.draft.target.tokens
    warnings = clean.warnings + glossary.warnings(source, target)
    return doubted(replace(draft, warnings=warnings), glossary.breaches(source, target))
