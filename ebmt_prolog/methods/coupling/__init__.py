"""Kaji, Kida and Morimoto's method: couple the units of one example, and make them variables."""

from collections.abc import Sequence

from ebmt_prolog.methods.coupling.categories import span_categories
from ebmt_prolog.methods.coupling.extraction import extract
from ebmt_prolog.methods.coupling.grammar import check_grammar
from ebmt_prolog.methods.coupling.refinement import Evidence, refine
from ebmt_prolog.methods.coupling.units import Grammars, analyse_pairs, without_rejected
from ebmt_prolog.methods.coupling.words import WordCoupler
from ebmt_prolog.methods.lexicon.dictionary import Lexicon, Words
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.lexicon.thesaurus import Thesaurus
from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.support.parallel import SERIAL, Executor
from ebmt_prolog.support.progress import SILENT, Progress

__all__ = ["check_grammar", "learn_templates", "span_categories", "without_rejected"]


def learn_templates(
    pairs: Sequence[Pair],
    lexicon: Lexicon,
    thesaurus: Thesaurus,
    entries: Sequence[tuple[Words, Words]] = (),
    grammars: Grammars = (None, None),
    executor: Executor = SERIAL,
    progress: Progress = SILENT,
    *,
    can_cut: bool = False,
) -> list[Template]:
    """Typed and refined templates from linked pairs.

    `entries` is the user's dictionary as tokens, and `grammars` the text of each side's grammar.
    `can_cut` says that the model will cut phrases from its examples when it translates.
    """
    sentences = (sentence for pair in pairs for sentence in (pair.source, pair.target))
    coupler = WordCoupler(lexicon, entries)
    units, tables = None, {}
    if any(grammars) or any(sentence.heads or sentence.tags for sentence in sentences):
        analyses = analyse_pairs(pairs, coupler, grammars, executor, progress)
        units = [analysis.units for analysis in analyses]
        tables = {pair.id: each.tables for pair, each in zip(pairs, analyses, strict=True)}
    extraction = extract(pairs, coupler, units, executor, progress, can_cut)
    progress.stage("Refining templates")
    return refine(Evidence(extraction, tables, coupler, thesaurus))
