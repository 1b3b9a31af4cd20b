"""The noun that a plural counts gets the form that the examples give it in that plural form."""

from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from ebmt_prolog.methods.blocks import Concordance, Patterns
from ebmt_prolog.methods.lexicon.dictionary import Lexicon, fold, stem
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.text.structure.counts import count_mask, counted_noun, is_count_mask
from ebmt_prolog.text.structure.plurals import Counts
from ebmt_prolog.translation.decoder.derivation import Derivation
from ebmt_prolog.translation.decoder.memory import Memory

FEATURE = "plural_form"
_IN_SEARCH = 0.25
"""What a rule with the right form gets of the feature, so that it is among the candidates."""


class _Counted(NamedTuple):
    noun: str
    mask: str
    shows_count: bool


class PluralForms:
    """`5 unused tags` shows the word for `5 tags`, though no phrase has the two side by side."""

    def __init__(self, memory: Memory, lexicon: Lexicon, languages: tuple[str, ...]) -> None:
        self._memory, self._languages = memory, languages
        self._concordance = lru_cache(1 << 10)(
            lambda counted: Concordance(self._examples[counted], lexicon, Patterns())
        )

    def proposals(self, tokens: Sequence[str], counts: Counts) -> list[Proposal]:
        """The phrases with the counted noun, cut from the examples that count it in this form."""
        if (found := self._counted(tokens, counts)) is None or found[1] not in self._examples:
            return []
        place, counted = found
        return [
            rule._replace(features={**rule.features, FEATURE: _IN_SEARCH})
            for rule in self._concordance(counted).proposals(tokens)
            if rule.start <= place < rule.end
        ]

    def _counted(self, tokens: Sequence[str], counts: Counts) -> tuple[int, _Counted] | None:
        shown = next((k for k, token in enumerate(tokens) if is_count_mask(token)), None)
        if shown is None and not counts:
            return None
        if (place := counted_noun(tokens, None if shown is None else shown + 1)) is None:
            return None
        mask = count_mask(counts, self._languages) if shown is None else tokens[shown]
        return place, _Counted(fold(tokens[place]), mask, shown is not None)

    @cached_property
    def _examples(self) -> dict[_Counted, list[Pair]]:
        examples: dict[_Counted, list[Pair]] = {}
        for counts, pair in self._memory.plural_forms():
            if found := self._counted(pair.source.tokens, counts):
                examples.setdefault(found[1], []).append(pair)
        return examples


def misinflections(
    derivations: Sequence[Derivation], rules: Sequence[Proposal], corrected: Iterable[str]
) -> list[bool]:
    """Whether each has the counted noun in a form that the examples of its plural form lack.

    Another word for the noun is no fault, so this never decides between terms. Nor is one of
    the `corrected` words, since the rules were cut from the learned examples alone.
    """
    rules = [rule for rule in rules if FEATURE in rule.features]
    if not rules:
        return [False] * len(derivations)
    start, end, *_ = min(rules, key=lambda rule: rule.end - rule.start)
    right = {fold(word) for rule in rules for word in rule.template.target.words}
    stems = set(map(stem, right))
    right.update(map(fold, corrected))
    return [
        any(
            start <= origin < end and stem(word) in stems and fold(word) not in right
            for word, origin in zip(derived.tokens, derived.origins, strict=True)
        )
        for derived in derivations
    ]
