"""The fields of a clause's comment that nobody edits, and that a model keeps in a file apart.

Each line of that file is a rule's id and then its fields, as a comment would spell them.
"""

import re
from collections.abc import Mapping
from typing import TypeAlias

Provenance: TypeAlias = Mapping[str, str]
"""By the id of a rule, its `count`, `by`, `from` and `links`."""
NO_PROVENANCE: Provenance = {}

_ID = re.compile(r"(?<!\S)id=(\S+)")
_FIELD = re.compile(r"(?<!\S)(?:count|by|from|links)=")


def parse_provenance(text: str) -> dict[str, str]:
    lines = (line.partition(" ") for line in text.splitlines())
    return {id: fields for id, _, fields in lines}


def parted(comment: str) -> tuple[str, str]:
    """A comment that `format_annotation` wrote, as what stays on the line and what goes apart."""
    first, _, rest = comment.partition(" forward=")
    return f"{first.partition(' ')[0]} forward={rest}", first.removeprefix("id=")


def completed(comment: str, provenance: Provenance) -> str:
    """The comment with the fields that stand apart. One that it has itself counts instead."""
    found = _ID.search(comment)
    if not found or not (fields := provenance.get(found[1])):
        return comment
    if own := tuple(_FIELD.findall(comment)):
        fields = " ".join(field for field in fields.split() if not field.startswith(own))
    return f"{comment[: found.end()]} {fields}".rstrip() + comment[found.end() :]


def without_examples(fields: str) -> str:
    """For another model, where the same numbers would name other examples."""
    return " ".join(field for field in fields.split() if not field.startswith("from="))
