"""Plural forms, known by sample counts so that files with different headers can be compared."""

import gettext
import re
from pathlib import Path

from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.text.language_codes import base_language
from ebmt_prolog.text.structure.plurals import SAMPLES

MAX_FORMS = 20
GERMANIC = "nplurals=2; plural=(n != 1);"
"""What gettext assumes where a catalog has no formula."""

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
    from babel import Locale, UnknownLocaleError
    from babel.messages.plurals import PLURALS
    from babel.plural import to_gettext

    for name in (language.replace("-", "_"), base_language(language)):
        if name in PLURALS:
            return "nplurals={}; plural={};".format(*PLURALS[name])
    try:
        return to_gettext(Locale.parse(base_language(language)).plural_form)
    except (UnknownLocaleError, ValueError):
        return GERMANIC
