"""Find a text's figures: its numbers, each with its percent sign or ordinal ending."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import regex

from ebmt_prolog.text.placeholders import LETTER, ascii_digits
from ebmt_prolog.text.surface import cldr
from ebmt_prolog.text.surface.prose import ARGUMENT, Prose

PERCENT, ORDINAL = "percent", "ordinal"
BARE = "{}"
"""The form of a number that has neither."""

_NUMBER = regex.compile(
    rf"(?<!{LETTER}|[_{ARGUMENT}]|\w[.,:])"
    r"(?:\d{1,3}(?:[ '’\u00a0\u2009\u202f]\d{3}(?!\d))++|\d++)(?:[.,:٫٬]\d++)*+",
    regex.V1,
)
_SIGN, _SPACE = "(?:%%|[%٪％])", "[ \u00a0\u202f]?"
_ENDING = (
    rf"(?:\.?[ºª°]|\.(?= [\w{ARGUMENT}])|[-:'’]?(?=\p{{L}}){LETTER}{{1,5}}+(?!{LETTER})|[番つ]目)"
)
_MARKS = {
    PERCENT: (rf"(?<![\d{ARGUMENT}]{_SPACE}){_SIGN}{_SPACE}", rf"{_SPACE}{_SIGN}(?!{LETTER})"),
    ORDINAL: (r"(?:[第제]|ke-|thứ|ที่)\s?", _ENDING),
}
_BEFORE = {kind: regex.compile(f"(?r){marks[0]}", regex.V1) for kind, marks in _MARKS.items()}
_AFTER = {kind: regex.compile(marks[1], regex.V1) for kind, marks in _MARKS.items()}
_LABEL = regex.compile(r"(?r)\b\p{Lu}\p{L}{3,} ")
_LONGEST_ORDINAL = 4


class Figure(NamedTuple):
    start: int
    end: int
    number: str
    """As written."""
    kind: str = ""
    form: str = BARE
    """All that is written, with `{}` for the number."""

    @property
    def digits(self) -> str:
        """The bare digits, by which a number is found again in a translation."""
        return "".join(filter(str.isdecimal, ascii_digits(self.number)))


def numbers_in(prose: Prose) -> list[Figure]:
    """`2 500` is one number, if the language parts its digits with a space."""
    found = []
    for number in _NUMBER.finditer(prose.blank):
        is_whole = " " not in number[0] or _groups_with_space(prose)
        parts = (
            [number] if is_whole else regex.compile(r"\S+").finditer(prose.blank, *number.span())
        )
        found += [Figure(part.start(), part.end(), part[0]) for part in parts]
    return found


def _groups_with_space(prose: Prose) -> bool:
    usual = cldr.number_format(prose.conventions.language).group
    return usual.isspace() or prose.habits.get("group", "").isspace()


def marked(number: Figure, kind: str, prose: Prose) -> Figure | None:
    """The number with whatever may be a percent sign beside it, or the mark of an ordinal."""
    if kind == ORDINAL and not (
        number.number.isdecimal() and len(number.number) <= _LONGEST_ORDINAL
    ):
        return None
    if after := _AFTER[kind].match(prose.blank, number.end):
        return number._replace(end=after.end(), kind=kind, form=BARE + after[0])
    if before := _BEFORE[kind].match(prose.blank, 0, number.start):
        return number._replace(start=before.start(), kind=kind, form=before[0] + BARE)
    return None


def figures_in(prose: Prose) -> list[Figure]:
    """Each number, as a percentage or an ordinal if the language writes those so."""
    found = []
    for number in numbers_in(prose):
        percent, ordinal = (marked(number, kind, prose) for kind in (PERCENT, ORDINAL))
        if percent and _is_percentage(percent, prose):
            found.append(percent)
        elif prose.blank[number.start - 1 : number.start] != "%":
            found.append(ordinal if ordinal and _is_ordinal(ordinal, prose) else number)
    return found


def _is_percentage(figure: Figure, prose: Prose) -> bool:
    if figure.form.startswith(BARE):
        return True
    if regex.fullmatch(r"%[1-9]", prose.text[figure.start : figure.end]):
        return prose.habits.get("%1") == PERCENT
    return not percent_form(prose).startswith(BARE)


def percent_form(prose: Prose) -> str:
    usual = cldr.number_format(prose.conventions.language, prose.habits.get("zero"))
    return prose.habits.get(PERCENT, usual.percent)


def _is_ordinal(figure: Figure, prose: Prose) -> bool:
    """`3. Versuch`, but not the end of `Schritt 3. Dann`, nor that of a year."""
    if figure.form == "{}." and (figure.digits[2:] or _LABEL.match(prose.blank, 0, figure.start)):
        return False
    learned = (form for key, form in prose.habits.items() if key.startswith(f"{ORDINAL} "))
    return figure.form in _usual_ordinals(prose.conventions.language) or figure.form in learned


@lru_cache(16)
def _usual_ordinals(language: str) -> set[str]:
    return {cldr.ordinal_form(language, number) for number in range(1, 12)}


def twins(ours: Sequence[Figure], theirs: Sequence[Figure]) -> Iterator[tuple[Figure, Figure]]:
    """Each figure of a source with that of its translation. Those that are written alike first."""
    left, free = list(ours), list(theirs)
    for column in ("number", "digits"):
        for figure in list(left):
            wanted = getattr(figure, column)
            if twin := next((each for each in free if getattr(each, column) == wanted), None):
                left.remove(figure)
                free.remove(twin)
                yield figure, twin


def marked_twins(source: Prose, target: Prose) -> Iterator[tuple[Figure, Figure | None]]:
    """The source's percentages and ordinals, each with the target's if that has it as one."""
    for figure, twin in twins(figures_in(source), numbers_in(target)):
        if figure.kind:
            yield figure, marked(twin, figure.kind, target)
