"""A program that imports us keeps its own thread limits, and gets the command's results."""

import threading

import numpy as np
from threadpoolctl import threadpool_info, threadpool_limits

import ebmt_prolog
from ebmt_prolog.support.threads import one_thread
from tests.running import demo_pairs, files_of


def blas_threads():
    np.ones(2) @ np.ones(2)
    return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}


def test_the_limit_holds_until_the_last_caller_leaves():
    entered, done = threading.Event(), threading.Event()

    def work():
        with one_thread():
            entered.set()
            done.wait(60)

    with threadpool_limits(3):
        other = threading.Thread(target=work)
        with one_thread():
            other.start()
            entered.wait(60)
        inside = blas_threads()
        done.set()
        other.join()
        assert (inside, blas_threads()) == ({1}, {3})


def test_results_do_not_depend_on_the_callers_threads(tmp_path):
    answers = []
    for threads in (1, 4):
        with threadpool_limits(threads):
            model = ebmt_prolog.learn(demo_pairs("train"), ("en", "tr"))
            model.save(tmp_path / str(threads))
            answers.append([model.translate(source) for source, _ in demo_pairs("test")])
    assert files_of(tmp_path / "1") == files_of(tmp_path / "4")
    assert answers[0] == answers[1]
