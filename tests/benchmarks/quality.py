"""Every corpus in both directions, beside the peers; and what analysers add."""

import shutil
from collections import Counter
from statistics import fmean

from ebmt_prolog.app.workflows.pretranslation.filling import MIN_CONFIDENCE
from ebmt_prolog.text.placeholders import is_ordered, is_protected
from ebmt_prolog.text.tokens import tokenise
from tests.benchmarks.harness import ATIS, COMMAND, LEARNING_JOBS, POSTGRES, directions, peers
from tests.benchmarks.rules import per_example

SIZES = (100, 300, 1000, 3000)


def quality(bench):
    scores, confidence, leads = [], [], []
    for corpus in bench.corpora:
        model = bench.learn(corpus)
        for direction in directions(corpus):
            translated, judged = bench.judge(corpus, model.path, direction)
            name = {"corpus": corpus, "direction": "→".join(direction)}
            bench.write(f"output/{corpus}.{direction[1]}", [r.text for r in translated.results])
            rivals = peers(corpus, direction[0])
            scores.append(name | {"system": "ebmt-prolog"} | _row(model, translated, judged))
            scores += [name | {"system": system} | row for system, row in rivals.items()]
            confidence.append(name | _confidence(judged) | _placeholders(translated.results))
            leads.append(
                name
                | {"chrF": judged.chrf - max(row["chrF"] for row in rivals.values())}
                | {"BLEU": judged.bleu - max(row["BLEU"] for row in rivals.values())}
            )
    mean = {metric: fmean(row[metric] for row in leads) for metric in ("chrF", "BLEU")}
    return {
        "Quality on test": scores,
        "Lead over the best peer": [*leads, {"corpus": "mean"} | mean],
        "Confidence and placeholders on test": confidence,
    }


def data(bench):
    """Quality against the size of the memory, learned as a user would: without `--dev`."""
    rows = []
    for size in SIZES:
        train = bench.files(POSTGRES, "train", size=size)
        command = [COMMAND, "learn", *train, "--jobs", LEARNING_JOBS, "-o"]
        model = bench.model(POSTGRES, f"untuned-{size}", lambda path, c=command: [*c, path])
        translated, judged = bench.judge(POSTGRES, model.path, directions(POSTGRES)[0])
        passing = fmean(result.confidence >= MIN_CONFIDENCE for result in translated.results)
        scores = {"chrF": judged.chrf, "exact %": judged.exact, "drafted %": 100 * passing}
        rows.append({"pairs": size} | scores)
    return {f"Quality by the size of the memory, {POSTGRES}": rows}


def analysers(bench):
    variants = [(ATIS, "default", [], ""), (ATIS, "conllu", [], ".conllu")]
    variants += [(POSTGRES, "default", [], "")]
    if shutil.which("lt-proc"):
        variants += [(POSTGRES, "lttoolbox", ["--analyzer", "lttoolbox"], "")]
    rows = []
    for corpus, variant, options, suffix in variants:
        if corpus in bench.corpora:
            model = bench.learn(corpus, variant, options, suffix)
            rows += [
                {"corpus": corpus, "direction": "→".join(direction), "model": variant}
                | _row(model, *bench.judge(corpus, model.path, direction))
                for direction in directions(corpus)
            ]
    return {"Analysers, on the plain text of test": rows}


def _row(model, translated, judged):
    return {
        "chrF": judged.chrf,
        "BLEU": judged.bleu,
        "exact": judged.exact,
        "templates an example": per_example(model.path),
        "learning s": model.seconds,
        "learning MB": round(model.megabytes),
        "segments/s": translated.rate,
        "translating MB": round(translated.megabytes),
    }


def _confidence(judged):
    row = {"calibration error": judged.calibration_error}
    if judged.top_quarter is not None:
        row["top quarter chrF"] = judged.top_quarter.chrf
        row["rest chrF"] = judged.rest.chrf
        row["top quarter exact"] = judged.top_quarter.exact
    return row


def _placeholders(results):
    pairs = [(_protected(result.source), _protected(result.text)) for result in results]
    return {
        "with placeholders": sum(bool(source[0]) for source, _ in pairs),
        "broken": sum(source != target for source, target in pairs),
    }


def _protected(text):
    tokens = tokenise(text).tokens
    return Counter(filter(is_protected, tokens)), list(filter(is_ordered, tokens))
