"""Which script a text is in, for languages that are written in more than one."""

from collections import Counter
from collections.abc import Iterable
from itertools import islice

import regex

from ebmt_prolog.text.language_codes import base_language, usual_script

SAMPLE = 500
"""How many texts are looked at."""
NAMES = {
    "Arab": "Arabic",
    "Cyrl": "Cyrillic",
    "Deva": "Devanagari",
    "Guru": "Gurmukhi",
    "Hans": "simplified Chinese",
    "Hant": "traditional Chinese",
    "Latn": "Latin",
    "Mong": "Mongolian",
}

_SEVERAL_SCRIPTS = {"az", "be", "bs", "kk", "ks", "ku", "mn", "pa", "sd", "sr", "tt", "uz", "zh"}
_LETTERS = {code: regex.compile(rf"\p{{Script={code}}}") for code in NAMES if code[:3] != "Han"}
_NOT_LATIN_FROM = 0.2
"""Names and placeholders are Latin in any script, so this share of other letters decides."""


def script_of(language: str, texts: Iterable[str]) -> str | None:
    """The ISO 15924 code. A tag such as `sr` or `zh` is often loose, so texts outrank it."""
    stated = usual_script(language)
    if base_language(language) not in _SEVERAL_SCRIPTS:
        return stated
    text = " ".join(islice(texts, SAMPLE))
    return (_chinese_script(text) if base_language(language) == "zh" else _alphabet(text)) or stated


def _alphabet(text: str) -> str | None:
    counts = Counter({code: len(letters.findall(text)) for code, letters in _LETTERS.items()})
    latin = counts.pop("Latn")
    ((other, count),) = counts.most_common(1)
    if count > _NOT_LATIN_FROM * (count + latin):
        return other
    return "Latn" if latin else None


def _chinese_script(text: str) -> str | None:
    """By which of the two classic character sets holds more of the text."""
    han = "".join(regex.findall(r"\p{Han}", text))
    simplified, traditional = (len(han.encode(name, "ignore")) for name in ("gb2312", "big5"))
    if simplified == traditional:
        return None
    return "Hans" if simplified > traditional else "Hant"
