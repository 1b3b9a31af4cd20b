"""A review of some files in one language. It lives in the server, so every page sees the same."""

import asyncio
import time
from collections.abc import Awaitable, Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import count
from pathlib import Path

from ebmt_prolog.app.server.errors import RefusalError
from ebmt_prolog.app.server.review.drafter import Drafter
from ebmt_prolog.app.server.review.opening import Opening
from ebmt_prolog.app.server.review.rows import WAIT_SECONDS, Feed, Row
from ebmt_prolog.app.server.schemas import Answer
from ebmt_prolog.app.server.workers import reviewing
from ebmt_prolog.app.server.workers.pool import Pool
from ebmt_prolog.app.server.workers.state import Route
from ebmt_prolog.app.server.workers.tasks import Record
from ebmt_prolog.app.workflows.review import answers
from ebmt_prolog.app.workflows.review.file import GONE, ReviewFile
from ebmt_prolog.formats.document import Draft, Gap
from ebmt_prolog.formats.ledger.storage import open_ledger
from ebmt_prolog.support.errors import EbmtError, SegmentError
from ebmt_prolog.support.result import Reach, Request

CONFIRMED_ELSEWHERE = "this entry has been confirmed in another tab"
_FORGOTTEN_AT_ONCE = 50
"""So that undoing many confirmations does not outlast a worker's time for one call."""


class Review:
    def __init__(
        self,
        top: Path,
        files: Sequence[ReviewFile],
        pool: Pool,
        disk: asyncio.Lock,
        prepare: Callable[[Opening], Awaitable[Route]],
        why_held: Callable[[ReviewFile, str, Draft], str | None],
    ) -> None:
        """`prepare` gets the model ready. `disk` is held for work on files that share a ledger."""
        self.files, self._top, self._pool, self._disk = files, top, pool, disk
        self._prepare, self._why_held = prepare, why_held
        self.rows: dict[str, Row] = {}
        self.errors: dict[ReviewFile, str] = {}
        self.feed = Feed()
        self.drafter = Drafter(self._draft, self.feed)
        self.opening: Opening | None = None
        self.route: Route | None = None
        """Set once it is open."""
        self._teaching = asyncio.Lock()
        """Lessons go in one by one, so that the later of two is the one that holds."""
        self._places = count()
        self._scan: asyncio.Task[None] | None = None
        self._scanned = 0.0

    # Reading the files.

    def start(self) -> None:
        """Open it, or go on with whatever was stopped."""
        if self.route is None and not (self.opening and self.opening.is_running):
            self.opening = Opening(self._open)
        self.drafter.is_paused = False
        self.drafter.resume()

    def stop(self) -> None:
        self.drafter.is_paused = True
        if self.opening:
            self.opening.stop()
        self.feed.note()

    async def _open(self, opening: Opening) -> None:
        route = await self._prepare(opening)
        for file in opening.track("Reading the files", self.files, len(self.files)):
            async with self._disk:
                await self._read(file, keep=True)
        opening.stage("Ordering the work")
        rows = [self._row(file, id) for file in self.files for id in file.gaps]
        order, terms = await self._pool.read(reviewing.plan, route, [row.source for row in rows])
        for rank, place in enumerate(order):
            rows[place].rank = rank
        terms_asked = [
            Row(f"term {text}", Gap((Request(text),)), uses=[rows[k] for k in uses], is_due=False)
            for text, uses in terms
        ]
        for rank, row in enumerate(terms_asked, -len(terms_asked)):
            row.place = row.rank = rank
        self.rows, self.route = {row.id: row for row in (*terms_asked, *rows)}, route
        self.drafter.add(rows)
        self.feed.note(*self.rows.values())

    def _row(self, file: ReviewFile, id: str) -> Row:
        place = next(self._places)
        return Row(id, file.gaps[id], file, place, rank=place)

    def watch(self) -> None:
        """Look, in the background, for files that somebody else has changed."""
        is_idle = self._scan is None or self._scan.done()
        if is_idle and time.monotonic() > self._scanned + WAIT_SECONDS:
            self._scan = asyncio.create_task(self._read_changed())

    async def _read_changed(self) -> None:
        try:
            ledger = await asyncio.to_thread(open_ledger, self._top)
            changed = await asyncio.to_thread(
                lambda: [f for f in self.files if f.is_outdated(ledger)]
            )
        except EbmtError:  # Reading each file reports what is wrong with the ledger.
            changed = list(self.files)
        for file in changed:
            async with self._disk:
                await self._read(file, keep=self.opening is not None)
        self._scanned = time.monotonic()

    @property
    def is_read(self) -> bool:
        return bool(self._scanned or self.route)

    async def _read(self, file: ReviewFile, *, keep: bool) -> None:
        try:
            await asyncio.to_thread(file.refresh, keep=keep)
        except EbmtError as error:
            self.errors[file] = self._worded(error)
            return
        self.errors.pop(file, None)
        if self.route:
            self._follow_file(file)

    def _follow_file(self, file: ReviewFile) -> None:
        new = [self._row(file, id) for id in file.gaps if id not in self.rows]
        changed = []
        for row in self.rows.values():
            if row.file is not file or row.state == "saving":
                continue
            gap = file.gaps.get(row.id)
            if gap is None and row.state == "waiting":
                row.state = "gone"
                changed.append(row)
            elif gap and (row.state != "waiting" or gap != row.gap):
                row.state, row.gap, row.is_due = "waiting", gap, True
                changed.append(row)
        self.rows |= {row.id: row for row in new}
        self.drafter.add(new)
        self.feed.note(*new, *changed)

    def _worded(self, error: Exception) -> str:
        return str(error).replace(f"{self._top}/", "")

    # Drafting.

    def open_route(self) -> Route:
        if self.route is None:
            raise RefusalError("the review is not open yet", 409)
        return self.route

    def found(self, ids: Iterable[str]) -> list[Row]:
        return [self.rows[id] for id in dict.fromkeys(ids) if id in self.rows]

    def row(self, id: str) -> Row:
        if id not in self.rows:
            raise RefusalError("the review has no such row", 404)
        return self.rows[id]

    async def _draft(self, row: Row) -> bool:
        if row.file is None:
            return False
        work = self.open_route(), row.gap, row.file.access_keys
        attempt = row.attempts = row.attempts + 1
        try:
            outcome, rivals = await self._pool.read(reviewing.draft, *work)
        except EbmtError as error:
            outcome, rivals = str(error), []
        if row.state != "waiting" or attempt != row.attempts:
            return False
        draft = outcome if isinstance(outcome, Draft) else None
        held = self._why_held(row.file, row.id, draft) if draft else str(outcome)
        if row.draft and draft and row.draft.texts != draft.texts:
            row.earlier = row.draft.texts
        is_same = row.is_drafted and (row.draft, row.held, row.rivals) == (draft, held, rivals)
        row.draft, row.held, row.rivals, row.is_drafted = draft, held, rivals, True
        return not is_same

    async def grounds(self, row: Row, form: int) -> Record:
        gap = row.gap._replace(requests=row.gap.requests[form:][:1] or row.gap.requests[:1])
        keys = row.file.access_keys if row.file else None
        return await self._pool.read(reviewing.grounds, self.open_route(), gap, keys)

    async def filled(self) -> bytes:
        """Its only file, with the drafts that may go in unreviewed."""
        self.open_route()
        await self.drafter.finish()
        async with self._disk:
            drafts = {r.id: r.draft for r in self.rows.values() if r.draft and not r.held}
            return await asyncio.to_thread(self.files[0].filled, drafts)

    # Confirming, and taking it back.

    async def confirm(self, given: Sequence[Answer], *, may_teach: bool) -> dict[str, str]:
        """Returns the reasons for those refused."""
        refusals, taken = {}, {}
        for answer in given:
            try:
                taken[await self._take(answer, may_teach=may_teach)] = answer.draft
            except SegmentError as error:
                refusals[answer.id] = error.message
        self.feed.note(*taken)
        # A large file takes seconds to write, and the next row's draft must not wait for that.
        await asyncio.gather(self._teach(taken if may_teach else {}), self._save())
        refused = [row for row in taken if row.refusal]
        await self._unteach(refused)
        return refusals | {row.id: row.refusal for row in refused}

    async def _take(self, answer: Answer, *, may_teach: bool) -> Row:
        row = self.rows.get(answer.id)
        if row is None or row.state == "gone":
            raise SegmentError(GONE)
        texts = answers.checked(row.gap, answer.texts)
        if row.state == "confirmed" and row.texts == answer.replaces:
            for refusal in (await self.undo([row], may_teach=may_teach)).values():
                raise SegmentError(refusal)
        if row.state != "waiting":
            raise SegmentError(CONFIRMED_ELSEWHERE)
        row.state, row.texts, row.refusal = "saving" if row.file else "confirmed", texts, ""
        return row

    async def _save(self) -> None:
        """One write takes all that was confirmed during the one before."""
        async with self._disk:
            saving = (row for row in self.rows.values() if row.state == "saving")
            for file, rows in _by_file(saving).items():
                await self._change(file, rows, partial(file.confirm, {r.id: r.texts for r in rows}))

    async def undo(self, rows: Sequence[Row], *, may_teach: bool) -> dict[str, str]:
        """In the file and in the model. Returns the reasons for those refused."""
        async with self._disk:
            rows = [row for row in rows if row.state == "confirmed"]
            for row in rows:
                row.is_due = False  # Until it is forgotten, its draft would be the text itself.
                row.state = "confirmed" if row.file else "waiting"
            for file, own in _by_file(rows).items():
                await self._change(file, own, partial(file.undo, [row.id for row in own]))
        self.feed.note(*rows)
        await self._unteach([row for row in rows if may_teach and not row.refusal])
        return {row.id: row.refusal for row in rows if row.refusal}

    async def _change(
        self, file: ReviewFile, rows: Sequence[Row], write: Callable[[], dict[str, str]]
    ) -> None:
        try:
            refusals = await asyncio.to_thread(write)
        except Exception as error:  # Whatever it is, the rows must not stay as being saved.
            refusals = {row.id: self._worded(error) for row in rows}
        for row in rows:
            row.refusal = refusals.get(row.id, "")
            is_in_file = not row.refusal if row.state == "saving" else bool(row.refusal)
            row.state = "confirmed" if is_in_file else "waiting"
        self.feed.note(*rows)
        await self._read(file, keep=True)

    async def _teach(self, drafts: Mapping[Row, Sequence[str]]) -> None:
        """`drafts` are those that the reviewer saw."""
        if not drafts:
            return
        lessons = [_lesson(row, seen) for row, seen in drafts.items()]
        async with self._teaching:
            try:
                results = await self._pool.write(reviewing.teach, self.open_route(), lessons)
            except EbmtError as error:
                results = [str(error) for _ in lessons]
            for row, lesson, result in zip(drafts, lessons, results, strict=True):
                if isinstance(result, str):
                    row.taught, row.changes, row.unlearned = (), [], result
                else:
                    row.taught, row.changes, row.unlearned = lesson.examples, result, ""
        self._follow_model(list(drafts))

    async def _unteach(self, rows: Sequence[Row]) -> None:
        if not rows:
            return
        async with self._teaching:
            gone = {example for row in rows for example in row.taught}
            for row in rows:
                row.taught, row.changes, row.unlearned = (), [], ""
            # Another file may have had the same entry confirmed.
            left = list(gone.difference(*(row.taught for row in self.rows.values())))
            for start in range(0, len(left), _FORGOTTEN_AT_ONCE):
                some = left[start : start + _FORGOTTEN_AT_ONCE]
                await self._pool.write(reviewing.forget, self.open_route(), some)
        self._follow_model(rows)

    def _follow_model(self, rows: Sequence[Row]) -> None:
        self.feed.note(*rows)
        self.drafter.follow(request.text for row in rows for request in row.gap.requests)
        terms = [row.source for row in rows if row.file is None]
        terms += [change.source for row in rows for change in row.changes]
        self.drafter.follow(terms, everywhere=True)

    async def set_reach(self, row: Row, term: str, reach: Reach) -> None:
        """Widen a change of term that this row has taught, or take it back."""
        async with self._teaching:
            for k, change in enumerate(row.changes):
                if change.source == term:
                    await self._pool.write(reviewing.set_reach, self.open_route(), change, reach)
                    row.changes[k] = replace(change, reach=reach)
        self.feed.note(row)
        self.drafter.follow([term], everywhere=True)


def _by_file(rows: Iterable[Row]) -> dict[ReviewFile, list[Row]]:
    groups: dict[ReviewFile, list[Row]] = {}
    for row in rows:
        if row.file:
            groups.setdefault(row.file, []).append(row)
    return groups


def _lesson(row: Row, seen: Sequence[str]) -> reviewing.Lesson:
    keys = row.file.access_keys if row.file else None
    drafts = answers.examples(row.gap, seen, keys) if len(seen) == len(row.texts) else []
    return reviewing.Lesson(answers.examples(row.gap, row.texts, keys), [d.target for d in drafts])
