"""`make benchmark`: runs the named parts in turn, and prints and keeps their tables."""

import json
import os
import platform
from pathlib import Path

import click

from ebmt_prolog.support.threads import ONE_THREAD, cores
from tests.benchmarks.ablation import VARIANTS, ablation
from tests.benchmarks.bare_prolog import bare_prolog
from tests.benchmarks.combining import engines, sisters
from tests.benchmarks.corrections import replay
from tests.benchmarks.documents import documents, documents_learned, unchanged
from tests.benchmarks.grammar import grammar, methods
from tests.benchmarks.harness import CORPORA, ROOT, SHARED, Bench, measure
from tests.benchmarks.job_folders import find_jobs
from tests.benchmarks.jobs import background, jobs, shipping
from tests.benchmarks.large import large
from tests.benchmarks.learning import learning
from tests.benchmarks.meaning import meaning
from tests.benchmarks.online import online, spreading
from tests.benchmarks.plot import plot
from tests.benchmarks.plurals import plurals
from tests.benchmarks.precision import precision
from tests.benchmarks.quality import analysers, data, quality
from tests.benchmarks.real_engines import apertium, chat, local, untuned
from tests.benchmarks.release import release
from tests.benchmarks.reviewing import reviewing
from tests.benchmarks.serving import serving
from tests.benchmarks.speed import speed, tmx
from tests.benchmarks.timings import timings
from tests.benchmarks.updating import updating

_PARTS = (
    quality,
    data,
    speed,
    serving,
    plot,
    analysers,
    replay,
    precision,
    tmx,
    ablation,
    jobs,
    shipping,
    online,
    spreading,
    plurals,
    grammar,
    bare_prolog,
    methods,
    background,
    engines,
    sisters,
    meaning,
    timings,
    release,
    learning,
    updating,
    reviewing,
    documents,
    documents_learned,
    unchanged,
    large,
    local,
    untuned,
    apertium,
    chat,
)
OF_JOBS = (
    "jobs",
    "shipping",
    "plurals",
    "grammar",
    "bare_prolog",
    "methods",
    "background",
    "engines",
    "meaning",
    "timings",
    "release",
    "learning",
    "updating",
    "reviewing",
    "documents",
    "documents_learned",
    "unchanged",
    "online",
    "spreading",
    "local",
    "untuned",
)
PARTS = {part.__name__: part for part in _PARTS}
JOBS = find_jobs()
USES = ("develop", "report")


def markdown(rows):
    columns = list(dict.fromkeys(column for row in rows for column in row))
    table = [columns, *([_cell(row.get(column)) for column in columns] for row in rows)]
    widths = [max(map(len, cells)) for cells in zip(*table, strict=True)]
    table.insert(1, ["-" * width for width in widths])
    return "\n".join(f"| {' | '.join(map(str.ljust, cells, widths))} |" for cells in table)


def _cell(value):
    if isinstance(value, float):
        return f"{value:,.{3 if abs(value) < 0.1 else 2 if abs(value) < 10 else 1}f}"
    return f"{value:,}" if isinstance(value, int) else value or ""


def _machine():
    prolog = measure(["swipl", "--version"]).output.strip()
    return f"{cores()} cores, {platform.platform()}, Python {platform.python_version()}, {prolog}"


def _choose(parts, names):
    """The parts, corpora and jobs to run. `names` are of corpora, of jobs or of their uses."""
    corpora = tuple(name for name in names or CORPORA if name in CORPORA)
    chosen = tuple(job for job in JOBS.values() if not names or {job.name, job.use} & {*names})
    possible = [part for part in PARTS if (chosen if part in OF_JOBS else corpora)]
    if {*OF_JOBS} & {*parts} and not chosen:
        raise click.UsageError("this part needs one of the jobs in ../shared/jobs")
    if {*parts} - {*possible}:
        raise click.UsageError(f"this part needs one of: {', '.join(CORPORA)}")
    return parts or possible, corpora, chosen


@click.command()
@click.argument("parts", nargs=-1, type=click.Choice(list(PARTS)))
@click.option("--corpus", "names", multiple=True, type=click.Choice([*CORPORA, *JOBS, *USES]))
@click.option("--variant", "variants", multiple=True, type=click.Choice(list(VARIANTS)))
@click.option("--limit", type=click.IntRange(min=10), help="Learn from only this many pairs.")
@click.option("--keep", is_flag=True, help="Reuse models although the source has changed.")
@click.option("--folder", type=click.Path(path_type=Path), default=ROOT / "build" / "benchmark")
def main(parts, names, variants, limit, keep, folder):
    """Measure ebmt-prolog on the corpora in ../shared. The default is every part and corpus."""
    if not SHARED.is_dir():
        raise click.ClickException("the benchmark needs the corpora in ../shared/corpora")
    parts, corpora, chosen = _choose(parts, names)
    folder = (folder / f"limit-{limit}" if limit else folder).resolve()
    (folder / "models").mkdir(parents=True, exist_ok=True)
    os.environ.update(ONE_THREAD, EBMT_PROLOG_CACHE=str(folder / "cache"))
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # A user's commands start from bytecode.
    bench = Bench(folder, corpora, limit, variants, keep, chosen)
    click.echo(_machine())
    if limit:
        click.echo(f"Only {limit:,} pairs are learned, so scores do not compare with the peers'.")
    for part in parts:
        tables = {title: rows for title, rows in PARTS[part](bench).items() if rows}
        (folder / f"{part}.json").write_text(json.dumps(tables, indent=2))
        for title, rows in tables.items():
            click.echo(f"\n## {title}\n\n{markdown(rows)}")


if __name__ == "__main__":
    main()
