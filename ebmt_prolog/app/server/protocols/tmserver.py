"""The tmserver protocol, the only one in which Weblate takes our own score."""

from urllib.parse import unquote

from ebmt_prolog.app.server.errors import RefusalError
from ebmt_prolog.app.server.protocols.documents import offered_unwarned
from ebmt_prolog.app.server.protocols.parameters import Parameters, number_of, text_of
from ebmt_prolog.app.server.service import Service
from ebmt_prolog.app.server.settings import MAX_NBEST
from ebmt_prolog.app.workflows.pretranslation.filling import MIN_CONFIDENCE
from ebmt_prolog.support.errors import LanguageError

CUT = 500
"""Weblate cuts longer texts to this, and the translation of a stump must not pass for theirs."""


def languages(service: Service) -> dict[str, list[str]]:
    codes = list(dict.fromkeys(code.replace("-", "_").lower() for code, _ in service.pairs()))
    return {"sourceLanguages": codes, "targetLanguages": codes}


async def unit(service: Service, raw_path: bytes, given: Parameters) -> list[dict[str, object]]:
    # Slashes in the text are escaped, so the path is split before it is unescaped.
    parts = raw_path.split(b"/", 5)
    # Weblate's client folds the texts "." and ".." into the path, and an error would cost the
    # other strings of its batch their translations.
    if len(parts) >= 4 and parts[3] and parts[4:] in ([], [b"unit"]) and "source" not in given:
        return []
    if parts[4:5] != [b"unit"]:
        raise RefusalError("the path must be /tmserver/SOURCE/TARGET/unit/TEXT", 404)
    try:
        source, target, _, *rest = (unquote(part, errors="strict") for part in parts[2:])
    except UnicodeDecodeError as error:
        raise RefusalError("the path is not UTF-8") from error
    text = "".join(rest) or text_of(given, "source")
    least = number_of(given, "min_similarity", round(100 * MIN_CONFIDENCE), 100)
    most = min(number_of(given, "max_candidates", 5, 1000), MAX_NBEST)
    try:
        route = service.route(source, target)
    except LanguageError:
        return []  # Weblate tries English to German, and every pairing of the listed languages.
    if len(text) == CUT or not text.strip() or not most:
        return []
    (result,) = await service.translate([(route, text)], most)
    best = min(round(100 * result.confidence), 100 if result.kind == "exact" else 99)
    # Of hits with one score, Weblate's automatic translation takes the last.
    return [
        {"source": text, "target": hit.text, "quality": quality, "rank": quality}
        for place, hit in enumerate(offered_unwarned(result, service.settings.threshold))
        if (quality := min(round(100 * hit.confidence), best - 1 if place else best)) >= least
    ]
