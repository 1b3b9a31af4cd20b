"""Fits `ebmt_prolog/model/scoring/combination.json`, the weights for an engine that is not tuned.

    python -m scripts.fit_combination [FOLDER]

It needs the models that the benchmark's parts `quality`, `engines` and `sisters` have left in
FOLDER. Of JabRef it takes every second new string, and of the sisters the rows that are not scored.
"""

import json
import sys
from pathlib import Path

import ebmt_prolog
from ebmt_prolog.engines import open_engine
from ebmt_prolog.engines.sister import Sister
from ebmt_prolog.learning.tuning.engines import fitted, outcomes
from ebmt_prolog.model.scoring.combination import PRIORS, Combination
from ebmt_prolog.support.result import Request
from ebmt_prolog.text.example import Example
from ebmt_prolog.translation.combining_features import LOST_TERMS
from ebmt_prolog.translation.consulting import with_answers
from tests.benchmarks import combining
from tests.benchmarks.harness import POSTGRES, ROOT, SHARED, lines
from tests.benchmarks.job_folders import find_jobs
from tests.benchmarks.real_engines import APERTIUM

PULL = 0.01
START = Combination({LOST_TERMS: -12.0}, {}, {})


def answered(model, engine, pairs):
    model = ebmt_prolog.load(model) if isinstance(model, Path) else model
    direction, examples = model.direction(), [Example(*pair) for pair in pairs]
    requests = with_answers(direction, [open_engine(engine)], [Request(e.source) for e in examples])
    return outcomes(direction, examples, requests)


def of_engines(models):
    """A strong engine and a weak one count more, since the priors must suit those too."""
    job = find_jobs()[combining.JABREF]
    new = [(string.source, string.reference) for string in job.strings[::2]]
    base, tuned = (f"table:{job.folder / name}.tsv" for name in ("t5-base", "t5-tuned"))
    dev = zip(*(lines(SHARED / POSTGRES / f"dev.{code}") for code in ("en", "es")), strict=True)
    # A language that is just being started has few examples, or none.
    small = (ebmt_prolog.learn(old, ("en", "fr")) for old in ([("*", "*")], job.old_pairs()[::30]))
    return [
        *(outcome for model in small for outcome in answered(model, base, new[::2])),
        *answered(models / f"{job.name}.job", base, new),
        *answered(models / f"{job.name}.background", base, new),
        *answered(models / f"{job.name}.job", tuned, new) * 2,
        *answered(models / f"{POSTGRES}.default", APERTIUM, dev) * 3,
    ]


def of_sisters(folder):
    found = []
    for sister, target in combining.PAIRS:
        rows = combining.rows_with(sister, target)
        engine = Sister(sister, [Example(source, text) for source, text, _ in rows])
        rest = [(source, text) for source, _, text in rows[combining.ROWS :]]
        found += answered(combining.english_model(folder, sister, target), engine, rest)
    return found


def main(folder):
    found = {"engine": of_engines(folder / "models"), "sister": of_sisters(folder)}
    record = {kind: fitted(own, START, PULL)._asdict() for kind, own in found.items()}
    PRIORS.write_text(json.dumps(record, indent=2) + "\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else ROOT / "build" / "benchmark")
