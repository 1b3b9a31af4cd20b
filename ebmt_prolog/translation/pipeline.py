"""A segment's path, from the text that was asked for to its translation."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from math import prod
from statistics import fmean
from typing import TypeVar

from ebmt_prolog.model.scoring.confidence import MOST
from ebmt_prolog.support.result import (
    STRUCTURE,
    Alternative,
    Kind,
    Limit,
    Proof,
    Request,
    Translation,
)
from ebmt_prolog.text.segmentation import check_segment
from ebmt_prolog.text.structure.branches import Branching, read_branches
from ebmt_prolog.text.structure.dates import is_date_pattern
from ebmt_prolog.text.structure.icu import has_doubled_apostrophes
from ebmt_prolog.text.structure.patterns import MOST_BRANCHES, TOO_DEEP
from ebmt_prolog.text.structure.skeleton import Skeleton
from ebmt_prolog.text.surface.stops import gap_after
from ebmt_prolog.translation.answers import provisional_examples
from ebmt_prolog.translation.assembly import variations
from ebmt_prolog.translation.direction import Direction
from ebmt_prolog.translation.finishing import needs_draft, translate_in_style
from ebmt_prolog.translation.metavariables import with_metavariables
from ebmt_prolog.translation.proof import Locate, relocated, whole_step
from ebmt_prolog.translation.runs import Options
from ebmt_prolog.translation.stored import stored_ids, stored_translation
from ebmt_prolog.translation.unchanged import keep_unchanged
from ebmt_prolog.translation.verification import (
    broken,
    doubted,
    stored_flaw,
    verified,
    verified_stored,
)

T = TypeVar("T")

CONFIDENCE_FOR_LENGTH = 0.15
"""So much confidence is given up for a draft that keeps to its length limit."""


def translate(direction: Direction, request: Request, options: Options) -> Translation:
    check_segment(request.text)
    if not request.text.strip():
        return Translation(request.text, request.text, 1.0, "exact", ready=1.0)
    if request.limit:
        return _within(request.limit, direction, request, options)
    flaws = {id: stored_flaw(direction, id) for id in stored_ids(direction, request)}
    if ids := [id for id, flaw in flaws.items() if flaw is None]:
        stored = stored_translation(direction, request, ids, with_proof=options.proofs)
        best = verified_stored(direction, ids[0], stored)
    else:
        best = _derived(direction, request, options._replace(nbest=1))
        best = with_metavariables(direction, request, best) if request.answers else best
        passed_over = dict.fromkeys(
            f"a stored translation was passed over: {f}" for f in flaws.values()
        )
        is_rough = not direction.decoder.calibration.fitted
        best = replace(best, warnings=(*best.warnings, *passed_over), is_rough=is_rough)
    if len(best.alternatives) + 1 < options.nbest:
        # Alternatives come from a wider search of their own, so asking never changes the best.
        wider = _derived(direction, request, options._replace(proofs=False))
        best = best if wider.fault else _with_alternatives_from(wider, best)
    shown = best.alternatives[: options.nbest - 1]
    return best if shown == best.alternatives else replace(best, alternatives=shown)


def _within(limit: Limit, direction: Direction, request: Request, options: Options) -> Translation:
    """A stored rival or a draft that fits, unless it is clearly worse than the best."""
    best = translate(direction, request._replace(limit=None), options)
    if not limit.overrun(best.text):
        return best
    ids = [id for id in stored_ids(direction, request) if not stored_flaw(direction, id)]
    for id in ids:
        ordered = [id, *(k for k in ids if k != id)]
        stored = stored_translation(direction, request, ordered, with_proof=options.proofs)
        if not limit.overrun(stored.text):
            return verified_stored(direction, id, stored)
    short = _derived(direction, request, options._replace(nbest=1))
    is_sound = not (short.fault or short.doubt or limit.overrun(short.text))
    is_as_known = {*short.unknown, *short.guessed} <= {*best.unknown, *best.guessed}
    is_as_sure = short.confidence >= best.confidence - CONFIDENCE_FOR_LENGTH
    # A draft must not fit by leaving a word out.
    is_cut = {*short.text.lower().split()} < {*best.text.lower().split()}
    return short if is_sound and is_as_known and is_as_sure and not is_cut else best


def _derived(direction: Direction, request: Request, options: Options) -> Translation:
    """Branch by branch and run by run, and then verified as a whole."""
    text, (own, other) = request.text, direction.conventions
    copy = Translation(text, text, 0.0, "assembled")
    if is_date_pattern(text):
        return broken(copy, "it is a pattern for dates, whose letters are code")
    try:
        branching = read_branches(text, own.language)
    except OverflowError:
        return broken(copy, f"it is a message {TOO_DEEP}")
    if request.answers:
        options = options._replace(examples=list(provisional_examples(direction, request)))
    if branching is None and has_doubled_apostrophes(text):
        branching = Branching("icu", (text,))
    if branching is None:
        return verified(direction, _of_text(direction, request, options), request.plural)
    if not (branching.syntax == "pipes" and other.keeps_forms):
        branching = branching.fitted(other.language, other.custom_forms)
    if len(branching.texts()) > MOST_BRANCHES:
        return broken(copy, f"it would have more than {MOST_BRANCHES} branches")
    return verified(direction, _of_branches(direction, branching, request, options), request.plural)


def _of_branches(
    direction: Direction, branching: Branching, request: Request, options: Options
) -> Translation:
    def write(drafts: Sequence[str]) -> str:
        return branching.translated(drafts).written()

    texts = branching.texts(request.plural)
    pieces = [_of_text(direction, request._replace(text=t, plural=n), options) for t, n in texts]
    whole = _composed(request.text, pieces, write, partial(min, default=MOST), options.nbest)
    proofs = [
        relocated(p.proof, _found_in(whole.source, p.source), _found_in(whole.text, p.text))
        for p in pieces
        if p.proof
    ]
    return _with_proof(whole, proofs) if options.proofs else whole


def _of_text(direction: Direction, request: Request, options: Options) -> Translation:
    """Beside runs with words, one without any, such as a cell of options, is copied."""
    kept = direction.glossary.kept_in(request.text)
    skeleton = Skeleton(request.text, direction.conventions[0], kept)
    # Alternatives come from a search.
    unchanged = keep_unchanged(direction, skeleton, request) if options.nbest == 1 else {}
    runs = skeleton.runs
    wanted = [k for k, run in enumerate(runs) if (len(runs) == 1 and not kept) or needs_draft(run)]
    pieces = [
        unchanged.get(k) or translate_in_style(direction, runs[k], request, options) for k in wanted
    ]
    if len(pieces) == 1 and pieces[0].source == request.text and "\n" not in request.text:
        return pieces[0]

    respace = partial(gap_after, habits=direction.conventions[1].habits)

    def with_copies(drafts: Sequence[str]) -> list[str]:
        by_run = dict(zip(wanted, drafts, strict=True))
        return [by_run.get(k, run.written) for k, run in enumerate(runs)]

    def write(drafts: Sequence[str]) -> str:
        return skeleton.written(with_copies(drafts), respace).text

    def rate(confidences: Sequence[float]) -> float:
        return fmean(confidences, [len(piece.source) for piece in pieces]) if pieces else MOST

    whole = _composed(request.text, pieces, write, rate, options.nbest)
    if not options.proofs:
        return whole
    written = skeleton.written(with_copies([piece.text for piece in pieces]), respace)
    proofs = [
        relocated(piece.proof, _shifted(runs[k].start), partial(written.span, k))
        for k, piece in zip(wanted, pieces, strict=True)
        if piece.proof
    ]
    return _with_proof(whole, proofs)


def _with_alternatives_from(wider: Translation, best: Translation) -> Translation:
    """None of them gets more confidence than the answers before it."""
    answers = (Alternative(best.text, best.confidence), *best.alternatives)
    seen = {answer.text for answer in answers}
    least = min(answer.confidence for answer in answers)
    further = [
        Alternative(other.text, min(other.confidence, least), min(other.ready, least))
        for other in (Alternative(wider.text, wider.confidence, wider.ready), *wider.alternatives)
        if other.text not in seen
    ]
    return replace(best, alternatives=(*best.alternatives, *further))


def _composed(
    source: str,
    pieces: Sequence[Translation],
    write: Callable[[Sequence[str]], str],
    rate: Callable[[Sequence[float]], float],
    nbest: int,
) -> Translation:
    """Without a proof. `write` and `rate` take a text and a confidence for each piece."""
    options = [[Alternative(p.text, p.confidence, p.ready), *p.alternatives] for p in pieces]
    found: dict[str, Alternative] = {}
    confidence = 1.0
    for chosen in islice(variations(options), nbest):
        confidence = min(confidence, round(rate([each.confidence for each in chosen]), 3))
        ready = min(round(prod({each.text: each.ready for each in chosen}.values()), 3), confidence)
        text = write([each.text for each in chosen])
        found.setdefault(text, Alternative(text, confidence, ready))
    best, *others = found.values()
    kind: Kind = "template" if len(pieces) == 1 and pieces[0].kind != "assembled" else "assembled"
    unknown = _distinct(piece.unknown for piece in pieces)
    # A word is no name if one sentence has it as an ordinary word.
    ordinary = {word for piece in pieces for word in piece.unknown if word not in piece.names}
    least_sure = sorted(pieces, key=lambda piece: piece.confidence)
    whole = Translation(
        source=source,
        text=best.text,
        confidence=best.confidence,
        kind=kind,
        unknown=unknown,
        alternatives=tuple(others),
        features=_summed_features(pieces),
        nearest=next((piece.nearest for piece in least_sure if piece.nearest), None),
        warnings=_distinct(piece.warnings for piece in pieces),
        fault=next((piece.fault for piece in pieces if piece.fault), None),
        ready=best.ready,
        background=_distinct(piece.background for piece in pieces),
        from_engines=_distinct(piece.from_engines for piece in pieces),
        guessed=_distinct(piece.guessed for piece in pieces),
        names=tuple(word for word in unknown if word not in ordinary),
        negation_in_doubt=any(piece.negation_in_doubt for piece in pieces),
    )
    if any(piece.checked_text for piece in pieces):
        whole = replace(whole, checked_text=write([p.checked_text or p.text for p in pieces]))
    # However sure the other sentences are, they do not make up for one in doubt.
    return doubted(whole, [piece.doubt for piece in pieces if piece.doubt][:1])


def _with_proof(whole: Translation, children: Sequence[Proof]) -> Translation:
    """`children` have their offsets in the whole. One that covers it all is the proof."""
    if len(children) == 1 and children[0].target.strip() == whole.text.strip():
        return replace(whole, proof=children[0])
    outer = whole_step(STRUCTURE, whole.source, whole.text, whole.confidence)
    return replace(whole, proof=replace(outer, children=tuple(children)))


def _shifted(by: int) -> Locate:
    return lambda span: (span[0] + by, span[1] + by)


def _found_in(whole: str, piece: str) -> Locate:
    """A branch that is not spelled out in one place, as `# files` is not, stands for the whole."""
    start = whole.find(piece)
    return _shifted(start) if start >= 0 else lambda _: (0, len(whole))


def _distinct(groups: Iterable[tuple[T, ...]]) -> tuple[T, ...]:
    return tuple(dict.fromkeys(chain.from_iterable(groups)))


def _summed_features(pieces: Sequence[Translation]) -> dict[str, tuple[float, float]]:
    summed: dict[str, tuple[float, float]] = {}
    for piece in pieces:
        for name, (value, weight) in piece.features.items():
            summed[name] = summed.get(name, (0.0,))[0] + value, weight
    return summed
