"""The rows of a review, and the feed from which pages learn what has changed."""

import asyncio
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from typing import Literal

from ebmt_prolog.app.server.workers.tasks import Record
from ebmt_prolog.app.workflows.review.file import ReviewFile
from ebmt_prolog.formats.document import Draft, Gap
from ebmt_prolog.formats.ledger.records import key_name
from ebmt_prolog.support.result import TermChange
from ebmt_prolog.text.example import Example

READY = 0.7
"""A draft is offered for accepting with many others if it so likely needs no edit."""
WAIT_SECONDS = 1.0
"""How long a page's request waits for news. The server cannot stop while one does."""


@dataclass(eq=False)
class Row:
    """An entry of a file, or without one, an unknown term."""

    id: str
    gap: Gap
    file: ReviewFile | None = None
    place: int = 0
    """In the files' order."""
    rank: int = 0
    """In the order that teaches the most."""
    uses: Sequence["Row"] = ()
    """For a term, the rows that have it."""

    state: Literal["waiting", "saving", "confirmed", "gone"] = "waiting"
    texts: tuple[str, ...] = ()
    """Those that were confirmed."""
    refusal: str = ""
    """Why the file has not taken them, or would not give them back."""
    taught: Sequence[Example] = ()
    changes: list[TermChange] = field(default_factory=list)
    unlearned: str = ""
    """Why the model has not taken them."""

    draft: Draft | None = None
    earlier: tuple[str, ...] = ()
    """The draft before it last changed."""
    held: str | None = None
    """Why there is no draft, or why it would not be written unreviewed."""
    rivals: Sequence[str] = ()
    is_drafted: bool = False
    attempts: int = 0
    """How often drafting has begun. Only the last attempt counts."""
    is_due: bool = True
    """Whether the model has learned something that bears on it since it was drafted."""

    version: int = 0

    @property
    def source(self) -> str:
        """The last of its texts, which is a plural's general form, without an access key."""
        text, keys = self.gap.requests[-1].text, self.file and self.file.access_keys
        return keys.remove(text)[0] if keys else text

    def record(self) -> Record:
        gap, draft = self.gap, self.draft
        is_sure = draft is not None and draft.is_fit and draft.ready >= READY
        sources = {request.text for request in gap.requests}
        return {
            "id": self.id,
            "file": self.file and self.file.name,
            # Many formats make the source the key, or its last part.
            "key": key_name(tuple(part for part in gap.key if part not in sources)),
            "note": gap.note,
            "forms": [{"text": r.text, "plural": r.plural} for r in gap.requests],
            "unfinished": gap.unfinished,
            "old_source": gap.old_source,
            "in_file": gap.drafted,
            "place": self.place,
            "rank": self.rank,
            "uses": [row.id for row in self.uses],
            "state": self.state,
            "texts": self.texts,
            "is_learned": bool(self.taught),
            "changes": list(map(asdict, self.changes)),
            "unlearned": self.unlearned,
            "draft": draft and draft._asdict(),
            "earlier": self.earlier,
            "held": self.held,
            "rivals": self.rivals,
            "is_drafted": self.is_drafted,
            "is_ready": is_sure and not (self.held or gap.unfinished),
        }


class Feed:
    """Numbers each change, so that a page can ask for those after the last that it has seen."""

    def __init__(self) -> None:
        # It starts from the clock, so a page that has outlived a server gets every row again.
        self.version = self._urgent = time.time_ns() // 1000
        self._news = asyncio.Event()

    def note(self, *rows: Row, is_urgent: bool = True) -> None:
        """What is not urgent goes out with the next news, or after `WAIT_SECONDS`."""
        self.version += 1
        for row in rows:
            row.version = self.version
        if is_urgent:
            self._urgent = self.version
            self._news.set()
            self._news.clear()

    async def wait(self, seen: int) -> None:
        if self._urgent <= seen:
            with suppress(TimeoutError):
                async with asyncio.timeout(WAIT_SECONDS):
                    await self._news.wait()
