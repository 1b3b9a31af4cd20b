"""Write numbers with the target language's digits, separators, percent sign and ordinals.

A version, an address or an id stays as it is.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import regex

from ebmt_prolog.text.placeholders import LETTER, ascii_digits
from ebmt_prolog.text.structure.offsets import Splice
from ebmt_prolog.text.surface import cldr
from ebmt_prolog.text.surface.comparing import signs_before_arguments
from ebmt_prolog.text.surface.figures import (
    BARE,
    ORDINAL,
    PERCENT,
    Figure,
    figures_in,
    marked_twins,
    numbers_in,
    percent_form,
    twins,
)
from ebmt_prolog.text.surface.prose import ARGUMENT, Prose, Vote

SURE = 4
"""The weight of a number that is surely a quantity. One that is only copied may be a version."""
_CLDR_WEIGHT = 3
_KEPT = "kept"
_ALWAYS_GROUPS = " '’\u00a0\u2009\u202f٬"

_UNIT = regex.compile(
    r"[ \u00a0\u202f]?(?:[kKMGT]i?[Bbo]|[kMG]?Hz|[kcmµ]?[gm]|ms|px|pt|°|[€£$]"
    r"|(?:sec|second|min|minute|hour|day|byte|time|star|inch|million)(?:e?s)?)(?!\w)"
)
_BEFORE = regex.compile(r"(?r)([\w§#]+)[.:]? ?")
_NEXT_WORD = regex.compile(r" ?(\w*)")
_IS_GLUED = regex.compile(rf"{LETTER}|_", regex.V1).match
_ID_LABEL = regex.compile(
    r"(?i)#|v|ver|versi\w+|vers[ãa]o|verz\w+|wersj\w+|верс\w+|sürüm\w*|\w*(?:版本|バージョン)|버전"
    r"|release|build|revision|api|port|id|code|errno|pin|rfc|iso"
)
_PART_LABEL = regex.compile(
    r"(?i)§|(?:section|chapter|figure|table|step|rule|item|clause|exercise|lesson)s?|since"
)
_VERSION_CUE = regex.compile(
    r"(?i)(?<=\b(?:(?:up(?:grad|dat)|downgrad)\w+ (?:to|from)|as of) )"
    r"|[\d.]+(?:\+| (?:or|and) (?:later|newer|older|earlier)| (?:release|version|beta))(?!\w)"
)
_IN_CODE = regex.compile(
    r"(?<=\p{L}\d*[-×/]|[\"'“„«]|(?:[=*+\[]|>>>|\s/) ?-?|\w\([^()]{0,80})|[\d.]+ ?(?:[=*]|[+/] )"
)
"""Matches at the number of `UTF-8`, `"0.5"`, `x = 0.5` or `round(2.5)`."""
_JOINS = regex.compile(r"[-–,]? ?(?:\w{1,3} )?")
_IP_ADDRESS = re.compile(r"(?:[12]?\d?\d\.){3}[12]?\d?\d")
_ARGUMENT_AND_SIGN = re.compile(rf"({ARGUMENT}+|%[1-9])(%%?)(?![\w%])")
_ARGUMENT_PERCENT = "percent of an argument"
_QT_ARGUMENT = re.compile(r"%[1-9](?![\d$])")


class Quantity(NamedTuple):
    """A number's value, in ASCII digits."""

    whole: str
    fraction: str
    is_grouped: bool


def quantity(number: str, prose: Prose) -> Quantity | None:
    """The number's value. None for `1.2.3` or `12:30`, which are no single quantity."""
    plain, language = ascii_digits(number), prose.conventions.language
    if plain.isdecimal():
        return Quantity(plain, "", False)
    if _IP_ADDRESS.fullmatch(plain):
        return None
    usual = cldr.number_format(language, _zero_of(number))
    learned = prose.habits.get("decimal", usual.decimal), prose.habits.get("group", usual.group)
    for decimal, group in (learned, (usual.decimal, usual.group)):
        signs = re.escape((group + _ALWAYS_GROUPS).replace(decimal, ""))
        grouped = rf"[1-9]\d{{0,2}}(?:[{signs}]\d{{2,3}})*[{signs}]\d{{3}}"
        if found := re.fullmatch(rf"(?:({grouped})|(\d+))(?:{re.escape(decimal)}(\d+))?", plain):
            return Quantity(re.sub(r"\D", "", found[1] or found[2]), found[3] or "", bool(found[1]))
    return None


def _zero_of(number: str) -> str:
    return chr(ord(number[0]) - int(number[0]))


def _with_digits(number: str, zero: str) -> str:
    return re.sub(r"\d", lambda digit: chr(ord(zero) + int(digit[0])), number)


def _word_before(figure: Figure, prose: Prose) -> str:
    found = _BEFORE.match(prose.blank, 0, figure.start)
    return found[1] if found else ""


def _has_unit(figure: Figure, prose: Prose) -> bool:
    has_currency = prose.blank[: figure.start].rstrip().endswith(tuple("$€£¥₹"))
    return bool(figure.kind or has_currency or _UNIT.match(prose.blank, figure.end))


def ids_in(source: Prose, target: Prose, labels: Mapping[str, str]) -> set[Figure]:
    """The source's versions, addresses and ids. `labels` are the habits that name further ones."""
    ids: set[Figure] = set()
    last: Figure | None = None
    for figure in figures_in(source):
        # The second of `versions 2.1 and 2.2`.
        goes_on = last and _JOINS.fullmatch(source.blank[last.end : figure.start].lstrip())
        if not _has_unit(figure, source) and (goes_on or _is_id(figure, source, target, labels)):
            ids.add(last := figure)
    return ids


def _is_id(figure: Figure, source: Prose, target: Prose, labels: Mapping[str, str]) -> bool:
    number, word = figure.number, _word_before(figure, source)
    value = quantity(number, source)
    if value is None:
        return ":" not in number
    if not re.fullmatch(r"[\d.]+", number):
        return False
    has_leading_zero = len(value.whole) > 1 and value.whole[0] == "0"
    if has_leading_zero or _ID_LABEL.fullmatch(word) or _IS_GLUED(source.blank, figure.end):
        return True
    if value.is_grouped:
        return False
    if _IN_CODE.match(source.blank, figure.start):
        return True
    # A name is copied, and takes its number with it: `Android 4.4`.
    is_name = len(word) > 1 and word.isalpha() and word != word.lower()
    if is_name and regex.search(rf"(?<!{LETTER}){word}", target.text, regex.V1):
        return True
    is_kept = labels.get(f"after {word.lower()}") == _KEPT and (word or source.text == number)
    is_label = is_kept or _PART_LABEL.fullmatch(word)
    return "." in number and bool(is_label or _VERSION_CUE.match(source.blank, figure.start))


def votes(source: Prose, target: Prose) -> Iterator[Vote]:
    """How the target writes the source's numbers."""
    if any(argument in target.text for argument in _QT_ARGUMENT.findall(source.text)):
        yield Vote("%1", "placeholder")
    if any(signs_before_arguments(target.text, source.text)):
        yield Vote(_ARGUMENT_PERCENT, "%{}")
    if not (figures := figures_in(source)):
        return
    ids = ids_in(source, target, {})
    for figure, twin in twins(figures, _translated_numbers(target, figures)):
        if figure not in ids:
            yield Vote("zero", _zero_of(twin.number))
            yield from _separator_votes(figure, twin, source, target)
    for figure, marked in marked_twins(source, target):
        if figure.kind == ORDINAL:
            # German writes `3. Mai` for `May 3`, and there the English needs no ordinal.
            yield Vote("has ordinals", "yes" if marked else "no")
        if marked and figure.kind == ORDINAL:
            keys = _ordinal_keys(figure, target, marked.start, marked.end)
            yield from (Vote(key, marked.form) for key in keys)
        elif marked:
            yield Vote(PERCENT, marked.form.replace("%%", "%"))
            yield from [Vote("%1", PERCENT)] if marked.form == "%{}" else []


def _translated_numbers(target: Prose, figures: list[Figure]) -> list[Figure]:
    """Those that may translate the `figures`: `2 500` too, but not the 1 of Qt's `%1`."""
    spaced = target._replace(conventions=replace(target.conventions, habits={"group": " "}))
    wanted = {figure.digits for figure in figures}
    joined = (n for n in numbers_in(spaced) if " " in n.number and n.digits in wanted)
    return [n for n in (*joined, *numbers_in(target)) if target.blank[n.start - 1 : n.start] != "%"]


def _separator_votes(figure: Figure, twin: Figure, source: Prose, target: Prose) -> Iterator[Vote]:
    if (value := quantity(figure.number, source)) is None:
        return
    whole, is_kept = twin.number, twin.number == figure.number
    usual = cldr.number_format(target.conventions.language, _zero_of(whole))
    word = _word_before(figure, source).lower()
    is_sure = not is_kept or _has_unit(figure, source)
    weight, witness = (SURE, "") if is_sure else (1, f"after {word}")
    if value.fraction and not (sign := whole[-len(value.fraction) - 1]).isdecimal():
        whole = whole[: -len(value.fraction) - 1]
        yield Vote("decimal", usual.decimal, _CLDR_WEIGHT, "CLDR")
        yield Vote("decimal", sign, weight, witness)
        if (word or source.text == figure.number) and not _has_unit(figure, source):
            yield Vote(f"after {word}", _KEPT if is_kept else "changed")
    if value.is_grouped:
        sign, *_ = *re.findall(r"\D", whole), ""
        # Spanish and Polish write 2500, but part the digits of 25 000.
        if len(value.whole) == 4:
            yield Vote("groups four digits", "yes" if sign else "no")
        if sign or len(value.whole) > 4:
            yield Vote("group", sign)
        if sign and len(value.whole) > 5:
            yield Vote("group size", "2" if re.search(r"\D\d\d\D", whole) else "3")


def _ordinal_keys(figure: Figure, target: Prose, start: int, end: int) -> tuple[str, str, str]:
    """An ordinal's ending depends on its number, and in many languages on the noun after it.

    For a new noun, the word before, which is often an article, is the next best evidence.
    """
    key = f"{ORDINAL} {cldr.ordinal_form(target.conventions.language, int(figure.digits))}"
    noun = _NEXT_WORD.match(target.blank, end)
    before = _word_before(figure._replace(start=start), target).lower()
    return f"{key} {noun[1].lower() if noun else ''}", f"{key} after {before}", key


def ordinal_doubts(draft: Prose, masks: Mapping[str, Figure]) -> Iterator[str]:
    """For each ordinal that has several endings, if the memory shows none with its noun."""
    language = draft.conventions.language
    for mask, figure in masks.items():
        if figure.kind == ORDINAL and (start := draft.text.find(mask)) >= 0:
            with_noun, _, key = _ordinal_keys(figure, draft, start, start + len(mask))
            learned = {form for own, form in draft.habits.items() if own.startswith(f"{key} ")}
            feminine = cldr.ordinal_form(language, int(figure.digits), is_feminine=True)
            has_genders = feminine != cldr.ordinal_form(language, int(figure.digits))
            if (has_genders or len(learned) > 1) and with_noun not in draft.habits:
                yield f"the ending of the ordinal {figure.number} may not suit its noun"


def restyled(source: Prose, draft: Prose, masks: Mapping[str, Figure]) -> Iterator[Splice]:
    """The draft's numbers in its own language's way. `masks` hide percentages and ordinals."""
    for mask, figure in masks.items():
        if (start := draft.text.find(mask)) >= 0:
            end = start + len(mask)
            text = _form(figure, draft, start, end).replace(BARE, _written(figure, source, draft))
            # One stop ends both the ordinal and the sentence.
            yield Splice(start, end, text.removesuffix(".") if draft.text[end:] == "." else text)
    yield from _argument_percentages(draft)
    if figures := [figure for figure in figures_in(source) if figure not in masks.values()]:
        ids = ids_in(source, draft, draft.habits)
        for figure, twin in twins(figures, _translated_numbers(draft, figures)):
            if figure in ids:
                text = ascii_digits(figure.number).replace("٫", ".")
            elif (
                figure.number.isdecimal() and figure.number.isascii() and not twin.number.isascii()
            ):
                text = twin.number  # A translator wrote it so.
            else:
                # A rule may have parted the digits of a number that the source does not.
                text = _written(figure, source, draft, twin.number)
            is_in_word = _IS_GLUED(draft.blank, twin.end) and not text.isascii()
            yield from [] if is_in_word else [Splice(twin.start, twin.end, text)]


def _argument_percentages(draft: Prose) -> Iterator[Splice]:
    """`%%%d` is safe in any printf. `%{n}` is not everywhere, so the memory must show it."""
    is_shown = _ARGUMENT_PERCENT in draft.habits
    for found in _ARGUMENT_AND_SIGN.finditer(draft.blank):
        argument, sign = draft.text[slice(*found.span(1))], found[2]
        is_first = is_shown if sign == "%" else percent_form(draft) == "%{}"
        if is_first and argument.count("%") <= 1:
            yield Splice(found.start(), found.end(), sign + argument)


def _form(figure: Figure, draft: Prose, start: int, end: int) -> str:
    if figure.kind == PERCENT:
        form = percent_form(draft)
        return re.sub("[%٪％]", "%%", form) if "%%" in figure.form else _safe(form, figure, draft)
    usual = cldr.ordinal_form(draft.conventions.language, int(figure.digits))
    keys = _ordinal_keys(figure, draft, start, end)
    return next((draft.habits[key] for key in keys if key in draft.habits), usual)


def _safe(form: str, figure: Figure, draft: Prose) -> str:
    """Beside Qt's `%1`, a Turkish `%2` would be taken for the next argument."""
    is_qt = form == "%{}" and _QT_ARGUMENT.search(draft.text)
    return "% {}" if is_qt and len(figure.digits) <= 2 else form


def _written(figure: Figure, source: Prose, draft: Prose, drafted: str = "") -> str:
    habits, language = draft.habits, draft.conventions.language
    usual = cldr.number_format(language, habits.get("zero"))
    value = quantity(figure.number, source)
    if value is None or figure.number.isdecimal():
        return _with_digits(drafted or figure.number, usual.zero)
    decimal, group = habits.get("decimal", usual.decimal), habits.get("group", usual.group)
    # Translators copy numbers, but no reader may take 2,500 for two and a half.
    if decimal == usual.group == group and ("group" in habits or len(value.fraction) == 3):
        decimal = usual.decimal
    if group == decimal:
        group = usual.group if usual.group != decimal else "\u00a0"
    whole = value.whole
    if value.is_grouped and (len(whole) > 4 or habits.get("groups four digits") != "no"):
        size = habits.get("group size", usual.group_size)
        whole = re.sub(rf"(?<=\d)(?=(?:\d{{{size}}})*\d{{3}}$)", group, whole)
    return _with_digits(whole + (decimal + value.fraction if value.fraction else ""), usual.zero)
