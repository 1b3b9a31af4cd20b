"""Bringing a translated XLIFF file up to date with a newer one that has the sources."""

import copy
from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Sequence
from pathlib import Path

from lxml import etree

from ebmt_prolog.files.xml import Element, child, children, local_name, new_child, serialise
from ebmt_prolog.formats.document import SIGNATURE, FillOptions
from ebmt_prolog.formats.xliff import notes
from ebmt_prolog.formats.xliff.read import State, segments, unit_context, unit_languages, units_of
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.progress import Progress

OBSOLETE_GROUP = f"{SIGNATURE}-obsolete"
"""XLIFF has no state for a unit that is no longer needed, so we keep those in a locked group."""
_PREFIX = "obsolete-"
_NAMES = ("id", "resname", "name")
_OWN_ATTRIBUTES = ("approved", "phase-name")
"""These belong to the translation, as do all attributes of other namespaces."""


def merge(
    old: Element, template: Element, path: Path, options: FillOptions, progress: Progress
) -> bytes:
    """The template's units in its order, with the old file's translations, notes and header."""
    if old.tag != template.tag:
        raise CorpusError("is in another version of XLIFF than the input", path)
    old, new = (copy.deepcopy(root.getroottree()).getroot() for root in (old, template))
    old_units, new_units = units_of(old), units_of(new)
    if len(set(map(unit_languages, old_units))) > 1 and not _same_units(old_units, new_units):
        raise CorpusError("holds several pairs of languages, which cannot be merged", path)
    partners = _partners(old_units, new_units)
    kept = [_combined(partners.get(unit), unit, options) for unit in new_units]
    # With the same units, the old file's skeleton and its tool's own data are still right.
    if _same_units(old_units, new_units):
        _put_in_place(old_units, kept)
        return serialise(old)
    matched = set(partners.values())
    left = [unit for unit in old_units if unit not in matched and holds_work(unit)]
    retired = sum(not _is_obsolete(unit) for unit in left)
    comments = {unit: _comments_before(partner) for unit, partner in partners.items()}
    for unit, before in comments.items():
        _add_comments(unit, before)
    _put_in_place(new_units, kept)
    _carry_header(old, new)
    _keep_as_obsolete(left, new, path)
    if retired:
        progress.note(
            f"{path}: {retired:,} of its units left the input, and are now in the group "
            f"{OBSOLETE_GROUP}."
        )
    return serialise(new)


def holds_work(unit: Element) -> bool:
    return _is_translated(unit) or not all(map(notes.is_on_a_draft, unit.iter("{*}note")))


def _is_translated(unit: Element) -> bool:
    return any(
        segment.has_translation and segment.state is not State.DRAFT for segment in segments(unit)
    )


def _same_units(old: Sequence[Element], new: Sequence[Element]) -> bool:
    return list(map(_identity, old)) == list(map(_identity, new))


def _identity(unit: Element) -> Hashable:
    file = next(unit.iterancestors("{*}file"), unit)
    return file.get("original"), unit.get("id"), _content(unit)


def _content(unit: Element) -> Hashable:
    """What a translation depends on, however a tool has indented or segmented the unit."""
    parts = list(unit.iterchildren("{*}segment", "{*}ignorable")) or [unit]
    sources = [source for part in parts for source in children(part, "source")]
    text = "".join(piece for source in sources for piece in source.itertext())
    codes = [(local_name(code), code.get("id")) for s in sources for code in s.iterdescendants()]
    return " ".join(text.split()), tuple(codes), unit_context(unit).removeprefix(_PREFIX)


def _partners(old: Sequence[Element], new: Sequence[Element]) -> dict[Element, Element]:
    """For each new unit, the old one with its id and source, else with its source alone."""
    partners: dict[Element, Element] = {}
    keys: tuple[Callable[[Element], Hashable], ...] = (_identity, _content)
    for key in keys:
        waiting: defaultdict[Hashable, deque[Element]] = defaultdict(deque)
        taken = set(partners.values())
        for unit in old:
            if unit not in taken:
                waiting[key(unit)].append(unit)
        for unit in new:
            if unit not in partners and (alike := waiting.get(key(unit))):
                partners[unit] = alike.popleft()
    return partners


def _combined(old: Element | None, new: Element, options: FillOptions) -> Element:
    """The unit that has the translation, with the notes of both and the new one's attributes."""
    if old is None:
        return new
    has_text = any(segment.has_translation for segment in segments(old))
    is_locked = any(segment.is_locked for segment in segments(old)) and not _is_obsolete(old)
    keeps_old = _is_translated(old) or (has_text and not options.renews_drafts) or is_locked
    unit, other = (copy.deepcopy(old), new) if keeps_old else (copy.deepcopy(new), old)
    present = {note.text for note in unit.iter("{*}note")}
    for note in other.iter("{*}note"):
        if note.text not in present and not notes.is_on_a_draft(note):
            notes.attach(unit, copy.deepcopy(note))
    if keeps_old:
        for name, value in new.items():
            if name not in _OWN_ATTRIBUTES and not name.startswith("{"):
                unit.set(name, value)
        # These say where the string is used in the program.
        for stale, fresh in zip(*(children(u, "context-group") for u in (unit, new)), strict=False):
            stale[:] = map(copy.deepcopy, fresh)
    return unit


def _put_in_place(places: Sequence[Element], units: Sequence[Element]) -> None:
    for place, unit in zip(places, units, strict=True):
        if unit is not place:
            unit.tail = place.tail
            place.getparent().replace(place, unit)


def _comments_before(unit: Element) -> list[Element]:
    comments = []
    for sibling in unit.itersiblings(preceding=True):
        if sibling.tag is not etree.Comment:
            break
        comments.append(sibling)
    return comments[::-1]


def _add_comments(unit: Element, comments: Sequence[Element]) -> None:
    present = {comment.text for comment in _comments_before(unit)}
    for comment in comments:
        if comment.text not in present:
            unit.addprevious(copy.deepcopy(comment))


def _carry_header(old: Element, new: Element) -> None:
    """Give the new root and its files what only the old ones have."""
    _add_comments(new, _comments_before(old))
    _add_missing(old, new)
    old_files = children(old, "file")
    by_name = {file.get("original"): file for file in old_files}
    for file in children(new, "file") if old_files else ():
        _add_missing(by_name.get(file.get("original"), old_files[0]), file)


def _add_missing(old: Element, new: Element) -> None:
    for name, value in old.items():
        if name not in new.attrib or name in ("target-language", "trgLang"):
            new.set(name, value)
    position = 0
    for part in old.iterchildren(etree.Element):
        name = local_name(part)
        if name in ("file", "body", "group", "unit"):
            continue
        alike = list(new.iterchildren(part.tag))
        if alike and name in ("header", "notes"):
            _add_missing(part, alike[0])
        elif not alike or (name == "note" and part.text not in [note.text for note in alike]):
            alike = [copy.deepcopy(part)]
            new.insert(position, alike[0])
        position = new.index(alike[-1]) + 1


def _is_obsolete(unit: Element) -> bool:
    return bool(unit.getparent().get("id") == OBSOLETE_GROUP)


def _keep_as_obsolete(units: Sequence[Element], root: Element, path: Path) -> None:
    """A program must not mistake one for the unit that now has its id or name."""
    if not units:
        return
    if not (files := children(root, "file")):
        raise CorpusError("cannot be merged with an input that has no <file>", path)
    body = child(files[-1], "body")
    holder = files[-1] if body is None else body
    group = new_child(holder, "group")
    group.attrib.update({"id": OBSOLETE_GROUP, "translate": "no"})
    group.text = group.tail = "\n"
    taken = {(name, unit.get(name)) for unit in units_of(root) for name in _NAMES}
    for unit in map(copy.deepcopy, units):
        for name in filter(unit.get, _NAMES):
            while (name, unit.get(name)) in taken:
                unit.set(name, _PREFIX + unit.get(name))
        taken.add(("id", unit.get("id")))
        unit.attrib.pop("translate", None)
        group.append(unit)
    holder.append(group)
