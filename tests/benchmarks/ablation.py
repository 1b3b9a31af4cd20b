"""What each method earns. These models tune on a slice of train, so that dev can judge them."""

import json
from statistics import fmean

from ebmt_prolog.templates.template import METHODS
from tests.benchmarks.harness import LEARNING_JOBS, PROBE, directions, peers

VARIANTS = {
    "all": (METHODS, []),
    **{f"only-{method}": ([method], []) for method in METHODS},
    **{f"without-{method}": ([m for m in METHODS if m != method], []) for method in METHODS},
    **{f"without-{part}": (METHODS, [part]) for part in ("adaptation", "overlap")},
}
"""The methods that each variant has, and the parts of `cases` that it lacks."""


def ablation(bench):
    rows, alone = [], []
    for variant in (name for name in VARIANTS if name in (bench.variants or VARIANTS)):
        scores = {}
        for corpus in bench.corpora:
            model = _learn(bench, corpus, variant)
            for direction in directions(corpus):
                name = f"{corpus.partition('-')[0]} {'→'.join(direction)}"
                scores[name] = bench.judge(corpus, model, direction, "dev")[1].chrf
                if variant == "only-cases":
                    chrf = bench.judge(corpus, model, direction)[1].chrf
                    memory = peers(corpus, direction[0])["memory"]["chrF"]
                    alone.append({"direction": name, "cases alone": chrf, "memory": memory})
        rows.append({"variant": variant} | scores | {"mean": fmean(scores.values())})
    if rows[0]["variant"] == "all":
        for row in rows[1:]:
            row["against all"] = row["mean"] - rows[0]["mean"]
    return {"Ablation, chrF on dev": rows, "Cases against a memory, chrF on test": alone}


def _learn(bench, corpus, variant):
    def command(path):
        arguments = [bench.files(corpus, "train"), path, LEARNING_JOBS, *VARIANTS[variant]]
        return [*PROBE, "learn", json.dumps(arguments, default=str)]

    return bench.model(corpus, variant, command).path
