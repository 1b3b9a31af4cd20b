"""The `<target>` that a translation goes into, and a reviewer's annotations in it."""

import copy

from lxml import etree

from ebmt_prolog.formats.xliff.read import Segment, segment_elements
from ebmt_prolog.formats.xml import (
    XML,
    Element,
    child,
    children,
    insert_after,
    local_name,
    new_child,
)
from ebmt_prolog.text.placeholders import INLINE_CODE

_BOOKMARK = "x-sdl-location"


def place_for(segment: Segment) -> tuple[Element, Element]:
    """The target and what holds the text, which is the target or one of its `<mrk>`s.

    They are made if they are missing.
    """
    if local_name(segment.source) == "mrk":
        target = _segmented_target(segment.unit)
        return target, segment_elements(target)[segment.source.get("mid") or ""]
    target = _target(segment.source.getparent())
    if local_name(segment.unit) == "unit":  # XLIFF 2 wants the same `xml:space` on both.
        target.attrib.pop(XML + "space", None)
        if space := segment.source.get(XML + "space"):
            target.set(XML + "space", space)
    return target, target


def keeps_fixed_order(segment: Segment, text: str) -> bool:
    """Whether a translation has the codes in the source's order, if XLIFF 2 says that it must."""
    if all(code.get("canReorder", "yes") == "yes" for code in segment.source.iter(etree.Element)):
        return True
    return INLINE_CODE.findall(text) == INLINE_CODE.findall(segment.example.source)


def annotations_in(parent: Element | None) -> set[str]:
    """The tracked changes and comments in an element, in a form that can be compared."""
    found = () if parent is None else filter(_is_annotation, parent.iterdescendants())
    return {mrk.text if mrk.tag is etree.Comment else str(sorted(mrk.items())) for mrk in found}


def is_under_review(segment: Segment) -> bool:
    """Whether writing a translation would destroy a tracked change or a comment."""
    target = child(segment.unit, "target")
    doomed = annotations_in(segment.target)
    if segment.target is None:  # The target is then made anew round the `<mrk>`s that it has.
        kept = segment_elements(target).values()
        doomed = annotations_in(target).difference(*map(annotations_in, kept))
    return bool(doomed - annotations_in(segment.source))


def _is_annotation(element: Element) -> bool:
    if local_name(element) not in ("mrk", "sm"):
        return element.tag is etree.Comment
    kind = element.get("mtype", "")
    is_vendors = kind.startswith(("x-sdl-", "x-mq-")) and kind != _BOOKMARK
    return bool(is_vendors or element.get("type") == "comment" or element.get("comment"))


def _target(parent: Element) -> Element:
    if child(parent, "target") is None:
        sources = children(parent, "source") + children(parent, "seg-source")
        insert_after(sources[-1], new_child(parent, "target"))
    return child(parent, "target")


def _segmented_target(unit: Element) -> Element:
    """The unit's target, with a `<mrk>` for each one of its source."""
    target = _target(unit)
    existing = segment_elements(target)
    skeleton = children(unit, "seg-source")[0]
    if not segment_elements(skeleton).keys() <= existing.keys():
        skeleton = copy.deepcopy(skeleton)
        for mid, mrk in segment_elements(skeleton).items():
            old = existing.get(mid)
            mrk.text, mrk[:] = (None, []) if old is None else (old.text, list(old))
        target.text, target[:] = skeleton.text, list(skeleton)
    return target
