"""Whether the `few` and `many` forms of a job's new ICU plurals get words of their own."""

import re

from tests.benchmarks.jobs import draft_job, learned

_FORMS = ("few", "many")
_BRANCH = r"\b{}\s*\{{((?:[^{{}}]|\{{[^{{}}]*\}})*)\}}"
_AFTER_COUNT = re.compile(r"(?:\{count\}|#)\s*(\w+)")


def plurals(bench):
    rows = []
    for job in (job for job in bench.jobs if job.format == "ARB"):
        drafts = draft_job(job, learned(bench, job).path, bench.folder / "plurals" / job.name)
        texts = [(s.reference, d.text) for s, d in zip(job.strings, drafts, strict=True)]
        rows.append({"job": job.name, "use": job.use} | form_scores(texts))
    return {"Plural forms": rows}


def form_scores(texts):
    """`texts` has each reference with its draft. Only those count whose reference forms differ."""
    both = [(_branches(reference), _branches(draft)) for reference, draft in texts]
    wanted = [(theirs, ours) for theirs, ours in both if _differ(theirs)]
    distinct = [(theirs, ours) for theirs, ours in wanted if _differ(ours)]
    return {
        "few and many differ": len(wanted),
        "in the draft too": len(distinct),
        "with both words after the count right": sum(
            all(_words(theirs)) and _words(theirs) == _words(ours) for theirs, ours in distinct
        ),
    }


def _branches(message):
    found = (re.search(_BRANCH.format(name), message) for name in _FORMS)
    return [branch[1] if branch else "" for branch in found]


def _differ(branches):
    return all(branches) and len(set(branches)) > 1


def _words(branches):
    return [_AFTER_COUNT.findall(branch)[:1] for branch in branches]
