"""`libretranslate:`, a LibreTranslate server."""

from ebmt_prolog.engines.asking import secret_key
from ebmt_prolog.engines.interface import Question
from ebmt_prolog.engines.web import WebEngine
from ebmt_prolog.text.language_codes import base_language, usual_script


class LibreTranslate(WebEngine):
    ENDPOINT = "/translate"

    def _translate(self, question: Question, languages: tuple[str, str]) -> object:
        """A server may limit the size of a list, and counts each text as a request anyway."""
        source, target = map(_code, languages)
        body: dict[str, object] = {"q": question.text, "source": source, "target": target}
        body |= {"api_key": secret_key()} if secret_key() else {}
        return self._post(body | {"format": "text"})["translatedText"]


def _code(language: str) -> str:
    is_traditional = base_language(language) == "zh" and usual_script(language) == "Hant"
    return "zt" if is_traditional else base_language(language)
