"""How fast translation is, and how translating and reading grow with their input."""

import sys
from statistics import median

from tests.benchmarks.harness import POSTGRES, languages, lines, measure, probe

SETTINGS = {"default": [], "fast": ["--fast"]}
LONG_SEGMENTS = 20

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
    rows, runs = [], {}
    # One figure for both settings, or its noise would hide the difference between them.
    timing = ["swipl", "-f", "none", "-g", REFERENCE_TASK, "-t", "halt"]
    reference = median(float(measure(timing).output) for _ in range(5))
    for setting, options in SETTINGS.items():
        runs[setting], judged = bench.judge(corpus, model, direction, options=options)
        effort = probe("effort", model, warming, test, bool(options))
        rows.append(
            {
                "corpus": corpus,
                "setting": setting,
                "chrF": judged.chrf,
                "segments/s": runs[setting].rate,
                "segments/CPU s": 1 / effort["seconds"],
                "start-up s": runs[setting].startup,
                "MB": round(runs[setting].megabytes),
                "inferences/segment": round(effort["inferences"]),
                "reference task s": reference,
                "segments/reference task": reference / effort["seconds"],
            }
        )
    scaling = _batches(bench, model, direction[0], test, runs["default"])
    scaling.append(_length(bench, model, warming, test))
    return {"Speed on one core": rows, f"Scaling of translation, {corpus}": scaling}


def _batches(bench, model, source, test, once):
    tenfold = bench.write("tenfold.txt", lines(test) * 10)
    one, two = (bench.translate(model, source, tenfold, "--jobs", jobs) for jobs in (1, 2))
    if one.results != two.results:
        raise SystemExit("translate --jobs 2 gave other output than --jobs 1")
    return [
        _ratio("ten times the segments: s", once.seconds, one.seconds),
        _ratio("ten times the segments: MB", once.megabytes, one.megabytes),
        _ratio("--jobs 2, on those: segments/s", one.rate, two.rate),
    ]


def _length(bench, model, warming, test):
    short = lines(test)[: 10 * LONG_SEGMENTS]
    long = [" ".join(short[start : start + 10]) for start in range(0, len(short), 10)]
    before, after = (
        1000 * probe("effort", model, warming, bench.write("lengths.txt", texts), False)["seconds"]
        for texts in (short, long)
    )
    return _ratio("ten segments joined as one: CPU ms each", before, after)


def _ratio(name, before, after):
    ratio = after / before if before and after and before > 0 else None
    return {"measure": name, "before": before, "after": after, "ratio": ratio}


def tmx(bench):
    megabytes = 2 if bench.limit else 200
    run = measure([sys.executable, "-m", "tests.benchmarks.large_tmx", megabytes])
    return {"Reading a large TMX": [{"result": run.output.strip()}]}
