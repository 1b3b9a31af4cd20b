"""Telling words from signs, in any language. A number among the tokens is a template's variable."""

import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from ebmt_prolog.text.placeholders import literal_class

_OTHER_SIGNS = str.maketrans("。।։؟", "...?")


@lru_cache(1 << 16)
def is_word(symbol: str | int) -> bool:
    """Whether it is a word, and not a variable, a sign, a number or a placeholder."""
    if isinstance(symbol, int) or not any(map(str.isalpha, symbol)):
        return False
    return literal_class(symbol) in ("", "name", "identifier")


@lru_cache(1 << 16)
def is_sign(symbol: str | int) -> bool:
    return isinstance(symbol, str) and not (any(map(str.isalnum, symbol)) or literal_class(symbol))


def ends_clause(token: str) -> bool:
    """A quote or a hyphen does not: an article may well stand before it."""
    return token in ".,:;!?…()。、，：；！？（）" or token == "..."


def final_sign(tokens: Sequence[str]) -> str:
    """The stop, colon or the like at the end, alike in all scripts; empty if there is none."""
    last = unicodedata.normalize("NFKC", "".join(tokens[-1:])).translate(_OTHER_SIGNS)
    return last if last in (".", ":", "!", "?", "...") else ""
