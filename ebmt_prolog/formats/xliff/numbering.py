"""Trados numbers its segments through the whole file, so a unit that moves needs new numbers."""

import re
from itertools import count

from ebmt_prolog.formats.xliff import notes
from ebmt_prolog.formats.xliff.vendors import trados_definitions
from ebmt_prolog.formats.xml import Element

_NUMBER = re.compile(r"\d+")
"""The halves of a split segment share one: they are "7 a" and "7 b"."""


class Numbering:
    """Fits the units of another file into the numbers of `root`."""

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
    found = (_NUMBER.match(definition.get("id", "")) for definition in trados_definitions(parent))
    return list(dict.fromkeys(number[0] for number in found if number))


def _renumber(unit: Element, numbers: dict[str, str]) -> None:
    def renamed(name: str) -> str:
        return _NUMBER.sub(lambda found: numbers.get(found[0], found[0]), name, count=1)

    for definition in trados_definitions(unit):
        definition.set("id", renamed(definition.get("id", "")))
    for element in unit.iter("{*}mrk", "{*}alt-trans"):
        if element.get("mid") and element.get("mtype", "seg") == "seg":
            element.set("mid", renamed(element.get("mid")))
    notes.relabel(unit, renamed)
