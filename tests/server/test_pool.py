"""Workers that are slow, die, fall out of date or are told to stop."""

import asyncio
import resource
import shutil
from contextlib import closing
from functools import partial
from http.client import HTTPConnection
from itertools import islice
from multiprocessing.connection import wait

import psutil
import pytest

import ebmt_prolog
from ebmt_prolog.app.server.workers import tasks
from ebmt_prolog.app.server.workers.pool import Pool
from ebmt_prolog.app.server.workers.state import Route
from ebmt_prolog.support.errors import EngineError
from ebmt_prolog.support.result import Request, Threshold
from tests.running import finish, run, start
from tests.serving import begin, crash, end, serving
from tests.waiting import PATIENCE, has_ended, until

TEA = "I drink tea"
ROUTE = Route(0, "en", "he")


@pytest.fixture(scope="module")
def folder(models, tmp_path_factory):
    return shutil.copytree(models / "hebrew", tmp_path_factory.mktemp("own") / "model")


@pytest.fixture(scope="module")
def own(folder):
    with serving(folder) as running:
        yield running


def answers(server, text=TEA):
    """The workers take turns, so each of them gives some of these."""
    return {server.translate(text) for _ in range(4)}


def with_pool(folder, size, scenario):
    """Run `scenario(pool, processes)` with no HTTP in between, so that its steps have an order."""

    async def main():
        others = psutil.Process().children()
        await (pool := Pool([folder], size)).open()
        try:
            await scenario(pool, [*set(psutil.Process().children()) - set(others)])
        finally:
            await pool.close()

    asyncio.run(main())


def test_a_correction_reaches_every_worker(own, folder):
    before = answers(own)
    added = own.ask("/api/add", {"source": TEA, "target": "אני שותָה תה"})
    assert answers(own) == {"אני שותָה תה"}
    own.ask("/api/forget", {"example": added["id"]})
    assert answers(own) == before
    run("add", folder, "Hello", "שלום")
    assert answers(own, "Hello") == {"שלום"}


def test_a_stuck_worker_holds_up_one_request_and_dead_ones_are_replaced(own):
    workers = own.workers
    workers[0].suspend()
    with closing(own.connect()) as waiting:
        begin(waiting, "/translate", {"q": [TEA] * 2, "source": "en", "target": "he"})
        own.ask("/health")
        (translation,) = answers(own)
        for worker in workers:
            worker.kill()
        assert end(waiting).json["translatedText"] == [translation] * 2
    until(lambda: own.send("/health").json == {"status": "ok", "workers": 2})
    assert not set(workers) & set(own.workers)


def test_a_task_held_behind_a_stuck_one_goes_to_another_worker_and_runs_once(models, tmp_path):
    async def scenario(pool, workers):
        for worker in workers:
            worker.suspend()
        # Each worker gets one, and then a second to hold.
        calls = [pool.write(tasks.forget, ROUTE, id, None, False) for id in (3, 4, 5, 6)]
        calls = list(map(asyncio.create_task, calls))
        await asyncio.sleep(0.01)
        workers[0].resume()
        for call in islice(asyncio.as_completed(calls, timeout=PATIENCE), 3):
            await call
        for id in [id for id, call in enumerate(calls, 3) if call.done()]:
            await pool.write(tasks.forget, ROUTE, id, None, True)
        workers[1].resume()
        await asyncio.gather(*calls)
        asked = [
            pool.read(tasks.translate, ROUTE, Request(t), 1, False, Threshold()) for t in "abcdef"
        ]
        assert [record["source"] for record in await asyncio.gather(*asked)] == [*"abcdef"]

    folder = shutil.copytree(models / "hebrew", tmp_path / "model")
    ebmt_prolog.load(folder).add_all([(word, word) for word in "uvwx"])
    with_pool(folder, 2, scenario)
    assert len(list(ebmt_prolog.load(folder).examples())) == 5


def test_what_a_dead_worker_had_not_begun_goes_to_the_next(models, tmp_path):
    async def scenario(pool, workers):
        workers[0].suspend()
        adding = asyncio.gather(*(pool.write(tasks.add, ROUTE, word, word, "") for word in "ab"))
        await asyncio.sleep(0.01)
        workers[0].kill()
        assert await adding == [{"id": 3}, {"id": 4}]

    with_pool(shutil.copytree(models / "hebrew", tmp_path / "model"), 1, scenario)


def test_a_task_that_ends_its_worker_is_tried_on_one_other(models):
    async def scenario(pool, workers):
        with pytest.raises(EngineError, match="ended before it answered"):
            await pool.read(crash)
        assert all(until(partial(has_ended, worker.pid)) for worker in workers)
        assert await pool.read(tasks.detect, [ROUTE], TEA) == [("en", 1.0)]

    with_pool(models / "hebrew", 2, scenario)


def test_files_leave_a_worker_to_others_and_are_dropped_when_their_clients_go(own):
    text = f"{TEA}, " * 20
    catalogue = "".join(f'msgid "{text}{n}"\nmsgstr ""\n\n' for n in range(5000))
    workers = own.workers
    with closing(own.connect()) as first, closing(own.connect()) as second:
        for connection in (first, second):
            begin(connection, "/api/pretranslate?name=a.po", catalogue)
        for _ in range(10):
            answers(own)
        assert wait([first.sock, second.sock], timeout=0) == []
    until(lambda: any(has_ended(worker.pid) for worker in workers))
    until(lambda: own.send("/health").json["status"] == "ok")
    assert own.send("/api/pretranslate?name=a.po", catalogue.split("\n\n")[0]).status == 200


def test_many_models_are_served_under_a_low_limit_on_open_files(models, tmp_path):
    copies = [shutil.copytree(models / "hebrew", tmp_path / f"model{n}") for n in range(8)]
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    low = partial(resource.setrlimit, resource.RLIMIT_NOFILE, (128, limits[1]))
    with serving(*copies, "--jobs", 1, preparation=low) as server:
        answer = server.ask("/api/translate", {"text": TEA, "model": "model7"})
    assert answer["translation"] == "אני שותה תה"


def test_a_task_that_takes_too_long_costs_its_worker_and_nothing_else(models, monkeypatch):
    async def scenario(pool, workers):
        workers[0].suspend()
        with monkeypatch.context() as patch:
            patch.setattr("ebmt_prolog.app.server.workers.pool.CALL_SECONDS", 0.01)
            with pytest.raises(EngineError, match="no answer after"):
                await pool.read(tasks.detect, [ROUTE], TEA)
        assert await pool.read(tasks.detect, [ROUTE], TEA) == [("en", 1.0)]
        assert has_ended(workers[0].pid)

    with_pool(models / "hebrew", 1, scenario)


def test_a_request_waits_while_the_models_load(models):
    process = start("serve", models / "hebrew", "--port", "0", "-j", "1", EBMT_PROLOG_TOKEN="t")
    try:
        (worker,) = until((parent := psutil.Process(process.pid)).children)
        worker.suspend()
        (port,) = {socket.laddr.port for socket in parent.net_connections("tcp")}
        with closing(HTTPConnection("127.0.0.1", port, timeout=PATIENCE)) as waiting:
            begin(waiting, "/key/t/api/translate", {"text": TEA})
            worker.resume()
            assert end(waiting).json["translation"] == "אני שותה תה"
    finally:
        process.terminate()
    finish(process)


def test_a_relearned_model_is_picked_up_and_a_broken_one_is_not(own, folder):
    own.ask("/api/add", {"source": "Yes", "target": "כן"})
    old = own.workers
    ebmt_prolog.learn([(TEA, "תה בבקשה")], ("en", "he")).save(folder)
    until(lambda: own.translate(TEA) == "תה בבקשה")
    assert answers(own, "Yes") == {"כן"}
    until(lambda: all(has_ended(worker.pid) for worker in old))
    with (folder / "rules.pl").open("a") as rules:
        rules.write("trans(broken\n")
    until(lambda: answers(own) == {"תה בבקשה"} and "cannot load" in own.log.read_text())
    assert answers(own) == {"תה בבקשה"}


def test_sigterm_finishes_what_is_in_flight(models):
    with serving(models / "hebrew", "-j", 1) as server, closing(server.connect()) as waiting:
        (worker,) = server.workers
        worker.suspend()
        begin(waiting, "/api/translate", {"text": TEA})
        server.ask("/health")
        server.process.terminate()
        worker.terminate()
        until(lambda: not is_listening(server))
        worker.resume()
        assert end(waiting).json["translation"] == "אני שותה תה"
        assert server.process.wait() == 0
        assert has_ended(worker.pid)


def is_listening(server):
    try:
        return bool(server.send("/health"))
    except ConnectionError:
        return False
