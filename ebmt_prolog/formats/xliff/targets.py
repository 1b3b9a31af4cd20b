"""The place where a segment's translation goes, and the marks that a reviewer left in it."""

import copy

from lxml import etree

from ebmt_prolog.formats.xliff.read import Segment, marks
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


def place_for(unit: Element, segment: Segment) -> tuple[Element, Element]:
    """The target and what holds the text, which is the target or one of its marks.

    They are made if they are missing.
    """
    if local_name(segment.source) == "mrk":
        target = _segmented_target(unit)
        return target, marks(target)[segment.source.get("mid") or ""]
    target = _target(segment.source.getparent())
    if local_name(unit) == "unit":  # XLIFF 2 wants the same `xml:space` on both.
        target.attrib.pop(XML + "space", None)
        if space := segment.source.get(XML + "space"):
            target.set(XML + "space", space)
    return target, target


def keeps_fixed_order(segment: Segment, text: str) -> bool:
    """Whether a translation has the codes in the source's order, if XLIFF 2 says that it must."""
    if all(code.get("canReorder", "yes") == "yes" for code in segment.source.iter(etree.Element)):
        return True
    return INLINE_CODE.findall(text) == INLINE_CODE.findall(segment.example.source)


def review_marks(parent: Element | None) -> set[str]:
    """The tracked changes and comments in an element, in a form that can be compared."""
    found = () if parent is None else filter(_is_review_mark, parent.iterdescendants())
    return {mark.text if mark.tag is etree.Comment else str(sorted(mark.items())) for mark in found}


def is_under_review(unit: Element, segment: Segment) -> bool:
    """Whether writing a translation would destroy a tracked change or a comment."""
    target = child(unit, "target")
    doomed = review_marks(segment.target)
    if segment.target is None:  # The target is then made anew round the marks that it has.
        doomed = review_marks(target).difference(*map(review_marks, marks(target).values()))
    return bool(doomed - review_marks(segment.source))


def _is_review_mark(element: Element) -> bool:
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
    """The unit's target, with a mark for each mark of its source."""
    target = _target(unit)
    existing = marks(target)
    skeleton = children(unit, "seg-source")[0]
    if not marks(skeleton).keys() <= existing.keys():
        skeleton = copy.deepcopy(skeleton)
        for mid, mark in marks(skeleton).items():
            old = existing.get(mid)
            mark.text, mark[:] = (None, []) if old is None else (old.text, list(old))
        target.text, target[:] = skeleton.text, list(skeleton)
    return target
