"""Merging the attachments of an XLIFF file's root, `<file>`s and groups.

XLIFF has no state for what is no longer needed, so we keep that in a locked group.
"""

import copy
from collections.abc import Hashable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.formats.document import SIGNATURE
from ebmt_prolog.formats.xliff.attachments import carry, carry_comments, insert, remarks
from ebmt_prolog.formats.xliff.read import file_of, sub_flows, units_of
from ebmt_prolog.formats.xml import Element, child, children, local_name, new_child
from ebmt_prolog.support.errors import CorpusError

OBSOLETE_GROUP = f"{SIGNATURE}-obsolete"
PREFIX = "obsolete-"
NAMES = ("id", "resname", "name")
_GROUPS = ("{*}group", "{*}bin-unit")


class Leftover(NamedTuple):
    """A unit or group that left the input, and the old `<file>` that held it."""

    part: Element
    file: Element


def is_obsolete(element: Element) -> bool:
    return bool(element.getparent().get("id") == OBSOLETE_GROUP)


def file_name(file: Element) -> str:
    return str(file.get("original") or file.get("id", ""))


def carry_headers(old: Element, new: Element) -> list[Leftover]:
    """Give the new root and its files what only the old ones have.

    Returns a group with the notes of each file that has no successor.
    """
    carry_comments(old, new)
    _add_missing(old, new)
    old_files = children(old, "file")
    by_name = {file_name(file): file for file in old_files}
    used = set()
    for file in children(new, "file") if old_files else ():
        origin = by_name.get(file_name(file), old_files[0])
        used.add(origin)
        _add_missing(origin, file)
    left = (Leftover(_notes_of(file), file) for file in old_files if file not in used)
    return [leftover for leftover in left if remarks(leftover.part)]


def carry_groups(
    old: Element, new: Element, successors: Mapping[Element, Element]
) -> list[Leftover]:
    """Give the new groups the remarks on the old ones. `successors` are those of the old units.

    Returns each group that has remarks and no successor, without its units.
    """
    by_name = {_name(group): group for group in new.iter(*_GROUPS) if any(map(group.get, NAMES))}
    left = []
    for group in old.iter(*_GROUPS):
        heir = _successor(group, by_name, successors)
        if heir is not None:
            carry_comments(group, heir)
            if remarks(group):
                carry(group, heir)
        elif remarks(group):
            left.append(Leftover(_emptied(group), file_of(group)))
    return left


def _successor(
    group: Element, by_name: Mapping[Hashable, Element], successors: Mapping[Element, Element]
) -> Element | None:
    """The units count for more than the name, since many tools just number their groups."""
    named = by_name.get(_name(group))
    unit = next((unit for unit in units_of(group) if unit in successors), None)
    if unit is None or group.get("id") == OBSOLETE_GROUP:
        return named
    before, now = (list(u.iterancestors("{*}group")) for u in (unit, successors[unit]))
    return named if named in now else dict(zip(before, now, strict=False)).get(group, named)


def _name(group: Element) -> Hashable:
    return group.tag, *map(group.get, NAMES)


def _emptied(group: Element) -> Element:
    shell = copy.deepcopy(group)
    for part in list(shell.iterchildren(*_GROUPS, "{*}trans-unit", "{*}unit")):
        shell.remove(part)
    if shell.get("id") == OBSOLETE_GROUP:
        shell.set("id", f"{OBSOLETE_GROUP}-notes")
    return shell


def _notes_of(file: Element) -> Element:
    group = new_child(file, "group")
    group.set("id" if file.get("id") else "resname", file.get("id") or file_name(file))
    header = child(file, "header")
    for part in file if header is None else header:
        if local_name(part) in ("note", "notes"):
            insert(group, copy.deepcopy(part))
    return group


def _add_missing(old: Element, new: Element) -> None:
    for name, value in old.items():
        if name not in new.attrib or name in ("target-language", "trgLang"):
            new.set(name, value)
    carry(old, new)


def keep_as_obsolete(leftovers: Sequence[Leftover], root: Element, path: Path) -> None:
    """Add each to the file that has the name of its own, or else to the last."""
    files = children(root, "file")
    if leftovers and not files:
        raise CorpusError("cannot be merged with an input that has no <file>", path)
    by_name = {file_name(file): file for file in files}
    by_home: dict[Element, list[Leftover]] = {}
    for leftover in leftovers:
        by_home.setdefault(by_name.get(file_name(leftover.file), files[-1]), []).append(leftover)
    for home, own in by_home.items():
        _add_group(_with_sub_flows(own, home), home)


def _with_sub_flows(leftovers: Sequence[Leftover], home: Element) -> list[Element]:
    """The parts, and the units that their codes refer to, which XLIFF 2 wants in the same file."""
    parts = list(leftovers)
    present = {unit.get("id") for unit in (*units_of(home), *(part for part, _ in parts))}
    for part, file in parts:  # The list grows, since a sub-flow may have its own.
        if missing := sub_flows(part) - present:
            parts += [Leftover(unit, file) for unit in units_of(file) if unit.get("id") in missing]
            present |= missing
    return [part for part, _ in parts]


def _add_group(parts: Sequence[Element], file: Element) -> None:
    """A program must not mistake a part for what now has its id or name."""
    body = child(file, "body")
    holder = file if body is None else body
    group = new_child(holder, "group")
    group.attrib.update({"id": OBSOLETE_GROUP, "translate": "no"})
    group.text = group.tail = "\n"
    live = [*units_of(file), *file.iter("{*}group")]
    taken = {(part.tag, name, part.get(name)) for part in live for name in NAMES}
    for original in parts:
        part = copy.deepcopy(original)
        for name in filter(part.get, NAMES):
            while (part.tag, name, part.get(name)) in taken:
                part.set(name, PREFIX + part.get(name))
        taken.add((part.tag, "id", part.get("id")))
        part.attrib.pop("translate", None)
        group.append(part)
        carry_comments(original, part)
    holder.append(group)
