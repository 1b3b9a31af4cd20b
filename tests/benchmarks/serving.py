"""The server under load: eight clients on loopback, with corrections mixed in."""

import shutil
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial
from http.client import HTTPException
from itertools import cycle, islice
from signal import SIGCONT, SIGKILL, SIGSTOP
from statistics import quantiles
from subprocess import PIPE
from typing import NamedTuple
from urllib.parse import quote, urlencode

import psutil

import ebmt_prolog
from ebmt_prolog.support.errors import SegmentError
from ebmt_prolog.support.parallel import chunks
from ebmt_prolog.text.example import Example
from ebmt_prolog.translation.corrections import commands
from ebmt_prolog.translation.model import BATCH
from tests import serving as http
from tests.benchmarks.harness import COMMAND, POSTGRES, languages, lines

REQUESTS = 10_000
CLIENTS = 8
WORKERS = 2
CORRECTION_EVERY = 100
TURN = 250
WEIGHED_EVERY = 1000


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
    with (
        http.serving(copy, "--jobs", WORKERS) as server,
        _Command(model, source, bench.write("served.txt", texts * 2)) as command,
    ):
        outcomes, seconds, megabytes = _load(server, calls, command)
        # The workers take turns, so each is asked for each correction.
        lost = {s for s, t in corrections for _ in range(WORKERS) if server.translate(s) != t}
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
        f"translate --jobs {WORKERS}, segments/s": count / command.seconds,
        "share of that": command.seconds / seconds,
    }
    memory = {f"{done:,}": size for done, size in megabytes.items()}
    return {f"Serving {CLIENTS} clients, {corpus}": [row], "MB after so many requests": [memory]}


class _Command:
    """`translate` on a long file, stopped except while it is asked for more segments.

    A machine's speed can drift by a third within minutes, so it and the server take short turns.
    """

    def __init__(self, model, source, path):
        options = "--from", source, "--format", "jsonl", "--jobs", str(WORKERS), "--input", path
        self._process = psutil.Popen([COMMAND, "translate", model, *options], stdout=PIPE)
        self.seconds = 0.0

    def __enter__(self):
        self._read(WORKERS * BATCH)  # Start-up does not count: every worker has answered by then.
        self._signal(SIGSTOP)
        return self

    def __exit__(self, *_):
        self._signal(SIGKILL)
        self._process.communicate()

    def translate(self, count):
        started = time.perf_counter()
        self._signal(SIGCONT)
        self._read(count)
        self._signal(SIGSTOP)
        self.seconds += time.perf_counter() - started

    def _read(self, count):
        assert all(self._process.stdout.readline() for _ in range(count)), "the command ended"

    def _signal(self, signal):
        for member in (*self._process.children(), self._process):
            member.send_signal(signal)


def _is_valid(pair):
    try:
        commands.check(Example(*pair))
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


def _load(server, calls, command):
    outcomes, seconds, megabytes = [], 0.0, {0: _megabytes(server)}
    with ThreadPoolExecutor(CLIENTS) as clients:
        for turn in chunks(calls, TURN):
            started = time.perf_counter()
            for own in clients.map(partial(_client, server), [iter(turn)] * CLIENTS):
                outcomes += own
            seconds += time.perf_counter() - started
            command.translate(len(turn))
            if len(outcomes) % WEIGHED_EVERY == 0:
                megabytes[len(outcomes)] = _megabytes(server)
    return outcomes, seconds, megabytes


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
