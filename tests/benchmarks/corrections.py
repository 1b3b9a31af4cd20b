"""What adding each correction gains, and how long `add` takes."""

import shutil
from statistics import median

from ebmt_prolog.support.result import Translation
from tests.benchmarks.harness import COMMAND, POSTGRES, languages, lines, measure, probe, score

COMMANDS_TIMED = 3


def replay(bench):
    corpus = POSTGRES if POSTGRES in bench.corpora else bench.corpora[0]
    model = bench.learn(corpus).path
    _, static = bench.judge(corpus, model, languages(corpus))
    copy = bench.folder / "models" / "corrected"
    shutil.rmtree(copy, ignore_errors=True)
    shutil.copytree(model, copy)
    dev = list(zip(*map(lines, bench.files(corpus, "dev")), strict=True))[:COMMANDS_TIMED]
    commands = [measure([COMMAND, "add", copy, "--", *pair]).seconds for pair in dev]
    shutil.rmtree(copy)
    shutil.copytree(model, copy)
    steps = probe("replay", copy, bench.files(corpus, "test"))
    results = [Translation(*step["result"]) for step in steps]
    adapting = score(corpus, results, [step["reference"] for step in steps])
    calls = [step["seconds"] for step in steps if step["seconds"] is not None]
    return {
        f"Replay of test, {corpus}": [
            {"model": name, "chrF": judged.chrf, "BLEU": judged.bleu, "exact": judged.exact}
            for name, judged in (("static", static), ("each segment added", adapting))
        ],
        "Time to add an example": [
            {"way": way, "added": len(times), "median ms": 1000 * median(times)}
            | {"longest ms": 1000 * max(times)}
            for way, times in (("command", commands), ("running process", calls))
        ],
    }
