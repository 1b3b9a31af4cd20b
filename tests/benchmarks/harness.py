"""What the benchmark's parts share: corpora, learned models, and the cost of a command."""

import csv
import hashlib
import json
import os
import resource
import shutil
import subprocess
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

import psutil

from ebmt_prolog.app.workflows.evaluation import evaluate
from ebmt_prolog.support.result import Translation

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared" / "corpora"
COMMAND = Path(sys.executable).with_name("ebmt-prolog")
PROBE = [sys.executable, "-m", "tests.benchmarks.probes"]

CORPORA = POSTGRES, LIBREOFFICE, ATIS, TANAKA = (
    "postgres-en-es",
    "libreoffice-en-nl",
    "atis-en-tr",
    "tanaka-en-ja",
)
LEARNING_JOBS = 2
SAMPLING_SECONDS = 0.2


class Run(NamedTuple):
    output: str
    seconds: float
    megabytes: float
    """The peak of resident memory, summed over the process and its workers."""
    cpu_seconds: float
    """Of the process and its workers."""


class Learned(NamedTuple):
    path: Path
    seconds: float
    megabytes: float
    cpu_seconds: float | None


class Translated(NamedTuple):
    results: list[Translation]
    startup: float
    """Seconds from the command's start to its end, for one segment, with the cache warm."""
    seconds: float
    """For all the segments, start-up aside."""
    megabytes: float

    @property
    def rate(self):
        """Segments a second; None if start-up drowns the measurement."""
        return len(self.results) / self.seconds if self.seconds > self.startup / 10 else None


def languages(corpus):
    return tuple(corpus.split("-")[-2:])


def directions(corpus):
    return languages(corpus), languages(corpus)[::-1]


def lines(path):
    return path.read_text(encoding="utf-8").removesuffix("\n").split("\n")


def score(corpus, results, references):
    """Scored as `peers.tsv` was: Tanaka comes tokenised."""
    return evaluate(results, references, "none" if corpus == TANAKA else "13a")


def peers(corpus, source):
    with open(SHARED / "peers.tsv", encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    return {
        row["system"]: {column: float(row[column]) for column in ("chrF", "BLEU", "exact")}
        for row in rows
        if (row["corpus"], row["source"]) == (corpus, source)
    }


def measure(command, helpers=(), allowed=0):
    """Run a command to its end. What it says on standard error shows only if it fails.

    `helpers` are the ids of other processes whose memory counts too. The exit status may be 0 or
    `allowed`.
    """
    started = time.perf_counter()
    process = subprocess.Popen(
        list(map(str, command)), cwd=ROOT, encoding="utf-8",
        stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
    )  # fmt: skip
    samples, errors, ended = [0], [], threading.Event()
    sampling = [process.pid, *helpers], samples, ended
    threading.Thread(target=_sample, args=sampling, daemon=True).start()
    listener = threading.Thread(target=lambda: errors.append(process.stderr.read()))
    listener.start()
    with process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        ended.set()
        listener.join()
    if os.waitstatus_to_exitcode(status) not in (0, allowed):
        raise SystemExit(f"{' '.join(map(str, command))} failed:\n{output[-1000:]}{errors[0]}")
    # The kernel sees peaks that sampling misses, but a child inherits its parent's as a floor.
    if usage.ru_maxrss > resource.getrusage(resource.RUSAGE_SELF).ru_maxrss:
        samples.append(usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024))
    return Run(output, seconds, max(samples) / 1e6, usage.ru_utime + usage.ru_stime)


def _sample(pids, samples, ended):
    while not ended.wait(SAMPLING_SECONDS):
        with suppress(psutil.Error):
            parents = list(map(psutil.Process, pids))
            family = [*parents, *(c for parent in parents for c in parent.children(recursive=True))]
            samples.append(sum(member.memory_info().rss for member in family))


def for_each(function, items):
    """The results in order, from a process for each core. Most of a job's work uses only one."""
    with ProcessPoolExecutor(LEARNING_JOBS, get_context("spawn")) as pool:
        return list(pool.map(function, items))


def probe(name, *arguments):
    """Call a function of `probes.py` in a fresh process."""
    return json.loads(measure([*PROBE, name, json.dumps(arguments, default=str)]).output)


def digest(*paths):
    """Of the names and contents of these files, and of the files in these folders."""
    found = hashlib.sha256()
    for top in paths:
        for path in sorted([top, *top.rglob("*")]):
            if path.is_file() and path.suffix != ".pyc":
                found.update(bytes(path.relative_to(top.parent)) + b"\0" + path.read_bytes())
    return found.hexdigest()


@dataclass
class Bench:
    folder: Path
    corpora: tuple[str, ...] = CORPORA
    limit: int | None = None
    """Use this many training pairs, and a tenth as many of the others."""
    variants: tuple[str, ...] = ()
    keep: bool = False
    """Reuse models although the source has changed since they were learned."""
    jobs: tuple = ()
    """The `Job`s of the part `jobs`."""

    @cached_property
    def version(self):
        return digest(ROOT / "ebmt_prolog", ROOT / "prolog", ROOT / "grammar")

    def file(self, corpus, split, language, suffix="", size=None):
        """One side of a split, cut to `size` or to the limit."""
        whole = SHARED / corpus / f"{split}.{language}{suffix}"
        if size is None and self.limit is not None:
            size = self.limit if split == "train" else max(self.limit // 10, 1)
        if size is None:
            return whole
        end = "\n\n" if suffix == ".conllu" else "\n"
        units = whole.read_text(encoding="utf-8").removesuffix(end).split(end)[:size]
        return self.write(f"{corpus}-{size}/{whole.name}", units, end)

    def files(self, corpus, split, suffix="", size=None):
        return [self.file(corpus, split, code, suffix, size) for code in languages(corpus)]

    def write(self, name, units, end="\n"):
        path = self.folder / "text" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("".join(unit + end for unit in units), encoding="utf-8")
        return path

    def empty_cache(self):
        """Words to put before a command, so that it finds nothing that an earlier one compiled."""
        cache = self.folder / "cold"
        shutil.rmtree(cache, ignore_errors=True)
        return ["env", f"EBMT_PROLOG_CACHE={cache}"]

    def learn(self, corpus, variant="default", options=(), suffix="", size=None):
        """Learn with `--dev`, through the command."""
        train = self.files(corpus, "train", suffix, size)
        dev = [word for path in self.files(corpus, "dev") for word in ("--dev", path)]
        command = [COMMAND, "learn", *train, *dev, *options, "--jobs", LEARNING_JOBS]
        return self.model(corpus, variant, lambda path: [*command, "-o", path])

    def model(self, corpus, variant, command, version=None):
        """The model that `command(path)` makes, learned once for each `version`.

        By default that is the version of the whole source.
        """
        version = version or self.version
        path = self.folder / "models" / f"{corpus}.{variant}"
        note = path.with_name(f"{path.name}.json")
        known = json.loads(note.read_text()) if note.exists() and path.exists() else None
        if known is None or not (self.keep or known["version"] == version):
            print(f"Learning {path.name}", file=sys.stderr)
            note.unlink(missing_ok=True)
            run = measure(command(path))
            known = {"version": version, "seconds": run.seconds, "megabytes": run.megabytes}
            known["cpu seconds"] = run.cpu_seconds
            note.write_text(json.dumps(known))
        return Learned(path, known["seconds"], known["megabytes"], known.get("cpu seconds"))

    def translate(self, model, source, path, *options):
        """Translate a file through the command, and take its start-up apart."""
        command = [COMMAND, "translate", model, "--from", source, "--format", "jsonl", *options]
        first = [*command, "--", lines(path)[0]]
        measure(first)  # Warms the cache.
        startup = measure(first).seconds
        run = measure([*command, "--input", path])
        records = map(json.loads, run.output.splitlines())
        results = [
            Translation(r["source"], r["translation"], r["confidence"], r["kind"]) for r in records
        ]
        return Translated(results, startup, run.seconds - startup, run.megabytes)

    def judge(self, corpus, model, direction, split="test", options=()):
        """The translation of a split, and its scores."""
        sources, references = (self.file(corpus, split, code) for code in direction)
        translated = self.translate(model, direction[0], sources, *options)
        return translated, score(corpus, translated.results, lines(references))
