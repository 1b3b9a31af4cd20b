"""Texts that get no draft in any keyed format, each with the reason."""

import re
from collections.abc import Mapping

from ebmt_prolog.formats.keyed.entries import Item, label
from ebmt_prolog.formats.ledger.records import Key
from ebmt_prolog.text.segmentation import MAX_CHARACTERS
from ebmt_prolog.text.structure.dates import is_date_pattern
from ebmt_prolog.text.structure.patterns import MOST_BRANCHES, segments, shown

FORMAT = "with a pattern for dates or numbers"
SETTING = "with what looks like a setting's key or value, or an address"

_SETTING_KEY = re.compile(
    r"(?:.*[/.])?(?:id|icon|href|url|route|slug|locale|lang|\d+/(?:key|value))"
)
_IDENTIFIER = re.compile(r"[a-z/#][\w.:/#?=&-]*", re.ASCII)
_FORMAT_KEY = re.compile(r"(?i)(?:date|time)[\W_]*(?:format|pattern|skeleton)")
_NO_SYLLABLE = re.compile(r"(?!.*(?:[aeiou][a-z]|[A-Za-z][aeiou]))[A-Za-z ,.:/-]{1,30}")


def obstacle_in(key: Key, texts: Mapping[Key, Item]) -> str:
    """Why these texts of a message cannot be drafted, as in `Item.obstacle`."""
    for path, text in texts.items():
        pieces = [shown(piece.pattern) for piece in segments(text.value, ())]
        if len(pieces) > MOST_BRANCHES:
            return f"with more than {MOST_BRANCHES} branches"
        if any(len(piece) > MAX_CHARACTERS for piece in pieces):
            return f"too long, at over {MAX_CHARACTERS:,} characters: key {label(key)[:200]!r}"
        if len(pieces) == 1 and _is_format(key, pieces[0]):
            return FORMAT
        if len(pieces) == 1 and _is_setting(label(path), pieces[0]):
            return SETTING
    return ""


def _is_setting(name: str, text: str) -> bool:
    """As `"icon": "home"`, but not the label `"icon": "icon"`. A copied `ltr` spoils Arabic."""
    is_named = _SETTING_KEY.fullmatch(name) and not name.endswith(text)
    return text in ("ltr", "rtl") or bool(is_named and _IDENTIFIER.fullmatch(text))


def _is_format(key: Key, text: str) -> bool:
    """`jm` and `LT` are patterns too, but only a key can show it."""
    return is_date_pattern(text) or bool(
        _FORMAT_KEY.search(label(key)) and _NO_SYLLABLE.fullmatch(text)
    )
