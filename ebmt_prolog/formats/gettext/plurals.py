"""Plural forms, known by sample counts so that files with different headers can be compared."""

import gettext
import re
from collections.abc import Iterator
from pathlib import Path

from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.text.language_codes import base_language
from ebmt_prolog.text.structure.plurals import SAMPLES, cldr_forms, is_everyday

MAX_FORMS = 20
GERMANIC = "nplurals=2; plural=(n != 1);"
"""What gettext assumes where a catalog has no formula."""
# What `msginit` writes, and so what the existing catalogs in these languages have.
_MSGINIT_LANGUAGES = {
    "nplurals=1; plural=0;": "ja ko vi",
    GERMANIC: "bg ca da de el en eo es et fi fo he hu it nb nl nn no pt sv tr",
    "nplurals=2; plural=(n > 1);": "fr pt-BR",
    "nplurals=3; plural=n==1 ? 0 : n==2 ? 1 : 2;": "ga",
    "nplurals=3; plural=(n==1) ? 0 : (n>=2 && n<=4) ? 1 : 2;": "cs sk",
    "nplurals=3; plural=(n%10==1 && n%100!=11 ? 0 : n != 0 ? 1 : 2);": "lv",
    "nplurals=3; plural=n==1 ? 0 : (n==0 || (n%100 > 0 && n%100 < 20)) ? 1 : 2;": "ro",
    "nplurals=3; plural=(n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2);": "pl",
    "nplurals=3; plural=(n%10==1 && n%100!=11 ? 0 : "
    "n%10>=2 && (n%100<10 || n%100>=20) ? 1 : 2);": "lt",
    "nplurals=3; plural=(n%10==1 && n%100!=11 ? 0 : "
    "n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2);": "be hr ru sr uk",
    "nplurals=4; plural=(n%100==1 ? 0 : n%100==2 ? 1 : n%100==3 || n%100==4 ? 2 : 3);": "sl",
}
_MSGINIT = {code: header for header, codes in _MSGINIT_LANGUAGES.items() for code in codes.split()}

_COUNT = re.compile(r"(?i)nplurals\s*=\s*(\d{1,9})")
_FORMULA = re.compile(r"(?i)\bplural\s*=\s*([^;]+)")


def is_stated(header: str) -> bool:
    """Whether a Plural-Forms value is more than a template's blank."""
    return bool(header.strip()) and "INTEGER" not in header and "EXPRESSION" not in header


def form_count(header: str) -> int | None:
    """The `nplurals` of a Plural-Forms value, if it has a usable one."""
    stated = _COUNT.search(header)
    return int(stated[1]) if stated and 0 < int(stated[1]) <= MAX_FORMS else None


def sample_counts(header: str, path: Path, line: int | None = None) -> list[tuple[int, ...]]:
    """For each index, the samples that select it. A form for fractions alone has none."""
    forms, formula = form_count(header), _FORMULA.search(header)
    try:
        if not formula or not forms:
            raise ValueError(f"expected nplurals=N; plural=FORMULA; with N up to {MAX_FORMS}")
        # c2py parses the formula by C's grammar and admits nothing but n, numbers and operators.
        select = gettext.c2py(formula[1].strip())
        indices = [select(count) for count in SAMPLES]
        if not all(0 <= index < forms for index in indices):
            raise ValueError(f"the formula selects more than {forms} forms")
    except (ValueError, ArithmeticError, SyntaxError) as error:
        raise CorpusError(f"the Plural-Forms header is not valid: {error}", path, line) from error
    return [
        tuple(count for count, index in zip(SAMPLES, indices, strict=True) if index == form)
        for form in range(forms)
    ]


def usual_header(language: str) -> str:
    """The Plural-Forms value that catalogs in a language usually have."""
    return next(_headers(language))


def header_with(forms: int, language: str) -> str | None:
    """A Plural-Forms value for a catalog that has this many forms already, if one is known."""
    return next((header for header in _headers(language) if form_count(header) == forms), None)


def _headers(language: str) -> Iterator[str]:
    """The values that a catalog in a language may have, the most likely first."""
    if known := _MSGINIT.get(language.replace("_", "-")) or _MSGINIT.get(base_language(language)):
        yield known
    yield from _cldr_headers(language)
    yield from (GERMANIC, _MSGINIT["ja"])


def _cldr_headers(language: str) -> Iterator[str]:
    """Without and then with the forms for millions and fractions, which few catalogs have."""
    # Babel's own table for gettext changes from release to release, so its CLDR rules are used.
    from babel import Locale, UnknownLocaleError
    from babel.plural import to_gettext

    try:
        rules = Locale.parse(base_language(language)).plural_form.rules
    except (UnknownLocaleError, ValueError):
        return
    forms = cldr_forms(base_language(language))
    everyday = {name: rule for name, rule in rules.items() if is_everyday(forms[name])}
    for chosen in (everyday, rules):
        # CLDR's exponent, as in 1.2e6, is 0 for the plain integers that gettext counts.
        header = re.sub(r"\b[ce]\b", "0", to_gettext(chosen))
        counts = sample_counts(header, Path())
        # A familiar spelling of the same rule is easier to read.
        yield next((h for h in _MSGINIT_LANGUAGES if sample_counts(h, Path()) == counts), header)
