"""The coupled units of each pair: those that the word links allow, and those that syntax adds."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from ebmt_prolog.lexicon.pair import Pair, SpanPair
from ebmt_prolog.methods.coupling.analysis import analyse
from ebmt_prolog.methods.coupling.extraction import MAX_SENTENCE, consistent_spans
from ebmt_prolog.methods.coupling.grammar import Table
from ebmt_prolog.methods.coupling.phrases import couple_phrases
from ebmt_prolog.methods.coupling.words import WordCoupler
from ebmt_prolog.parallel import Executor, chunks
from ebmt_prolog.support.progress import Progress

Grammars: TypeAlias = tuple[str | None, str | None]


class Analysis(NamedTuple):
    units: list[SpanPair]
    tables: tuple[Table, Table]
    """Each side's phrases, less those that the other side rejects."""


def analyse_pairs(
    pairs: Sequence[Pair],
    coupler: WordCoupler,
    grammars: Grammars,
    executor: Executor,
    progress: Progress,
) -> list[Analysis]:
    jobs = chunks(pairs, 500)
    parts = executor.map(_analyse_chunk, (coupler, grammars), jobs)
    return [each for part in progress.track("Analysing phrases", parts, len(jobs)) for each in part]


def _analyse_chunk(shared: tuple[WordCoupler, Grammars], pairs: Sequence[Pair]) -> list[Analysis]:
    return [analyse_pair(pair, *shared) for pair in pairs]


def analyse_pair(pair: Pair, coupler: WordCoupler, grammars: Grammars) -> Analysis:
    units = consistent_spans(pair)
    if max(len(pair.source.tokens), len(pair.target.tokens)) > MAX_SENTENCE:
        return Analysis(units, ({}, {}))
    # A side without an analysis has plain spans for phrases: any that the links allow.
    source = analyse(pair.source, grammars[0]) or {unit[:2]: () for unit in units}
    target = analyse(pair.target, grammars[1]) or {unit[2:]: () for unit in units}
    if any(grammars) or pair.source.heads or pair.target.heads:
        firm = coupler.firm_links(pair)
        coupled = [
            unit
            for unit in couple_phrases(source, target, coupler.couple(pair)).units
            if all((unit[0] <= i < unit[1]) == (unit[2] <= j < unit[3]) for i, j in firm)
        ]
        units = sorted({*units, *coupled})
    confirmed = [unit for unit in units if unit[:2] in source and unit[2:] in target]
    tables = (
        {unit[:2]: source[unit[:2]] for unit in confirmed},
        {unit[2:]: target[unit[2:]] for unit in confirmed},
    )
    return Analysis(units, tables)
