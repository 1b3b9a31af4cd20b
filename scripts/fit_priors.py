"""Fits `ebmt_prolog/learning/tuning/priors.json` on the new strings of the development jobs.

    python -m scripts.fit_priors [FOLDER]

It needs the models that the benchmark's parts `quality`, `jobs` and `background` have left in
FOLDER. The corpora's `dev` splits bring in languages with another word order.
"""

import json
import sys
import tempfile
from pathlib import Path

import numpy as np

import ebmt_prolog
from ebmt_prolog.formats.corpus.loader import read_corpus
from ebmt_prolog.learning.tuning import tune
from ebmt_prolog.learning.tuning.calibrate import calibrate
from ebmt_prolog.learning.tuning.priors import (
    FIXED_IN_RANKING,
    FIXED_IN_SEARCH,
    PRIORS,
    priors,
)
from ebmt_prolog.model.scoring.confidence import CONFIDENCE_NAMES, Calibration
from ebmt_prolog.model.scoring.features import Weights
from ebmt_prolog.model.store.weights import direction_record
from ebmt_prolog.support.gc_control import collector_paused
from tests.benchmarks.harness import CORPORA, ROOT, SHARED, languages
from tests.benchmarks.job_folders import find_jobs

SHRINKAGE = 0.03
CALIBRATION_FORCE = 0.25
MOST_STRINGS = 450


def fitted(directions, examples, *, has_background):
    """One round of tuning from the priors as they are, in which each job counts the same."""
    weights, _ = priors(has_background=has_background)
    trials = list(map(tune.trials_of, directions, examples))

    def translated():
        for direction, own in zip(directions, trials, strict=True):
            with tempfile.TemporaryDirectory() as scratch:
                direction.decoder.reweigh(weights, Path(scratch))
                yield [trial.run() for trial in own]

    list(translated())
    search = _best(trials, weights.search, FIXED_IN_SEARCH)
    weights = Weights(search, weights.ranking + search - weights.search)
    latest = list(translated())
    weights = weights._replace(ranking=_best(trials, weights.ranking, FIXED_IN_RANKING))
    found = [tune.outcomes(*both, weights.ranking) for both in zip(trials, latest, strict=True)]
    values, qualities = map(np.concatenate, zip(*found, strict=True))
    nothing = Calibration(np.zeros(len(CONFIDENCE_NAMES)), fitted=False)
    return direction_record(weights, calibrate(values, qualities, nothing, CALIBRATION_FORCE))


class _Pools(tune.Pool):
    """One for each job, so that a job counts the same whatever its size."""

    def __init__(self, trials):
        self._pools = list(map(tune.pool_of, trials))

    def expected(self, weights):
        gains, slopes = zip(*(pool.expected(weights) for pool in self._pools), strict=True)
        return np.mean(gains), np.mean(slopes, 0)


def _best(trials, start, fixed):
    bounds = tune.bounds_fixing(fixed, start)
    return _Pools(trials).best_weights(start, start, bounds, SHRINKAGE).round(2)


@collector_paused()
def main(folder=ROOT / "build" / "benchmark"):
    table = {}
    for kind, variant in (("own", "job"), ("background", "background")):
        jobs = [job for job in find_jobs().values() if job.use == "develop"]
        paths = {job: Path(folder, "models", f"{job.name}.{variant}") for job in jobs}
        paths = {job: path for job, path in paths.items() if path.exists()}
        directions = [ebmt_prolog.load(path).direction() for path in paths.values()]
        examples = [own[:: len(own) // MOST_STRINGS + 1] for own in (j.new_examples for j in paths)]
        for corpus in CORPORA if kind == "own" else ():
            directions.append(
                ebmt_prolog.load(Path(folder, "models", f"{corpus}.default")).direction()
            )
            dev = [SHARED / corpus / f"dev.{code}" for code in languages(corpus)]
            examples.append(read_corpus(dev, *languages(corpus)).examples[:MOST_STRINGS])
        table[kind] = fitted(directions, examples, has_background=kind == "background")
    PRIORS.write_text(json.dumps(table, indent=2) + "\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
