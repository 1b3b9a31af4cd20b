"""Language identification, for files that do not name their languages."""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import islice
from typing import TYPE_CHECKING

from ebmt_prolog.text.language_codes import base_language

if TYPE_CHECKING:
    from py3langid.langid import LanguageIdentifier

SAMPLE = 500
"""How many texts are looked at."""
LEAST_PROBABILITY = 0.4
LEAST_ODDS = 30
"""So much likelier than the expected language must another be."""
PRESUMED_ODDS = 5
"""Fewer will do for a language that a name suggests, and for English in sources."""
SURE = 0.9
"""What English needs against a language that the identifier lacks."""
FAMILIAR = 0.7
"""Texts with this share of familiar words need no identifier, which takes a second to load."""

_MOST_CHARACTERS = 20_000
_NO_LANGUAGE = "zxx"
_CODE = re.compile(r"<[^<>]*>|\{[^{}]*\}|`[^`]*`|%[\d$(.]*\w+|\S*://\S*|\w*_\w*")
_WORD = re.compile(r"[^\W\d_]+")
_KINDRED = (
    {"bs", "cnr", "hr", "sr"},
    {"id", "ms"},
    {"nb", "nn"},
    {"zh", "wuu", "yue"},
    {"ar", "ary", "arz"},
)
"""The identifier cannot be trusted to tell these apart."""


def other_language(
    texts: Iterable[str], language: str, known: Sequence[str], suggested: str | None = None
) -> str | None:
    """The texts' language, if it is plainly not `language`, of which `known` is a sample.

    Less proof will do for one that is `suggested`, as by the file's name.
    """
    text, own = _prose(texts), _prose(known)
    words, familiar = _WORD.findall(text.lower()), set(_WORD.findall(own.lower()))
    if sum(word in familiar for word in words) >= FAMILIAR * len(words):
        return None
    found = _probabilities(text)
    likeliest = max(found, key=found.__getitem__)
    # The identifier lacks some languages and spellings. The sample shows what it takes them for.
    taken_for = {code for code, share in _probabilities(own).items() if share * LEAST_ODDS > 1}
    expected = (_kin(language) | taken_for) & found.keys()
    rival = max((found[code] for code in expected), default=1.0)
    if suggested and found.get(base_language(suggested), 0.0) > PRESUMED_ODDS * rival:
        return base_language(suggested)
    return likeliest if found[likeliest] >= max(LEAST_PROBABILITY, LEAST_ODDS * rival) else None


def is_english_instead(texts: Iterable[str], language: str) -> bool:
    """Whether source texts that are said to be in `language` are plainly English."""
    if base_language(language) == "en":
        return False
    text = _prose(texts)
    letters = "".join(_WORD.findall(text))
    if not letters or sum(not letter.isascii() for letter in letters) > len(letters) / 500:
        return False
    found = _probabilities(text)
    rivals = [found[code] for code in _kin(language) if code in found]
    least = PRESUMED_ODDS * max(rivals) if rivals else SURE
    return found["en"] >= max(least, max(found.values()) / 2)


def _kin(language: str) -> set[str]:
    base = base_language(language)
    return next((kin for kin in _KINDRED if base in kin), {base})


def _prose(texts: Iterable[str]) -> str:
    """A sample without placeholders and markup, which look English in any language."""
    sample = "\n".join(text[:200] for text in islice(texts, SAMPLE))
    return _CODE.sub(" ", sample[:_MOST_CHARACTERS])


def _probabilities(text: str) -> dict[str, float]:
    ranked = _identifier().rank(text)
    return {base_language(code): share for code, share in ranked if code != _NO_LANGUAGE}


@cache
def _identifier() -> "LanguageIdentifier":
    from py3langid.langid import MODEL_FILE, LanguageIdentifier

    return LanguageIdentifier.from_model_file(MODEL_FILE, norm_probs=True)
