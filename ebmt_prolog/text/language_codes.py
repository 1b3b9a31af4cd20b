"""Parse and compare language codes and names."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from ebmt_prolog.support.errors import LanguageError
from ebmt_prolog.text.language_names import code_named, english_name

if TYPE_CHECKING:
    from babel import Locale

Sides: TypeAlias = tuple[str | None, str | None]
"""A source and a target language, as far as they are known."""

_CODE = re.compile(r"[a-z]{2,3}(-[a-z]{4})?(-([a-z]{2}|\d{3}))?(-[a-z]{5,8})?", re.IGNORECASE)
_MODIFIERS = {"latin": "Latn", "cyrillic": "Cyrl", "devanagari": "Deva"}
_SAME_LANGUAGE = {"no": "nb", "tl": "fil", "cmn": "zh", "arb": "ar"}
_PAGES_BY_LANGUAGE = {
    "cp1250": ("bs", "cs", "hr", "hu", "pl", "ro", "sk", "sl", "sq", "sr", "tk"),
    "cp1254": ("az", "tr", "uz"),
    "cp1257": ("et", "lt", "lv"),
    "cp1258": ("vi",),
}
_PAGES_BY_SCRIPT = {
    "Latn": "cp1252",
    "Cyrl": "cp1251",
    "Grek": "cp1253",
    "Hebr": "cp1255",
    "Arab": "cp1256",
    "Thai": "cp874",
    "Jpan": "cp932",
    "Hans": "cp936",
    "Kore": "cp949",
    "Hant": "cp950",
}


@lru_cache(maxsize=1024)
def parse_code(text: str) -> str | None:
    """The BCP 47 form of `EN_us`, `eng` or `sr@latin`; None if it is no language's code."""
    locale, _, modifier = text.strip().partition("@")
    parts = re.sub(r"(?i)\.utf-?8$", "", locale).replace("_", "-").split("-")
    if modifier.lower() in _MODIFIERS:
        parts.insert(1, _MODIFIERS[modifier.lower()])
    if not _CODE.fullmatch("-".join(parts)):
        return None
    import langcodes

    if not langcodes.tag_is_valid("-".join(parts)):
        return None
    code = langcodes.standardize_tag("-".join(parts))
    if code.startswith("und"):
        return None
    return f"{code}-x-{modifier.lower()[:8]}" if modifier.lower() not in ("", *_MODIFIERS) else code


@lru_cache(maxsize=1024)
def parse_name(text: str) -> str | None:
    """The code for a name such as `German`, `Deutsch` or `Portuguese (Brazil)`."""
    match = re.fullmatch(r"([^\d()]{2,40}?)\s*(?:\((.+)\))?", text.strip())
    if not match:
        return None
    code, detail = code_named("languages", match[1]), match[2]
    if code and detail:
        part = code_named("territories", detail) or code_named("scripts", detail) or detail
        return parse_code(f"{code}-{part}".replace("-UK", "-GB")) or parse_code(code)
    return parse_code(code) if code else None


def normalise_language(text: str) -> str:
    """One spelling for a code or name. A label of the user's own is only lower-cased."""
    return parse_code(text) or parse_name(text) or text.strip().lower().replace("_", "-")


def base_language(code: str) -> str:
    base = code.partition("-")[0]
    return _SAME_LANGUAGE.get(base, base)


@lru_cache(maxsize=1024)
def usual_script(code: str) -> str | None:
    import langcodes

    tag = parse_code(code.partition("-x-")[0])
    return langcodes.Language.get(tag).maximize().script if tag else None


@lru_cache(maxsize=1024)
def cldr_locale(code: str) -> "Locale":
    """English stands in for a language that CLDR does not have."""
    from babel import Locale, UnknownLocaleError

    for name in (code.replace("-", "_"), base_language(code)):
        with suppress(UnknownLocaleError, ValueError):
            return Locale.parse(name)
    return Locale("en")


def closeness(first: str, second: str) -> int:
    """3 for one tag, 2 if one only adds detail, 1 for two regions, 0 for anything else."""
    first, second = normalise_language(first), normalise_language(second)
    if first == second:
        return 3
    if base_language(first) != base_language(second):
        return 0
    if "-" not in first or "-" not in second:
        return 2 if usual_script(first) == usual_script(second) else 1
    return int(usual_script(first) == usual_script(second))


def same_variety(first: str, second: str) -> bool:
    """Whether one tag only spells out what the other implies, as de-DE does for de."""
    return closeness(first, second) >= 1 and _in_full(first) == _in_full(second)


def serves(given: str, wanted: str) -> bool:
    """Whether texts in one variety will do for another: es for es-MX, but not pt-BR for pt-PT."""
    is_plain = "-" not in normalise_language(given) and base_language(given) != "pt"
    return same_variety(given, wanted) or (is_plain and closeness(given, wanted) >= 2)


def language_name(code: str) -> str:
    """As in "German (de)"."""
    return f"{english_name(tag)} ({code})" if (tag := parse_code(code)) else code


@lru_cache(maxsize=1024)
def _in_full(code: str) -> tuple[str | None, ...]:
    import langcodes

    tag, _, modifier = normalise_language(code).partition("-x-")
    if not parse_code(tag):
        return (tag, modifier)
    # CLDR takes a bare pt for Brazil's, but translation projects keep it for Portugal's.
    full = langcodes.Language.get("pt-PT" if tag == "pt" else tag).maximize()
    return full.script, full.territory, modifier, *(full.variants or ())


def without_region(code: str) -> str:
    """The language, with its script if that is unusual: de for de-DE, zh-Hant for zh-TW."""
    code = normalise_language(code)
    base = base_language(code)
    script = usual_script(code)
    return base if script in (None, usual_script(base)) else f"{base}-{script}"


def nearest_languages(wanted: str, available: Sequence[str | None]) -> list[int]:
    """The positions of the codes that suit `wanted` best; none if no code does."""
    scores = [closeness(wanted, code) if code else 0 for code in available]
    return [k for k, score in enumerate(scores) if score and score == max(scores)]


def match_language(wanted: str, available: Sequence[str]) -> int:
    """The position of `wanted` among `available`: the exact tag, else the one of its language."""
    if wanted in available:
        return available.index(wanted)
    nearest = nearest_languages(wanted, available)
    if not nearest:
        raise LanguageError(f"no language {wanted!r} here; there are: {', '.join(available)}")
    if len({normalise_language(available[k]) for k in nearest}) > 1:
        choices = " or ".join(available[k] for k in nearest)
        raise LanguageError(f"language {wanted!r} could be {choices}; name one in full")
    return nearest[0]


def choose_pair(available: Sequence[str | None], wanted: Sides, path: Path) -> tuple[int, int]:
    """The positions of the source and target among a file's languages."""
    named = {k: code for k, code in enumerate(available) if code}
    listed = ", ".join(named.values()) or "none"
    chosen: dict[int, int] = {}
    # The fuller tag chooses first, so that en and en-GB can share out en-US and en-GB.
    for side in sorted((0, 1), key=lambda side: -len(wanted[side] or "")):
        if code := wanted[side]:
            if not nearest_languages(code, list(named.values())):
                raise LanguageError(f"has no language {code!r}; it has: {listed}", path)
            try:
                chosen[side] = list(named)[match_language(code, list(named.values()))]
            except LanguageError as error:
                raise LanguageError(error.message, path) from error
            del named[chosen[side]]
    if len(chosen) < 2 and len(chosen) + len(named) != 2:
        raise LanguageError(f"has the languages {listed}; choose two with --from and --to", path)
    rest = iter(named)
    source, target = (chosen[side] if side in chosen else next(rest) for side in (0, 1))
    return source, target


def code_page(languages: Iterable[str]) -> str | None:
    """The Windows code page for text in these languages; None if they have no single one."""
    pages = set()
    for code in map(normalise_language, languages):
        script = usual_script(code) or "Latn"
        special = (page for page, of in _PAGES_BY_LANGUAGE.items() if base_language(code) in of)
        pages.add(next(special, "cp1252") if script == "Latn" else _PAGES_BY_SCRIPT.get(script))
    # Every code page holds ASCII, so the Western one yields to the other language's.
    pages.discard("cp1252")
    return None if len(pages) > 1 else next(iter(pages), "cp1252")
