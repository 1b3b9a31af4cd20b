"""What adding each correction gains."""

from ebmt_prolog.support.result import Translation
from tests.benchmarks.harness import POSTGRES, languages, probe, score
from tests.benchmarks.workloads import fresh_copy


def replay(bench):
    corpus = POSTGRES if POSTGRES in bench.corpora else bench.corpora[0]
    model = bench.learn(corpus).path
    _, static = bench.judge(corpus, model, languages(corpus))
    copy = fresh_copy(model, bench.folder / "models" / "corrected")
    steps = probe("replay", copy, bench.files(corpus, "test"))
    results = [Translation(*step["result"]) for step in steps]
    adapting = score(corpus, results, [step["reference"] for step in steps])
    return {
        f"Replay of test, {corpus}": [
            {"model": name, "chrF": judged.chrf, "BLEU": judged.bleu, "exact": judged.exact}
            for name, judged in (("static", static), ("each segment added", adapting))
        ],
    }
