"""XLIFF has no state for what is no longer needed, so we keep that in a locked group."""

import copy
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.formats.document import SIGNATURE
from ebmt_prolog.formats.xliff.attachments import carry_comments
from ebmt_prolog.formats.xliff.read import sub_flows, units_of
from ebmt_prolog.formats.xml import Element, child, children, new_child
from ebmt_prolog.support.errors import CorpusError

OBSOLETE_GROUP = f"{SIGNATURE}-obsolete"
PREFIX = "obsolete-"
NAMES = ("id", "resname", "name")


class Leftover(NamedTuple):
    """A unit or group that left the input, and the old `<file>` that held it."""

    part: Element
    file: Element


def is_obsolete(element: Element) -> bool:
    return bool(element.getparent().get("id") == OBSOLETE_GROUP)


def file_name(file: Element) -> str:
    return str(file.get("original") or file.get("id", ""))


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
