"""XLIFF 1.2 and 2.x."""

import re
from collections.abc import Iterator, Sequence
from enum import Enum
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.files.options import ReadContext
from ebmt_prolog.files.xml import XML, Element, XmlFile, child, children, local_name
from ebmt_prolog.formats.bitext import Bitext
from ebmt_prolog.formats.file_names import catalog_language
from ebmt_prolog.formats.inline import flatten
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.language_codes import Sides, normalise_language
from ebmt_prolog.text.placeholders import INLINE_CODE

UNITS = ("trans-unit", "unit")
_SDL = "{http://sdl.com/FileTypes/SdlXliff/1.0}"
_MACHINE = ("mt-suggestion", "leveraged-mt", "fuzzy-match", "tm-suggestion")


class State(Enum):
    """How far a segment has come. The values word the count of what was skipped."""

    LOCKED = "marked as not to be translated"
    NEW = "untranslated"
    UNREVIEWED = "awaiting review"
    SAME = "copies of the source"
    """The target repeats the source, and no state says whether that is a translation."""
    FINISHED = "finished"


class Segment(NamedTuple):
    source: Element
    target: Element | None
    example: Example
    state: State


def read_xliff(path: Path, reading: ReadContext) -> Iterator[Bitext]:
    found: dict[Sides, list[tuple[Example, State]]] = {}
    for unit in XmlFile(path, reading).stream(*UNITS):
        found.setdefault(unit_languages(unit), []).extend(
            (segment.example, segment.state) for segment in segments(unit)
        )
    for (source, target), entries in found.items():
        if any(state is State.FINISHED for _, state in entries) or target:
            target = target or catalog_language(path, reading.wanted)
            languages = source, target if target != source else None
            yield Bitext(path, languages, _finished(entries, reading))
        else:
            reading.skipped.update(state.value for _, state in entries)


def _finished(entries: Sequence[tuple[Example, State]], reading: ReadContext) -> Iterator[Example]:
    copied = sources_were_copied([state for _, state in entries])
    for example, state in entries:
        # A single word, such as OK, is often the same in both languages.
        is_identical = state is State.SAME and not copied and len(example.source.split()) == 1
        if state is State.FINISHED or is_identical:
            yield example
        else:
            reading.skipped[state.value] += 1


def sources_were_copied(states: Sequence[State]) -> bool:
    """Whether a tool began this file by copying every source to its target."""
    return states.count(State.SAME) > states.count(State.FINISHED)


def unit_languages(unit: Element) -> Sides:
    source = _inherited(unit, "source-language") or _inherited(unit, "srcLang")
    target = _inherited(unit, "target-language") or _inherited(unit, "trgLang")
    if not target and (element := child(unit, "target")) is not None:
        target = element.get(XML + "lang")
    first, second = (normalise_language(code) if code else None for code in (source, target))
    return first, second


def segments(unit: Element) -> Iterator[Segment]:
    """The segments of a unit. Ignorables and alternative translations are not among them."""
    if local_name(unit) == "unit":
        for part in children(unit, "segment"):
            if (source := child(part, "source")) is not None:
                yield _segment(unit, source, child(part, "target"), part.get("state"))
        return
    source, target = child(unit, "source"), child(unit, "target")
    state = None if target is None else target.get("state")
    if unit.get("approved") == "yes":
        state = "final"
    elif state is None and target is not None and target.get("state-qualifier") in _MACHINE:
        state = "needs-review-translation"
    sources, targets = marks(child(unit, "seg-source")), marks(target)
    if sources and (targets or target is None or not "".join(target.itertext()).strip()):
        for mid, mark in sources.items():
            yield _segment(unit, mark, targets.get(mid), _trados_state(unit, mid) or state)
    elif source is not None:
        yield _segment(unit, source, target, state)


def marks(parent: Element | None) -> dict[str, Element]:
    """The segments that XLIFF 1.2 marks inside a source or target, by `mid`."""
    found = () if parent is None else parent.iter("{*}mrk")
    return {mark.get("mid", ""): mark for mark in found if mark.get("mtype") == "seg"}


def trados_definition(unit: Element, mid: str | None) -> Element | None:
    """Where Trados keeps the state of one segment."""
    return next((seg for seg in unit.iter(_SDL + "seg") if seg.get("id") == mid), None)


def _trados_state(unit: Element, mid: str) -> str | None:
    definition = trados_definition(unit, mid)
    if definition is None:
        return None
    level = definition.get("conf", "")
    if level.startswith(("Translated", "Approved")):
        return "final"
    if definition.get("locked") == "true":
        return "locked"
    return "needs-review-translation" if level else None


def _segment(unit: Element, source: Element, target: Element | None, state: str | None) -> Segment:
    text, translation, _ = flatten(source, target)
    if _inherited(source, XML + "space") != "preserve":
        text, translation = _unindent(text), _unindent(translation)
    example = Example(text, translation, _context(unit))
    if _inherited(unit, "translate") == "no" or state == "locked":
        return Segment(source, target, example, State.LOCKED)
    return Segment(source, target, example, _state(text, translation, state))


def _state(text: str, translation: str, state: str | None) -> State:
    if state in ("final", "signed-off", "reviewed"):
        return State.FINISHED
    if (
        state in ("new", "needs-translation", "initial")
        or not INLINE_CODE.sub("", translation).strip()
    ):
        return State.NEW
    if state and state.startswith("needs-"):
        return State.UNREVIEWED
    return State.SAME if state is None and text == translation else State.FINISHED


def _unindent(text: str) -> str:
    """Undo pretty-printing, which shows as a line break and indentation at both ends."""
    if re.match(r"\n[ \t]", text) and text.rstrip(" \t").endswith("\n"):
        return re.sub(r"\n\s*", " ", text.strip())
    return text


def _context(unit: Element) -> str:
    for context in unit.iter("{*}context"):
        if context.get("context-type", "").endswith("msgctxt"):
            return context.text or ""
    return unit.get("resname") or unit.get("name") or ""


def _inherited(element: Element, attribute: str) -> str | None:
    values = (node.get(attribute) for node in (element, *element.iterancestors()))
    return next(filter(None, values), None)
