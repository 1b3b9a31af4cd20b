"""What each method earns. Every variant is tuned on dev, and scored on dev and on test."""

import json
from statistics import fmean

from ebmt_prolog.templates.template import METHODS
from tests.benchmarks.harness import LEARNING_JOBS, PROBE, directions, peers


def _all_but(method):
    return [name for name in METHODS if name != method]


RELEARNED = {
    **{f"only-{method}": [method] for method in METHODS},
    **{f"without-{method}": _all_but(method) for method in ("similarity", "blocks", "coupling")},
}
RETUNED = {
    "without-cases": {"methods": _all_but("cases")},
    "without-adaptation": {"without": ["adaptation"]},
    "without-overlap": {"without": ["overlap"]},
    "without-exceptions": {"methods": _all_but("exceptions")},
}
"""These act only when translating, so the default model's rules serve, under a changed manifest."""
VARIANTS = ["all", *RELEARNED, *RETUNED]


def ablation(bench):
    tables, alone = {"dev": [], "test": []}, []
    for variant in (name for name in VARIANTS if name in (bench.variants or VARIANTS)):
        scores = {split: {} for split in tables}
        for corpus in bench.corpora:
            model = variant_model(bench, corpus, variant)
            for direction in directions(corpus):
                name = f"{corpus.partition('-')[0]} {'→'.join(direction)}"
                for split in tables:
                    scores[split][name] = bench.judge(corpus, model, direction, split)[1].chrf
                if variant == "only-cases":
                    chrf, memory = scores["test"][name], peers(corpus, direction[0])["memory"]
                    alone.append({"direction": name, "cases alone": chrf, "memory": memory["chrF"]})
        for split, rows in tables.items():
            rows.append({"variant": variant} | scores[split])
            rows[-1]["mean"] = fmean(scores[split].values())
            if rows[0]["variant"] == "all":
                rows[-1]["against all"] = rows[-1]["mean"] - rows[0]["mean"]
    titled = {f"Ablation, chrF on {split}": rows for split, rows in tables.items()}
    return titled | {"Cases against a memory, chrF on test": alone}


def variant_model(bench, corpus, variant):
    if variant in RELEARNED:
        options = [word for method in RELEARNED[variant] for word in ("--method", method)]
        return bench.learn(corpus, variant, options).path
    default = bench.learn(corpus).path
    if variant == "all":
        return default

    def command(path):
        arguments = [default, RETUNED[variant], bench.files(corpus, "dev"), path, LEARNING_JOBS]
        return [*PROBE, "retune", json.dumps(arguments, default=str)]

    return bench.model(corpus, variant, command).path
