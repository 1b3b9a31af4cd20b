"""The table of placeholder syntaxes, and the other literals: tags, numbers, addresses, names."""

import html
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import regex

CJK = r"\p{Han}\p{Hiragana}\p{Katakana}ー〆ｰﾞﾟ"
SOUTHEAST_ASIAN = r"\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}"
UNSPACED = rf"{CJK}{SOUTHEAST_ASIAN}\p{{Tibetan}}"
"""The scripts written without spaces, as the inside of a character class."""
WIDE = rf"{UNSPACED}\u3000-\u303f\uff00-\uff65"
"""The same with their punctuation."""
LETTER = rf"[[\p{{L}}\p{{M}}\p{{N}}]--[{UNSPACED}]]"
"""A letter, mark or digit of a script that spaces its words."""

_NAME = r"[A-Za-z_][A-Za-z0-9_]*+"
# The space flag is left out: "50% of" is far commoner than "% o". So is "50%off".
_WIDTH = r"[-+#0]{0,4}(?:\d{1,4}|\*(?:\d+\$)?)?(?:\.(?:\d{1,4}|\*(?:\d+\$)?))?"
_CONVERSION = (
    r"(?:<PRI\w+>|q[-+#]?(?:ll|[lw])?[A-Za-z]|(?:hh|ll|[hlLjzt])?[diouxXeEfFgGs]|[A-Za-z@])"
)
_NOT_PER_CENT = r"(?!(?<=\d)%-?[a-km-y][a-z])"
_NOT_QT_WIDTH = r"(?!\d|(?:\.[\d*]+)?(?:ll|[hlz])?[diouxXeEfgGsc](?![a-z]))"
"""Qt's %1 does not start a printf width. With more digits, %50 and $20 are amounts."""
_ICU_TYPE = r"\s{0,3},\s{0,3}(?:number|date|time|duration|ordinal|spellout)\s{0,3},"
_NO_WORD_BEFORE = r"(?<![A-Za-z0-9_])"
BRACES = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
"""Anything in braces, such as an argument or a choice of an ICU message."""


class Syntax(NamedTuple):
    sample: str
    pattern: str
    is_ordered: bool = False
    """Whether it is known only by its place among others, and so may not move past them."""


TOKENS = (
    Syntax("%%", r"%%"),
    Syntax("%1$s", rf"%\d+\${_WIDTH}{_CONVERSION}"),
    Syntax("%(name)s", rf"%\([\w.-]+\){_WIDTH}{_CONVERSION}"),
    Syntax("%PRODUCTNAME", r"%[A-Z][A-Z0-9_]{2,}+(?:%(?![A-Za-z]))?"),
    Syntax("%count%", r"%[A-Za-z_]{3,}+%(?![\w%.*-])"),
    Syntax("%1", rf"%[1-9]{_NOT_QT_WIDTH}"),
    Syntax("{{name}}", r"\{\{[^{}\n]{1,80}\}\}"),
    Syntax("${name}", r"[$%#]\{[^{}\n]{1,80}\}"),
    Syntax("{ $name }", r"\{ ?\$[\w-]+ ?\}"),
    Syntax("{name}", r"\{\w[\w.\[\]-]{0,80}(?:![rsa])?(?::[^{}\s]{0,20}|(?:, ?\w+){1,2})?\}"),
    Syntax("$(ARG1)", rf"\$\({_NAME}\)|\${_NAME}\$|\$[A-Z][A-Z0-9_]++(?![a-z])"),
    Syntax("$1", r"\$[1-9](?![.,]?\d)(?:\$(?!\w))?"),
    Syntax("#name#", rf"#{_NAME}#|(?<![\w&])#\d(?!\w)"),
    Syntax("[X12X]", r"\[X\d+X\]"),
    Syntax("%s", f"{_NOT_PER_CENT}%{_WIDTH}{_CONVERSION}", is_ordered=True),
    Syntax("%<", r"%[<>]", is_ordered=True),
    Syntax("{}", r"\{(?:![rsa])?(?::[^{}\s]{0,20})?\}", is_ordered=True),
    Syntax("\n", r"\r\n|[\n\r\t\v\f\x85\u2028\u2029]", is_ordered=True),
)
"""The placeholders that are tokens; the first to match wins. Saved rules hold these tokens."""
MASKED = (
    Syntax("$t(key)", r"\$t\((?:[^()]|\([^()]{0,200}+\)){1,200}+\)"),  # i18next
    Syntax(
        "@:key",  # Vue I18n
        _NO_WORD_BEFORE
        + r"@(?:\.[a-z]{1,20})?:(?:[A-Za-z_][A-Za-z0-9_.-]{0,200}(?<![.-])|\([\w.-]{1,200}+\))",
    ),
    Syntax("%<name>s", r"%<[a-z_][A-Za-z0-9_]{0,80}+>[-+#0-9.]{0,9}+[A-Za-z]"),  # Ruby
    Syntax("%1$#@name@", r"%\d{1,2}\$#@\w{1,80}+@"),  # Apple
    Syntax("%#@name@", r"%#@\w{1,80}+@|%arg\b", is_ordered=True),
    Syntax("%L1", r"%L(?:\d\d?|n)"),  # Qt
    Syntax("%0", r"%0(?!\d|(?:\.[\d*]+)?[hlz]*[diufxXs](?![a-z])|\*)"),
    Syntax(
        "@string/name",  # Android
        _NO_WORD_BEFORE
        + r"[@?](?:android:)?(?:string|plurals|array|attr|id)/[A-Za-z0-9_.]{1,200}(?<!\.)",
    ),
    Syntax("{ -term }", r'\{\s{0,3}-[A-Za-z][^{}\n]{0,200}+\}|\{ [A-Za-z"][^{}\n]{0,200} \}'),
    Syntax(
        "{n, number, ::percent}", rf"\{{\s{{0,3}}[\w.]{{1,80}}+{_ICU_TYPE}[^{{}}\n]{{1,200}}+\}}"
    ),
    Syntax("{{{name}}}", r"\{\{\{[^{}\n]{1,200}+\}\}\}"),  # Mustache
    Syntax("%%(name)", r"%%\([^()\s]{1,80}+\)"),  # Git
)
"""Those that the tokeniser would cut up, so that the model sees a mask. Add new ones here."""


def any_of(syntaxes: Iterable[Syntax]) -> str:
    return "|".join(syntax.pattern for syntax in syntaxes)


PLACEHOLDER = any_of(TOKENS)
_NAMED = any_of(syntax for syntax in TOKENS if not syntax.is_ordered)
_IN_ORDER = any_of(syntax for syntax in TOKENS if syntax.is_ordered)

_ATTRIBUTE = r"""\s+[\w:.-]+\s*=\s*(?:"[^"<]*"|'[^'<]*'|[^\s"'<>]+)"""
ENTITY = r"&(?:[A-Za-z][A-Za-z0-9]{1,30}|#\d{1,7}|#[xX][0-9A-Fa-f]{1,6});"
TAG = rf"</?[A-Za-z][\w:.-]*+(?:{_ATTRIBUTE})*+\s*/?>|</?\d+/?>|{ENTITY}"
INLINE_CODE = re.compile(r'<g id="(\d+)">|</g>|<x id="(\d+)"/>')
"""How the codes of TMX and XLIFF stand in text: see `formats/inline.py`."""
OPENING_TAG = regex.compile(r"<([\w:.-]+)(?:\s[^>]*)?(?<!/)>")
METAVARIABLE = re.compile(r"(?s)<(?!(?i:br|hr|p|li)>|PRI)([^\W\d][\w-]*)>(?!.*</\1>)")
"""A word in angle brackets that nothing closes, as in `add <file>`. People may translate it."""
_PATH = r"[[!-~\p{L}\p{N}]--[<>\"'`()\[\]{}" + UNSPACED + "]]"
URL = (
    rf"(?:[A-Za-z][A-Za-z0-9+]{{1,15}}://|www\.|mailto:)(?:(?!%[sd]\b){_PATH}|\({_PATH}*\))+"
    r"(?<![.,;:!?])"
    r"|[A-Za-z0-9][A-Za-z0-9._+-]{0,63}+@[A-Za-z0-9-]+(?:\.[A-Za-z0-9-]+)+"
)
NUMBER = (
    r"(?:(?<![^\s(\[=])[-−])?\d++(?:[.,:٫٬]\d++|['’\u00a0\u2009\u202f]\d{3}(?!\d))*"
    rf"(?!{LETTER}|_)"
)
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
_IS_TEXT = regex.compile(
    r"[[\p{L}\p{P}\p{S}\p{Zs}]--[#$%*@\[\\\]^_`{|}~\ufffd]]", regex.V1
).fullmatch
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


def character_of(entity: str) -> str:
    """Empty for one that HTML lacks, or whose character is invisible or could be read as syntax."""
    character = html.unescape(entity)
    return character if _IS_TEXT(character) else ""


def ascii_digits(text: str) -> str:
    return text if text.isascii() else re.sub(r"\d", lambda digit: str(int(digit[0])), text)


def is_argument(token: str) -> bool:
    """Whether it is a placeholder other than a line break or a tab."""
    return literal_class(token) == "placeholder" and not token.isspace()


def takes_value(token: str) -> bool:
    """Whether it is an argument that stands for more than a sign, as `%%` does."""
    return is_argument(token) and token not in ("%%", "%<", "%>")


@lru_cache(maxsize=1 << 16)
def is_ordered(token: str) -> bool:
    """Whether a protected token is known only by its place among the other such tokens."""
    return is_protected(token) and _ORDERED.fullmatch(token) is not None
