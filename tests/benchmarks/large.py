"""One large job, in local processes and on Dask. It is a load, and no language."""

import csv
import random
from contextlib import closing

from tests.benchmarks.harness import COMMAND, LEARNING_JOBS, ROOT, digest, measure
from tests.benchmarks.job_folders import BACKGROUNDS
from tests.benchmarks.updating import table_rows
from tests.parallel.cluster import Cluster

PAIRS = 310_000
"""A few of them are duplicates, and over 300,000 are to be left."""


def large(bench):
    rows = [row for table in sorted(BACKGROUNDS.glob("*.tsv.gz")) for row in table_rows(table)]
    rows = rows[: bench.limit or PAIRS]
    random.Random(0).shuffle(rows)
    local = ["--jobs", LEARNING_JOBS]
    found = [
        _row(bench, "a tenth", rows[: len(rows) // 10], local),
        _row(bench, "local", rows, local),
    ]
    (bench.folder / "dask").mkdir(exist_ok=True)
    (bench.folder / "dask" / "at.json").unlink(missing_ok=True)
    with closing(Cluster(bench.folder / "dask", ROOT)) as cluster:
        cluster.keep_workers(LEARNING_JOBS)
        helpers = [process.pid for process in (cluster.scheduler, *cluster.workers)]
        found.append(_row(bench, "dask", rows, ["--scheduler", cluster.address], helpers))
    if len({digest(bench.folder / "large" / name / "model") for name in ("local", "dask")}) > 1:
        raise SystemExit("the cluster learned another model than the local processes")
    return {"A large job": found}


def _row(bench, name, rows, options, helpers=()):
    folder = bench.folder / "large" / name
    folder.mkdir(parents=True, exist_ok=True)
    with open(folder / "pairs.csv", "w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    learn = [COMMAND, "learn", folder / "pairs.csv", "--from", "en", "--to", "mul"]
    run = measure([*bench.empty_cache(), *learn, "-o", folder / "model", *options], helpers)
    with open(folder / "model" / "examples.jsonl", "rb") as file:
        stored = sum(1 for _ in file)
    row = {"run": name, "pairs": stored, "s": round(run.seconds), "MB": round(run.megabytes)}
    # Dask's workers are no children of the command, so their time would be missing.
    return row if helpers else row | {"CPU s": round(run.cpu_seconds)}
