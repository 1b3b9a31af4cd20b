"""CPU time beside an earlier release. Times drift, so the two take turns, and only ratios count.

Each kind of work is a generator of named times, which is run for both programs in step.
"""

import csv
import shutil
import sys
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

from ebmt_prolog.support import cache
from tests.benchmarks.harness import COMMAND, ROOT, SHARED, Bench, measure
from tests.benchmarks.job_readers import collapse
from tests.benchmarks.workloads import (
    add_rule,
    cpu_seconds,
    fresh_copy,
    python_times,
    timed,
    write_catalog,
    write_keyed,
)
from tests.serving import serving

RELEASE = "916aa6b"
ITS_LIBRARIES = ("sil-thot>=3.5.3,<4", "language-data")
"""The release needs these beside those of the checkout."""
JOB = "qbittorrent-ts-hu"
RUNS = 3
"""Of what takes about a second. The median counts."""
ENTRIES, GAPS = 20_000, 10
LANGUAGES, KEYS = 30, 150
REGIONS = ("", "-FR", "-US")
"""They make thirty languages of the ten that the project has."""


class Program(NamedTuple):
    name: str
    package: Path
    """The folder that holds `ebmt_prolog`."""
    bench: Bench

    @property
    def folder(self):
        return self.bench.folder / "release" / self.name

    def command(self, *arguments):
        return ["env", f"PYTHONPATH={self.package}", COMMAND, *arguments]

    def seconds(self, *arguments, runs=1):
        command = self.command(*arguments)
        allowed = int(arguments[0] == "check")  # Its status says that it has found something.
        return median(measure(command, allowed=allowed).cpu_seconds for _ in range(runs))

    def learned(self, name, arguments):
        """What `arguments(path)` makes there. Only `--keep` reuses that of an earlier run."""

        def command(path):
            shutil.rmtree(path, ignore_errors=True)
            return self.command(*arguments(path), "--jobs", 1)

        return self.bench.model(name, self.name, command, version=str(time.time()))


def release(bench):
    return compared(bench, _with_a_job, _updating)


def compared(bench, *works):
    """Each work takes a `Program`, and yields a name and a cost for each of its steps."""
    source = bench.folder / "release" / RELEASE
    if not source.exists():
        source.parent.mkdir(exist_ok=True)
        measure(["git", "archive", "--output", f"{source}.tar", RELEASE])
        measure([sys.executable, "-m", "pip", "install", "--target", source, *ITS_LIBRARIES])
        shutil.unpack_archive(f"{source}.tar", source)
    programs = Program("release", source, bench), Program("main", ROOT, bench)
    for program in programs:
        shutil.rmtree(program.folder, ignore_errors=True)
        program.folder.mkdir()
        measure([sys.executable, "-m", "compileall", "-q", program.package / "ebmt_prolog"])
    cache.clear()  # Neither may find what an earlier run has compiled.
    rows = []
    for work in works:
        for (name, old), (_, new) in zip(*map(work, programs), strict=True):
            print(f"{name}: {old:.2f}, now {new:.2f}", file=sys.stderr)
            rows.append({"work": name, "release": old, "main": new, "ratio": old / (new or 0.01)})
    return {f"CPU seconds beside release {RELEASE}": rows}


def _with_a_job(program):
    bench, folder = program.bench, program.folder
    job = next((job for job in bench.jobs if job.name == JOB), bench.jobs[0])
    old = [job.folder / "old", "--from", "en", "--to", job.language]
    learned = program.learned(job.name, lambda path: ["learn", *old, "-o", path])
    yield f"learn {job.name}", learned.cpu_seconds
    yield "the same, in MB of memory", learned.megabytes
    model, text = fresh_copy(learned.path, folder / "model"), collapse(job.strings[0].source)
    yield "translate one, first after learning", program.seconds("translate", model, text)
    drafting = (
        ["pretranslate", model, job.source_of(file), "-o", folder / "drafts" / file]
        for file in job.files
    )
    for file in job.files:
        (folder / "drafts" / file).parent.mkdir(parents=True, exist_ok=True)
    seconds = sum(program.seconds(*words, "--min-confidence", 0) for words in drafting)
    yield "draft its new release", seconds
    yield "translate one", program.seconds("translate", model, text, runs=RUNS)
    one = write_catalog(folder / "one.po", job.language, [(text, job.strings[0].reference)])
    yield "check one, first time", program.seconds("check", model, one)
    yield "check one", program.seconds("check", model, one, runs=RUNS)
    yield "translate ':a' 480 times", program.seconds("translate", model, ":a" * 480)
    yield from _few_gaps(program, job, model)
    yield from _serving(program, model)
    add_rule(model)
    yield "translate one, after editing rules.pl", program.seconds("translate", model, text)
    yield from _adding(program, job, fresh_copy(learned.path, folder / "corrected"))


def _plain_pairs(job, count):
    """Distinct pairs that every format can hold, each with a number added."""
    pairs = [pair for pair in job.old_pairs() if "".join(pair).replace(" ", "").isalpha()]
    return [tuple(f"{text} {k}" for text in pairs[k % len(pairs)]) for k in range(count)]


def _few_gaps(program, job, model):
    sources, targets = zip(*_plain_pairs(job, ENTRIES), strict=True)
    folder, targets = program.folder / "large", targets[:-GAPS]
    pairs = zip(sources, [*targets, *[""] * GAPS], strict=True)
    files = {"PO": [write_catalog(folder / f"{job.language}.po", job.language, pairs)] * 2}
    for name, suffix in {"JSON": "json", "YAML": "yml", "Fluent": "ftl"}.items():
        both = {"en": sources, job.language: targets}.items()
        files[name] = [write_keyed(folder / name / f"{code}.{suffix}", own) for code, own in both]
    for name, (source, target) in files.items():
        seconds = program.seconds("pretranslate", model, source, "-o", target)
        yield f"pretranslate {GAPS} gaps among {ENTRIES:,} entries of {name}", seconds


def _serving(program, model):
    empty = program.folder / "cache"
    variables = {"PYTHONPATH": str(program.package), "EBMT_PROLOG_CACHE": str(empty)}
    times = {}
    for name in ("start the server, first time", "start the server"):
        with serving(model, **variables) as server:
            times[name] = cpu_seconds(server.process)
            with timed(server, times, "/api/rules with no hit, ten times"):
                for number in range(10):
                    server.ask("/api/rules", grep=f"zork{number}")
    yield from times.items()


def _adding(program, job, model):
    hundred = "for pair in pairs[{}:{}]: m.add(*pair)".format
    statements = {
        "load": "import ebmt_prolog; m = ebmt_prolog.load(model)",
        "first": hundred(0, 100),
        "add 100, after 100": hundred(100, 200),
        "between": hundred(200, 1000),
        "add 100, after 1,000": hundred(1000, 1100),
    }
    values = {"folder": program.folder, "model": model, "pairs": _plain_pairs(job, 1100)}
    times = python_times(statements, values, program.package)
    yield from ((name, seconds) for name, seconds in times.items() if name.startswith("add"))


def _updating(program):
    with open(SHARED.with_name("sisters") / "django.tsv", encoding="utf-8") as file:
        codes, *rows = csv.reader(file, csv.excel_tab, quoting=csv.QUOTE_NONE)
    sources, *columns = zip(*filter(all, rows), strict=True)
    languages = [
        (code + region, texts)
        for code, texts in zip(codes[1:], columns, strict=True)
        for region in REGIONS
    ]

    def first_update(project):
        for code, texts in [("en", sources), *languages[:LANGUAGES]]:
            write_keyed(project / f"{code}.json", texts[:KEYS])
        return ["update", project]

    learned = program.learned("languages", first_update)
    yield f"update {LANGUAGES} languages of {KEYS} keys, first time", learned.cpu_seconds
    project = fresh_copy(learned.path, program.folder / "project")
    update = "update", project, "--jobs", 1
    for name, count in (("one new string", KEYS + 1), ("another new string", KEYS + 2)):
        write_keyed(project / "en.json", sources[:count])
        yield f"the same, after {name}", program.seconds(*update)
    yield "the same, with nothing changed", program.seconds(*update, runs=RUNS)
