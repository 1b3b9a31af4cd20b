"""The cost of learning: a job and a background beside the last release, and ten times the data."""

import shutil

from tests.benchmarks.harness import SHARED, languages, lines, measure
from tests.benchmarks.release import compared

JOBS = ("redmine-yaml-bg", "jabref-properties-fr")
FEW = 20
"""So many pairs bring a background into the cache, at little cost of their own."""
CORPUS, PAIRS = "libreoffice-en-nl", 15_000


def learning(bench):
    return compared(bench, _jobs, _growth)


def _learn(program, *arguments):
    """The run and its model. Each program has a cache of its own, which starts empty."""
    model, cache = program.folder / "model", program.folder / "cache"
    shutil.rmtree(model, ignore_errors=True)
    learn = program.command("learn", *arguments, "-o", model, "--jobs", 1)
    return measure(["env", f"EBMT_PROLOG_CACHE={cache}", *learn]), model


def _jobs(program):
    for job in (job for job in program.bench.jobs if job.name in JOBS):
        old = job.folder / "old", "--from", "en", "--to", job.language
        for name in (f"learn {job.name}, with no word list in the cache", "the same, with them"):
            shutil.rmtree(program.folder / "cache" / "compiled", ignore_errors=True)
            yield name, _learn(program, *old)[0].cpu_seconds
        pairs = [pair for pair in job.old_pairs() if max(map(len, pair)) < 40][:FEW]
        few = program.bench.write("few.tsv", map("\t".join, [("en", job.language), *pairs]))
        borrowing = "--background", job.background
        yield "learn its background", _learn(program, few, *borrowing)[0].cpu_seconds
        run, model = _learn(program, *old, *borrowing)
        yield "learn the job with that in the cache", run.cpu_seconds
        yield "that model, in MB on disk", sum(p.stat().st_size for p in model.rglob("*")) / 1e6


def _growth(program):
    codes = languages(CORPUS)
    if CORPUS not in program.bench.corpora:
        return
    texts = {code: lines(SHARED / CORPUS / f"train.{code}")[:PAIRS] for code in codes}
    for step in (10, 1):
        files = [program.bench.write(f"part.{code}", texts[code][::step]) for code in codes]
        run, _ = _learn(program, *files, "--from", codes[0], "--to", codes[1])
        yield f"learn {PAIRS // step:,} pairs of {CORPUS}", run.cpu_seconds
        yield "the same, in MB of memory", run.megabytes
