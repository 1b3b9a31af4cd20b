"""Scoring translations: chrF, BLEU, TER and the calibration of their confidence, also as SVG."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean
from typing import Any, NamedTuple, get_args

import regex

from ebmt_prolog.support.errors import CorpusError, EbmtError, SegmentError
from ebmt_prolog.support.result import Kind, Request, Translation
from ebmt_prolog.text.example import Example
from ebmt_prolog.translation.model import Model

TOKENISERS = ("13a", "none", "intl", "char", "zh")
"""Those of sacreBLEU's that need no download and no further package; its default is first."""
BINS = 5
THRESHOLDS = tuple(tenth / 10 for tenth in range(10))
RESAMPLES = 1000
_CHINESE_OR_JAPANESE = regex.compile(r"[\p{Han}\p{Hiragana}\p{Katakana}]")

DIAGRAM_TITLE = "<title>Reliability curves</title>"
_SIZE = 320
_MARGIN = 56
_TICKS = 5


@dataclass(frozen=True)
class Group:
    """Some of the segments. Scores and shares are percentages; confidence is from 0 to 1."""

    segments: int
    confidence: float
    chrf: float
    """The mean of sentence chrF, which is what confidence predicts."""
    exact: float
    ready: float
    """The mean of `ready`, which predicts `exact`."""


@dataclass(frozen=True)
class Threshold(Group):
    """The segments that `--min-confidence` would let through."""

    threshold: float
    coverage: float


@dataclass(frozen=True)
class Evaluation:
    segments: int
    chrf: float
    bleu: float
    exact: float
    signatures: dict[str, str]
    kinds: dict[str, float]
    refused: int
    confidence: float
    calibration_error: float
    """The mean gap between confidence and sentence chrF / 100 over `bins`, weighted by size."""
    bins: list[Group]
    thresholds: list[Threshold]
    top_quarter: Group | None
    rest: Group | None
    ready_error: float
    """The same as `calibration_error`, between `ready` and the share that is exact."""
    ready_bins: list[Group]
    readiest_quarter: Group | None


@dataclass(frozen=True)
class Contrast:
    """One metric for a rival's translations, and our lead over them."""

    score: float
    difference: float
    p_value: float
    signature: str


class _Outcome(NamedTuple):
    confidence: float
    chrf: float
    exact: bool
    ready: float


def evaluate(
    results: Sequence[Translation], references: Sequence[str], tokenize: str = TOKENISERS[0]
) -> Evaluation:
    """Score `results`. A refused segment counts as an empty translation."""
    if not results:
        raise CorpusError("there is nothing to evaluate: the corpus has no segments")
    metrics = _metrics(tokenize)
    texts = [result.text for result in results]
    scores = {name: m.corpus_score(texts, [references]).score for name, m in metrics.items()}
    signatures = {name: str(metric.get_signature()) for name, metric in metrics.items()}
    sentence_chrf = metrics["chrf"].sentence_score
    outcomes = [
        _Outcome(r.confidence, sentence_chrf(r.text, [ref]).score, r.text == ref, r.ready)
        for r, ref in zip(results, references, strict=True)
    ]
    # Ties keep the corpus's order: sorting them by score would flatter the confidence.
    by_ready = sorted(outcomes, key=lambda outcome: -outcome.ready)
    ready_bins = _bins(by_ready)
    outcomes.sort(key=lambda outcome: -outcome.confidence)
    total, whole, bins = len(outcomes), _group(outcomes), _bins(outcomes)
    gaps = sum(part.segments * abs(part.confidence - part.chrf / 100) for part in bins)
    kinds = Counter(result.kind for result in results)
    quarter = total // 4
    return Evaluation(
        segments=total,
        chrf=scores["chrf"],
        bleu=scores["bleu"],
        exact=whole.exact,
        signatures=signatures,
        kinds={kind: 100 * kinds[kind] / total for kind in get_args(Kind)},
        refused=sum(result.error is not None for result in results),
        confidence=whole.confidence,
        calibration_error=gaps / total,
        bins=bins,
        thresholds=_thresholds(outcomes),
        top_quarter=_group(outcomes[:quarter]) if quarter else None,
        rest=_group(outcomes[quarter:]) if quarter else None,
        ready_error=sum(b.segments * abs(b.ready - b.exact / 100) for b in ready_bins) / total,
        ready_bins=ready_bins,
        readiest_quarter=_group(by_ready[:quarter]) if quarter else None,
    )


def online(
    model: Model,
    examples: Sequence[Example],
    order: Iterable[int],
    source: str,
    *,
    fast: bool = False,
) -> list[Translation]:
    """The drafts that a reviewer would see, who confirms each message before the next is drafted.

    `order` gives the places of all the examples. The drafts come back by place, and the model
    stays as it is.
    """
    learner, messages = copy(model), _messages(examples)
    learner.engines = model.engines
    drafts: dict[int, Translation] = {}
    for first in (place for place in order if place not in drafts):
        forms = [examples[place] for place in messages[first]]
        requests = [Request(form.source, form.context, form.plural) for form in forms]
        made = learner.translate_all(requests, source=source, fast=fast, proofs=False)
        drafts.update(zip(messages[first], made, strict=True))
        with suppress(SegmentError):  # A reviewer could not confirm it either.
            learner.add_all(forms, source=source)
    return [drafts[place] for place in range(len(examples))]


def _messages(examples: Sequence[Example]) -> list[list[int]]:
    """For each example, the places of all its message's plural forms, which are drafted at once."""
    messages: list[list[int]] = []
    for place, example in enumerate(examples):
        earlier = [examples[k] for k in messages[-1]] if messages and example.plural else []
        is_next_form = earlier and all(
            form.plural
            and form.context == example.context
            and not {*form.plural} & {*example.plural}
            for form in earlier
        )
        messages.append(messages[-1] if is_next_form else [])
        messages[-1].append(place)
    return messages


def edit_rate(texts: Sequence[str], references: Sequence[str], typed: Sequence[str] = ()) -> float:
    """sacreBLEU's TER: the edits for a hundred words. Each word `typed` besides is one more.

    Chinese and Japanese references are cut into characters, since they have no spaces.
    """
    from sacrebleu.metrics.ter import TER

    letters = "".join(references)
    is_unspaced = len(_CHINESE_OR_JAPANESE.findall(letters)) > len(letters) / 4
    metric = TER(normalized=is_unspaced, asian_support=is_unspaced)
    score: Any = metric.corpus_score([*texts, *[""] * len(typed)], [[*references, *typed]])
    words = score.ref_length - sum(len(metric.tokenizer(text).split()) for text in typed)
    return float(100 * score.num_edits / max(words, 1))


def compare(
    ours: Sequence[str],
    theirs: Sequence[str],
    references: Sequence[str],
    tokenize: str = TOKENISERS[0],
) -> dict[str, Contrast]:
    """sacreBLEU's paired bootstrap, by metric."""
    from sacrebleu.significance import PairedTest

    contrasts = {}
    for name, metric in _metrics(tokenize).items():
        systems = [("theirs", theirs), ("ours", ours)]
        test: Any = PairedTest(systems, {name: metric}, [references], "bs", RESAMPLES)
        signatures, columns = test()
        ((column, signature),) = signatures.items()
        rival, own = columns[column]
        difference = own.score - rival.score
        # The test counts resamples that differ by *more*, so it finds equal systems unequal.
        p_value = float(own.p_value) if difference else 1.0
        contrasts[name] = Contrast(rival.score, difference, p_value, str(signature))
    return contrasts


def _metrics(tokenize: str) -> dict[str, Any]:
    from sacrebleu.metrics.bleu import BLEU
    from sacrebleu.metrics.chrf import CHRF

    if tokenize not in TOKENISERS:
        raise EbmtError(f"unknown tokeniser {tokenize!r}; use one of {', '.join(TOKENISERS)}")
    # `force` only silences the warning about text that looks tokenised.
    return {"chrf": CHRF(), "bleu": BLEU(tokenize=tokenize, force=True)}


def _group(outcomes: Sequence[_Outcome]) -> Group:
    confidence, chrf, exact, ready = (fmean(column) for column in zip(*outcomes, strict=True))
    return Group(len(outcomes), confidence, chrf, 100 * exact, ready)


def _bins(outcomes: Sequence[_Outcome]) -> list[Group]:
    edges = [len(outcomes) * k // BINS for k in range(BINS + 1)]
    return [_group(outcomes[start:end]) for start, end in pairwise(edges) if start < end]


def _thresholds(outcomes: Sequence[_Outcome]) -> list[Threshold]:
    rows = []
    for threshold in THRESHOLDS:
        if kept := [outcome for outcome in outcomes if outcome.confidence >= threshold]:
            coverage = 100 * len(kept) / len(outcomes)
            rows.append(Threshold(**vars(_group(kept)), threshold=threshold, coverage=coverage))
    return rows


def reliability_svg(scores: Evaluation) -> str:
    """Predicted against measured quality. A well calibrated model's points lie on the diagonal."""
    curves = [
        (
            "confidence, against sentence chrF",
            "#1f5fa8",
            [(b.confidence, b.chrf) for b in scores.bins],
        ),
        ("ready, against exact drafts", "#b4500f", [(b.ready, b.exact) for b in scores.ready_bins]),
    ]
    whole = _SIZE + 2 * _MARGIN
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {whole} {whole}" width="{whole}"'
        ' font-family="sans-serif" font-size="12">',
        DIAGRAM_TITLE,
        f'<rect width="{whole}" height="{whole}" fill="white"/>',
        *_axes(),
    ]
    for row, (name, colour, points) in enumerate(curves):
        places = [_place(foretold, percentage / 100) for foretold, percentage in points]
        parts.append(_line(places, f'stroke="{colour}" stroke-width="2"'))
        parts += [f'<circle cx="{x}" cy="{y}" r="4" fill="{colour}"/>' for x, y in places]
        parts.append(f'<text x="{_MARGIN}" y="{22 + 18 * row}" fill="{colour}">● {name}</text>')
    return "\n".join([*parts, "</svg>\n"])


def _axes() -> Iterator[str]:
    for share in (tick / _TICKS for tick in range(_TICKS + 1)):
        yield _line([_place(share, 0), _place(share, 1)], 'stroke="#ddd"')
        yield _line([_place(0, share), _place(1, share)], 'stroke="#ddd"')
        x, y = _place(share, share)
        yield f'<text x="{x}" y="{_MARGIN + _SIZE + 18}" text-anchor="middle">{share:.1f}</text>'
        yield f'<text x="{_MARGIN - 8}" y="{y + 4}" text-anchor="end">{share:.1f}</text>'
    yield _line([_place(0, 0), _place(1, 1)], 'stroke="#777" stroke-dasharray="4"')
    middle = _MARGIN + _SIZE // 2
    yield f'<text x="{middle}" y="{_MARGIN + _SIZE + 40}" text-anchor="middle">foretold</text>'
    turned = f"translate(18 {middle}) rotate(-90)"
    yield f'<text transform="{turned}" text-anchor="middle">measured</text>'


def _place(across: float, up: float) -> tuple[int, int]:
    return round(_MARGIN + _SIZE * across), round(_MARGIN + _SIZE * (1 - up))


def _line(places: Sequence[tuple[int, int]], style: str) -> str:
    points = " ".join(f"{x},{y}" for x, y in places)
    return f'<polyline points="{points}" fill="none" {style}/>'
