"""Words that are copied whole: paths, options, ranges, versions, key chords and the like."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import regex

from ebmt_prolog.text.placeholders import DOTTED, URL, WIDE
from ebmt_prolog.text.structure.markup import Kind, Markup, blanked

LONGEST = 400
"""A longer stretch without a space is a value if it has a sign of code, and is not looked into."""

RANGE = r"[\d.,]+[-–~×][\d.,]+"
"""A value whose numbers are written in the target language's way."""

# While values are sought, these stand for each character of markup.
_ARGUMENT, _ESCAPE, _LINE, _OTHER = "\ue000", "\ue001", "\ue002", "\ue003"
_FILLERS = dict.fromkeys(Kind, _OTHER) | {Kind.LITERAL: _ARGUMENT, Kind.PLACEHOLDER: _ARGUMENT}

_MAY_HAVE_VALUES = regex.compile(
    r"[/\\=*+~^@$#%_\[⌘⌥⇧⌃]|[:;]\S|\.\w|\(\)|\)\p{Lu}|(?<!\p{L})[-–]|-[>\d\p{Lu}]|\d[x×]"
)
_CHORD = (
    r"(?:(?:(?i:ctrl|alt|cmd|strg)|Control|Shift|SHIFT|Command|Meta|Option|Super|Win)"
    r"(?: ?\+ ?|-(?=\p{Lu})))++"
    r"(?:[A-Za-z0-9]++|[^\s\w])|[⌘⌥⇧⌃]++\+?[A-Za-z0-9]*+"
)
_EMOTICON = r"(?<!\S)[:;]-?[()DP](?!\S)"
_WORD = rf"[^\s\"'«»“”‘’„‹›;|…—{_OTHER}{WIDE}]++"
_OPTION_CELL = r"(?<!\S)--?[A-Za-z][a-z-]*+ [A-Z][A-Z_]++(?=  |\t)"
_SURE = rf"{URL}|\b{_CHORD}|{_EMOTICON}|{_OPTION_CELL}"
_CANDIDATE = regex.compile(rf"(?P<sure>{_SURE})|{_WORD}", regex.V1)

_NAME = rf"[\w{_ARGUMENT}]"
_NUMBER = rf"(?:\d[\d.,:]*+|{_ARGUMENT}++)"
_VALUE = regex.compile(
    "|".join(
        [
            # Paths. `and/or`, `km/h` and `%d/day` are text.
            rf"(?:~|\.\.?)?[/\\][\w.*{_ARGUMENT}].*|[A-Za-z]:[/\\{_LINE}].*",
            rf"(?=.*(?:[_\d*]|\w\.\w))[^/]++/.*|{_NAME}[^/]*+/(?:.*[/{_ARGUMENT}])?{_ARGUMENT}*+",
            rf"{_ARGUMENT}++/(?:\p{{Lu}}{{2,}}|.*/.*)|.*{_NAME}(?:\\|{_ESCAPE}++){_NAME}.*",
            # Options and settings.
            rf"--(?:\[no-\])?[A-Za-z{_ARGUMENT}].*|-[A-Za-z?](?:\[?{_ARGUMENT}++\]?)?",
            rf"{_NAME}[\w.{_ARGUMENT}-]*+=(?:=?{_NAME}.*)?",
            # `key:value` and addresses. `Note:text` lacks a space, and `EU:n` is Finnish.
            r"[a-z][\w.-]*+(?::[\w*][\w.*-]*+)++|(?=.*[A-Za-z])\w++(?::\w++){2,}+",
            # Ranges, dates and sizes; versions.
            rf"-?{_NUMBER}(?:(?:[-–~*/x×^+]|\.\.=?){_NUMBER})++|\d++\.\.=?\d*+",
            r"v\d++(?:\.\w++)++\S*+|\d++(?:\.\d++)++[-+a-z.]\S*+|\d++\.x",
            # Names in code.
            rf"(?:.*{_NAME})?(?:::|->){_NAME}.*|[A-Za-z_][\w.]*+!?\(\)|C\+\+\d*+|[CF]#",
            r"\p{Lu}\w++\(\p{Lu}\w*+\)\p{Lu}\w++",
            rf".*{_NAME}(?:[~^*]\d|@\{{|\*\w).*",
            # Files and their patterns.
            rf"\*\.[\w*{{].*|\.[a-z][\w.-]++|[\w-]++[-_.]\*|{DOTTED}",
            r"[A-Za-z]\.(?:[ch]|[a-z][a-z0-9]{1,4})",
            rf"[\w{_ARGUMENT}][\w{_ARGUMENT}-]++(?:\.[a-z][a-z0-9]{{1,4}})++",
        ]
    ),
    regex.V1,
)


class Doubtful(NamedTuple):
    """A syntax that is copied in some projects, and is text in others."""

    pattern: regex.Pattern[str]
    kind: Kind
    is_usually_copied: bool


def _doubtful(pattern: str, kind: Kind = Kind.PLACEHOLDER, *, copied: bool = True) -> Doubtful:
    return Doubtful(regex.compile(pattern, regex.V1 | regex.ASCII), kind, copied)


_SIGN = r"(?<![\w:;/\\%$@&#.)\]}>*`-])"
DOUBTFUL = {
    ":name": _doubtful(rf"{_SIGN}:[A-Za-z_]\w++(?::(?!\w))?"),
    "$name": _doubtful(rf"{_SIGN}\$[a-z_]\w++"),
    "@name": _doubtful(rf"{_SIGN}@[a-z_]\w++(?![./]\w)"),
    "__name__": _doubtful(r"(?<![\w.])__[a-z]\w*__(?![\w(.]\w|\()", Kind.CODE),
    "*name*": _doubtful(r"(?<![\w*\\])\*[A-Za-z_]\w*+\*(?![\w*])", Kind.CODE, copied=False),
    "[name]": _doubtful(r"(?<![\w\]])\[[A-Za-z_]\w++\](?![(\[])", copied=False),
    "%name": _doubtful(rf"{_SIGN}%[a-z_]{{4,}}+(?![\w%])", copied=False),
    "a/b/c": _doubtful(
        r"(?<![\w/.-])[a-z][a-z-]++(?:/[a-z][a-z-]++){2,}+(?![\w/]|\.\w)", Kind.VALUE
    ),
    "--option=NAME": _doubtful(
        r"(?<=(?<![\w-])--[a-z][a-z-]{0,40}\[?=)[A-Z][A-Z_-]++\b", Kind.VALUE
    ),
}
"""By a sample of each. `conventions.py` learns which of them a project's translators copy."""
METAVARIABLE = "--option=NAME"
Copies = Callable[[str, str], bool]
"""Whether the translators copy a word, given the name of its syntax and the word."""


def with_values(text: str, markup: Sequence[Markup], copies: Copies) -> list[Markup]:
    """The markup and the values, in order. A value takes in the placeholders that it holds."""
    if not _MAY_HAVE_VALUES.search(text):
        return list(markup)
    doubtful, translated = [], []
    for name, (pattern, kind, _) in DOUBTFUL.items():
        for found in pattern.finditer(text):
            if not copies(name, found[0]):
                translated += [found.span()] if name == METAVARIABLE else []
            elif name != METAVARIABLE:
                doubtful.append(Markup(found.start(), found.end(), kind))
    markup = absorbing(markup, sorted(doubtful))
    blank = list(blanked(text, markup, _FILLERS))
    for start, end, kind, *_ in markup:
        if kind is Kind.CODE and text[start] == "\\":
            blank[start:end] = (_LINE if text[start + 1].isalpha() else _ESCAPE) * (end - start)
        elif kind is Kind.LITERAL and text[start] == "&":
            blank[start:end] = _OTHER * (end - start)
    for start, end in translated:
        blank[start:end] = _OTHER * (end - start)
    values = [Markup(*span, Kind.VALUE) for span in _values("".join(blank))]
    return absorbing(markup, values)


def _values(text: str) -> Iterator[tuple[int, int]]:
    for found in _CANDIDATE.finditer(text):
        start, end = found.span()
        if found["sure"]:
            yield start, end
        elif end - start > LONGEST:
            yield from [(start, end)] if regex.search(r"[/\\=_:]", found[0]) else []
        elif not found[0].isalpha():
            start, end = _trimmed(text, start, end)
            is_quoted = text[start - 1 : start] + text[end : end + 1] in ("''", '""')
            is_path = is_quoted and regex.fullmatch(r"[a-z-]{3,}/[a-z-]{3,}", text[start:end])
            if is_path or _VALUE.fullmatch(text, start, end):
                yield start, end


def _trimmed(text: str, start: int, end: int) -> tuple[int, int]:
    """The span of a word without the sentence's punctuation and brackets."""
    while start < end:
        word = text[start:end]
        excess = sum(map(word.count, "([")) - sum(map(word.count, ")]"))
        if word[0] in "([¿¡" and (excess >= 0 or word[-1] not in ")]"):
            start += 1
        elif (word[-1] in ".,:!?" and word != "-?") or (word[-1] in ")]" and excess < 0):
            end -= 1
        else:
            break
    return start, end


def absorbing(markup: Sequence[Markup], new: Sequence[Markup]) -> list[Markup]:
    """Each new piece replaces those that lie within it. It is dropped if it would cut one."""
    result: list[Markup] = []
    place = 0
    for piece in new:
        while place < len(markup) and markup[place].end <= piece.start:
            result.append(markup[place])
            place += 1
        last = place
        while last < len(markup) and markup[last].start < piece.end:
            last += 1
        within = markup[place:last]
        is_free = not result or result[-1].end <= piece.start
        if is_free and all(_lies_within(each, piece) for each in within):
            result.append(piece._replace(is_ordered=any(each.is_ordered for each in within)))
            place = last
    return [*result, *markup[place:]]


def _lies_within(inner: Markup, outer: Markup) -> bool:
    has_partner = inner.partner < 0 or outer.start <= inner.partner < outer.end
    return outer.start <= inner.start and inner.end <= outer.end and has_partner
