"""What each method earns. Every variant is tuned on dev and scored there, so all gain alike."""

import json
from statistics import fmean

import ebmt_prolog
from ebmt_prolog.methods.templates.template import METHODS
from tests.benchmarks.harness import LEARNING_JOBS, PROBE, directions, lines, peers, score


def _all_but(method):
    return [name for name in METHODS if name != method]


RELEARNED = {
    **{f"only-{method}": [method] for method in METHODS},
    **{f"without-{method}": _all_but(method) for method in ("similarity", "blocks", "coupling")},
}
CHANGED = {
    "without-cases": {"methods": _all_but("cases")},
    "without-exceptions": {"methods": _all_but("exceptions")},
}
"""These act only when translating, so the default model's rules serve, under a changed manifest."""
SAME_WEIGHTS = ("without-exceptions",)
"""It touches so few words that tuning again would only add noise."""
VARIANTS = ["all", *RELEARNED, *CHANGED]


def ablation(bench):
    rows, alone = [], []
    for variant in (name for name in VARIANTS if name in (bench.variants or VARIANTS)):
        scores = {}
        for corpus in bench.corpora:
            path = variant_model(bench, corpus, variant)
            for direction in directions(corpus):
                name = f"{corpus.partition('-')[0]} {'→'.join(direction)}"
                scores[name] = _chrf(bench, corpus, path, direction, "dev")
                if variant == "only-cases":
                    chrf = _chrf(bench, corpus, path, direction, "test")
                    memory = peers(corpus, direction[0])["memory"]["chrF"]
                    alone.append({"direction": name, "cases alone": chrf, "memory": memory})
        rows.append({"variant": variant} | scores | {"mean": fmean(scores.values())})
        if rows[0]["variant"] == "all":
            rows[-1]["against all"] = rows[-1]["mean"] - rows[0]["mean"]
    return {"Ablation, chrF on dev": rows, "Cases against a memory, chrF on test": alone}


def _chrf(bench, corpus, path, direction, split):
    sources, references = (lines(bench.file(corpus, split, code)) for code in direction)
    results = ebmt_prolog.load(path).translate_all(sources, source=direction[0], proofs=False)
    return score(corpus, list(results), references).chrf


def variant_model(bench, corpus, variant):
    if variant in RELEARNED:
        options = [word for method in RELEARNED[variant] for word in ("--method", method)]
        return bench.learn(corpus, variant, options).path
    default = bench.learn(corpus).path
    if variant == "all":
        return default

    def command(path):
        dev = [] if variant in SAME_WEIGHTS else bench.files(corpus, "dev")
        arguments = [default, CHANGED[variant], dev, path, LEARNING_JOBS]
        return [*PROBE, "retune", json.dumps(arguments, default=str)]

    return bench.model(corpus, variant, command).path
