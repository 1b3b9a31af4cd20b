"""XLIFF has no state for what is no longer needed, so we keep that in a locked group."""

import copy
from collections.abc import Sequence
from pathlib import Path

from ebmt_prolog.files.xml import Element, child, children, new_child
from ebmt_prolog.formats.document import SIGNATURE
from ebmt_prolog.formats.xliff.attachments import carry_comments
from ebmt_prolog.formats.xliff.read import units_of
from ebmt_prolog.support.errors import CorpusError

OBSOLETE_GROUP = f"{SIGNATURE}-obsolete"
PREFIX = "obsolete-"
NAMES = ("id", "resname", "name")


def is_obsolete(element: Element) -> bool:
    return bool(element.getparent().get("id") == OBSOLETE_GROUP)


def keep_as_obsolete(parts: Sequence[Element], root: Element, path: Path) -> None:
    """Add units and groups. A program must not mistake one for what now has its id or name."""
    if not parts:
        return
    if not (files := children(root, "file")):
        raise CorpusError("cannot be merged with an input that has no <file>", path)
    body = child(files[-1], "body")
    holder = files[-1] if body is None else body
    group = new_child(holder, "group")
    group.attrib.update({"id": OBSOLETE_GROUP, "translate": "no"})
    group.text = group.tail = "\n"
    live = [*units_of(root), *root.iter("{*}group")]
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
