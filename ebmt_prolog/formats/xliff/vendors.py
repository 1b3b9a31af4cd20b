"""Trados, memoQ and Phrase keep their own states, which outrank XLIFF's, and their own numbers."""

import re
from itertools import count
from typing import NamedTuple

from ebmt_prolog.formats.xliff import notes
from ebmt_prolog.formats.xml import Element

_TRADOS = "{http://sdl.com/FileTypes/SdlXliff/1.0}"
_MEMOQ = "{MQXliff}"
_PHRASE = "{http://www.memsource.com/mxlf/2.0}"

STATE_ATTRIBUTES = (_MEMOQ + "status", _PHRASE + "confirmed", _PHRASE + "trans-origin")
"""What a unit says of its translation. It is not true of another one."""

_MEMOQ_CONFIRMED = ("ManuallyConfirmed", "Reviewer1Confirmed", "Reviewer2Confirmed", "Proofread")
_NUMBER = re.compile(r"\d+")
"""The halves of a split segment share one: they are "7 a" and "7 b"."""


class VendorState(NamedTuple):
    confirmed: bool | None = None
    """Whether a person has confirmed the translation; None if the tool does not say."""
    locked: bool = False


def vendor_state(unit: Element, mid: str | None) -> VendorState:
    """`mid` names the segment, in a unit that has several."""
    if (definition := trados_definition(unit, mid)) is not None:
        confirmed = definition.get("conf", "").startswith(("Translated", "Approved"))
        return VendorState(confirmed, definition.get("locked") == "true")
    locked = any(
        unit.get(tool + "locked", "false") not in ("", "false") for tool in (_MEMOQ, _PHRASE)
    )
    if (status := unit.get(_MEMOQ + "status")) is not None:
        return VendorState(status in _MEMOQ_CONFIRMED, locked)
    if (workflow_step := unit.get(_PHRASE + "confirmed")) is not None:
        return VendorState(workflow_step not in ("", "0", "false"), locked)
    return VendorState(None, locked)


def set_machine_made(unit: Element, mid: str | None) -> None:
    if (definition := trados_definition(unit, mid)) is not None:
        definition.attrib.update({"conf": "Draft", "origin": "mt"})
    elif _MEMOQ + "status" in unit.attrib:
        unit.set(_MEMOQ + "status", "MachineTranslated")
    elif _PHRASE + "confirmed" in unit.attrib:
        unit.attrib.update({_PHRASE + "confirmed": "0", _PHRASE + "trans-origin": "mt"})


def set_confirmed(unit: Element, mid: str | None, *, is_whole_unit: bool) -> None:
    """Only Trados has a state for each segment. The others wait for the whole unit."""
    if (definition := trados_definition(unit, mid)) is not None:
        definition.attrib.update({"conf": "Translated", "origin": "interactive"})
    elif is_whole_unit and _MEMOQ + "status" in unit.attrib:
        unit.set(_MEMOQ + "status", "ManuallyConfirmed")
    elif is_whole_unit and _PHRASE + "confirmed" in unit.attrib:
        unit.set(_PHRASE + "confirmed", "1")


def copy_confirmation(
    origin: Element, mid: str | None, heir: Element, heir_mid: str | None
) -> None:
    """Give a Trados segment the level of the confirmed one whose text it took. A lock stays."""
    set_confirmed(heir, heir_mid, is_whole_unit=False)
    theirs, ours = trados_definition(origin, mid), trados_definition(heir, heir_mid)
    if theirs is not None and ours is not None:
        ours.attrib.update({k: v for k, v in theirs.items() if k not in ("id", "locked")})


def trados_definition(unit: Element, mid: str | None) -> Element | None:
    # The halves of a split segment are "7 a" here, and "7_x0020_a" in the text.
    names = (mid, mid.replace("_x0020_", " ")) if mid is not None else ()
    return next((seg for seg in unit.iter(_TRADOS + "seg") if seg.get("id") in names), None)


class Numbering:
    """Trados numbers segments through the whole file, so a unit that moves needs new numbers."""

    def __init__(self, root: Element) -> None:
        self._taken = set(_numbers(root))
        self._free = (number for number in map(str, count(1)) if number not in self._taken)

    def fit(self, unit: Element, partner: Element | None = None) -> None:
        """Give a unit the numbers of the one whose place it takes, and else unused ones."""
        own, offered = _numbers(unit), [] if partner is None else _numbers(partner)
        if set(own) <= set(offered):
            return
        numbers = dict(zip(own, offered, strict=False))
        for number in own[len(offered) :]:
            numbers[number] = next(self._free) if number in self._taken else number
            self._taken.add(numbers[number])
        _renumber(unit, numbers)


def _numbers(parent: Element) -> list[str]:
    found = (_NUMBER.match(definition.get("id", "")) for definition in parent.iter(_TRADOS + "seg"))
    return list(dict.fromkeys(number[0] for number in found if number))


def _renumber(unit: Element, numbers: dict[str, str]) -> None:
    def renamed(name: str) -> str:
        return _NUMBER.sub(lambda found: numbers.get(found[0], found[0]), name, count=1)

    for definition in unit.iter(_TRADOS + "seg"):
        definition.set("id", renamed(definition.get("id", "")))
    for element in unit.iter("{*}mrk", "{*}alt-trans"):
        if element.get("mid") and element.get("mtype", "seg") == "seg":
            element.set("mid", renamed(element.get("mid")))
    notes.relabel(unit, renamed)
