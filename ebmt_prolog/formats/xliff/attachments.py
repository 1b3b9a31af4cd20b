"""The attachments of an XLIFF unit, group or file: notes, alternatives and tools' data."""

import copy
from collections.abc import Hashable
from itertools import takewhile

from lxml import etree

from ebmt_prolog.formats.document import SIGNATURE
from ebmt_prolog.formats.xml import Element, insert_after, local_name

_STRUCTURE = {"file", "body", "group", "trans-unit", "bin-unit", "unit", "segment", "ignorable"}
_TEXT = {"source", "seg-source", "target", "bin-source", "originalData", "seg-defs"}
_FROM_THE_CODE = {"context-group", "count-group", "cxts"}
_NOT_ATTACHED = _STRUCTURE | _TEXT | _FROM_THE_CODE

_LISTS = {"header", "notes", "matches", "metadata", "comments"}
_LISTS |= {"doc-info", "cmt-defs", "cmt-def", "Comments", "rev-defs"}  # Trados
"""Where both sides have one of these, their contents are joined."""
_ITEMS = {"note", "alt-trans", "match", "metaGroup", "comment", "cmt-def", "Comment", "rev-def"}
"""A parent may have any number of these."""

_ORDER_1 = (
    *("skl", "phase-group", "glossary", "reference", "header", "source", "seg-source", "target"),
    *("bin-source", "bin-target", "context-group", "count-group", "prop-group", "note", "tool"),
    *("alt-trans", "*", "file", "body", "group", "trans-unit", "bin-unit"),
)
_ORDER_2 = (
    *("skeleton", "*", "notes", "originalData", "segment", "ignorable", "file", "group", "unit"),
)
"""The order of children that each version's schema wants. `*` is for other namespaces."""


def attachments(parent: Element) -> list[Element]:
    parts = parent.iterchildren(etree.Element)
    return [part for part in parts if local_name(part) not in _NOT_ATTACHED]


def is_ours(note: Element) -> bool:
    return SIGNATURE in (note.get("from"), note.get("category"))


def is_on_a_draft(note: Element) -> bool:
    """Whether the note is ours, and holds no text of a person's."""
    return is_ours(note) and "replaced: " not in (note.text or "").partition("\n")[0]


def remarks(parent: Element) -> list[tuple[str, ...]]:
    """The words of each attachment that a person may have written."""
    groups = (attachments(p) if local_name(p) == "notes" else [p] for p in attachments(parent))
    return [_words(part) for group in groups for part in group if _is_remark(part)]


def carry(origin: Element, heir: Element, *, outranks: bool = False) -> None:
    """Give `heir` the attachments that only `origin` has.

    Of a kind that may occur only once, the heir keeps its own, unless `origin` outranks it.
    """
    if outranks:
        single = {p.tag for p in attachments(origin) if local_name(p) not in _LISTS | _ITEMS}
        for part in attachments(heir):
            if part.tag in single:
                heir.remove(part)
    own = attachments(heir)
    for part in attachments(origin):
        name, alike = local_name(part), [other for other in own if other.tag == part.tag]
        twins = [other for other in alike if other.get("id") == part.get("id")]
        if name in _LISTS and twins:
            carry(part, twins[0])
        elif not alike or (name in _ITEMS and _gist(part) not in map(_gist, alike)):
            insert(heir, added := copy.deepcopy(part))
            if name == "note" and twins:  # XLIFF 2 allows no id twice, and needs none.
                added.attrib.pop("id", None)


def insert(parent: Element, part: Element) -> None:
    """Add a child where the schema allows it."""
    rank = _rank(parent, part)
    earlier = [
        other for other in parent.iterchildren(etree.Element) if _rank(parent, other) <= rank
    ]
    if earlier:
        insert_after(earlier[-1], part)
    else:
        parent.insert(0, part)
        part.tail = parent.text


def carry_comments(origin: Element, heir: Element) -> None:
    """Give `heir` the XML comments that stand just before `origin`."""
    present = {comment.text for comment in _comments_before(heir)}
    for comment in _comments_before(origin):
        if comment.text not in present:
            heir.addprevious(copy.deepcopy(comment))


def _comments_before(element: Element) -> list[Element]:
    earlier = element.itersiblings(preceding=True)
    return list(takewhile(lambda sibling: sibling.tag is etree.Comment, earlier))[::-1]


def _is_remark(part: Element) -> bool:
    name = local_name(part)
    if name == "note":
        return not is_on_a_draft(part)
    return name == "bin-target" or "comment" in name.lower() or bool(_words(part))


def _gist(part: Element) -> Hashable:
    """What an item is known by, however a tool has laid it out."""
    is_plain = local_name(part) in ("note", "alt-trans")  # Tools add attributes to these.
    return _words(part), None if is_plain else frozenset(part.items())


def _words(part: Element) -> tuple[str, ...]:
    return tuple(" ".join(part.itertext()).split())


def _rank(parent: Element, part: Element) -> int:
    namespace = etree.QName(parent).namespace
    order = _ORDER_2 if ":document:2" in (namespace or "") else _ORDER_1
    is_known = etree.QName(part).namespace == namespace and local_name(part) in order
    return order.index(local_name(part) if is_known else "*")
