"""How fast a large corpus is translated, and a large TMX file read."""

import sys
from statistics import median

from tests.benchmarks.harness import POSTGRES, languages, lines, measure, probe

SETTINGS = {"default": [], "fast": ["--fast"]}

REFERENCE_TASK = """
    assertz(rev([], [])), assertz((rev([H|T], R) :- rev(T, S), append(S, [H], R))),
    numlist(1, 400, L), statistics(cputime, A), forall(between(1, 200, _), rev(L, _)),
    statistics(cputime, B), T0 is B - A, print(T0)
"""
"""Naive reverse: a fixed amount of work that shows how fast this machine runs Prolog just now."""


def speed(bench):
    corpus = POSTGRES if POSTGRES in bench.corpora else bench.corpora[0]
    direction = languages(corpus)
    model = bench.learn(corpus).path
    test = bench.file(corpus, "test", direction[0])
    warming = lines(bench.file(corpus, "dev", direction[0]))[:10]
    rows = []
    # One figure for both settings, or its noise would hide the difference between them.
    timing = ["swipl", "-f", "none", "-g", REFERENCE_TASK, "-t", "halt"]
    reference = median(float(measure(timing).output) for _ in range(5))
    for setting, options in SETTINGS.items():
        run, judged = bench.judge(corpus, model, direction, options=options)
        effort = probe("effort", model, warming, test, bool(options))
        rows.append(
            {
                "corpus": corpus,
                "setting": setting,
                "chrF": judged.chrf,
                "segments/s": run.rate,
                "segments/CPU s": 1 / effort["seconds"],
                "start-up s": run.startup,
                "MB": round(run.megabytes),
                "inferences/segment": round(effort["inferences"]),
                "reference task s": reference,
                "segments/reference task": reference / effort["seconds"],
            }
        )
    return {"Speed on one core": rows}


def tmx(bench):
    megabytes = 2 if bench.limit else 200
    run = measure([sys.executable, "-m", "tests.benchmarks.large_tmx", megabytes])
    return {"Reading a large TMX": [{"result": run.output.strip()}]}
