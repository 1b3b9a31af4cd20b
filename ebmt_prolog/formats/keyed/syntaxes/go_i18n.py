"""The messages of go-i18n and Hugo: plural forms beside a description, or a list with ids."""

from dataclasses import replace

from ebmt_prolog.formats.keyed.catalog import Catalog, NoTextsError
from ebmt_prolog.formats.keyed.entries import ITEM, Item, Kind, by_name
from ebmt_prolog.text.structure.patterns import spelled
from ebmt_prolog.text.structure.plurals import CATEGORIES

_FIELDS = frozenset(("id", "description", "hash", "leftdelim", "rightdelim"))


def read_messages(group: Item, is_go: bool) -> None:
    """Make each such object one message. In other apps `description` and `other` may be labels,
    so unless the file `is_go`'s, it takes a singular or a hash to show it."""
    for entry in group.children.values():
        if entry.kind is not Kind.GROUP:
            continue
        is_shown = is_go or "one" in entry.children or "hash" in entry.children
        if is_shown and _fields(entry) and is_message(entry):
            read_message(entry)
        else:
            read_messages(entry, is_go)


def _fields(entry: Item) -> set[str]:
    return {name for name in entry.children if name.lower() in _FIELDS}


def is_message(entry: Item) -> bool:
    forms = entry.children.keys() - _fields(entry)
    is_flat = not any(child.children for child in entry.children.values())
    return "other" in forms and forms <= set(CATEGORIES) and is_flat


def read_message(entry: Item) -> None:
    fields = _fields(entry)
    entry.kind = Kind.PLURAL
    entry.skipped_forms = CATEGORIES[:-1] if entry.children.keys() - fields == {"other"} else ()
    for name in fields:
        entry.children[name] = replace(entry.children[name], kind=Kind.FIXED)


def is_go_file(name: str, text: str) -> bool:
    """By the names that its tool gives, or by a Go template."""
    return name.startswith(("active.", "translate.")) or "{{." in text


def read_list(catalog: Catalog, items: Item) -> Item:
    """A list of `id` and `translation` as a group of translations, each spanning its item."""
    messages = []
    for item in items.children.values():
        name, translation = item.children.get("id"), item.children.get("translation")
        if name is None:
            cause = "is a list whose items do not all have an id"
            raise NoTextsError(cause, catalog.path, catalog.line_at(item.span.start))
        message = replace(translation or Item("", Kind.FIXED), span=item.span, style="")
        message.name = spelled(name.value) or name.written
        message.head = catalog.text[slice(*name.inner)].strip()
        if is_message(message):
            read_message(message)
        messages.append(message)
    if messages and not any("translation" in item.children for item in items.children.values()):
        raise NoTextsError("is a list whose items have no translation", catalog.path)
    return replace(items, kind=Kind.GROUP, children=by_name(messages), takes_children=True)


def as_item(message: Item, written_id: str) -> Item:
    """A message as such a list has it."""
    name = Item("id", Kind.FIXED, head="id", written=written_id)
    translation = replace(message, name="translation", head="translation", notes=[])
    return Item(
        "", Kind.RECORD, children=by_name([name, translation]), style=ITEM, notes=message.notes
    )
