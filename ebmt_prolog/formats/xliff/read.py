"""Reading XLIFF 1.2 and 2.x: the segments of each unit, and their states."""

import re
from collections.abc import Iterator, Sequence
from enum import Enum
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.formats.bitext import Bitext, Located
from ebmt_prolog.formats.document import SIGNATURE
from ebmt_prolog.formats.file_names import catalog_language
from ebmt_prolog.formats.inline import flatten
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.formats.xliff import notes
from ebmt_prolog.formats.xliff.limits import inherited, limit_of
from ebmt_prolog.formats.xliff.vendors import vendor_state
from ebmt_prolog.formats.xml import XML, Element, XmlFile, child, children, local_name
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.result import Limit
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.language_codes import Sides, normalise_language
from ebmt_prolog.text.placeholders import INLINE_CODE

UNITS = ("trans-unit", "unit")
MAX_SEGMENTS = 1000
SUB_FLOWS = ("subFlows", "subFlowsStart", "subFlowsEnd")
"""In XLIFF 2, the attributes by which a code names the units that hold its own text."""
SUBSTATE = f"{SIGNATURE}:needs-review"
"""The sub-state of our drafts in XLIFF 2."""

_MACHINE = ("mt-suggestion", "leveraged-mt", "fuzzy-match", "tm-suggestion")
_NEW = ("new", "needs-translation", "initial")
_REVIEWED = ("final", "signed-off", "reviewed")
_CUSTOM_CONFIRMED = ("x-approved", "x-confirmed", "x-final", "x-proofread", "x-reviewed")


class State(Enum):
    """How far a segment has come. The values word the count of what was skipped."""

    EXCLUDED = "marked as not to be translated"
    NEW = "untranslated"
    DRAFT = "drafts of ours that nobody has reviewed"
    UNREVIEWED = "awaiting review"
    SAME = "copies of the source"
    """The target repeats the source, and no state says whether that is a translation."""
    FINISHED = "finished"


class Segment(NamedTuple):
    unit: Element
    source: Element
    target: Element | None
    example: Example
    state: State
    is_locked: bool
    """Whether it must stay as it is. A locked translation may still be a confirmed one."""

    @property
    def has_translation(self) -> bool:
        """Whether the target holds words, other than a source that was copied to begin with."""
        source, target = self.example[:2]
        return has_words(target) and not (self.state is State.NEW and target == source)


def units_of(root: Element) -> list[Element]:
    return list(root.iter(*(f"{{*}}{name}" for name in UNITS)))


def file_of(element: Element) -> Element:
    """The `<file>` that holds a unit or group. The root stands in for one that is missing."""
    return next(element.iterancestors("{*}file"), element.getroottree().getroot())


def sub_flows(unit: Element) -> set[str]:
    """The ids of the units that its codes name."""
    return {
        id for code in unit.iter("*") for name in SUB_FLOWS for id in code.get(name, "").split()
    }


def check_size(unit: Element, path: Path) -> None:
    """Each segment is compared with the others of its unit, which takes quadratic time."""
    size = len(children(unit, "segment")) + len(segment_elements(child(unit, "seg-source")))
    if size > MAX_SEGMENTS:
        cause = f"has a unit with more than the limit of {MAX_SEGMENTS:,} segments"
        raise CorpusError(cause, path, unit.sourceline)


def read_xliff(path: Path, reading: ReadContext) -> Iterator[Bitext]:
    found: dict[Sides, list[tuple[Located, State]]] = {}
    for unit in XmlFile(path, reading).stream(*UNITS):
        check_size(unit, path)
        found.setdefault(unit_languages(unit), []).extend(
            (Located(s.example, path, f"line {s.source.sourceline}", overrun=_overrun(s)), s.state)
            for s in segments(unit)
        )
    for (source, target), entries in found.items():
        if any(state is State.FINISHED for _, state in entries) or target:
            language = target or catalog_language(path, reading.wanted)
            languages = source, language if language != source else None
            examples = _finished(entries, reading)
            yield Bitext(path, languages, examples, from_name=(False, not target))
        else:
            reading.skipped.update(state.value for _, state in entries)


def room_for(segment: Segment) -> Limit | None:
    """The unit's limit, less its other segments. One without a target counts its source."""
    if (limit := limit_of(segment.unit)) is None:
        return None
    others = (s.example for s in segments(segment.unit) if s.source is not segment.source)
    used = sum(limit.size(other.target or other.source) for other in others)
    return limit._replace(most=max(limit.most - used, 0))


def _overrun(segment: Segment) -> str:
    limit = room_for(segment)
    return limit.overrun(segment.example.target) if limit else ""


def _finished(entries: Sequence[tuple[Located, State]], reading: ReadContext) -> Iterator[Located]:
    copied = sources_were_copied([state for _, state in entries])
    for found, state in entries:
        # A single word, such as OK, is often the same in both languages.
        is_identical = state is State.SAME and not copied and len(found.example.source.split()) == 1
        if state is State.FINISHED or is_identical:
            yield found
        else:
            reading.skipped[state.value] += 1


def sources_were_copied(states: Sequence[State]) -> bool:
    """Whether a tool began this file by copying every source to its target."""
    return states.count(State.SAME) > states.count(State.FINISHED)


def unit_languages(unit: Element) -> Sides:
    source = inherited(unit, "source-language") or inherited(unit, "srcLang")
    target = inherited(unit, "target-language") or inherited(unit, "trgLang")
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
    sources, targets = segment_elements(child(unit, "seg-source")), segment_elements(target)
    if sources and (targets or target is None or not "".join(target.itertext()).strip()):
        for mid, mrk in sources.items():
            yield _segment(unit, mrk, targets.get(mid), state)
    elif source is not None:
        yield _segment(unit, source, target, state)


def segment_elements(parent: Element | None) -> dict[str, Element]:
    """XLIFF 1.2's `<mrk>` for each segment of a source or target, by `mid`."""
    found = () if parent is None else parent.iter("{*}mrk")
    return {mrk.get("mid", ""): mrk for mrk in found if mrk.get("mtype") == "seg"}


def example_of(unit: Element, source: Element, target: Element | None) -> Example:
    text, translation, _ = flatten(source, target)
    if inherited(source, XML + "space") != "preserve":
        text, translation = _unindent(text), _unindent(translation)
    return Example(text, translation, unit_context(unit))


def _segment(unit: Element, source: Element, target: Element | None, stated: str | None) -> Segment:
    example = example_of(unit, source, target)
    vendor = vendor_state(unit, source.get("mid"))
    if inherited(unit, "translate") == "no":
        return Segment(unit, source, target, example, State.EXCLUDED, is_locked=True)
    is_approved = vendor.confirmed is None and unit.get("approved") == "yes"
    if not has_words(example.target):
        # A translator may confirm that nothing is to stand here.
        is_meant = vendor.confirmed or (stated in _REVIEWED and vendor.confirmed is None)
        state = State.FINISHED if is_meant else State.NEW
    elif vendor.confirmed or is_approved:
        state = State.FINISHED
    elif own := _state_of_our_draft(unit, source, target, example, stated):
        state = own
    elif vendor.confirmed is None:
        state = _standard_state(unit, target, example, stated)
    else:
        state = State.NEW if example.source == example.target else State.UNREVIEWED
    return Segment(unit, source, target, example, state, vendor.locked)


def _state_of_our_draft(
    unit: Element, source: Element, target: Element, example: Example, stated: str | None
) -> State | None:
    """The state of a segment that we drafted and nobody has confirmed. None for any other."""
    last_line = notes.last_line(unit, source)
    if not last_line or stated in _REVIEWED:
        return None
    if last_line == notes.record(example, stated):
        return State.DRAFT
    if last_line.startswith("draft "):  # A person has changed its text or its state.
        return State.UNREVIEWED if stated in _NEW else None
    # Without a record, only the qualifier shows a draft that was given the state `translated`.
    qualifier = inherited(target, "state-qualifier")
    is_flagged = qualifier == "mt-suggestion" or inherited(target, "subState") == SUBSTATE
    return State.UNREVIEWED if is_flagged and stated == "translated" else None


def _standard_state(unit: Element, target: Element, example: Example, stated: str | None) -> State:
    qualifier = inherited(target, "state-qualifier") or ""
    if stated in _NEW:
        return State.NEW
    if stated in _REVIEWED + _CUSTOM_CONFIRMED:
        return State.FINISHED
    if stated == "translated":
        return State.UNREVIEWED if qualifier.startswith("rejected-") else State.FINISHED
    if stated or qualifier in _MACHINE or qualifier.startswith("rejected-"):
        return State.UNREVIEWED
    if example.source == example.target:
        return State.SAME
    return State.UNREVIEWED if unit.get("approved") == "no" else State.FINISHED


def has_words(text: str) -> bool:
    return bool(INLINE_CODE.sub("", text).strip())


def _unindent(text: str) -> str:
    """Undo pretty-printing, which shows as a line break and indentation at both ends."""
    if re.match(r"\n[ \t]", text) and text.rstrip(" \t").endswith("\n"):
        return re.sub(r"\n\s*", " ", text.strip())
    return text


def unit_context(unit: Element) -> str:
    for context in unit.iter("{*}context"):
        if context.get("context-type", "").endswith("msgctxt"):
            return context.text or ""
    return unit.get("resname") or unit.get("name") or ""
