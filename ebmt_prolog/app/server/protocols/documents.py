"""Translate the plain or HTML texts of a LibreTranslate or APY request."""

from collections.abc import Callable, Sequence
from statistics import fmean
from typing import NamedTuple

from starlette.concurrency import run_in_threadpool

from ebmt_prolog.app.server.protocols.html_pages import HtmlSegment, split_html
from ebmt_prolog.app.server.service import Service
from ebmt_prolog.app.server.workers.state import Route
from ebmt_prolog.app.workflows.json_records import offered
from ebmt_prolog.support.result import Alternative, Threshold, Translation


class Answer(NamedTuple):
    text: str
    """Empty if it is under the server's threshold, or known to be unsound."""
    confidence: float
    alternatives: list[str]


async def translate_texts(
    service: Service,
    texts: Sequence[tuple[Route, str]],
    *,
    is_html: bool,
    nbest: int = 1,
    finish: Callable[[Translation], Translation] = lambda result: result,
) -> list[Answer]:
    """`finish` may change each segment's translation before it is put in its place."""
    threshold = service.settings.threshold
    if not is_html:
        results = map(finish, await service.translate(texts, nbest))
        return [_plain(result, threshold) for result in results]
    documents = await run_in_threadpool(lambda: [split_html(text) for _, text in texts])
    segments = [
        (route, part.text)
        for (route, _), parts in zip(texts, documents, strict=True)
        for part in parts
        if isinstance(part, HtmlSegment)
    ]
    results = map(finish, await service.translate(segments))
    answers = []
    for parts in documents:
        written, confidences = "", []
        for part in parts:
            if isinstance(part, HtmlSegment):
                answer = _plain(next(results), threshold)
                confidences.append(answer.confidence)
                part = part.render(answer.text or part.text)
            written += part
        answers.append(Answer(written, round(fmean(confidences or [1.0]), 3), []))
    return answers


def offered_unwarned(result: Translation, threshold: Threshold) -> list[Alternative]:
    """These protocols cannot carry a warning, so what is broken or may be reversed is withheld."""
    return [] if result.fault or result.negation_in_doubt else offered(result, threshold)


def _plain(result: Translation, threshold: Threshold) -> Answer:
    best, *others = [each.text for each in offered_unwarned(result, threshold)] or [""]
    return Answer(best, result.confidence, others)
