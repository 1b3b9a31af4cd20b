"""Workers that are slow, die, fall out of date or are told to stop."""

import shutil
from contextlib import closing

import pytest

import ebmt_prolog
from tests.running import run
from tests.serving import begin, end, serving
from tests.waiting import has_ended, until

TEA = "I drink tea"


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
