"""The Apertium APY protocol, which OmegaT speaks."""

import re
from dataclasses import replace

from ebmt_prolog.app.server.errors import RefusalError
from ebmt_prolog.app.server.protocols.documents import translate_texts
from ebmt_prolog.app.server.protocols.parameters import Parameters, text_of
from ebmt_prolog.app.server.service import Service
from ebmt_prolog.support.result import Translation
from ebmt_prolog.text.placeholders import BRACES
from ebmt_prolog.text.structure.inline import find_markup


def list_pairs(service: Service) -> dict[str, object]:
    pairs = [
        {"sourceLanguage": source.replace("-", "_"), "targetLanguage": target.replace("-", "_")}
        for source, target in service.pairs()
    ]
    return _wrapped(pairs)


async def translate(service: Service, given: Parameters) -> dict[str, object]:
    codes = text_of(given, "langpair").split("|")
    if len(codes) != 2 or not all(codes):
        raise RefusalError("langpair must be two languages, as in en|es")
    if "q" not in given:
        raise RefusalError("the parameter q is missing")
    stars_unknown = text_of(given, "markUnknown", "no").lower() in ("yes", "true", "1")
    (answer,) = await translate_texts(
        service,
        [(service.route(*codes), text_of(given, "q", ""))],
        is_html=text_of(given, "format", "txt").startswith("html"),
        finish=lambda result: _starred(result) if stars_unknown else result,
    )
    return _wrapped({"translatedText": answer.text, "confidence": answer.confidence})


def _starred(result: Translation) -> Translation:
    """With a star before each unknown word, but not inside braces, a placeholder, a tag or code."""
    if not result.unknown:
        return result
    markup = find_markup(result.text)

    def star(found: re.Match[str]) -> str:
        is_text = found["word"] and not any(m.start <= found.start() < m.end for m in markup)
        return f"*{found[0]}" if is_text else found[0]

    words = "|".join(map(re.escape, result.unknown))
    starred = re.sub(rf"(?i){BRACES}|(?<!\w)(?P<word>{words})(?!\w)", star, result.text)
    return replace(result, text=starred)


def _wrapped(data: object) -> dict[str, object]:
    return {"responseData": data, "responseDetails": None, "responseStatus": 200}
