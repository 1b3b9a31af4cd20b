"""Patterns for dates and times, such as `MMM d, yyyy` and `%m/%d/%Y`. Their letters are code."""

import re

_LONGEST = 80
_LITERAL = re.compile(r"'[^']*'|\[[^\]]*\]|[年月日時时分秒년월일]")
_WORD = re.compile(r"[^\W\d_]+")
_FIELD = re.compile(r"Do|([yYuMLdDEeQwHhKkmsSaABzZxXvVOGjcFilgT])\1*")
_SURE_FIELD = re.compile(r"yy|YY|MM|LLL|dd|DD|EEE|HH|hh")
_SKELETON = re.compile(r"(?:y|yy|yyyy)?(?:M+E*d+|M{3,4})(?:[jHh]ms?)?|(?:([yYMdDHhmsS])\1+[TZa]?)+")
_STRFTIME = re.compile(r"%[-_0^]?([a-zA-Z])(?![a-zA-Z])")
_NOT_PRINTF = frozenset("YyBbHIM")
_MONTH_AND_DAY = re.compile(r"%[-_0]?m[^%:]{1,2}%[-_0]?[de]|%[-_0]?[de][^%:]{1,2}%[-_0]?m")
"""Elsewhere `%m` is printf's error message, as in `could not open %s: %m`."""
_GO_NAME = r"(?:Jan|January|Mon|Monday|MST|PM|pm|[TZ])(?![a-z])"
_GO_LAYOUT = re.compile(rf"(?=.*(?:2006|:04))(?>(?:{_GO_NAME}|2006|0[0-7]|[1-5]|[\W_])+)")
"""Go and Hugo write a pattern as one fixed date: `January 2, 2006 15:04`."""


def is_date_pattern(text: str) -> bool:
    """Whether it is a format for dates, as in Java, ICU, Moment, PHP, Go or strftime."""
    if len(text) > _LONGEST:
        return False
    if _GO_LAYOUT.fullmatch(text):
        return True
    if "%" in text:
        letters = set(_STRFTIME.findall(text))
        is_alone = _STRFTIME.fullmatch(text) is not None
        has_date_field = bool(letters & _NOT_PRINTF or _MONTH_AND_DAY.search(text))
        return has_date_field and (len(letters) > 1 or is_alone)
    words = _WORD.findall(_LITERAL.sub(" ", text))
    if "{" in text or not all(_FIELD.fullmatch(w) or _SKELETON.fullmatch(w) for w in words):
        return False
    # "mm" is also a unit, and "m/s" and "A-Z" are not dates.
    letters = {word[0].lower() for word in words}
    has_two_units = any(set(pair) <= letters for pair in ("md", "ym", "yj", "hm", "hi", "gi"))
    is_clock = bool(re.fullmatch(r"mm?:ss(?:\.S+)?|h+ ?a", text))
    return has_two_units or is_clock or any(map(_SURE_FIELD.search, words))
