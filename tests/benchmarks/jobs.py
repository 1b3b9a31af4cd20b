"""Real jobs: learn from a project's old release, and draft the new strings of its next one."""

import json
import pickle
import shutil
import sys
from functools import cache, partial
from statistics import fmean

from rapidfuzz import fuzz, process
from sacrebleu import corpus_chrf, sentence_chrf

import ebmt_prolog
from ebmt_prolog.app.workflows.evaluation import edit_rate, evaluate
from ebmt_prolog.support.result import Translation
from tests.benchmarks import structure
from tests.benchmarks.harness import COMMAND, ROOT, digest, for_each, measure
from tests.benchmarks.job_readers import Entry, collapse, read
from tests.benchmarks.rules import per_example
from tests.benchmarks.terms import kept_terms

AFTER_LEARNING = ("cli", "app")
"""A change to these packages leaves the models as they are, so they are not learned again."""


def jobs(bench):
    return {"Real jobs": _rows(bench, with_background=False)}


def background(bench):
    return {"Real jobs with a background": _rows(bench, with_background=True)}


def shipping(bench):
    """What the default lets into an app's own files."""
    keyed = [job for job in bench.jobs if job.format != "PO"]
    drafted = for_each(partial(_by_default, bench), keyed)
    both = zip(keyed, drafted, strict=True)
    rows = [{"job": job.name, "use": job.use} | _shipped(own) for job, own in both]
    together = [string for own in drafted for string in own]
    return {"Written by default": rows and [*rows, {"job": "together"} | _shipped(together)]}


def _by_default(bench, job):
    model, folder = learned(bench, job).path, bench.folder / "shipping" / job.name
    drafts = all_drafts(job, model, bench.folder / "filled"), draft_job(job, model, folder, ())
    return list(zip(job.strings, *drafts, strict=True))


def _shipped(strings):
    """Each string comes with its draft, and with what the default wrote."""
    written = [(string, draft) for string, _, draft in strings if draft.text]
    poor = sum(sentence_chrf(d.text, [s.reference]).score < 50 for s, d in written)
    exact = [bool(default.text) for s, draft, default in strings if draft.text == s.reference]
    return {
        "new strings": len(strings),
        "written": len(written),
        "under 50 chrF %": 100 * poor / max(len(written), 1),
        "exact drafts written %": 100 * sum(exact) / max(len(exact), 1),
    }


def _rows(bench, *, with_background):
    if bench.limit:
        print("The jobs are left out: they cannot be cut to a limit.", file=sys.stderr)
        return []
    # Reading the answers checks the scorer. A fault should show before the long work.
    scored = [job for job in bench.jobs if job.strings and (job.background or not with_background)]
    return for_each(partial(_row, bench, with_background), scored)


def _row(bench, with_background, job):
    once = _learn_background(bench, job) if with_background else None
    model, strings = learned(bench, job, job.background if with_background else None), job.strings
    folder = bench.folder / ("background" if with_background else "jobs") / job.name
    folder.mkdir(parents=True, exist_ok=True)
    drafts = all_drafts(job, model.path, bench.folder / "filled")
    faults = _structure_faults(job, drafts)
    _write_drafts(folder / "drafts.jsonl", strings, drafts, faults)
    pairs = job.old_pairs()
    row = {"job": job.name, "use": job.use, "format": job.format}
    row |= {"old pairs": len(pairs), "new strings": len(strings)}
    if not with_background:
        row |= {f"memory {name}": score for name, score in memory_scores(pairs, strings).items()}
    row |= scores(strings, drafts) | {"structure differs": sum(map(bool, faults))}
    row["templates an example"] = per_example(model.path)
    row["learning CPU s"] = round(model.cpu_seconds)
    if once:
        row["background CPU s"] = round(once.cpu_seconds)
        row |= kept_terms(model.path, strings, drafts)
    (folder / "scores.json").write_text(json.dumps(row, indent=2))
    print(f"{job.name}: chrF {row['chrF']:.1f}", file=sys.stderr)
    return row


def _learning_source():
    package = sorted((ROOT / "ebmt_prolog").iterdir())
    learning = [path for path in package if path.name not in AFTER_LEARNING]
    return digest(*learning, ROOT / "prolog", ROOT / "grammar")


def learned(bench, job, table=None):
    """The job's model, with this `table` as its background."""
    old = job.folder / "old"
    command = [COMMAND, "learn", old, "--from", "en", "--to", job.language, "--jobs", 1]
    command += ["--background", table] if table else []
    variant, version = "background" if table else "job", _learning_source() + digest(old)
    return bench.model(job.name, variant, lambda path: [*command, "-o", path], version)


def _learn_background(bench, job):
    """A few pairs bring it into the cache, so the job's own time is that of every later run."""
    pairs = [pair for pair in job.old_pairs() if max(map(len, pair)) < 40][:20]
    few = bench.write(f"{job.name}.few.tsv", map("\t".join, [("en", job.language), *pairs]))
    command = [COMMAND, "learn", few, "--background", job.background, "--jobs", 1]
    return bench.model(job.name, "few", lambda path: [*command, "-o", path], _learning_source())


def all_drafts(job, model, folder):
    """Several parts need them, so they are kept until the model or the code changes."""
    kept = folder / f"{model.name}.pickle"
    if not kept.exists() or kept.stat().st_mtime < _last_change(model):
        kept.write_bytes(pickle.dumps(draft_job(job, model, folder / model.name)))
    return pickle.loads(kept.read_bytes())


def _last_change(model):
    """Of the model, or of the code that drafts with it."""
    sources = (
        path for name in ("ebmt_prolog", "prolog") for path in (ROOT / name).rglob("*.p[yl]")
    )
    return max(path.stat().st_mtime for path in (model / "manifest.json", *sources))


@cache
def proved(job, model):
    """The translation of each new string, with its proof."""
    sources = [example.source for example in job.new_examples]
    return list(ebmt_prolog.load(model).translate_all(sources, source="en", jobs=1))


def draft_job(job, model, folder, options=("--min-confidence", 0)):
    """The draft of each scored string, as it is read back from the filled files."""
    # `pretranslate` keeps what an existing output has, and the target must start empty.
    shutil.rmtree(folder, ignore_errors=True)
    filled = {}
    for file in job.files:
        target = folder / file
        target.parent.mkdir(parents=True, exist_ok=True)
        command = [COMMAND, "pretranslate", model, job.source_of(file), "-o", target]
        measure([*command, *options, "--jobs", 1])
        filled[file] = read(target) if target.exists() else {}
    return [filled[string.file].get(string.key, Entry("")) for string in job.strings]


def _structure_faults(job, drafts):
    """For each derived draft, what of its structure is unlike that of any of its source's forms."""
    is_rest = structure.is_rest([string.source for string in job.strings])
    syntax = {"Fluent": "Fluent", "ARB": "ICU"}.get(job.format, "reST" if is_rest else "Markdown")
    sources = cache(lambda file: read(job.source_of(file)))
    faults = []
    for string, draft in zip(job.strings, drafts, strict=True):
        own = [draft.source, draft.plural_source]
        own = list(filter(None, own)) or sources(string.file)[string.key].forms
        forms = () if draft.is_stored else filter(None, draft.forms)
        found = (min((structure.differences(s, f, syntax) for s in own), key=len) for f in forms)
        faults.append(sorted({name for names in found for name in names}))
    return faults


def _write_drafts(path, strings, drafts, faults):
    with open(path, "w", encoding="utf-8") as file:
        for string, draft, fault in zip(strings, drafts, faults, strict=True):
            record = {"file": string.file, "key": string.key, "source": string.source}
            record |= {"draft": draft.text, "forms": draft.forms, "reference": string.reference}
            record |= {
                "confidence": draft.confidence,
                "ready": draft.ready,
                "structure differs": fault,
            }
            print(json.dumps(record, ensure_ascii=False), file=file)


def memory_scores(pairs, strings):
    """Those of the target of the nearest old source."""
    sources = [source for source, _ in pairs]
    nearest = (process.extractOne(collapse(s.source), sources, scorer=fuzz.ratio) for s in strings)
    targets = [pairs[place][1] for _, _, place in nearest]
    return text_scores(targets, [string.reference for string in strings])


def text_scores(texts, references):
    return {
        "chrF": corpus_chrf(texts, [references]).score,
        "TER": edit_rate(texts, references),
        "exact %": 100 * fmean(map(str.__eq__, texts, references)),
    }


def scores(strings, drafts):
    """A missing draft is empty and has confidence 0. No score here depends on the kind."""
    results = [
        Translation(
            string.source, draft.text, draft.confidence or 0.0, "assembled", ready=draft.ready
        )
        for string, draft in zip(strings, drafts, strict=True)
    ]
    references = [string.reference for string in strings]
    judged = evaluate(results, references)
    row = text_scores([draft.text for draft in drafts], references) | {
        "calibration error": judged.calibration_error,
        "top quarter exact %": judged.top_quarter and judged.top_quarter.exact,
        "ready error": judged.ready_error,
        "readiest quarter exact %": judged.readiest_quarter and judged.readiest_quarter.exact,
        "missing": sum(not draft.text for draft in drafts),
    }
    # Every draft should state its confidence, so this column shows only when something is wrong.
    unrated = sum(bool(draft.text) and draft.confidence is None for draft in drafts)
    return row | ({"without confidence": unrated} if unrated else {})
