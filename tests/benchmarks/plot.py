"""Quality against speed, beside the peers, drawn from the results of the part `speed`."""

import json

from tests.benchmarks.harness import POSTGRES, ROOT

PEERS = {
    "Moses, phrase-based (not run here)": [
        (48, 81.3, "1,000 pops"),
        (250, 81.2, "50"),
        (450, 80.8, "10"),
    ],
    "Moses, hierarchical (not run here)": [(4, 80.7, ""), (10, 80.7, "")],
}
"""Segments a second and chrF on postgres en→es: single runs, from the README of the corpora."""


def plot(bench):
    import matplotlib
    from matplotlib.figure import Figure

    results = bench.folder / "speed.json"
    rows = json.loads(results.read_text())["Speed on one core"] if results.exists() else []
    if not rows or rows[0]["corpus"] != POSTGRES:
        return {"Plot": [{"file": f"none: it needs the part `speed` on {POSTGRES}"}]}
    unit = "segments/CPU s" if bench.limit else "segments/s"  # Start-up drowns a short run.
    ours = [(row[unit], row["chrF"], row["setting"]) for row in rows]
    figure = Figure(figsize=(6.4, 3.8), layout="constrained")
    axes = figure.subplots()
    for (system, points), marker in zip({"ebmt-prolog": ours, **PEERS}.items(), "os^", strict=True):
        speeds, scores, _ = zip(*points, strict=True)
        axes.plot(speeds, scores, marker=marker, label=system)
        for rate, chrf, label in points:
            axes.annotate(label, (rate, chrf), (0, 7), textcoords="offset points", ha="center")
    axes.set(xscale="log", xlabel="Segments a second, one core", ylabel="chrF")
    axes.set_title("PostgreSQL messages, English to Spanish")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.margins(0.1, 0.2)
    axes.grid(alpha=0.3)
    axes.legend()
    # Only a full run describes the product, so only that one goes into the manual.
    path = (bench.folder if bench.limit else ROOT / "docs") / "quality-speed.svg"
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "ebmt-prolog"}):
        figure.savefig(path, metadata={"Date": None})
    return {"Plot": [{"file": str(path)}]}
