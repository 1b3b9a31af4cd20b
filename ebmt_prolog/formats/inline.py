"""Inline codes of TMX and XLIFF as tags in the text: <g id="1">, </g> and <x id="2"/>.

Codes are numbered in the order of the source, so the tags do not depend on a file's own ids.

Tracked changes are read as accepted, and comments on a passage are left out. Phrase's tags, which
are plain text in the file, and passages that must not be translated become codes.
"""

import copy
import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from lxml import etree

from ebmt_prolog.formats.xml import Element, legal, local_name
from ebmt_prolog.text.placeholders import INLINE_CODE

_OPENING = ("bpt", "bx", "sc", "sm")
_CLOSING = ("ept", "ex", "ec", "em")
_ALONE = ("ph", "it", "ut", "x", "cp")
_STAND_IN = "{urn:ebmt-prolog}"
"""The namespace of a code that we made up. What it holds is written back in its place."""

_PHRASE_TAG = re.compile(r"(\{(?:\d+|[biu_^]+)>|<(?:\d+|[biu_^]+)\})")
_TRADOS_DELETIONS = ("x-sdl-deleted", "x-sdl-feedback-deleted")
_MEMOQ_CHANGE = "{MQXliff}tctype"


class Code(NamedTuple):
    element: Element
    paired: bool = False
    closer: Element | None = None
    """The element that ends a pair, unless `element` itself encloses the text."""


def flatten(source: Element, target: Element | None = None) -> tuple[str, str, dict[int, Code]]:
    """The text of a source and its target, and the source's code for each number."""
    if not _may_need_cleaning(source) and (target is None or not _may_need_cleaning(target)):
        return source.text or "", "" if target is None else target.text or "", {}
    sources, targets = _pieces(source), [] if target is None else _pieces(target)
    # Text may itself spell such a tag, and then its number is taken.
    written = "".join(piece for piece in sources + targets if isinstance(piece, str))
    taken = {int(found[1] or found[2] or 0) for found in INLINE_CODE.finditer(written)}
    free = (n for n in range(1, len(sources + targets) + len(taken) + 1) if n not in taken)
    codes = {next(free): piece for piece in sources if isinstance(piece, Code)}
    numbers = _match([piece for piece in targets if isinstance(piece, Code)], codes)
    return (
        _spell(sources, iter(codes)),
        _spell(targets, (number or next(free) for number in numbers)),
        codes,
    )


def renumber(source: str, target: str) -> tuple[str, str]:
    """Number the tags in the order of `source`, once an example has been turned round."""
    order = dict.fromkeys(
        found[1] or found[2] for found in INLINE_CODE.finditer(source + target) if found.lastindex
    )
    numbers = dict(zip(order, sorted(order, key=int), strict=True))

    def replace(found: re.Match[str]) -> str:
        old = found[1] or found[2]
        return found[0].replace(old, numbers[old]) if old else found[0]

    return INLINE_CODE.sub(replace, source), INLINE_CODE.sub(replace, target)


def restore(text: str, codes: Mapping[int, Code], target: Element) -> None:
    """Make `text` the content of `target`, with a copy of the source's code for each tag."""
    target.text = None
    del target[:]
    parent, done = target, 0
    opened: list[Code | None] = []
    for found in INLINE_CODE.finditer(text):
        _append(parent, text[done : found.start()])
        done = found.end()
        if found.lastindex:
            code = codes.get(int(found[found.lastindex]))
            if found[1]:
                opened.append(code)
        else:
            code = opened.pop() if opened else None
        if code is None:
            _append(parent, found[0])
        elif not found.lastindex and code.closer is None:
            parent = parent.getparent()
        elif found[1] and code.closer is None:
            parent.append(parent.makeelement(code.element.tag, code.element.attrib))
            parent = parent[-1]
        else:
            _append(parent, code.element if found.lastindex else code.closer)
    _append(parent, text[done:])


def _append(parent: Element, node: str | Element) -> None:
    """Add text, or a copy of a code, at the end."""
    if isinstance(node, str):
        if len(parent):
            parent[-1].tail = (parent[-1].tail or "") + legal(node)
        else:
            parent.text = (parent.text or "") + legal(node)
    elif node.tag.startswith(_STAND_IN):
        _append(parent, node.text or "")
        parent.extend(map(copy.deepcopy, node))
    else:
        parent.append(copy.deepcopy(node))
        parent[-1].tail = None


def _pieces(parent: Element) -> list[str | Code | None]:
    """Text and codes in order, with None where a pair ends."""
    pieces: list[str | Code | None] = []
    opened: list[tuple[str | None, int]] = []
    for element in _accepted_content(parent):
        if isinstance(element, str):
            pieces.append(element)
            continue
        name = local_name(element)
        link = next(filter(None, map(element.get, ("i", "rid", "startRef", "id"))), None)
        if name in _CLOSING and link in (links := [link for link, _ in opened]):
            # Pairs that overlap cannot both be <g>; the inner one stays as two single codes.
            depth = len(links) - 1 - links[::-1].index(link)
            start = opened[depth][1]
            del opened[depth:]
            opener = pieces[start]
            assert isinstance(opener, Code)
            pieces[start] = Code(opener.element, True, element)
            pieces.append(None)
        elif _encloses_text(name, element):
            pieces += [Code(element, True), *_pieces(element), None]
        else:
            if name in _OPENING:
                opened.append((link, len(pieces)))
            pieces.append(Code(element))
    return pieces


def _encloses_text(name: str, element: Element) -> bool:
    if name in _OPENING + _CLOSING + _ALONE:
        return False
    if element.get("translate") == "no" or element.get("mtype") == "protected":
        return False
    return bool(element.text or len(element))


def _identity(code: Code) -> tuple[bool, str, str]:
    element, name = code.element, local_name(code.element)
    label = element.get("x") or element.get("id") or element.get("mid")
    native = element.text if name in _OPENING + _CLOSING + _ALONE else None
    return code.paired, name, label or native or element.get("i") or ""


def _match(targets: list[Code], sources: Mapping[int, Code]) -> list[int | None]:
    """Each target code's number: that of the same code, else of the next one of its kind."""
    numbers: list[int | None] = [None] * len(targets)
    used: set[int | None] = set()
    for precision in (3, 2):
        waiting: dict[object, list[int]] = {}
        for number in sorted(sources.keys() - used, reverse=True):
            waiting.setdefault(_identity(sources[number])[:precision], []).append(number)
        for k, code in enumerate(targets):
            if numbers[k] is None and (alike := waiting.get(_identity(code)[:precision])):
                numbers[k] = alike.pop()
        used = set(numbers)
    return numbers


def _spell(pieces: list[str | Code | None], numbers: Iterator[int]) -> str:
    def spell(piece: str | Code | None) -> str:
        if isinstance(piece, Code):
            return f'<g id="{next(numbers)}">' if piece.paired else f'<x id="{next(numbers)}"/>'
        return "</g>" if piece is None else piece

    return "".join(map(spell, pieces))


def _may_need_cleaning(parent: Element) -> bool:
    return bool(len(parent) or _PHRASE_TAG.search(parent.text or "") or _protection_before(parent))


def _accepted_content(parent: Element) -> Iterator[str | Element]:
    """The runs of text and the codes directly in a source, a target or a paired code."""
    protecting = _protection_before(parent)
    passage = etree.Element(_STAND_IN + "ph")
    for node in _without_annotations(parent):
        if not protecting and not isinstance(node, str) and _starts_protection(node):
            protecting = node.get("id")
        if protecting:
            _append(passage, node)
            if not isinstance(node, str) and node.get("startRef") == protecting:
                yield passage
                protecting, passage = None, etree.Element(_STAND_IN + "ph")
        elif isinstance(node, str):
            yield from _with_phrase_tags(node)
        else:
            yield node
    if protecting:  # It ends in a later segment.
        yield passage


def _without_annotations(parent: Element) -> Iterator[str | Element]:
    yield parent.text or ""
    for element in parent:
        if local_name(element) and not _is_deletion(element):
            yield from _without_annotations(element) if _is_annotation(element) else [element]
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


def _with_phrase_tags(text: str) -> Iterator[str | Element]:
    """`{b>bold<b}` as a pair of codes round its text."""
    for position, piece in enumerate(_PHRASE_TAG.split(text)):
        if position % 2:
            code = etree.Element(_STAND_IN + ("bx" if piece[0] == "{" else "ex"), rid=piece[1:-1])
            code.text = piece
            yield code
        else:
            yield piece
