"""Each example's coupled units: its phrase pairs, with those that syntax adds or rejects."""

from collections.abc import Sequence
from itertools import combinations, product
from typing import NamedTuple, TypeAlias

from ebmt_prolog.methods.coupling.analysis import analyse
from ebmt_prolog.methods.coupling.extraction import MAX_SENTENCE, consistent_spans
from ebmt_prolog.methods.coupling.grammar import Span, Table
from ebmt_prolog.methods.coupling.phrases import couple_phrases
from ebmt_prolog.methods.coupling.words import WordCoupler
from ebmt_prolog.methods.lexicon.dictionary import Lexicon, Words
from ebmt_prolog.methods.lexicon.pair import Pair, SpanPair
from ebmt_prolog.methods.templates.template import METHODS, Link, Template
from ebmt_prolog.support.parallel import Executor, chunks
from ebmt_prolog.support.progress import Progress
from ebmt_prolog.text.sentence import Sentence

Grammars: TypeAlias = tuple[str | None, str | None]


class Analysis(NamedTuple):
    units: list[SpanPair]
    tables: tuple[Table, Table]
    """Each side's phrases, less those that the other side rejects."""
    rejected: tuple[set[Span], set[Span]]
    """Each side's spans that hold just the coupled words of a phrase that grammar rejects."""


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
    rejected: tuple[set[Span], set[Span]] = set(), set()
    if max(len(pair.source.tokens), len(pair.target.tokens)) > MAX_SENTENCE:
        return Analysis(units, ({}, {}), rejected)
    # A side without an analysis has plain spans for phrases: any that the links allow.
    source = analyse(pair.source, grammars[0]) or {unit[:2]: () for unit in units}
    target = analyse(pair.target, grammars[1]) or {unit[2:]: () for unit in units}
    if any(grammars) or pair.source.heads or pair.target.heads:
        firm = coupler.firm_links(pair)
        matched, links = couple_phrases(source, target, coupler.couple(pair))
        coupled = [unit for unit in matched if unit.is_closed(firm)]
        # A tree is one parse, which may be wrong. A grammar's table has all that are possible.
        if any(grammars):
            rejected = (
                _rejected(pair.source, source, [u[:2] for u in matched], {i for i, _ in links}),
                _rejected(pair.target, target, [u[2:] for u in matched], {j for _, j in links}),
            )
        units = [u for u in units if u[:2] not in rejected[0] and u[2:] not in rejected[1]]
        if all(grammars) and _is_parsed(pair.source, source) and _is_parsed(pair.target, target):
            # Both tables are complete, so as in the paper only words and phrases are units.
            units = [unit for unit in units if _is_words(unit, links)]
        units = sorted({*units, *coupled})
    confirmed = [unit for unit in units if unit[:2] in source and unit[2:] in target]
    tables = (
        {unit[:2]: source[unit[:2]] for unit in confirmed},
        {unit[2:]: target[unit[2:]] for unit in confirmed},
    )
    return Analysis(units, tables, rejected)


def _is_parsed(sentence: Sentence, table: Table) -> bool:
    """Whether one phrase holds all the words. A grammar may leave out the final stop."""
    words = [k for k, token in enumerate(sentence.tokens) if any(map(str.isalnum, token))]
    return any(table[a, b] and all(a <= k < b for k in words) for a, b in table)


def _is_words(unit: SpanPair, links: list[Link]) -> bool:
    """Whether each word on one side of the unit is coupled with each on the other."""
    return set(product(range(*unit[:2]), range(*unit[2:]))) <= set(links)


def _rejected(sentence: Sentence, table: Table, matched: list[Span], words: set[int]) -> set[Span]:
    """A phrase is known by its coupled words, so a particle more or less does not save it."""

    def content(span: Span) -> frozenset[int]:
        return frozenset(words.intersection(range(*span)))

    # The words themselves are coupled by the dictionary, and the sentence by the corpus.
    phrases = {content(span) for span, categories in table.items() if categories}
    lone = {own for own in phrases - set(map(content, matched)) if 1 < len(own) < len(words)}
    spans = combinations(range(len(sentence.tokens) + 1), 2) if lone else ()
    return {span for span in spans if content(span) in lone}


def without_rejected(
    templates: Sequence[Template],
    pairs: Sequence[Pair],
    lexicon: Lexicon,
    entries: Sequence[tuple[Words, Words]],
    grammars: Grammars,
) -> list[Template]:
    """Less the other methods' templates whose phrase is rejected in every example they name.

    Kaji's section 3(d)(ii): a phrase that the other sentence has no match for gives no rule.
    """
    coupler = WordCoupler(lexicon, entries)
    rejected: set[tuple[int, int, Words]] = set()
    for pair in pairs if any(grammars) else ():
        for side, spans in enumerate(analyse_pair(pair, coupler, grammars).rejected):
            tokens = pair.side(side).tokens
            rejected.update((pair.id, side, tokens[start:end]) for start, end in spans)

    def is_rejected(template: Template) -> bool:
        if template.arity or not template.examples or not set(template.methods) <= set(METHODS):
            return False
        return "coupling" not in template.methods and all(
            any((id, side, template.side(side).words) in rejected for side in (0, 1))
            for id in template.examples
        )

    return [template for template in templates if not (rejected and is_rejected(template))]
