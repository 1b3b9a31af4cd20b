"""Measurements that need the Python API. Each runs in a process of its own and prints JSON."""

import json
import sys
import time
from contextlib import suppress
from pathlib import Path

import ebmt_prolog
from ebmt_prolog.formats.corpus.loader import read_corpus
from ebmt_prolog.learning.tuning.tune import tuned_weights
from ebmt_prolog.model.store.contents import WEIGHTS
from ebmt_prolog.model.store.folder import write_folder
from ebmt_prolog.model.store.upgrade import open_model
from ebmt_prolog.support.parallel import open_executor
from ebmt_prolog.translation.engine import bridge
from ebmt_prolog.translation.engine.terms import atom, compound


def retune(path, changes, dev, output, jobs):
    """Save the model again with changes to its manifest, and tuned again if there is `dev`."""
    contents = open_model(path)
    files, manifest = contents.all_files(), contents.manifest | changes
    if dev:
        held = read_corpus([Path(name) for name in dev], *contents.codes).examples
        with open_executor(jobs) as executor:
            files[WEIGHTS] = tuned_weights(files, manifest, held, executor)
    write_folder(output, files, manifest)


def inferences():
    """How many inferences the main thread's Prolog has made: work, whatever the machine."""
    return bridge.call(compound("statistics", atom("inferences")))


def effort(path, warming, segments, fast):
    """CPU seconds and Prolog inferences for each segment, once the model is running."""
    model = ebmt_prolog.load(path)
    list(model.translate_all(warming, fast=fast, proofs=False))
    texts = Path(segments).read_text(encoding="utf-8").splitlines()
    started, counted = time.process_time(), inferences()
    list(model.translate_all(texts, fast=fast, proofs=False))
    return {
        "seconds": (time.process_time() - started) / len(texts),
        "inferences": (inferences() - counted) / len(texts),
    }


def replay(path, paths):
    """Translate each segment and then add its reference, as a translator at work would."""
    model = ebmt_prolog.load(path)
    steps = []
    for example in read_corpus([Path(name) for name in paths], *model.languages).examples:
        result = model.translate(example.source)
        with suppress(ebmt_prolog.EbmtError):  # Such as a reference that drops a placeholder.
            model.add(example.source, example.target)
        fields = [result.source, result.text, result.confidence, result.kind]
        steps.append({"result": fields, "reference": example.target})
    return steps


if __name__ == "__main__":
    chosen = {"retune": retune, "effort": effort, "replay": replay}[sys.argv[1]]
    print(json.dumps(chosen(*json.loads(sys.argv[2]))))
