"""A review's long work shows its progress, and can be stopped."""

import asyncio
from concurrent.futures import ThreadPoolExecutor

from ebmt_prolog.app.server.review.drafter import Drafter
from ebmt_prolog.app.server.review.opening import Opening
from ebmt_prolog.app.server.review.rows import Feed, Row
from ebmt_prolog.formats.document import Gap
from ebmt_prolog.support.result import Request


def in_a_loop(test):
    """In a thread of its own, since Playwright may have a loop running in this one."""
    with ThreadPoolExecutor() as threads:
        threads.submit(asyncio.run, test()).result()


def test_opening_reports_its_stage_and_ends_at_the_next_report_once_stopped():
    done = []

    async def work(opening):
        for step in opening.track("Learning", range(9), 9):
            done.append(step)
            await asyncio.sleep(0)

    async def test():
        opening = Opening(work)
        while len(done) < 3:
            await asyncio.sleep(0)
        assert opening.record() == {"stage": "Learning", "done": 2, "total": 9, "error": None}
        opening.stop()
        await asyncio.sleep(0)
        assert (opening.is_running, opening.record()["error"], len(done)) == (False, "stopped", 3)

    in_a_loop(test)


def test_shown_rows_are_drafted_first_and_only_related_ones_again():
    texts = ["Open the files", "Close the window", "Delete all", "Print it"]
    rows = [Row(text, Gap((Request(text),)), rank=rank) for rank, text in enumerate(texts)]
    drafted = []

    async def draft(row):
        drafted.append(row.id)
        await asyncio.sleep(0)
        return True

    async def after(action, *arguments):
        drafted.clear()
        action(*arguments)
        await drafter.finish()
        return drafted

    async def test():
        drafter.is_paused = True
        assert await after(drafter.add, rows) == []
        assert await after(drafter.show, rows[2:3]) == ["Delete all"]
        assert drafter.backlog == 3
        drafter.is_paused = False
        assert await after(drafter.resume) == ["Open the files", "Close the window", "Print it"]
        assert await after(drafter.follow, ["Close windows"]) == ["Close the window"]

    drafter = Drafter(draft, Feed())
    in_a_loop(test)
