"""Bringing a translated XLIFF file up to date with a newer one that has the sources."""

import copy
from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Sequence
from pathlib import Path

from ebmt_prolog.formats.document import FillOptions
from ebmt_prolog.formats.xliff import attachments, containers
from ebmt_prolog.formats.xliff.combine import combined, confirmed_texts, holds_work
from ebmt_prolog.formats.xliff.numbering import Numbering
from ebmt_prolog.formats.xliff.obsolete import (
    OBSOLETE_GROUP,
    PREFIX,
    Leftover,
    file_name,
    is_obsolete,
    keep_as_obsolete,
)
from ebmt_prolog.formats.xliff.read import file_of, segments, unit_context, unit_languages, units_of
from ebmt_prolog.formats.xml import Element, children, local_name, serialise
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.progress import Progress


def merge(
    old: Element, template: Element, path: Path, options: FillOptions, progress: Progress
) -> bytes:
    """The template's units in its order, with the old file's translations, notes and header."""
    if old.tag != template.tag:
        raise CorpusError("is in another version of XLIFF than the input", path)
    old, new = (copy.deepcopy(root.getroottree()).getroot() for root in (old, template))
    old_units, new_units = units_of(old), units_of(new)
    is_same = _same_units(old_units, new_units)
    if len(set(map(unit_languages, old_units))) > 1 and not is_same:
        raise CorpusError("holds several pairs of languages, which cannot be merged", path)
    partners, numbering = _partners(old_units, new_units), Numbering(new)
    offered = list(map(confirmed_texts, new_units))
    kept = [_merged_unit(partners.get(unit), unit, numbering, options) for unit in new_units]
    _report_differences(path, offered, kept, progress)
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
    left = [u for u in old_units if u not in successors and (is_obsolete(u) or holds_work(u))]
    for unit in left:
        numbering.fit(unit)
    keep_as_obsolete([*(Leftover(unit, file_of(unit)) for unit in left), *groups], new, path)
    if retired := sum(not is_obsolete(unit) for unit in left):
        progress.note(
            f"{path}: {retired:,} of its units left the input, and are now in the group "
            f"{OBSOLETE_GROUP}."
        )
    return serialise(new)


def _same_units(old: Sequence[Element], new: Sequence[Element]) -> bool:
    return list(map(identity, old)) == list(map(identity, new))


def identity(unit: Element) -> Hashable:
    return file_name(file_of(unit)), unit.get("id"), _content(unit)


def _content(unit: Element) -> Hashable:
    """What a translation depends on, however a tool has indented or segmented the unit."""
    parts = list(unit.iterchildren("{*}segment", "{*}ignorable")) or [unit]
    sources = [source for part in parts for source in children(part, "source")]
    text = "".join(piece for source in sources for piece in source.itertext())
    codes = [(local_name(code), code.get("id")) for s in sources for code in s.iterdescendants()]
    return " ".join(text.split()), tuple(codes), unit_context(unit).removeprefix(PREFIX)


def _partners(old: Sequence[Element], new: Sequence[Element]) -> dict[Element, Element]:
    """For each new unit, the old one with its id and source, else with its source alone."""
    partners: dict[Element, Element] = {}
    keys: tuple[Callable[[Element], Hashable], ...] = (identity, _content)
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


def _report_differences(
    path: Path, offered: Sequence[set[str]], kept: Sequence[Element], progress: Progress
) -> None:
    """`offered` holds the confirmed translations of each of the input's units."""
    differing = sum(
        bool(texts and _words(texts) - _words(s.example.target for s in segments(unit)))
        for texts, unit in zip(offered, kept, strict=True)
    )
    if differing:
        progress.note(
            f"{path}: kept its own version of {differing:,} units that the input translates "
            "otherwise. To take the input's, give --overwrite."
        )


def _words(texts: Iterable[str]) -> set[tuple[str, ...]]:
    return {tuple(text.split()) for text in texts}
