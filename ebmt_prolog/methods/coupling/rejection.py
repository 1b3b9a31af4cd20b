"""Kaji's section 3(d)(ii): a phrase that the other sentence has no match for gives no rule."""

from collections.abc import Sequence

from ebmt_prolog.methods.coupling.units import Grammars, analyse_pair
from ebmt_prolog.methods.coupling.words import WordCoupler
from ebmt_prolog.methods.lexicon.dictionary import Lexicon, Words
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.templates.template import METHODS, Template


def without_rejected(
    templates: Sequence[Template],
    pairs: Sequence[Pair],
    lexicon: Lexicon,
    entries: Sequence[tuple[Words, Words]],
    grammars: Grammars,
) -> list[Template]:
    """Less the other methods' templates whose phrase is rejected in every example they name."""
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
