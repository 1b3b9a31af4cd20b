"""Speed beside an earlier release. Times drift, so the two take turns, and only ratios count."""

import csv
import os
import shutil
import subprocess
import sys
from contextlib import ExitStack
from statistics import median

import psutil
from sacrebleu import corpus_chrf

from ebmt_prolog.formats.corpus.loader import read_corpus
from tests.benchmarks.harness import POSTGRES, ROOT, languages, lines, measure
from tests.benchmarks.job_readers import collapse

RELEASE = "01002ad"
RUNS = 3
LEARNED = ("redmine-yaml-bg", "weblate-uk", "git-de", "python-docs-fr")
TRANSLATED = ("weblate-uk", "git-de")
TURN = 20
"""So many segments go to one program before it is the next one's turn."""
WARMING = ("Qqq the zzz of 7 files is not xxx.",)
"""It is no stored example, so start-up is over once it is answered."""


def command(package, *arguments):
    """The `ebmt-prolog` whose package lies in this folder."""
    program = f"import sys; sys.path[0] = {str(package)!r}; import ebmt_prolog.cli as c; c.main()"
    return [sys.executable, "-c", program, *map(str, arguments)]


def installed(bench):
    """The release's folder. It shares the checkout's libraries."""
    # Both must start from compiled modules, as they do for a user.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    os.environ["PYTHONPYCACHEPREFIX"] = str(bench.folder / "bytecode")
    source, folder = (bench.folder / "releases" / name for name in (f"{RELEASE}.source", RELEASE))
    if not folder.exists():
        source.parent.mkdir(exist_ok=True)
        measure(["git", "archive", "--output", f"{source}.tar", RELEASE])
        shutil.unpack_archive(f"{source}.tar", source)
        pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-build-isolation"]
        measure([*pip, "--target", folder, source])
    for package in (folder, ROOT):
        measure(command(package, "learn", ROOT / "demo/train.tsv", "-o", source / "demo model"))
        shutil.rmtree(source / "demo model")
    return folder


def memory_of(bench, job):
    """The release reads only PO files, so both get any other job as a table."""
    old = job.folder / "old"
    if job.format == "PO":
        return old
    path = bench.write(f"{job.name}.csv", [])
    examples = read_corpus([old], "en", job.language, from_flags=True).examples
    with open(path, "w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("en", job.language), *(each[:2] for each in examples)])
    return path


def learning(bench):
    packages = {"release": installed(bench), "main": ROOT}
    rows = []
    for job in (job for job in bench.jobs if job.name in LEARNED):
        options = [memory_of(bench, job), "--from", "en", "--to", job.language, "--jobs", 1]
        runs = {name: [] for name in packages}
        for _ in range(RUNS):
            for name, package in packages.items():
                model = bench.folder / "models" / f"{job.name}.{name}"
                shutil.rmtree(model, ignore_errors=True)
                learn = command(package, "learn", *options, "-o", model)
                runs[name].append(measure([*bench.empty_cache(), *learn]))
                print(f"{job.name}, {name}: {runs[name][-1].cpu_seconds:.1f} s", file=sys.stderr)
        both = list(zip(*runs.values(), strict=True))
        rows.append(
            {"job": job.name, "pairs": len(job.old_pairs())}
            | {f"{name} CPU s": median(r.cpu_seconds for r in runs[name]) for name in packages}
            | {"times as fast": median(old.cpu_seconds / new.cpu_seconds for old, new in both)}
            | {f"{name} MB": round(median(r.megabytes for r in runs[name])) for name in packages}
        )
    return {f"Learning beside release {RELEASE}": rows}


def translating(bench):
    packages = {"release": installed(bench), "main": ROOT}
    rows = []
    if POSTGRES in bench.corpora:
        dev = [word for path in bench.files(POSTGRES, "dev") for word in ("--dev", path)]
        texts = (lines(bench.file(POSTGRES, "test", code)) for code in languages(POSTGRES))
        rows += _rows(bench, packages, POSTGRES, [*bench.files(POSTGRES, "train"), *dev], *texts)
    for job in (job for job in bench.jobs if job.name in TRANSLATED):
        options = [memory_of(bench, job), "--from", "en", "--to", job.language]
        texts = ([collapse(example[side]) for example in job.new_examples] for side in (0, 1))
        rows += _rows(bench, packages, job.name, options, *texts)
    return {f"Translating beside release {RELEASE}": rows}


def _rows(bench, packages, name, options, sources, references):
    models = {}
    for who, package in packages.items():
        learn = command(package, "learn", *options, "-o")
        version = RELEASE if who == "release" else None
        models[who] = bench.model(name, f"by-{who}", lambda p, c=learn: [*c, p], version).path
    commands = {who: command(packages[who], "translate", models[who]) for who in packages}
    commands["main --fast"] = [*commands["main"], "--fast"]
    runs = [_by_turns(commands, sources) for _ in range(RUNS)]
    return [
        {
            "text": name,
            "segments": len(sources),
            "program": who,
            "CPU ms a segment": median(1000 * run[who][0] / len(sources) for run in runs),
            "times as fast": median(run["release"][0] / run[who][0] for run in runs),
            "chrF": corpus_chrf(runs[0][who][1], [references]).score,
        }
        for who in commands
    ]


def _by_turns(commands, sources):
    """For each command, its CPU seconds after start-up, and its translations."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with ExitStack() as stack:
        processes = {
            who: stack.enter_context(subprocess.Popen(words, encoding="utf-8", **pipes))
            for who, words in commands.items()
        }
        for process in processes.values():
            _ask(process, WARMING)
        started = {who: _cpu_seconds(process) for who, process in processes.items()}
        answers = {who: [] for who in processes}
        for start in range(0, len(sources), TURN):
            for who, process in processes.items():
                answers[who] += _ask(process, sources[start : start + TURN])
        return {who: (_cpu_seconds(p) - started[who], answers[who]) for who, p in processes.items()}


def _ask(process, texts):
    print(*texts, sep="\n", file=process.stdin, flush=True)
    answers = [process.stdout.readline() for _ in texts]
    if not all(answers):
        raise SystemExit(f"{' '.join(process.args)} ended too soon")
    return [answer.removesuffix("\n") for answer in answers]


def _cpu_seconds(process):
    times = psutil.Process(process.pid).cpu_times()
    return times.user + times.system
