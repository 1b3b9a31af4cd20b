"""Merging the attachments of an XLIFF file's root, `<file>`s and groups."""

import copy
from collections.abc import Hashable, Mapping

from ebmt_prolog.formats.xliff.attachments import carry, carry_comments, has_remarks, insert
from ebmt_prolog.formats.xliff.obsolete import NAMES, OBSOLETE_GROUP, Leftover, file_name
from ebmt_prolog.formats.xliff.read import file_of, units_of
from ebmt_prolog.formats.xml import Element, child, children, local_name, new_child

_GROUPS = ("{*}group", "{*}bin-unit")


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
    return [leftover for leftover in left if has_remarks(leftover.part)]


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
            if has_remarks(group):
                carry(group, heir)
        elif has_remarks(group):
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
