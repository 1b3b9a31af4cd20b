"""The invisible marks that set the direction of a right-to-left text, and of Latin text in it."""

from collections.abc import Iterator

import regex

from ebmt_prolog.text.structure.offsets import Splice
from ebmt_prolog.text.surface.prose import ARGUMENT, CODE, TAG, Prose, Vote

_MARK = "[\u200e\u200f\u061c\u202a-\u202e\u2066-\u2069]"
_OPENS, _CLOSES = regex.compile("[\u202a\u202b\u202d\u202e\u2066-\u2068]"), "\u202c\u2069"
MARKS = regex.compile(f"{_MARK}+")
_RIGHT_TO_LEFT = regex.compile(r"[\p{bc=R}\p{bc=AL}--\p{Cf}]", regex.V1)
_START = regex.compile("[\u200f\u061c\u202b\u2067]*")
_END = regex.compile("(?r)[\u200f\u061c\u202c\u2069]*")
_ISLAND = regex.compile(
    rf"(?P<before>{_MARK}*)(?:(?P<argument>{ARGUMENT}++|%\d)|(?P<number>\d++(?:[.,:]\d++)*+)"
    rf"|(?P<latin>[\p{{Latin}}{CODE}](?:[ .+_-]?[\p{{Latin}}\d{CODE}])*+))(?P<after>{_MARK}*)"
)
"""A stretch that runs from left to right, or may."""
_KINDS = ("argument", "number", "latin")
_NEXT_SIGN = regex.compile(rf"[ {TAG}]*+(\p{{P}}|\Z)?")


def is_right_to_left(prose: Prose) -> bool:
    return not prose.text.isascii() and _RIGHT_TO_LEFT.search(prose.text) is not None


def without_marks(prose: Prose) -> Iterator[Splice]:
    for found in MARKS.finditer(prose.blank) if is_right_to_left(prose) else ():
        yield Splice(found.start(), found.end(), "")


def _start_keys(prose: Prose) -> list[str]:
    """The habits for how a text starts, the most exact first."""
    island, letter = _ISLAND.search(prose.blank), _RIGHT_TO_LEFT.search(prose.text)
    if island and letter and island.start() < letter.start():
        return [f"line from {_kind(island)}", "line from left"]
    return ["line"]


def _kind(island: regex.Match[str]) -> str:
    return next(kind for kind in _KINDS if island[kind])


def _island_keys(island: regex.Match[str]) -> list[str]:
    key, sign = f"round {_kind(island)}", _NEXT_SIGN.match(island.string, island.end())
    return [f"{key} before {sign[1] or 'end'}", key] if sign and sign[1] is not None else [key]


def _is_balanced(marks: str) -> bool:
    return len(_OPENS.findall(marks)) == sum(map(marks.count, _CLOSES))


def votes(source: Prose, target: Prose) -> Iterator[Vote]:
    """A value has the marks before and after, with `{}` between them."""
    if not is_right_to_left(target) or MARKS.search(source.text):
        return
    first, last = _START.match(target.blank), _END.match(target.blank)
    assert first and last
    opening, closing = first[0], last[0][-1:]
    closing = "" if closing in _CLOSES and not _OPENS.search(opening) else closing
    yield from (Vote(key, f"{opening}{{}}{closing}") for key in _start_keys(target))
    for island in _ISLAND.finditer(target.blank, len(opening), len(target.blank) - len(closing)):
        if _is_balanced(form := f"{island['before']}{{}}{island['after']}"):
            yield from (Vote(key, form) for key in _island_keys(island))


def marked(draft: Prose, *, starts_line: bool) -> Iterator[Splice]:
    """A draft that has marks already has them from its source."""
    if not is_right_to_left(draft) or MARKS.search(draft.text):
        return

    def form(keys: list[str]) -> list[str]:
        return next((draft.habits[key] for key in keys if key in draft.habits), "{}").split("{}")

    opening, closing = form(_start_keys(draft) if starts_line else [])
    yield Splice(0, 0, opening)
    for island in _ISLAND.finditer(draft.blank):
        before, after = form(_island_keys(island))
        is_repeat = not island.start() and before == opening
        yield Splice(island.start(), island.start(), "" if is_repeat else before)
        yield Splice(island.end(), island.end(), after)
    yield Splice(len(draft.text), len(draft.text), closing)
