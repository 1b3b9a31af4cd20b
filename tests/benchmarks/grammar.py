"""How much the clauses with variables do on the real jobs, and what each method earns there."""

import re
import shutil
from functools import partial
from statistics import fmean

from sacrebleu import corpus_chrf

from ebmt_prolog.methods.templates.template import METHODS
from ebmt_prolog.support.gc_control import collect_seldom
from tests.benchmarks.coverage import coverage, is_stored
from tests.benchmarks.harness import COMMAND, LEARNING_JOBS, for_each
from tests.benchmarks.jobs import all_drafts, draft_job, learned, proved, scores

_VOWELS = "aeiouàâéèêëîïôûœ"
_IMPOSSIBLE = re.compile(
    rf"(?<![\w-])(?:(?:le|la|de|ne|que|se) [{_VOWELS}]\w*|[ldn]['’](?![{_VOWELS}hy])[^\W\d]\w*"
    r"|(?:de|à) les? \w+)",
    re.IGNORECASE,
)
"""French that lacks an elision or a contraction, or elides before a consonant."""


def grammar(bench):
    return {"Grammar": for_each(partial(_row, bench), bench.jobs)}


def _row(bench, job):
    collect_seldom()
    model, folder = learned(bench, job).path, bench.folder / "grammar" / job.name
    drafts = all_drafts(job, model, bench.folder / "filled")
    without = draft_job(job, _without_variables(model, folder / "model"), folder / "without")
    references = [string.reference for string in job.strings]
    texts, others = ([draft.text for draft in own] for own in (drafts, without))
    chrf, poorer = (corpus_chrf(own, [references]).score for own in (texts, others))
    row = {"job": job.name, "chrF": chrf, "chrF lost without": chrf - poorer}
    row |= {"drafts with a variable %": _share_with_variables(model, job)} | coverage(job, model)
    if job.language == "fr":
        row["impossible elisions %"] = impossible_share(texts, references)
    return row


def impossible_share(texts, references):
    """What the translator wrote too is possible, as `de le faire` is."""
    both = zip(texts, references, strict=True)
    return 100 * fmean(any(m not in r for m in _IMPOSSIBLE.findall(text)) for text, r in both)


def _without_variables(model, copy):
    shutil.rmtree(copy, ignore_errors=True)
    rules = shutil.copytree(model, copy) / "rules.pl"
    kept = (line for line in rules.read_bytes().split(b"\n") if b") :- trans(" not in line)
    rules.write_bytes(b"\n".join(kept))
    return copy


def _share_with_variables(model, job):
    """Of the drafts of three words or more."""

    def has_variable(step):
        return bool(is_stored(step) and step.children) or any(map(has_variable, step.children))

    results = [each for each in proved(job, model) if len(each.source.split()) > 2]
    return 100 * fmean(bool(each.proof) and has_variable(each.proof) for each in results)


def methods(bench):
    """The chrF that a job loses when it is learned and tuned without one method."""
    rows = []
    for job in bench.jobs:
        chrfs = {"all": _chrf(bench, job, learned(bench, job).path)}
        for method in METHODS:
            command = [COMMAND, "learn", job.folder / "old", "--from", "en", "--to", job.language]
            command += [word for name in METHODS if name != method for word in ("--method", name)]
            command += ["--jobs", LEARNING_JOBS, "-o"]
            model = bench.model(job.name, f"without-{method}", lambda p, c=command: [*c, p])
            chrfs[method] = chrfs["all"] - _chrf(bench, job, model.path)
        rows.append({"job": job.name} | chrfs)
    return {"chrF, and what each method earns": rows}


def _chrf(bench, job, model):
    return scores(job.strings, all_drafts(job, model, bench.folder / "filled"))["chrF"]
