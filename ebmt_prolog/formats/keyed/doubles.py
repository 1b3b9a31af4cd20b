"""Keys that a merge has left twice, once with a person's text and once with our draft."""

from collections.abc import Iterator

from ebmt_prolog.formats.keyed.authorship import Authorship
from ebmt_prolog.formats.keyed.catalog import Catalog
from ebmt_prolog.formats.keyed.entries import Item
from ebmt_prolog.formats.ledger.records import Key, key_name
from ebmt_prolog.support.errors import CorpusError


def without_doubled_drafts(catalog: Catalog, authors: Authorship) -> tuple[Catalog, set[Key]]:
    """The file less our draft of each doubled key, and the keys where both texts were the same."""
    # A string catalog's entries do not show which level is doubled.
    doubled = () if catalog.is_multilingual else _doubled(catalog.root, ())
    by_parent: dict[Key, tuple[Item, list[Item]]] = {}
    alike = set()
    for key, parent, last, first in doubled:
        if ours := [entry for entry in (first, last) if authors.is_known_draft(key, entry)]:
            by_parent.setdefault(key[:-1], (parent, []))[1].append(ours[0])
            alike |= {key} if len(ours) > 1 else set()
    splices = [splice for own in by_parent.values() for splice in catalog.remove(*own)]
    return (catalog.with_text(catalog.spliced(splices)) if splices else catalog), alike


def check_doubled_keys(catalog: Catalog, authors: Authorship) -> None:
    """Refuse those that are left, if a draft may hide a person's text there."""
    for key, _, last, first in _doubled(catalog.root, ()):
        if authors.has_draft_under(key):
            where = f"here and on line {catalog.line_at(first.span.start)}"
            cause = f"has {key_name(key)!r} twice, {where}, as after a merge; make them one"
            raise CorpusError(cause, catalog.path, catalog.line_at(last.span.start))


def _doubled(parent: Item, key: Key) -> Iterator[tuple[Key, Item, Item, Item]]:
    """Each key, its parent, the entry that counts and the one that it hides."""
    for name, child in parent.children.items():
        if child.twin:
            yield (*key, name), parent, child, child.twin
        yield from _doubled(child, (*key, name))
