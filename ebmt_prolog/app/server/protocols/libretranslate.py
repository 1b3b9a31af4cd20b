"""The LibreTranslate protocol."""

import re
from contextlib import suppress

from ebmt_prolog.app.server.errors import RefusalError
from ebmt_prolog.app.server.protocols.documents import Answer, translate_texts
from ebmt_prolog.app.server.protocols.parameters import Parameters, number_of, text_of
from ebmt_prolog.app.server.service import Service, check_count
from ebmt_prolog.app.server.settings import MAX_NBEST
from ebmt_prolog.app.server.workers import tasks
from ebmt_prolog.app.server.workers.state import Route
from ebmt_prolog.support.errors import LanguageError
from ebmt_prolog.text.language_names import english_name

_PROBE = ("en", "de", ["test"])
"""What Weblate asks before it saves its settings, whatever languages are listed."""
_DETECTED = 1000
"""How many characters are read to tell a text's language."""


def languages(service: Service) -> list[dict[str, object]]:
    pairs = service.pairs()
    routes = {source: route for (source, _), route in pairs.items()}
    targets = {code: [target for source, target in pairs if source == code] for code in routes}
    return [
        {"code": code, "name": english_name(route.source), "targets": targets[code]}
        for code, route in routes.items()
    ]


async def detect(service: Service, given: Parameters) -> list[dict[str, object]]:
    guesses = await _guesses(service, " ".join(_texts(given)))
    return [_guess(*guess) for k, guess in enumerate(guesses) if guess[1] or not k]


async def translate(service: Service, given: Parameters) -> dict[str, object]:
    texts, source, target = _texts(given), text_of(given, "source"), text_of(given, "target")
    form = text_of(given, "format", "text")
    if form not in ("text", "html"):
        raise RefusalError("the format must be text or html")
    alternatives = number_of(given, "alternatives", 0, MAX_NBEST - 1)
    columns: dict[str, list[object]] = {}
    routes: list[Route | None]
    if source == "auto":
        chosen = await service.each(lambda text: _choose(service, text, target), texts)
        routes = [route for route, _ in chosen]
        columns["detectedLanguage"] = [guess for _, guess in chosen]
    else:
        routes = [_route(service, source, target, texts)] * len(texts)
    wanted = [(route, text) for route, text in zip(routes, texts, strict=True) if route]
    found = iter(
        await translate_texts(service, wanted, is_html=form == "html", nbest=alternatives + 1)
    )
    answers = [
        next(found) if route else Answer(text, 0.0, [])
        for route, text in zip(routes, texts, strict=True)
    ]
    columns["translatedText"] = [answer.text for answer in answers]
    columns["confidence"] = [answer.confidence for answer in answers]
    if alternatives:
        columns["alternatives"] = [answer.alternatives for answer in answers]
    batch = isinstance(given["q"], list)
    return {name: column if batch else column[0] for name, column in columns.items()}


def _texts(given: Parameters) -> list[str]:
    texts = given.get("q")
    if not texts or not isinstance(texts, list):
        texts = [text_of(given, "q")]
    if not all(isinstance(text, str) for text in texts):
        raise RefusalError("the parameter q must be text, or a list of texts")
    check_count(texts)
    return texts


def _route(service: Service, source: str, target: str, texts: list[str]) -> Route | None:
    try:
        return service.route(source, target)
    except LanguageError:
        if (source, target, texts) == _PROBE:
            return None
        raise


async def _guesses(service: Service, text: str) -> list[tuple[str, float]]:
    sample = re.sub("<[^<>]*>", " ", text)[:_DETECTED]
    return await service.pool.read(tasks.detect, service.routes(), sample)


async def _choose(service: Service, text: str, target: str) -> tuple[Route | None, object]:
    """The route from the likeliest language; none for a text that is already in the target's."""
    usual = service.route(None, target)
    for code, confidence in await _guesses(service, text):
        if confidence and code == usual.target:
            return None, _guess(code, confidence)
        if confidence:
            with suppress(LanguageError):
                return service.route(code, target), _guess(code, confidence)
    return usual, _guess(usual.source, 0.0)


def _guess(code: str, confidence: float) -> dict[str, object]:
    return {"confidence": round(100 * confidence, 1), "language": code}
