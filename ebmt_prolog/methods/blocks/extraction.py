"""Examples from every pair's blocks, counted under their head entries (section 3.2)."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from ebmt_prolog.methods.blocks.diagonal import JOINED, Aligner, Alignment, Phrases, joins
from ebmt_prolog.methods.blocks.matrix import smoothing_strength
from ebmt_prolog.methods.blocks.patterns import Patterns
from ebmt_prolog.methods.lexicon.dictionary import Lexicon, Words
from ebmt_prolog.methods.lexicon.pair import LARGE_CORPUS, Pair, SpanPair
from ebmt_prolog.methods.templates.template import EXAMPLES_KEPT, Link, Side, Template, Use
from ebmt_prolog.support.parallel import SERIAL, Executor, chunks
from ebmt_prolog.support.progress import SILENT, Progress
from ebmt_prolog.text.integrity import same_placeholders

METHOD = ("blocks",)
MAX_LENGTH = 10
"""The most tokens on either side of an extracted example."""
CHUNK = 1000


@dataclass(slots=True)
class _Tally:
    links: tuple[Link, ...]
    examples: list[int]


def extract_examples(
    pairs: Sequence[Pair],
    lexicon: Lexicon,
    patterns: Patterns,
    executor: Executor = SERIAL,
    progress: Progress = SILENT,
) -> list[Template]:
    """An atomic template for each distinct block and join, in order of first appearance."""
    progress.stage("Extracting blocks", len(pairs))
    aligner = Aligner(lexicon, patterns, smoothing_strength(pairs, lexicon))
    # Where counts cannot outvote a wrong block, one that cuts a link is dropped.
    parts, shared = chunks(pairs, CHUNK), (aligner, len(pairs) < LARGE_CORPUS)
    tallies: dict[Phrases, _Tally] = {}
    for part, counted in zip(parts, executor.map(_count, shared, parts), strict=True):
        for phrases, tally in counted.items():
            if (known := tallies.setdefault(phrases, tally)) is not tally:
                known.examples += tally.examples
        progress.advance(len(part))
    sources, targets = Counter[Words](), Counter[Words]()
    for (source, target), tally in tallies.items():
        sources[source] += len(tally.examples)
        targets[target] += len(tally.examples)
    templates = []
    for (source, target), tally in tallies.items():
        count, first = len(tally.examples), tuple(sorted(tally.examples)[:EXAMPLES_KEPT])
        uses = Use(count / sources[source]), Use(count / targets[target])
        templates.append(
            Template(Side(source), Side(target), tally.links, METHOD, count, first, *uses)
        )
    return templates


def examples(alignment: Alignment, size: int) -> Iterator[tuple[Phrases, SpanPair]]:
    """The joins of `size` blocks that are fit to keep, each with its place."""
    for blocks in (alignment.blocks, *alignment.displaced):
        for span in joins(blocks, size):
            source, target = alignment.phrases(span)
            if max(len(source), len(target)) <= MAX_LENGTH and same_placeholders(source, target):
                yield (source, target), span


def links_within(links: Iterable[Link], span: SpanPair) -> tuple[Link, ...]:
    """The links inside a rectangle, counted from its corner."""
    top, bottom, left, right = span
    return tuple([(i - top, j - left) for i, j in links if top <= i < bottom and left <= j < right])


def _count(shared: tuple[Aligner, bool], pairs: Sequence[Pair]) -> dict[Phrases, _Tally]:
    aligner, strict = shared
    tallies: dict[Phrases, _Tally] = {}
    for pair in pairs:
        alignment = aligner.align(pair.source.tokens, pair.target.tokens)
        for size in range(1, JOINED + 1):
            for phrases, span in examples(alignment, size):
                if strict and not span.is_closed(pair.links):
                    continue
                tally = tallies.get(phrases)
                if tally is None:
                    links = links_within(pair.links, span) or links_within(alignment.anchors, span)
                    tallies[phrases] = _Tally(links, [pair.id])
                elif tally.examples[-1] != pair.id:
                    tally.examples.append(pair.id)
    return tallies
