"""Finding a text's records after its key was renamed, or it was moved to another file."""

import os
from collections.abc import Collection
from functools import cache, cached_property
from pathlib import Path

from ebmt_prolog.formats.keyed.catalog import Catalog
from ebmt_prolog.formats.ledger.records import OURS, TO_CHECK, Key, Record, State
from ebmt_prolog.formats.ledger.storage import Ledger, Page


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
            if self._has_left(page, record.key)
        ]
        if not found:
            return []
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
    def _by_checksum(self) -> dict[str, list[tuple[Page, Record]]]:
        index: dict[str, list[tuple[Page, Record]]] = {}
        for page in self._ledger.pages(self._target.language or ""):
            for record in page.records:
                for checksum in record.checksums:
                    if record.state not in (State.PAST, State.REJECTED):
                        index.setdefault(checksum, []).append((page, record))
        return index

    def _has_left(self, page: Page, key: Key) -> bool:
        if not os.path.lexists(page.path):
            return True
        catalog = self._catalog(page.path)
        return catalog is not None and catalog.root.find(key) is None

    def _open(self, path: Path) -> Catalog | None:
        if path == Path(os.path.abspath(self._target.path)):
            return self._target
        return self._target.sibling(path) if self._ledger.covers(path) else None
