"""Tokens that are copied, not translated: placeholders, tags, numbers, addresses and names."""

import re
from functools import lru_cache

import regex

UNSPACED = r"\p{Han}\p{Hiragana}\p{Katakana}ー〆ｰﾞﾟ\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}\p{Tibetan}"
"""The scripts written without spaces, as the inside of a character class."""
LETTER = rf"[[\p{{L}}\p{{M}}\p{{N}}]--[{UNSPACED}]]"
"""A letter, mark or digit of a script that spaces its words."""

_NAME = r"[A-Za-z_][A-Za-z0-9_]*+"
# The space flag is left out: "50% of" is far commoner than "% o". So is "50%off".
_WIDTH = r"[-+#0]{0,4}(?:\d{1,4}|\*(?:\d+\$)?)?(?:\.(?:\d{1,4}|\*(?:\d+\$)?))?"
_CONVERSION = (
    r"(?:<PRI\w+>|q[-+#]?(?:ll|[lw])?[A-Za-z]|(?:hh|ll|[hlLjzt])?[diouxXeEfFgGs]|[A-Za-z@])"
)
_NOT_PER_CENT = r"(?!(?<=\d)%-?[a-km-y][a-z])"
_PRINTF = f"{_NOT_PER_CENT}%{_WIDTH}{_CONVERSION}"
_BREAK = r"\r\n|[\n\r\t\v\f\x85\u2028\u2029]"
_IN_ORDER = rf"{_PRINTF}|%[<>]|\{{(?:![rsa])?(?::[^{{}}\s]{{0,20}})?\}}|{_BREAK}"
_NAMED = "|".join(
    [
        r"%%",
        rf"%\d+\${_WIDTH}{_CONVERSION}",
        rf"%\([\w.-]+\){_WIDTH}{_CONVERSION}",
        r"%[A-Z][A-Z0-9_]{2,}+(?:%(?![A-Za-z]))?",
        r"%[A-Za-z_]{3,}+%(?![\w%.*-])",
        # Qt's %1, unless it starts a printf width. With more digits, %50 and $20 are amounts.
        r"%[1-9](?!\d|(?:\.[\d*]+)?(?:ll|[hlz])?[diouxXeEfgGsc](?![a-z]))",
        r"\{\{[^{}\n]{1,80}\}\}",
        r"[$%#]\{[^{}\n]{1,80}\}",
        r"\{ ?\$[\w-]+ ?\}",
        r"\{\w[\w.\[\]-]{0,80}(?:![rsa])?(?::[^{}\s]{0,20}|(?:, ?\w+){1,2})?\}",
        rf"\$\({_NAME}\)|\${_NAME}\$|\$[A-Z][A-Z0-9_]++(?![a-z])",
        r"\$[1-9](?![.,]?\d)(?:\$(?!\w))?",
        rf"#{_NAME}#|(?<![\w&])#\d(?!\w)",
        r"\[X\d+X\]",
    ]
)
PLACEHOLDER = f"{_NAMED}|{_IN_ORDER}"

_ATTRIBUTE = r"""\s+[\w:.-]+\s*=\s*(?:"[^"<]*"|'[^'<]*'|[^\s"'<>]+)"""
TAG = (
    rf"</?[A-Za-z][\w:.-]*+(?:{_ATTRIBUTE})*+\s*/?>|</?\d+/?>"
    r"|&(?:[A-Za-z][A-Za-z0-9]{1,30}|#\d{1,7}|#[xX][0-9A-Fa-f]{1,6});"
)
INLINE_CODE = re.compile(r'<g id="(\d+)">|</g>|<x id="(\d+)"/>')
"""How the codes of TMX and XLIFF stand in text: see `formats/inline.py`."""
OPENING_TAG = regex.compile(r"<([\w:.-]+)(?:\s[^>]*)?(?<!/)>")
_PATH = r"[[!-~\p{L}\p{N}]--[<>\"'`()\[\]{}" + UNSPACED + "]]"
URL = (
    rf"(?:[A-Za-z][A-Za-z0-9+]{{1,15}}://|www\.|mailto:)(?:(?!%[sd]\b){_PATH}|\({_PATH}*\))+"
    r"(?<![.,;:!?])"
    r"|[A-Za-z0-9][A-Za-z0-9._+-]{0,63}+@[A-Za-z0-9-]+(?:\.[A-Za-z0-9-]+)+"
)
NUMBER = rf"(?:(?<![^\s(\[=])[-−])?\d++(?:[.,:]\d++|[\u00a0\u202f]\d{{3}}(?!\d))*(?!{LETTER}|_)"
OPTION = r"(?<![^\s(\[\"'«“‘„/|,])(?:--[A-Za-z][A-Za-z0-9_]*(?:-[A-Za-z0-9_]+)*|-[A-Za-z?])(?!\w)"
# A capital after the dot more likely starts a sentence, and "e.g" is an abbreviation.
DOTTED = (
    r"(?:[A-Za-z_][A-Za-z0-9_]++(?:\.[a-z_][A-Za-z0-9_]*+)+|[A-Za-z]\d++(?:\.\d++)+)"
    rf"(?!{LETTER})"
)

_CLASSES = regex.compile(
    rf"(?P<placeholder>{PLACEHOLDER})|(?P<tag>{TAG})|(?P<url>{URL})|(?P<number>{NUMBER})"
    rf"|(?P<identifier>{OPTION}|{DOTTED}|(?=\w*_)(?=_*[^\W_])\w+|(?=\w*\d)(?=\w*\p{{Lu}}){LETTER}+)"
    rf"|(?P<name>(?=\w+\p{{Lu}})(?=\w*\p{{Ll}}){LETTER}+)",
    regex.V1,
)
_ORDERED = regex.compile(rf"(?!(?:{_NAMED})\Z)(?:{_IN_ORDER})|<.*>", regex.V1 | regex.DOTALL)


@lru_cache(maxsize=1 << 16)
def literal_class(token: str) -> str:
    """One of placeholder, tag, number, url, identifier and name; empty for an ordinary token."""
    found = _CLASSES.fullmatch(token)
    return (found.lastgroup or "") if found else ""


@lru_cache(maxsize=1 << 16)
def is_protected(token: str) -> bool:
    """Whether a token of the source must appear exactly once in the output."""
    return literal_class(token) in ("placeholder", "tag")


@lru_cache(maxsize=1 << 16)
def is_ordered(token: str) -> bool:
    """Whether a protected token is known only by its place among the other such tokens."""
    return is_protected(token) and _ORDERED.fullmatch(token) is not None
