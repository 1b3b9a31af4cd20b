"""Drafting a review's rows one by one: first those on the screen, and again as the model learns."""

import asyncio
from collections import defaultdict
from collections.abc import Awaitable, Callable, Iterable, Sequence
from math import log

import regex

from ebmt_prolog.app.server.review.rows import Feed, Row
from ebmt_prolog.methods.lexicon.dictionary import stem

_WORD = regex.compile(r"\p{Han}|[\p{L}\p{M}]+")
LEAST_SHARE = 0.15
"""A row that shares less of its words with a lesson is drafted again only when it is shown."""


class Drafter:
    def __init__(self, draft: Callable[[Row], Awaitable[bool]], feed: Feed) -> None:
        """`draft` gives a row its draft, and says whether a page would show a difference."""
        self._draft, self._feed = draft, feed
        self.is_paused = False
        """Whether only the rows on the screen are drafted."""
        self._shown: Sequence[Row] = ()
        self._queue: dict[Row, float] = {}
        """The other rows to draft, each with its priority."""
        self._words: dict[Row, set[str]] = {}
        self._rows_with: dict[str, list[Row]] = {}
        self._weights: dict[str, float] = {}
        """Rare words count for more."""
        self._tasks: dict[Callable[[], Row | None], asyncio.Task[None]] = {}

    @property
    def backlog(self) -> int:
        return len(self._queue)

    def add(self, rows: Sequence[Row]) -> None:
        for row in rows:
            self._words[row] = _stems(request.text for request in row.gap.requests)
            for word in self._words[row]:
                self._rows_with.setdefault(word, []).append(row)
            self._queue[row] = 1 + 1 / (1 + row.rank)  # Before any row is drafted again.
        if rows:
            total = len(self._words)
            self._weights = {w: log(1 + total / len(own)) for w, own in self._rows_with.items()}
        self.resume()

    def show(self, rows: Sequence[Row]) -> None:
        """The reviewer has these before them, in the order that they will come to them."""
        self._shown = rows
        self.resume()

    def follow(self, sources: Iterable[str], *, everywhere: bool = False) -> None:
        """The model has learned or forgotten something about the words of these texts."""
        shared: dict[Row, float] = defaultdict(float)
        for word in _stems(sources) & self._weights.keys():
            for row in self._rows_with[word]:
                shared[row] += self._weights[word]
        for row, weight in shared.items():
            row.is_due = True
            share = weight / sum(map(self._weights.__getitem__, self._words[row]))
            if row.state == "waiting" and (everywhere or share >= LEAST_SHARE):
                self._queue[row] = max(share, self._queue.get(row, 0))
        self.resume()

    def resume(self) -> None:
        """The row with the focus has a task to itself, so that it waits for no long paragraph."""
        for choose in (self._focused, self._next):
            if choose not in self._tasks or self._tasks[choose].done():
                self._tasks[choose] = asyncio.create_task(self._work(choose))

    async def finish(self) -> None:
        """Wait until nothing more is to be drafted."""
        self.resume()
        await asyncio.wait(self._tasks.values())

    async def _work(self, choose: Callable[[], Row | None]) -> None:
        while row := choose():
            is_last = self._queue.pop(row, None) is not None and not self._queue
            if row.state == "waiting":
                row.is_due = False
                if await self._draft(row):
                    self._feed.note(row, is_urgent=is_last or row in self._shown)

    def _focused(self) -> Row | None:
        return _first_due(self._shown[:1])

    def _next(self) -> Row | None:
        if (shown := _first_due(self._shown[1:])) or self.is_paused:
            return shown
        return max(self._queue, key=self._queue.__getitem__, default=None)


def _first_due(rows: Iterable[Row]) -> Row | None:
    return next((row for row in rows if row.is_due and row.state == "waiting"), None)


def _stems(texts: Iterable[str]) -> set[str]:
    return {stem(word) for text in texts for word in _WORD.findall(text)}
