"""Filling XLIFF 1.2 and 2.x."""

import copy
from collections.abc import Iterable

from lxml import etree

from ebmt_prolog.files.encoding import MAX_BYTES
from ebmt_prolog.files.xml import Element, XmlFile, child, children, legal, local_name
from ebmt_prolog.formats.document import SIGNATURE, Document, Draft, Gap, one_line
from ebmt_prolog.formats.inline import flatten, restore
from ebmt_prolog.formats.xliff.read import (
    UNITS,
    Segment,
    State,
    marks,
    segments,
    sources_were_copied,
    trados_definition,
    unit_languages,
)
from ebmt_prolog.result import Request
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.text.language_codes import closeness
from ebmt_prolog.text.placeholders import INLINE_CODE

STATES = {
    "trans-unit": (
        "needs-review-translation",
        "needs-adaptation",
        "needs-l10n",
        "needs-review-adaptation",
        "needs-review-l10n",
        "needs-translation",
        "new",
        "translated",
    ),
    "unit": ("initial", "translated"),
}
"""The states that a draft may be given in XLIFF 1.2 and 2.x, the usual one first."""
_SUBSTATE = f"{SIGNATURE}:needs-review"


class XliffDocument(Document):
    def _load(self) -> None:
        self._root = XmlFile(self.path, self.reading, MAX_BYTES).load()
        if local_name(self._root) != "xliff":
            raise CorpusError("is not XLIFF: its root element is not <xliff>", self.path)
        units = list(self._root.iter(*(f"{{*}}{name}" for name in UNITS)))
        self._segments = [(unit, segment) for unit in units for segment in segments(unit)]
        self._open: list[tuple[Element, Segment]] = []
        self.sources = [segment.example.source for _, segment in self._segments]
        pairs = dict.fromkeys(map(unit_languages, units))
        fitting = (pair for pair in pairs if _agree(pair, self.reading.wanted))
        self.languages = next(fitting, next(iter(pairs), (None, None)))
        if units and self.style.state not in (None, *(known := STATES[local_name(units[0])])):
            choices = ", ".join(known)
            raise CorpusError(f"in this version of XLIFF, --state is one of: {choices}", self.path)

    def gaps(self, languages: tuple[str, str]) -> list[Gap]:
        self._target_language = languages[1]
        copied = sources_were_copied([segment.state for _, segment in self._segments])
        self._open = [
            (unit, segment)
            for unit, segment in self._segments
            if self._is_open(unit, segment, copied) and _agree(unit_languages(unit), languages)
        ]
        self.untouched = len(self._segments) - len(self._open)
        return [Gap((Request(s.example.source, s.example.context),)) for _, s in self._open]

    def render(self, drafts: Iterable[Draft | None]) -> bytes:
        for (unit, segment), draft in zip(self._open, drafts, strict=True):
            if draft is None:
                continue
            source, old = segment.example[:2]
            comments = draft.comments(suggest=self.style.comment_only)
            _add_note(unit, segment, comments, replace=True)
            if not self.style.comment_only:
                if INLINE_CODE.sub("", old).strip() and old not in (source, draft.texts[0]):
                    _add_note(unit, segment, [f"replaced: {one_line(old)}"], replace=False)
                self._fill(unit, segment, draft.texts[0])
        tree = self._root.getroottree()
        return bytes(etree.tostring(tree, encoding="UTF-8", xml_declaration=True)) + b"\n"

    def _is_open(self, unit: Element, segment: Segment, copied: bool) -> bool:
        source, old = segment.example[:2]
        if (
            segment.state in (State.LOCKED, State.FINISHED)
            or not INLINE_CODE.sub("", source).strip()
        ):
            return False
        if segment.state is State.SAME:
            return copied
        if (old == source and segment.state is State.NEW) or not INLINE_CODE.sub("", old).strip():
            return True
        # A unit has one state for all its marks, so it says little of those that have text.
        is_guess = segment.state is State.NEW and local_name(segment.source) != "mrk"
        is_ours = _note(unit, segment) is not None and _is_marked_as_draft(segment)
        return (is_guess or is_ours) and not self.style.keep_fuzzy

    def _fill(self, unit: Element, segment: Segment, text: str) -> None:
        version = local_name(unit)
        if local_name(segment.source) == "mrk":
            target = _segmented_target(unit)
            holder = marks(target)[segment.source.get("mid", "")]
            if (definition := trados_definition(unit, holder.get("mid"))) is not None:
                definition.attrib.update({"conf": "Draft", "origin": "mt"})
        else:
            target = holder = _target(segment.source.getparent())
        restore(text, flatten(segment.source)[2], holder)
        state = self.style.state or STATES[version][0]
        if version == "unit":
            target.getparent().attrib.update({"state": state, "subState": _SUBSTATE})
            self._root.set("trgLang", self._root.get("trgLang") or self._target_language)
        else:
            target.attrib.update({"state": state, "state-qualifier": "mt-suggestion"})
            for file in unit.iterancestors("{*}file"):
                file.set("target-language", file.get("target-language") or self._target_language)


def _agree(stated: Iterable[str | None], wanted: Iterable[str | None]) -> bool:
    return all(closeness(a, b) for a, b in zip(stated, wanted, strict=True) if a and b)


def _is_marked_as_draft(segment: Segment) -> bool:
    holders = [] if segment.target is None else [segment.target, *segment.target.iterancestors()]
    return any(node.get("state-qualifier") == "mt-suggestion" for node in holders)


def _new(parent: Element, name: str) -> Element:
    return parent.makeelement(etree.QName(etree.QName(parent).namespace, name))


def _insert_after(sibling: Element, element: Element) -> None:
    """Add an element on a line of its own, if that is how the file is laid out."""
    before = sibling.getprevious()
    indent = sibling.getparent().text if before is None else before.tail
    sibling.addnext(element)
    element.tail, sibling.tail = sibling.tail, indent if indent and indent.isspace() else None


def _target(parent: Element) -> Element:
    if child(parent, "target") is None:
        sources = children(parent, "source") + children(parent, "seg-source")
        _insert_after(sources[-1], _new(parent, "target"))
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


def _label(unit: Element, segment: Segment) -> str:
    """How a note begins, which says what segment it is about if the unit has several."""
    if local_name(segment.source) == "mrk":
        return f"segment {segment.source.get('mid')}: "
    parts = children(unit, "segment")
    return f"segment {parts.index(segment.source.getparent()) + 1}: " if len(parts) > 1 else ""


def _note(unit: Element, segment: Segment) -> Element | None:
    """Our note on the segment's confidence."""
    start = _label(unit, segment) + "confidence"
    for note in unit.iter("{*}note"):
        is_ours = SIGNATURE in (note.get("from"), note.get("category"))
        if is_ours and (note.text or "").startswith(start):
            return note
    return None


def _add_note(unit: Element, segment: Segment, lines: list[str], *, replace: bool) -> None:
    note = _note(unit, segment) if replace else None
    if note is None:
        note = _new(unit, "note")
        if local_name(unit) == "unit":
            note.set("category", SIGNATURE)
            _notes(unit).append(note)
        else:
            note.set("from", SIGNATURE)
            # Elements of other namespaces must come last.
            own = unit.iterchildren(f"{{{etree.QName(unit).namespace or ''}}}*")
            _insert_after(list(own)[-1], note)
    note.text = legal(_label(unit, segment) + "\n".join(lines))


def _notes(unit: Element) -> Element:
    if child(unit, "notes") is None:
        first = next(unit.iterchildren("{*}originalData", "{*}segment", "{*}ignorable"))
        before = first.getprevious()
        first.addprevious(_new(unit, "notes"))
        first.getprevious().tail = unit.text if before is None else before.tail
    return child(unit, "notes")
