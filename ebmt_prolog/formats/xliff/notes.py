"""Our notes on a segment: a draft's confidence, and the text that it replaced."""

import re
from collections.abc import Callable

from ebmt_prolog.formats.document import SIGNATURE, draft_mark, one_line
from ebmt_prolog.formats.ledger.remarks import parts_of
from ebmt_prolog.formats.xliff.attachments import insert, is_on_a_draft, is_ours
from ebmt_prolog.formats.xml import Element, child, children, legal, local_name, new_child
from ebmt_prolog.text.example import Example


def draft_note(unit: Element, source: Element) -> Element | None:
    """Our note on the draft for the segment that has this source."""
    for note in filter(is_ours, unit.iter("{*}note")):
        if (note.text or "").startswith(_label(unit, source) + "confidence"):
            return note
    return None


def others(unit: Element) -> str:
    """What the notes that are not ours say."""
    texts = (note.text or "" for note in unit.iter("{*}note") if not is_ours(note))
    return " ".join(" ".join(texts).split())


def lines_of(unit: Element, source: Element) -> list[str]:
    """The remarks of our note on the draft."""
    note = draft_note(unit, source)
    text = "" if note is None else str(note.text).removeprefix(_label(unit, source))
    return parts_of(filter(None, text.strip().split("\n")))


def last_line(unit: Element, source: Element) -> str:
    """The last of them, which is the draft's `record`. Empty if there is no such note."""
    return next(reversed(lines_of(unit, source)), "")


def record(example: Example, state: str | None) -> str:
    """The last line of a draft's note. It stops being true when a person edits or confirms."""
    return f"{draft_mark(example.source, example.target)}, {state}"


def write_note(unit: Element, source: Element, lines: list[str], *, renew: bool) -> None:
    """With `renew`, it takes the place of the note on an earlier draft."""
    note = draft_note(unit, source) if renew else None
    if note is None:
        note = new_child(unit, "note")
        is_version_2 = local_name(unit) == "unit"
        note.set("category" if is_version_2 else "from", SIGNATURE)
        if is_version_2 and child(unit, "notes") is None:
            insert(unit, new_child(unit, "notes"))
        insert(child(unit, "notes") if is_version_2 else unit, note)
    note.text = legal(_label(unit, source) + "\n".join(lines))


def write_replaced(unit: Element, source: Element, text: str) -> None:
    write_note(unit, source, [f"replaced: {one_line(text)}"], renew=False)


def relabel(unit: Element, renamed: Callable[[str], str]) -> None:
    """Make our notes follow segments whose `mid` has changed."""
    for note in filter(is_ours, unit.iter("{*}note")):
        note.text = re.sub(r"(?<=\Asegment )[^:]+", lambda mid: renamed(mid[0]), note.text or "")


def remove_notes(unit: Element, source: Element) -> None:
    """Remove all our notes on the segment that has this source."""
    for note in list(filter(is_ours, unit.iter("{*}note"))):
        if (note.text or "").startswith(_label(unit, source)):
            remove_note(note)


def remove_draft_note(unit: Element, source: Element) -> None:
    if (note := draft_note(unit, source)) is not None:
        remove_note(note)


def remove_draft_notes(unit: Element) -> None:
    for note in list(filter(is_on_a_draft, unit.iter("{*}note"))):
        remove_note(note)


def remove_note(note: Element) -> None:
    parent = note.getparent()
    # XLIFF 2 does not allow an empty <notes>.
    is_last = local_name(parent) == "notes" and len(children(parent, "note")) == 1
    remove_element(parent if is_last else note)


def remove_element(element: Element) -> None:
    """What follows it keeps its indentation."""
    if (before := element.getprevious()) is not None:
        before.tail = element.tail
    element.getparent().remove(element)


def _label(unit: Element, source: Element) -> str:
    """How a note begins, which says what segment it is about if the unit has several."""
    name = segment_name(unit, source)
    return f"segment {name}: " if name else ""


def segment_name(unit: Element, source: Element) -> str:
    if local_name(source) == "mrk":
        return str(source.get("mid"))
    parts = children(unit, "segment")
    return str(parts.index(source.getparent()) + 1) if len(parts) > 1 else ""
