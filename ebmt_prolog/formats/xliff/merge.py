"""Merging an XLIFF file with its template: the merge plan, written out as units."""

import copy
from collections.abc import Hashable, Sequence

from ebmt_prolog.formats.document import Document, FillOptions
from ebmt_prolog.formats.merging import plan_merge, report_merge
from ebmt_prolog.formats.xliff import attachments, containers
from ebmt_prolog.formats.xliff.combine import combined, confirmed_texts, holds_work
from ebmt_prolog.formats.xliff.containers import OBSOLETE_GROUP, PREFIX, Leftover, is_obsolete
from ebmt_prolog.formats.xliff.read import file_of, segments, unit_context, unit_languages, units_of
from ebmt_prolog.formats.xliff.vendors import Numbering
from ebmt_prolog.formats.xml import Element, children, local_name, serialise
from ebmt_prolog.support.errors import CorpusError


def merge(document: Document, old: Element, template: Element) -> bytes:
    """The template's units in its order, with the old file's translations, notes and header."""
    path, options = document.path, document.options
    if old.tag != template.tag:
        raise CorpusError("is in another version of XLIFF than the input", path)
    old, new = (copy.deepcopy(root.getroottree()).getroot() for root in (old, template))
    old_units, new_units = units_of(old), units_of(new)
    old_keys, new_keys = (
        [(identity(u), _content(u)) for u in own] for own in (old_units, new_units)
    )
    is_same = old_keys == new_keys
    if len(set(map(unit_languages, old_units))) > 1 and not is_same:
        raise CorpusError("holds several pairs of languages, which cannot be merged", path)
    plan = plan_merge(old_keys, new_keys, lambda k: _must_stay(old_units[k]))
    partners = {new_units[k]: old_units[position] for k, position in plan.matches.items()}
    left, numbering = [old_units[k] for k in plan.retired], Numbering(new)
    offered = list(map(confirmed_texts, new_units))
    kept = [_merged_unit(partners.get(unit), unit, numbering, options) for unit in new_units]
    retired, differing = sum(not is_obsolete(u) for u in left), sum(map(_differs, offered, kept))
    report_merge(document, "units", retired, f"now in the group {OBSOLETE_GROUP}", differing)
    # With the same units, the old file's skeleton and its tool's own data are still right.
    if is_same:
        _put_in_place(old_units, kept)
        _carry_definitions(new, old)
        return serialise(old)
    successors = {partner: unit for unit, partner in partners.items()}
    for partner, unit in successors.items():
        attachments.carry_comments(partner, unit)
    groups = containers.carry_groups(old, new, successors) + containers.carry_headers(old, new)
    _put_in_place(new_units, kept)
    for unit in left:
        numbering.fit(unit)
    leftovers = [Leftover(unit, file_of(unit)) for unit in left]
    containers.keep_as_obsolete(leftovers + groups, new, path)
    return serialise(new)


def _must_stay(unit: Element) -> bool:
    return is_obsolete(unit) or holds_work(unit)


def identity(unit: Element) -> Hashable:
    return containers.file_name(file_of(unit)), unit.get("id"), _content(unit)


def _content(unit: Element) -> Hashable:
    """What a translation depends on, however a tool has indented or segmented the unit."""
    parts = list(unit.iterchildren("{*}segment", "{*}ignorable")) or [unit]
    sources = [source for part in parts for source in children(part, "source")]
    text = "".join(piece for source in sources for piece in source.itertext())
    codes = [(local_name(code), code.get("id")) for s in sources for code in s.iterdescendants()]
    return " ".join(text.split()), tuple(codes), unit_context(unit).removeprefix(PREFIX)


def _merged_unit(
    old: Element | None, new: Element, numbering: Numbering, options: FillOptions
) -> Element:
    if old is None:
        return new
    if is_obsolete(old):  # Out of the locked group, its own states show again.
        old = copy.deepcopy(old)
    numbering.fit(old, new)
    return combined(old, new, options)


def _put_in_place(places: Sequence[Element], units: Sequence[Element]) -> None:
    for place, unit in zip(places, units, strict=True):
        if unit is not place:
            unit.tail = place.tail
            place.getparent().replace(place, unit)


def _carry_definitions(new: Element, old: Element) -> None:
    """Trados keeps the comments and tracked changes of all units in one place."""
    if theirs := children(new, "doc-info"):
        if ours := children(old, "doc-info"):
            attachments.carry(theirs[0], ours[0])
        else:
            attachments.insert(old, copy.deepcopy(theirs[0]))


def _differs(offered: set[str], unit: Element) -> bool:
    """Whether the merged unit lacks one of the input's confirmed translations."""
    kept = [segment.example.target.split() for segment in segments(unit)] if offered else []
    return any(text.split() not in kept for text in offered)
