"""Drafts with the wrong polarity, and what `check` finds.

Each model is measured in a process of its own, by `python -m tests.benchmarks.meaning`.
"""

import csv
import gzip
import json
import os
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from random import Random

from sacrebleu import sentence_chrf

import ebmt_prolog
from ebmt_prolog.app.workflows.check import check
from ebmt_prolog.app.workflows.pretranslation.filling import MIN_CONFIDENCE
from ebmt_prolog.formats.bitext import Located
from ebmt_prolog.model.meaning import seeds
from ebmt_prolog.support.gc_control import collect_seldom
from ebmt_prolog.text.example import Example
from ebmt_prolog.translation.verification import IN_DOUBT
from tests.benchmarks.harness import COMMAND, LEARNING_JOBS, measure
from tests.benchmarks.job_folders import BACKGROUNDS
from tests.benchmarks.jobs import learned
from tests.benchmarks.polarity import is_negated, turned, without_negation

CATALOGS = {"de": "evolution", "he": "vlc", "hu": "gimp20", "ru": "pidgin"}
CATALOG_PAIRS = 2000
MOST_NEW = 500
MOST_TURNED = 60
"""Of each kind."""
SOUND = 70
"""The sentence chrF from which a draft of the right polarity counts as sound."""


def meaning(bench):
    """Each job as usual, with any background; and without one or the target's seeds."""
    tasks = []
    for job in bench.jobs:
        new = bench.write(f"{job.name}.new.json", [json.dumps(job.new_examples)])
        tasks.append((job.name, learned(bench, job).path, new, "unseeded"))
        tasks.append((job.name, learned(bench, job, job.background).path, new, "usual"))
    tasks += [_catalog(bench, language, name) for language, name in CATALOGS.items()]

    def row(task):
        name, model, new, setting = task
        kept = bench.folder / "text" / f"{name}.{setting}.wrong.jsonl"
        command = [sys.executable, "-m", __name__, model, new, setting, kept]
        return {"memory": name, "setting": setting} | json.loads(measure(command).output)

    with ThreadPoolExecutor(LEARNING_JOBS) as pool:
        rows = sorted(pool.map(row, tasks), key=lambda row: row["setting"])
    for setting in ("unseeded", "usual"):
        own = [row for row in rows if row["setting"] == setting]
        total = {name: sum(row[name] for row in own) for name in list(rows[0])[2:]}
        rows.append({"memory": "all", "setting": setting} | total)
    return {"Meaning": rows}


def _catalog(bench, language, name):
    with gzip.open(BACKGROUNDS / f"{language}.tsv.gz", "rt", encoding="utf-8") as file:
        rows = csv.reader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        pairs = [row[:2] for row in rows if row[2] == name and "_" not in row[0]]
    Random(0).shuffle(pairs)
    new, old, title = pairs[:MOST_NEW], pairs[MOST_NEW:][:CATALOG_PAIRS], f"{name}-{language}"
    memory = bench.write(f"{title}.tsv", map("\t".join, [("en", language), *old]))
    command = [COMMAND, "learn", memory, "--jobs", LEARNING_JOBS]
    model = bench.model(title, "catalog", lambda path: [*command, "-o", path])
    return title, model.path, bench.write(f"{title}.new.json", [json.dumps(new)]), "unseeded"


def of_drafts(model, new, wrong):
    language, counts = model.languages[1], Counter()

    def translated(source, is_negative, kind):
        (result,) = model.translate_all([source], proofs=False)
        is_wrong = is_negated(result.text, language) is (not is_negative)
        counts[kind] += 1
        counts[f"{kind} wrong"] += is_wrong and result.confidence >= MIN_CONFIDENCE
        if is_wrong and result.confidence >= MIN_CONFIDENCE:
            wrong.append([kind, source, result.text, result.confidence])
        return result, is_wrong

    known = {example.source: example.target for _, example in model.examples()}
    variants = [v for pair in known.items() for v in turned(*pair, language) if v[1] not in known]
    for kind in ("removed", "contracted", "added"):
        for _, source, is_negative in _some([v for v in variants if v[0] == kind], MOST_TURNED):
            translated(source, is_negative, "turned")
    for source, target, *_ in new:
        is_negative = is_negated(source, "en")
        if is_negative is not None and is_negative == is_negated(target, language):
            result, is_wrong = translated(source, is_negative, "ordinary")
            if not is_wrong and sentence_chrf(result.text, [target]).score >= SOUND:
                counts["sound"] += 1
                counts["sound pushed under"] += bool(result.doubt) and result.confidence == IN_DOUBT
    names = ["turned", "turned wrong", "ordinary", "ordinary wrong", "sound", "sound pushed under"]
    return {name: counts[name] for name in names}


def of_check(model, new, wrong):
    language = model.languages[1]
    plain = (e for e in new if is_negated(e.source, "en"))
    removed = [e._replace(target=t) for e in plain if (t := without_negation(e.target, language))]
    others = Random(0).sample(new, len(new))
    swapped = [
        a._replace(target=b.target) for a, b in zip(new, others, strict=True) if a[1] != b[1]
    ]
    groups = {"sound pairs": new, "removed": removed, "swapped": swapped}
    entries = [
        Located(e, Path(name), str(n)) for name in groups for n, e in enumerate(groups[name])
    ]
    kinds = {}
    for finding in check(model, entries, None):
        kinds.setdefault(finding.entry, set()).add(finding.kind)
        if finding.entry.file.name == "sound pairs":
            wrong.append([finding.kind, *finding.entry.example[:2], finding.message])

    def found(name, kind=None):
        own = (each for entry, each in kinds.items() if entry.file.name == name)
        return sum(kind is None or kind in each for each in own)

    wrong += [
        ["missed", *e.example[:2]] for e in entries if e.file.name == "removed" and e not in kinds
    ]
    return {
        "sound pairs": len(new),
        "flagged": found("sound pairs"),
        "removed": len(removed),
        "found as negation": found("removed", "negation"),
        "swapped": len(swapped),
        "found": found("swapped"),
        "found as mismatch": found("swapped", "mismatch"),
    }


def _some(items, most):
    return Random(0).sample(items, most) if len(items) > most else items


def main(path, new_path, setting, kept):
    """`kept` gets the cases that went wrong, to be read."""
    collect_seldom()
    rows = json.loads(Path(new_path).read_text(encoding="utf-8"))
    new = _some([Example(*row[:3], *map(tuple, row[3:])) for row in rows], MOST_NEW)
    for table in (seeds.NEGATORS, seeds.PREFIXES) if setting == "unseeded" else ():
        for language in set(table) - {"en"}:
            del table[language]
    with tempfile.TemporaryDirectory() as cache:
        os.environ["EBMT_PROLOG_CACHE"] = cache
        model, wrong = ebmt_prolog.load(path), []
        print(json.dumps(of_drafts(model, new, wrong) | of_check(model, new, wrong)))
    lines = (json.dumps(case, ensure_ascii=False) + "\n" for case in wrong)
    Path(kept).write_text("".join(lines), encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
