"""The precision of the examples that `blocks` extracts, as in Simões and Almeida's section 4.

The verdicts in `precision_labels.tsv` are model-labelled. Samples are drawn in hash order, where
the paper takes every hundredth example, so that a small change to the extractor keeps most of them.
"""

import hashlib
import json
from collections import Counter
from pathlib import Path

import click

from ebmt_prolog.methods.blocks import default_patterns, parse_patterns
from ebmt_prolog.methods.blocks.diagonal import Aligner
from ebmt_prolog.methods.blocks.extraction import examples
from ebmt_prolog.methods.blocks.matrix import smoothing_strength
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.lexicon.word_alignment import align_words
from ebmt_prolog.text.language import learn_languages
from tests.benchmarks.harness import POSTGRES, SHARED, languages, lines

LABELS = Path(__file__).with_name("precision_labels.tsv")
SIZE = 100
RANKS = slice(1_000, 11_000)
"""The paper skips 1,000 examples, and then takes 100 at intervals of 100."""
TABLE_3 = {"single": (66, 45), "accumulated": (95, 78)}


def digest(*values):
    return hashlib.sha256(json.dumps(values).encode()).hexdigest()[:16]


def draw(items):
    return sorted(items, key=lambda item: digest("sample", item))[:SIZE]


def samples(singles, doubles):
    """Each sample's examples, from the (example id, phrases) of single blocks and joins of two."""
    accumulated, repeated = [], []
    for found in (singles, doubles):
        counts = Counter(phrases for _, phrases in found)
        ranked = sorted(counts, key=lambda phrases: (-counts[phrases], digest("rank", phrases)))
        accumulated += draw(ranked[RANKS])
        repeated += draw(phrases for phrases in counts if counts[phrases] > 1)
    return {
        "single": [phrases for _, phrases in draw(singles)],
        "accumulated": accumulated,
        # In a corpus this small, most examples at the paper's ranks were seen once.
        "accumulated, seen twice or more": repeated,
    }


def sample_corpus(paths):
    codes = languages(POSTGRES)
    _, sentences = learn_languages(codes, list(zip(*map(lines, paths), strict=True)))
    pairs, lexicon = align_words([Pair(n, *sides) for n, sides in enumerate(sentences, 1)])
    patterns = parse_patterns(default_patterns(codes))
    aligner = Aligner(lexicon, patterns, smoothing_strength(pairs, lexicon))
    singles, doubles = set(), set()
    for pair in pairs:
        alignment = aligner.align(pair.source.tokens, pair.target.tokens)
        singles.update((pair.id, phrases) for phrases, _ in examples(alignment, 1))
        doubles.update((pair.id, phrases) for phrases, _ in examples(alignment, 2))
    return samples(singles, doubles)


def read_labels():
    rows = [line.split("\t") for line in lines(LABELS) if not line.startswith("#")]
    return {key: {"good": True, "bad": False}[verdict] for key, verdict in rows}


def table(drawn, labels):
    """Precision is over the labelled part of each sample, and the row says how large that is."""
    rows = []
    for name, sample in drawn.items():
        verdicts = [labels[key] for key in map(digest, sample) if key in labels]
        spanish, english = TABLE_3.get(name, (None, None))
        rows.append(
            {
                "sample": name,
                "drawn": len(sample),
                "model-labelled": len(verdicts),
                "good": sum(verdicts),
                "precision %": 100 * sum(verdicts) / len(verdicts) if verdicts else None,
                "paper pt-es %": spanish,
                "paper pt-en %": english,
            }
        )
    return rows


def precision(bench):
    """A part of `make benchmark`."""
    if POSTGRES not in bench.corpora:
        return {}
    rows = table(sample_corpus(bench.files(POSTGRES, "train")), read_labels())
    return {f"Precision of extracted examples, {POSTGRES}": rows}


@click.command()
@click.option("--unlabelled", is_flag=True, help="List the sampled examples that lack a label.")
def main(unlabelled):
    """Print the precision of extracted examples beside the paper's Table 3."""
    from tests.benchmarks.run import markdown  # which imports the parts

    if not SHARED.is_dir():
        raise click.ClickException("the benchmark needs the corpora in ../shared/corpora")
    drawn = sample_corpus([SHARED / POSTGRES / f"train.{code}" for code in languages(POSTGRES)])
    labels = read_labels()
    if unlabelled:
        sampled = {digest(phrases): phrases for sample in drawn.values() for phrases in sample}
        # In hash order, so that whoever labels cannot tell the samples apart.
        for key in sorted(sampled.keys() - labels.keys()):
            click.echo("\t".join([key, *map(" ".join, sampled[key])]))
    else:
        click.echo(markdown(table(drawn, labels)))


if __name__ == "__main__":
    main()
