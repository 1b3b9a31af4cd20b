"""What CAT tools put in a segment beside its text and standard codes.

Tracked changes are read as accepted, and comments on a passage are left out. Phrase's tags, which
are plain text in the file, and passages that must not be translated become codes.
"""

import copy
import re
from collections.abc import Iterator

from lxml import etree

from ebmt_prolog.formats.xml import Element, local_name

STAND_IN = "{urn:ebmt-prolog}"
"""The namespace of a code that we made up. What it holds is written back in its place."""

_PHRASE_TAG = re.compile(r"(\{(?:\d+|[biu_^]+)>|<(?:\d+|[biu_^]+)\})")
_TRADOS_DELETIONS = ("x-sdl-deleted", "x-sdl-feedback-deleted")
_MEMOQ_CHANGE = "{MQXliff}tctype"


def may_need_cleaning(parent: Element) -> bool:
    return bool(len(parent) or _PHRASE_TAG.search(parent.text or "") or _protection_before(parent))


def accepted_content(parent: Element) -> Iterator[str | Element]:
    """The runs of text and the codes directly in a source, a target or a paired code."""
    protecting = _protection_before(parent)
    passage = etree.Element(STAND_IN + "ph")
    for node in _without_annotations(parent):
        if not protecting and not isinstance(node, str) and _starts_protection(node):
            protecting = node.get("id")
        if protecting:
            _copy_into(passage, node)
            if not isinstance(node, str) and node.get("startRef") == protecting:
                yield passage
                protecting, passage = None, etree.Element(STAND_IN + "ph")
        elif isinstance(node, str):
            yield from _with_phrase_tags(node)
        else:
            yield node
    if protecting:  # It ends in a later segment.
        yield passage


def _without_annotations(parent: Element) -> Iterator[str | Element]:
    yield parent.text or ""
    for element in parent:
        if not local_name(element) or _is_deletion(element):
            pass
        elif _is_annotation(element):
            yield from _without_annotations(element)
        else:
            yield element
        yield element.tail or ""


def _is_deletion(element: Element) -> bool:
    return element.get("mtype") in _TRADOS_DELETIONS or element.get(_MEMOQ_CHANGE) == "del"


def _is_annotation(element: Element) -> bool:
    """An insertion, a comment or a bookmark."""
    is_vendors = element.get("mtype", "").startswith(("x-sdl-", "x-mq-"))
    is_comment = element.get("type") == "comment" and element.get("translate") != "no"
    return local_name(element) == "mrk" and (is_vendors or is_comment)


def _starts_protection(element: Element) -> bool:
    return local_name(element) == "sm" and element.get("translate") == "no"


def _protection_before(parent: Element) -> str | None:
    """In XLIFF 2, the id of an `sm translate="no"` that an earlier segment left open."""
    segment = parent.getparent()
    if segment is None or local_name(segment) != "segment" or segment.getparent() is None:
        return None
    if next(segment.getparent().iter("{*}sm"), None) is None:
        return None
    ended = set()
    for earlier in segment.itersiblings(preceding=True):
        for side in earlier.iterchildren(parent.tag):
            ended |= {code.get("startRef") for code in side.iter("{*}em")}
            for code in filter(_starts_protection, side.iter("{*}sm")):
                if code.get("id") not in ended:
                    return str(code.get("id"))
    return None


def _copy_into(passage: Element, node: str | Element) -> None:
    if not isinstance(node, str):
        passage.append(copy.deepcopy(node))
        passage[-1].tail = None
    elif len(passage):
        passage[-1].tail = (passage[-1].tail or "") + node
    else:
        passage.text = (passage.text or "") + node


def _with_phrase_tags(text: str) -> Iterator[str | Element]:
    """`{b>bold<b}` as a pair of codes round its text."""
    for position, piece in enumerate(_PHRASE_TAG.split(text)):
        if position % 2:
            code = etree.Element(STAND_IN + ("bx" if piece[0] == "{" else "ex"), rid=piece[1:-1])
            code.text = piece
            yield code
        else:
            yield piece
