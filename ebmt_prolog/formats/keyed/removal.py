"""Taking drafts out of a file, so that it is as it was before they went in."""

from collections.abc import Collection, Iterator

from ebmt_prolog.formats.keyed.catalog import Catalog
from ebmt_prolog.formats.keyed.entries import Item, label
from ebmt_prolog.formats.keyed.marks import checksums_of
from ebmt_prolog.formats.ledger.records import Before, Key, Record
from ebmt_prolog.text.structure.offsets import Splice


def before_drafts(target: Catalog, key: Key, texts: Collection[Key]) -> Before:
    """What stands where these texts of a message are about to be written."""
    if (message := target.root.find(key)) is None:
        return None
    before = {}
    for text in texts:
        forms = (text[len(key) : end] for end in range(len(text), len(key) - 1, -1))
        form, entry = next((form, entry) for form in forms if (entry := message.find(form)))
        if not entry.children:  # An empty text or a copy, or a plural that has no forms yet.
            before[label(form)] = target.text[slice(*entry.inner)]
    return before


def is_removable(target: Catalog, draft: Record) -> bool:
    """Whether a draft can go without a person's work, such as a plural form that they edited."""
    message = target.root.at(draft.key)
    checksums = checksums_of(draft.key, message)
    edited = [text for text, checksum in checksums.items() if checksum not in draft.checksums]
    return not any(
        target.has_remarks(entry) or any(text[: len(path)] == path for text in edited)
        for path, entry, _ in _parts(message, draft)
    )


def removals(target: Catalog, drafts: Collection[Record]) -> list[Splice]:
    splices, gone = [], set()
    for draft in drafts:
        for path, entry, earlier in _parts(target.root.at(draft.key), draft):
            if earlier is None:
                gone.add(path)
            else:
                splices.append(target.restore(entry, earlier))
    return splices + _without(target, target.root, (), gone) if gone else splices


def _parts(message: Item, draft: Record) -> Iterator[tuple[Key, Item, str | None]]:
    """Each entry that the draft wrote, and what it held before. None if it was not there."""
    if draft.before is None:
        yield draft.key, message, None
        return
    forms: dict[Key, str | None] = {}
    for text, checksum in checksums_of(draft.key, message).items():
        if checksum in draft.checksums:
            own = text[len(draft.key) :]
            holders = (own[:end] for end in range(len(own) + 1))
            form = next((form for form in holders if label(form) in draft.before), own)
            forms[form] = draft.before.get(label(form))
    for form, earlier in forms.items():
        yield (*draft.key, *form), message.at(form), earlier


def _without(target: Catalog, parent: Item, key: Key, gone: set[Key]) -> list[Splice]:
    """A group that held nothing but drafts goes with them."""

    def goes(path: Key, entry: Item) -> bool:
        if path in gone or not entry.children:
            return path in gone
        is_emptied = all(goes((*path, name), child) for name, child in entry.children.items())
        return is_emptied and not target.has_remarks(entry)

    splices, leaving = [], []
    for name, child in parent.children.items():
        if goes((*key, name), child):
            leaving.append(child)
        elif child.children:
            splices += _without(target, child, (*key, name), gone)
    return splices + (target.remove(parent, leaving) if leaving else [])
