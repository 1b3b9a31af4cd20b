"""The server under load: eight clients on loopback, with corrections mixed in."""

import shutil
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPException
from itertools import cycle, islice
from statistics import fmean, quantiles
from typing import NamedTuple
from urllib.parse import quote, urlencode

import psutil

import ebmt_prolog
from ebmt_prolog import correcting
from ebmt_prolog.corpus.example import Example
from ebmt_prolog.errors import SegmentError
from tests import serving as http
from tests.benchmarks.harness import POSTGRES, languages, lines

REQUESTS = 10_000
CLIENTS = 8
WORKERS = 2
CORRECTION_EVERY = 100
ROUNDS = 10
"""Memory is read after each."""


class Call(NamedTuple):
    path: str
    body: dict | None = None


def serving(bench):
    corpus = POSTGRES if POSTGRES in bench.corpora else bench.corpora[0]
    return under_load(
        bench, corpus, bench.learn(corpus).path, min(bench.limit or REQUESTS, REQUESTS)
    )


def under_load(bench, corpus, model, count):
    source, target = languages(corpus)
    texts = list(islice(cycle(lines(bench.file(corpus, "test", source))), count))
    pairs = dict(zip(*map(lines, bench.files(corpus, "dev")), strict=True)).items()
    corrections = list(islice(filter(_is_valid, pairs), count // CORRECTION_EVERY))
    calls = [_translation(k, text, source, target) for k, text in enumerate(texts)]
    for k, (text, translation) in enumerate(corrections):
        calls[k * CORRECTION_EVERY] = Call("/api/add", {"source": text, "target": translation})
    copy = bench.folder / "models" / "served"
    shutil.rmtree(copy, ignore_errors=True)
    shutil.copytree(model, copy)
    batch = model, source, bench.write("served.txt", texts), "--jobs", WORKERS
    before = bench.translate(*batch).rate
    with http.serving(copy, "--jobs", WORKERS) as server:
        outcomes, seconds, megabytes = _load(server, calls)
        # The workers take turns, so each is asked for each correction.
        lost = {s for s, t in corrections for _ in range(WORKERS) if server.translate(s) != t}
    # The machine's speed drifts, so the command runs on both sides of the load.
    after = bench.translate(*batch).rate
    saved = ebmt_prolog.load(copy)
    lost |= {s for s, t in corrections if saved.translate(s).text != t}
    percentiles = quantiles((1000 * delay for delay, _ in outcomes), n=100)
    row = {
        "requests": count,
        "errors": sum(not good for _, good in outcomes),
        "corrections": len(corrections),
        "lost": len(lost),
        "median ms": percentiles[49],
        "95th percentile ms": percentiles[94],
        "requests/s": count / seconds,
        f"translate --jobs {WORKERS}, segments/s before": before,
        "after": after,
        "share of their mean": before and after and count / seconds / fmean([before, after]),
    }
    memory = {f"{100 * k // ROUNDS}%": size for k, size in enumerate(megabytes)}
    return {f"Serving {CLIENTS} clients, {corpus}": [row], "MB as the requests go by": [memory]}


def _is_valid(pair):
    try:
        correcting.check(Example(*pair))
    except SegmentError:
        return False
    return True


def _translation(number, text, source, target):
    """The four protocols in turn, each asked for what the command gives: one translation."""
    return [
        Call("/translate", {"q": text, "source": source, "target": target}),
        Call("/translate?" + urlencode({"q": text, "langpair": f"{source}|{target}"})),
        Call(f"/tmserver/{source}/{target}/unit/{quote(text, safe='')}?max_candidates=1"),
        Call("/api/translate", {"text": text, "explain": False}),
    ][number % 4]


def _load(server, calls):
    outcomes, megabytes, size = [], [_megabytes(server)], -(-len(calls) // ROUNDS)
    started = time.perf_counter()
    with ThreadPoolExecutor(CLIENTS) as clients:
        for start in range(0, len(calls), size):
            queues = [iter(calls[start : start + size])] * CLIENTS
            for own in clients.map(lambda queue: _client(server, queue), queues):
                outcomes += own
            megabytes.append(_megabytes(server))
    return outcomes, time.perf_counter() - started, megabytes


def _client(server, calls):
    outcomes = []
    with closing(server.connect()) as connection:
        for call in calls:
            started = time.perf_counter()
            try:
                http.begin(connection, *call)
                good = http.end(connection).status == 200
            except (OSError, HTTPException):
                good = False
                connection.close()
            outcomes.append((time.perf_counter() - started, good))
    return outcomes


def _megabytes(server):
    family = [psutil.Process(server.process.pid), *server.workers]
    return round(sum(member.memory_info().rss for member in family) / 1e6)
