"""Combining: JabRef with an engine's stored answers, and Django with a sister language."""

import csv
import random
import shutil
from collections import defaultdict

import polib

import ebmt_prolog
from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.support.files.confinement import MODELS
from tests.benchmarks import jobs
from tests.benchmarks.harness import COMMAND, LEARNING_JOBS, SHARED, lines, measure
from tests.benchmarks.job_folders import String
from tests.benchmarks.job_readers import Entry, collapse, read

JABREF = "jabref-properties-fr"
GLOSSARY = {"library": "base", "entry": "notice", "search": "fouille", "settings": "réglages"}
"""Neither the memory nor the engine uses these."""
PAIRS = (("es", "gl"), ("es", "ca"), ("ru", "uk"), ("ru", "be"), ("cs", "sk"), ("nb", "nn"))
UNRELATED = "hu", "gl"
MEMORY, ROWS = 400, 600
SHOWN = ("chrF", "TER", "exact %", "calibration error")


def engines(bench):
    rows = []
    for job in (job for job in bench.jobs if job.name == JABREF):
        base, tuned = (job.folder / f"t5-{name}.tsv" for name in ("base", "tuned"))
        plain, borrowing = jobs.learned(bench, job), jobs.learned(bench, job, job.background)
        runs = {
            "none": (plain, None),
            "t5-base": (plain, base),
            "t5-base, learned with it": (_learned_with(bench, job, base), base),
            "t5-base and the background": (borrowing, base),
            "t5-tuned": (plain, tuned),
            "nonsense": (plain, _shuffled(bench, base)),
        }
        for name, (model, table) in runs.items():
            options = ["--min-confidence", 0, *(["--engine", f"table:{table}"] if table else [])]
            folder = bench.folder / "engines" / name
            drafts = jobs.draft_job(job, model.path, folder / "filled", options)
            faults, scores = jobs._structure_faults(job, drafts), jobs.scores(job.strings, drafts)
            jobs._write_drafts(folder / "drafts.jsonl", job.strings, drafts, faults)
            rows.append({"engine": name} | {key: scores[key] for key in (*SHOWN, "missing")})
            rows[-1] |= {"structure differs": sum(map(bool, faults))}
            if table == base:
                rows[-1] |= _contested_terms(model.path, _answers(table), job.strings, drafts)
        rows.append(_glossary_terms(bench, job, base))
    return {"With an engine's answers": rows}


def _learned_with(bench, job, table, *options):
    command = [COMMAND, "learn", job.folder / "old", "--from", "en", "--to", job.language, *options]
    command += ["--engine", f"table:{table}", "--jobs", LEARNING_JOBS, "-o"]
    return bench.model(job.name, "glossary" if options else "engine", lambda path: [*command, path])


def _answers(table):
    return dict(line.split("\t") for line in lines(table))


def _shuffled(bench, table):
    """Fluent French in the project's own words, but for other sources."""
    sources, texts = map(list, zip(*list(_answers(table).items())[1:], strict=True))
    random.Random(0).shuffle(texts)
    return bench.write("nonsense.tsv", map("\t".join, zip(sources, texts, strict=True)))


def _contested_terms(path, answers, strings, drafts):
    """A word that the memory has settled is contested if most of the answers lack its stem."""
    resources, mentions = ebmt_prolog.load(path).direction().resources, defaultdict(list)
    for string, draft in zip(strings, drafts, strict=True):
        texts = answers.get(collapse(string.source), ""), draft.text, string.reference
        for word in {*map(fold, resources.languages[0].read(string.source).tokens)}:
            if term := resources.renderings.settled(word):
                mentions[word].append([term.is_in([text]) for text in texts])
    contested = (own for own in mentions.values() if 2 * sum(row[0] for row in own) < len(own))
    _, ours, theirs = zip(*(row for own in contested for row in own), strict=True)
    return {"terms": len(ours), "kept": sum(ours), "kept by translators": sum(theirs)}


def _glossary_terms(bench, job, table):
    terms = bench.write("glossary.tsv", map("\t".join, [("en", "fr"), *GLOSSARY.items()]))
    path = _learned_with(bench, job, table, "--glossary", terms).path
    model = ebmt_prolog.load(path, engine=f"table:{table}")
    words = model.direction().languages[0].read
    mentions = [
        (string.source, term)
        for string in job.strings
        for word, term in GLOSSARY.items()
        if word in map(fold, words(string.source).tokens)
    ]
    results = model.translate_all([source for source, _ in mentions], proofs=False)
    kept = [
        t in fold(r.text) for (_, t), r in zip(mentions, results, strict=True) if r.kind != "exact"
    ]
    return {"engine": "t5-base and a glossary", "terms": len(kept), "kept": sum(kept)}


def sisters(bench):
    rows = [_sister_row(bench.folder, *pair) for pair in (*PAIRS, UNRELATED)]
    names = [name for name in rows[0] if name != "pair"]
    mean = {name: sum(row[name] for row in rows[:-1]) / len(PAIRS) for name in names}
    return {"Sister languages": [*rows[:-1], {"pair": "mean"} | mean, rows[-1]]}


def rows_with(sister, target):
    """The English text and both translations, where the table has both."""
    with open(SHARED.with_name("sisters") / "django.tsv", encoding="utf-8") as file:
        rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        return [texts for row in rows if all(texts := (row["en"], row[sister], row[target]))]


def english_model(folder, sister, target):
    return folder / "sisters" / f"{sister}-{target}" / "en" / MODELS / target


def _sister_row(folder, sister, target):
    rows = rows_with(sister, target)[:ROWS]
    strings = [
        String("", (None, source), source, collapse(text)) for source, _, text in rows[MEMORY:]
    ]

    def drafts(source, *languages):
        project = english_model(folder, sister, target).parents[2] / source
        for code in {sister, target}.difference(languages):
            (project / f"{code}.po").unlink(missing_ok=True)
        project.mkdir(parents=True, exist_ok=True)
        for code, column, size in ((sister, 1, ROWS), (target, 2, MEMORY)):
            catalog = polib.POFile()
            catalog.metadata = {"Language": code, "Content-Type": "text/plain; charset=UTF-8"}
            for number, row in enumerate(rows if code in languages else ()):
                catalog.append(polib.POEntry(msgid=row[0], msgstr=row[column] * (number < size)))
            if catalog:
                catalog.save(project / f"{code}.po")
        options = "--from", source, "--to", target, "--min-confidence", 0, "--jobs", 1
        measure([COMMAND, "update", project, *options])
        filled = read(project / f"{target}.po")
        return jobs.scores(strings, [filled.get(string.key, Entry("")) for string in strings])

    shutil.rmtree(english_model(folder, sister, target).parents[2], ignore_errors=True)
    both = drafts("en", sister, target)
    row = {"pair": f"{sister}→{target}", "from English": drafts("en", target)["chrF"]}
    row["from the sister"] = drafts(sister, sister, target)["chrF"]
    return row | {key: both[key] for key in SHOWN}
