"""Finding a text's records after its key was renamed, or it was moved or copied elsewhere."""

import os
from collections.abc import Collection
from functools import cache, cached_property
from pathlib import Path

from ebmt_prolog.formats.keyed.catalog import Catalog
from ebmt_prolog.formats.keyed.marks import checksums_of
from ebmt_prolog.formats.ledger.records import OURS, PEOPLES, TO_CHECK, Key, Record, State
from ebmt_prolog.formats.ledger.storage import Ledger, Page

_COPIED_SHARE = 0.9


class Moves:
    def __init__(self, ledger: Ledger, target: Catalog) -> None:
        self._ledger, self._target = ledger, target
        self._catalog = cache(self._open)

    def history(self, key: Key, checksums: Collection[str], source: str) -> list[Record]:
        """The records of a text like this one that has left its place since the last run.

        The ledger lists people's texts too, so one that was there before is never asked about.
        """
        found = [
            (page, record)
            for checksum in checksums
            for page, record in self._by_checksum.get(checksum, ())
            if record.source == source or record.state in (State.DRAFT, *TO_CHECK)
            if self._has_left(page, record, source)
        ]
        if not found:
            copied = self.original.records if self.original else ()
            return [r for r in copied if r.key == key and r.state is State.DRAFT]
        page, best = max(found, key=lambda f: (f[1].source == source, f[1].state not in OURS))
        own = (record for record in page.records if record.key == best.key)
        # Under another key and for another source, a person may have written the same words.
        is_doubtful = (
            best.state is State.DRAFT and best.key != key and source not in ("", best.source)
        )
        if is_doubtful:
            return [best._replace(key=key, state=State.UNSURE, notes=())]
        return [record._replace(key=key) for record in own]

    @cached_property
    def original(self) -> Page | None:
        """The page of a file that this one is a copy of, as a new variety may begin."""
        if self._ledger.lists(self._target.path):
            return None
        messages = self._target.root.messages()
        texts = {(key, c) for key, message in messages for c in checksums_of(key, message).values()}
        for page in self._ledger.pages(self._target.language or ""):
            present = (r for r in page.records if r.state in (State.DRAFT, *PEOPLES))
            theirs = {(record.key, c) for record in present for c in record.checksums}
            is_alike = len(texts & theirs) >= _COPIED_SHARE * max(len(texts), len(theirs))
            if is_alike and page.path.exists():
                return page
        return None

    @cached_property
    def _by_checksum(self) -> dict[str, list[tuple[Page, Record]]]:
        index: dict[str, list[tuple[Page, Record]]] = {}
        for page in self._ledger.pages(self._target.language or ""):
            for record in page.records:
                for checksum in record.checksums:
                    if record.state in (State.DRAFT, State.COPY, *PEOPLES):
                        index.setdefault(checksum, []).append((page, record))
        return index

    def _has_left(self, page: Page, record: Record, source: str) -> bool:
        """Whether the record's key is gone or, for this very source, now has another text."""
        if not os.path.lexists(page.path):
            return True
        if (catalog := self._catalog(page.path)) is None:
            return False
        if (message := catalog.root.find(record.key)) is None:
            return True
        now = checksums_of(record.key, message).values()
        return record.source == source and set(record.checksums).isdisjoint(now)

    def _open(self, path: Path) -> Catalog | None:
        if path == Path(os.path.abspath(self._target.path)):
            return self._target
        return self._target.sibling(path) if self._ledger.covers(path) else None
