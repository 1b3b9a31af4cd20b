"""go-i18n's messages, in JSON or YAML: plural forms beside a description for the translator."""

from dataclasses import replace

from ebmt_prolog.formats.keyed.entries import Item, Kind
from ebmt_prolog.text.structure.plurals import CATEGORIES

_FIELDS = frozenset(("id", "description", "hash", "leftdelim", "rightdelim"))


def read_messages(group: Item, is_go: bool) -> None:
    """Make each such object one message. In other apps `description` and `other` may be labels,
    so unless the file `is_go`'s, it takes a singular or a hash to show it."""
    for entry in group.children.values():
        if entry.kind is not Kind.GROUP:
            continue
        fields = {name for name in entry.children if name.lower() in _FIELDS}
        forms = entry.children.keys() - fields
        is_shown = is_go or "one" in forms or "hash" in fields
        is_flat = not any(child.children for child in entry.children.values())
        if not (fields and "other" in forms and forms <= set(CATEGORIES) and is_shown and is_flat):
            read_messages(entry, is_go)
            continue
        entry.kind = Kind.PLURAL
        entry.skipped_forms = CATEGORIES[:-1] if forms == {"other"} else ()
        for name in fields:
            entry.children[name] = replace(entry.children[name], kind=Kind.FIXED)


def is_go_file(name: str, text: str) -> bool:
    """By the names that its tool gives, or by a Go template."""
    return name.startswith(("active.", "translate.")) or "{{." in text
