"""Merging two XLIFF units that have the same source: the output's and the input's."""

import copy
from collections.abc import Sequence

from lxml import etree

from ebmt_prolog.formats.document import FillOptions
from ebmt_prolog.formats.xliff import attachments, notes, vendors
from ebmt_prolog.formats.xliff.read import SUB_FLOWS, Segment, State, has_words, segments
from ebmt_prolog.formats.xliff.targets import annotations_in, place_for
from ebmt_prolog.formats.xml import Element, child, children, local_name

_OWN_ATTRIBUTES = ("approved", "phase-name")
"""These belong to the translation, as do all attributes of other namespaces."""


def holds_work(unit: Element) -> bool:
    """Whether there is more in a unit than its source and our own unedited drafts."""
    return has_edited_text(unit) or bool(attachments.remarks(unit))


def has_edited_text(unit: Element) -> bool:
    return any(map(_is_work, segments(unit))) or bool(annotations_in(unit))


def combined(old: Element, new: Element, options: FillOptions) -> Element:
    """The unit with the better translation, and the attachments of both. Both are used up."""
    ours, theirs = list(segments(old)), list(segments(new))
    keeps_drafts = not options.renews_drafts and any(s.has_translation for s in ours)
    is_annotated = bool(_annotations_in_text(old) - _annotations_in_text(new))
    if not (keeps_drafts or is_annotated or any(_is_work(s) or s.is_locked for s in ours)):
        return _based_on_new(old, new)
    if _can_go_by_segment(old, ours, theirs):
        for own, other in zip(ours, theirs, strict=True):
            if _is_confirmed(other) and not _must_stay(own, other):
                _take_segment(old, own, new, other)
    elif _is_all_confirmed(theirs) and not (is_annotated or any(map(_is_settled, ours))):
        for own in filter(_is_work, ours):
            if own.example.target not in [other.example.target for other in theirs]:
                notes.write_replaced(old, own.source, own.example.target)
        return _based_on_new(old, new)
    return _based_on_old(old, new)


def confirmed_texts(unit: Element) -> set[str]:
    return {segment.example.target for segment in segments(unit) if _is_confirmed(segment)}


def _annotations_in_text(unit: Element) -> set[str]:
    sides = unit.iter("{*}source", "{*}seg-source", "{*}target")
    return {mrk for side in sides for mrk in annotations_in(side)}


def _is_work(segment: Segment) -> bool:
    """A translator may also have confirmed that the target is to be empty."""
    is_theirs = segment.has_translation and segment.state is not State.DRAFT
    return is_theirs or segment.state is State.FINISHED


def _is_confirmed(segment: Segment) -> bool:
    return segment.state is State.FINISHED and segment.has_translation


def _is_all_confirmed(parts: Sequence[Segment]) -> bool:
    return any(map(_is_confirmed, parts)) and all(
        _is_confirmed(segment) for segment in parts if has_words(segment.example.source)
    )


def _is_settled(segment: Segment) -> bool:
    """Whether even a confirmed translation does not replace it."""
    is_excluded = segment.state is State.EXCLUDED and segment.has_translation
    return is_excluded or segment.state is State.FINISHED


def _must_stay(own: Segment, other: Segment) -> bool:
    return _is_settled(own) or bool(annotations_in(own.target) - annotations_in(other.target))


def _can_go_by_segment(old: Element, ours: Sequence[Segment], theirs: Sequence[Segment]) -> bool:
    """Whether one segment can be confirmed without saying anything new of the others."""
    if [s.example.source for s in ours] != [s.example.source for s in theirs]:
        return False
    has_states = local_name(old) == "unit" or all(
        vendors.trados_definition(old, segment.source.get("mid")) is not None for segment in ours
    )
    return has_states or any(segment.state is State.FINISHED for segment in ours)


def _take_segment(old: Element, own: Segment, new: Element, other: Segment) -> None:
    """Give a segment of the old unit the confirmed translation of the new one's."""
    notes.remove_draft_note(old, own.source)
    if _is_work(own) and own.example.target != other.example.target:
        notes.write_replaced(old, own.source, own.example.target)
    _, holder = place_for(own)
    assert other.target is not None
    text = copy.deepcopy(other.target)
    holder.text, holder[:] = text.text, list(text)
    if local_name(old) == "unit":
        for name in ("state", "subState"):
            holder.getparent().attrib.pop(name, None)
            if value := other.source.getparent().get(name):
                holder.getparent().set(name, value)
        _carry_native_codes(new, old)
    else:
        vendors.copy_confirmation(new, other.source.get("mid"), old, own.source.get("mid"))


def _carry_native_codes(new: Element, old: Element) -> None:
    """In XLIFF 2, a code that only the target has may refer to these."""
    theirs, ours = child(new, "originalData"), child(old, "originalData")
    if theirs is not None and ours is None:
        attachments.insert(old, copy.deepcopy(theirs))
    elif theirs is not None and ours is not None:
        present = {data.get("id") for data in ours}
        ours.extend(copy.deepcopy(data) for data in theirs if data.get("id") not in present)


def _based_on_new(old: Element, new: Element) -> Element:
    notes.remove_draft_notes(old)
    attachments.carry(old, new, outranks=True)
    present = {comment.text for comment in new.iter(etree.Comment)}
    new.extend([comment for comment in old.iter(etree.Comment) if comment.text not in present])
    for name, value in old.items():
        if name.startswith("{") and name not in (*new.attrib, *vendors.STATE_ATTRIBUTES):
            new.set(name, value)
    return new


def _based_on_old(old: Element, new: Element) -> Element:
    notes.remove_draft_notes(new)
    attachments.carry(new, old)
    for name, value in new.items():
        if name not in _OWN_ATTRIBUTES and not name.startswith("{"):
            old.set(name, value)
    # The units that a code names may have other ids now.
    current = {code.get("id"): code for side in new.iter("{*}source") for code in side.iter("*")}
    for code in old.iter("*"):
        for name in filter(code.get, SUB_FLOWS):
            code.set(name, current.get(code.get("id"), code).get(name) or code.get(name))
    # These say where the string is used in the program.
    for stale, fresh in zip(*(children(u, "context-group") for u in (old, new)), strict=False):
        stale[:] = map(copy.deepcopy, fresh)
    return copy.deepcopy(old)
