"""How CLDR writes a language's numbers."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from ebmt_prolog.text.language_codes import cldr_locale

LATIN_ZERO = "0"


class NumberFormat(NamedTuple):
    zero: str
    """The first of the ten digits."""
    decimal: str
    group: str
    group_size: int
    """Of the groups before the last: 2 in India, and 3 elsewhere."""
    percent: str
    """With `{}` for the number."""


@cache
def number_format(language: str, zero: str | None = None) -> NumberFormat:
    """With the signs that go with these digits, or with the language's usual digits."""
    locale = cldr_locale(language)
    native = locale.default_numbering_system
    if zero is None:
        zero = LATIN_ZERO if native == "latn" else _icu("{n, number}", str(locale), 0)
    signs = dict(locale.number_symbols["latn"])
    if zero != LATIN_ZERO:
        signs |= locale.number_symbols.get(locale.other_numbering_systems.get("native"), {})
    percent = re.sub(r"[#,0]+", "{}", locale.percent_formats[None].pattern.partition(";")[0])
    percent = percent.replace("%", signs["percentSign"].strip("\u200e\u200f\u061c"))
    size = locale.decimal_formats[None].grouping[1]
    return NumberFormat(zero, signs["decimal"], signs["group"], size, percent)


@lru_cache(1 << 10)
def ordinal_form(language: str, number: int, *, is_feminine: bool = False) -> str:
    """As `{}nd` for the English 22. Babel does not have these."""
    message = "{n, ordinal,%digits-ordinal-feminine}" if is_feminine else "{n, ordinal}"
    return re.sub(r"\d(?:\D?\d)*", "{}", _icu(message, str(cldr_locale(language)), number))


def _icu(message: str, locale: str, number: int) -> str:
    from icu4py.messageformat import MessageFormat

    return MessageFormat(message, locale).format({"n": number})
