"""What every executor promises, and how each kind of worker fails."""

import operator
import os
import signal
import socket
import subprocess
import sys
import threading
from itertools import count, islice

import psutil
import pytest

from ebmt_prolog.support.errors import CorpusError, EngineError
from ebmt_prolog.support.parallel import SERIAL, chunks, open_executor
from tests.parallel import tasks
from tests.waiting import has_ended, until


@pytest.fixture(scope="module")
def local():
    with open_executor(2) as executor:
        yield executor


@pytest.fixture
def dask(cluster):
    with open_executor(1, cluster.address) as executor:
        yield executor


@pytest.fixture(params=["local", "dask"])
def remote(request):
    return request.getfixturevalue(request.param)


@pytest.fixture(params=["serial", "local", "dask"])
def executor(request):
    return SERIAL if request.param == "serial" else request.getfixturevalue(request.param)


def test_results_keep_their_order(executor):
    assert list(executor.map(tasks.slow_start, 0.1, range(20))) == [n * n for n in range(20)]
    assert list(executor.map(operator.add, 1, [])) == []


def test_endless_input_is_read_only_a_little_ahead(executor):
    numbers = count()
    assert list(islice(executor.map(operator.add, 1, numbers), 3)) == [1, 2, 3]
    assert next(numbers) < 20


def test_one_map_can_feed_another(executor):
    doubled = executor.map(operator.mul, 2, range(20))
    assert list(executor.map(operator.add, 1, doubled)) == list(range(1, 41, 2))


def test_an_error_arrives_whole_and_in_its_place(executor):
    results = executor.map(tasks.refuse, 2, range(9))
    assert list(islice(results, 2)) == [0, 1]
    with pytest.raises(CorpusError) as caught:
        next(results)
    assert str(caught.value) == "corpus.tsv, line 2: no good"


def test_an_error_in_the_input_follows_the_results_before_it(executor):
    results = executor.map(operator.add, 0, (tasks.refuse(3, n) for n in range(9)))
    assert list(islice(results, 3)) == [0, 1, 2]
    with pytest.raises(CorpusError):
        next(results)


def test_each_worker_keeps_one_copy_of_what_is_shared_for_one_map(remote):
    for _ in range(2):
        calls = {}
        for pid, number in remote.map(tasks.count_calls, [], range(20)):
            calls.setdefault(pid, []).append(number)
        assert os.getpid() not in calls
        assert all(sorted(seen) == list(range(1, len(seen) + 1)) for seen in calls.values())


def test_a_single_item_runs_here(remote):
    assert list(remote.map(tasks.count_calls, [], [0])) == [(os.getpid(), 1)]


def test_large_values_travel_without_warnings(remote, recwarn):
    large = b"x" * 12_000_000
    assert list(remote.map(bytes.startswith, large, [large, b"y"])) == [True, False]
    assert not [warning for warning in recwarn if warning.category is UserWarning]


def test_an_error_that_cannot_be_pickled_is_still_told(remote):
    with pytest.raises(RuntimeError, match="ValueError"):
        list(remote.map(tasks.fail_oddly, None, range(2)))


def test_chunks_do_not_depend_on_workers():
    assert chunks("abcde", 2) == ["ab", "cd", "e"]


def test_jobs_must_be_positive():
    with pytest.raises(EngineError, match="at least 1"):
        open_executor(0)


def test_local_workers_start_on_need_use_one_thread_and_end_on_close(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "8")
    before = set(psutil.Process().children())
    with open_executor(2) as executor:
        assert set(psutil.Process().children()) == before
        names = ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"]
        assert list(executor.map(tasks.variable, None, names)) == ["1", "1"]
        assert set(psutil.Process().children()) > before
    assert set(psutil.Process().children()) == before


def test_a_dead_local_worker_is_an_error():
    with open_executor(2) as executor, pytest.raises(EngineError, match="killed by signal 9"):
        list(executor.map(tasks.die, None, range(4)))


UNGUARDED_SCRIPT = """
import sys
from ebmt_prolog.support.parallel import open_executor
from tests.parallel.tasks import hang
try:
    with open_executor(2) as executor:
        list(executor.map(hang, sys.argv[1], range(4)))
except KeyboardInterrupt:
    pass
"""


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_busy_workers_go_quietly_with_their_parent(ending, tmp_path, pytestconfig):
    parent = subprocess.Popen(
        [sys.executable, "-c", UNGUARDED_SCRIPT, tmp_path],
        cwd=pytestconfig.rootpath,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    until(lambda: len(os.listdir(tmp_path)) == 2)
    os.killpg(parent.pid, ending)
    assert parent.communicate(timeout=60)[1] == b""
    assert until(lambda: all(has_ended(int(pid)) for pid in os.listdir(tmp_path)))


def test_killing_a_dask_worker_does_not_change_the_result(dask, cluster, tmp_path):
    marker = tmp_path / "killed"
    assert list(dask.map(tasks.die_once, str(marker), range(40))) == [n * n for n in range(40)]
    (victim,) = (worker for worker in cluster.workers if worker.pid == int(marker.read_text()))
    assert victim.wait() == -signal.SIGKILL


def test_a_cluster_without_workers_and_a_lost_scheduler_are_errors(empty_cluster, monkeypatch):
    monkeypatch.setattr("ebmt_prolog.support.parallel.cluster.CONNECT_SECONDS", 2)
    monkeypatch.setattr("ebmt_prolog.support.parallel.cluster._POLL_SECONDS", 0.1)
    with open_executor(1, empty_cluster.address) as executor:
        with monkeypatch.context() as patch, pytest.raises(EngineError, match="has no workers"):
            patch.setattr("ebmt_prolog.support.parallel.cluster.WORKERLESS_SECONDS", 0)
            list(executor.map(operator.add, 1, range(3)))
        threading.Timer(0.3, empty_cluster.scheduler.kill).start()
        with pytest.raises(EngineError, match=f"cluster at {empty_cluster.address} failed"):
            list(executor.map(operator.add, 1, range(3)))


def test_an_unreachable_scheduler_is_named(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr("ebmt_prolog.support.parallel.cluster.CONNECT_SECONDS", 0.3)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))  # Ours, and not listening.
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(EngineError, match=f"cannot reach a Dask scheduler at {address}"):
            open_executor(1, address)
    with pytest.raises(EngineError, match="address is empty"):
        open_executor(1, " ")


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(EngineError, match=r"\.\[cluster\]"):
        open_executor(1, "tcp://127.0.0.1:0")
