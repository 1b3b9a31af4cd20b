"""What `update` costs after a few translations were added."""

import gzip
import shutil
from itertools import islice
from statistics import median

import polib
from sacrebleu import corpus_chrf

from tests.benchmarks.harness import COMMAND, measure
from tests.benchmarks.job_readers import collapse

JOB = "git-de"
ADDED = 20
RUNS = 3


def updating(bench):
    jobs = [job for job in bench.jobs if job.name == JOB]
    rows = [row for job in jobs for row in _added(bench, job)]
    return {f"Updating after {ADDED} translations were added": rows}


def table_rows(path):
    with gzip.open(path, "rt", encoding="utf-8", newline="\n") as file:
        yield from (line.split("\t")[:2] for line in islice(file, 1, None))


def _update(project, *prefix):
    return measure([*prefix, COMMAND, "update", project, "--jobs", 1])


def _new_folder(path):
    shutil.rmtree(path, ignore_errors=True)
    path.mkdir(parents=True)
    return path


def _added(bench, job):
    """The added translations are some of the next release's, and the others are scored."""
    (memory,) = (job.folder / "old").rglob("*.po")
    (template,) = (job.folder / "new").rglob("*.pot")
    before = _new_folder(bench.folder / "projects" / "before")
    shutil.copyfile(memory, before / memory.name)
    _update(before)
    catalog = polib.pofile(memory)
    taken = {entry.msgid for entry in catalog}
    plain = [e for e in job.new_examples if not (e.plural or e.source in taken)]
    added = plain[:: len(plain) // ADDED][:ADDED]
    catalog.extend(polib.POEntry(msgid=each.source, msgstr=each.target) for each in added)

    after, whole = (bench.folder / "projects" / name for name in ("after", "whole"))
    seconds = {"learn": [], "update, nothing to draft": [], "update, with the next release": []}
    for _ in range(RUNS):
        for name, own in seconds.items():
            cold = bench.empty_cache()
            shutil.rmtree(after, ignore_errors=True)
            shutil.copytree(before, after)
            catalog.save(after / memory.name)
            if name.endswith("release"):
                shutil.copyfile(template, after / template.name)
            learn = [*cold, COMMAND, "learn", after / memory.name, "-o", whole, "--jobs", 1]
            own.append((measure(learn) if name == "learn" else _update(after, *cold)).cpu_seconds)

    rest = [example for example in job.new_examples if example not in added]
    sources = bench.write(f"{job.name}.rest.txt", [collapse(each.source) for each in rest])

    def chrf(model):
        texts = [result.text for result in bench.translate(model, "en", sources).results]
        return corpus_chrf(texts, [[each.target for each in rest]]).score

    scores = chrf(whole), chrf(after / ".ebmt-prolog" / job.language)
    return [
        {
            "command": name,
            "CPU s": median(own),
            "share of learn": median(a / b for a, b in zip(own, seconds["learn"], strict=True)),
            "chrF": scores[name != "learn"],
        }
        for name, own in seconds.items()
    ]
