"""The size of the case base against quality on dev: `python -m tests.benchmarks.case_pruning`."""

import os
import time
from pathlib import Path

import click

import ebmt_prolog
from ebmt_prolog.support.threads import ONE_THREAD
from tests.benchmarks.ablation import variant_model
from tests.benchmarks.harness import CORPORA, POSTGRES, ROOT, Bench, languages, lines, score
from tests.benchmarks.redundant_cases import PrunedCaseBase, redundant_cases

FIDELITIES = (1.0, 0.8, 0.6)
VARIANTS = ("only-cases", "all")


def case_pruning(bench):
    """With the ablation's models, which are tuned with every case."""
    rows = [
        {"corpus": corpus, "variant": variant} | row
        for corpus in bench.corpora
        for variant in VARIANTS
        if variant in (bench.variants or VARIANTS)
        for row in _curve(bench, corpus, ebmt_prolog.load(variant_model(bench, corpus, variant)))
    ]
    return {"Pruning the case base, chrF on dev": rows}


def _curve(bench, corpus, model):
    sources, references = (lines(bench.file(corpus, "dev", code)) for code in languages(corpus))
    direction = model.direction()
    knowledge = (
        direction.resources.memory.teaching,
        direction.lexicon,
        direction.resources.thesaurus,
    )
    for fidelity in (None, *FIDELITIES):
        started = time.process_time()
        excluded = redundant_cases(*knowledge, fidelity) if fidelity else ()
        seconds = time.process_time() - started
        proposer = direction.resources.proposer
        proposer.sources = proposer.sources._replace(cases=PrunedCaseBase(*knowledge, excluded))
        results = list(model.translate_all(sources, proofs=False))
        yield {
            "fidelity": fidelity or "unpruned",
            "cases": len(direction.resources.pairs) - len(excluded),
            "CPU seconds to prune": seconds if fidelity else None,
            "chrF": score(corpus, results, references).chrf,
        }


@click.command()
@click.option("--corpus", "corpora", multiple=True, type=click.Choice(CORPORA), default=[POSTGRES])
@click.option("--variant", "variants", multiple=True, type=click.Choice(VARIANTS))
@click.option("--keep", is_flag=True, help="Reuse models although the source has changed.")
@click.option("--folder", type=click.Path(path_type=Path), default=ROOT / "build" / "benchmark")
def main(corpora, variants, keep, folder):
    """Prune the case base ever harder, and translate dev with what is left."""
    from tests.benchmarks.run import markdown  # Not at the top, so that `run` may import this.

    folder = folder.resolve()
    (folder / "models").mkdir(parents=True, exist_ok=True)
    os.environ.update(ONE_THREAD, EBMT_PROLOG_CACHE=str(folder / "cache"))
    for title, rows in case_pruning(Bench(folder, corpora, None, variants, keep)).items():
        click.echo(f"## {title}\n\n{markdown(rows)}")


if __name__ == "__main__":
    main()
