"""The input lattice: for each token, the other source words that a rule may take it for."""

import re
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from ebmt_prolog.methods.exceptions import lenders, stretches
from ebmt_prolog.methods.lexicon.dictionary import Lexicon, fold
from ebmt_prolog.methods.lexicon.thesaurus import Thesaurus
from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.text.casing import Casing
from ebmt_prolog.text.placeholders import is_argument, literal_class
from ebmt_prolog.text.structure.counts import count_mask, is_count_mask
from ebmt_prolog.text.structure.runs import like_masks_of
from ebmt_prolog.translation.engine.compiler import literal_kind
from ebmt_prolog.translation.engine.rule_table import RuleTable

RARE = 2
"""A word seen no more often than this may match its neighbours in the thesaurus."""
FAMILIAR = 20
"""A literal seen this often has rules enough of its own, and needs no stand-in."""


class Reading(NamedTuple):
    """A token taken for another word, and the feature that pays for it."""

    feature: str
    value: float = 1.0
    replacement: tuple[str, ...] = ()
    """What takes the place of the words that a rule links to the other word, if anything."""


class Lattices:
    """Lets a rule match a token in another case, a like literal or a similar word."""

    def __init__(
        self, table: RuleTable, thesaurus: Thesaurus | None, languages: tuple[str, ...]
    ) -> None:
        self._languages = languages
        self._table = table
        self._thesaurus = thesaurus
        self._borrowed = lru_cache(1 << 12)(self._borrow)

    def readings(self, tokens: Sequence[str], lexicon: Lexicon) -> list[dict[str, Reading]]:
        """For each token, the other words that it may be taken for."""

        def is_rare(token: str) -> bool:
            return lexicon.forward.entry(token).occurrences <= RARE

        found = [self._alike(token, lexicon) for token in tokens]
        if self._thesaurus is not None:
            has_rules = self._table.sources.__contains__
            for stretch in stretches(tokens, is_rare, has_rules, lexicon, self._thesaurus):
                # The word's translation is looked up, so it may be one that a person has deleted.
                looked_up = (tokens[stretch.position],), stretch.translation
                if self._table.withheld.is_struck_out(looked_up):
                    continue
                words = tuple(self._table.usual_case.get(w, w) for w in stretch.translation)
                reading = Reading("stretch", stretch.distance, words)
                found[stretch.position].setdefault(stretch.neighbour, reading)
            for token, readings in zip(tokens, found, strict=True):
                if not (readings or has_rules(token) or lexicon.forward.entry(token).translations):
                    readings.update(self._borrowed(token))
        return found

    def _borrow(self, token: str) -> dict[str, Reading]:
        """For a word without a translation: the rule that it matches keeps its own words."""
        if self._thesaurus is None or literal_class(token):
            return {}
        near = lenders(token, self._table.sources.__contains__, self._rules_with, self._thesaurus)
        return {word: Reading("stretch", distance) for word, distance in near}

    def _rules_with(self, word: str) -> list[Template]:
        letters = max(re.findall(r"\w+", word), key=len)  # A clause may escape other characters.
        rules = (rule for _, rule in self._table.rules(lambda line: letters in line))
        return [rule for rule in rules if rule.forward.enabled and word in rule.source.symbols]

    def _alike(self, token: str, lexicon: Lexicon) -> dict[str, Reading]:
        if not literal_class(token):
            forms = self._forms.get(fold(token), ())
            return {form: Reading("folded") for form in forms if form != token}
        others = [*like_masks_of(token), *self._stand_ins(token, lexicon), *self._as_count(token)]
        return {
            other: Reading("stand_in", 1.0, (token,))
            for other in others
            if other != token and other in self._table.sources
        }

    def _stand_ins(self, token: str, lexicon: Lexicon) -> list[str]:
        kind, familiar = literal_kind(token), self._table.stand_ins
        # A rule keeps these in order, so their slots are safe for a literal of any kind.
        ordered = familiar.get("ordered placeholder", [])
        if is_count_mask(token):  # However often it was seen, other messages spell it otherwise.
            return [*ordered, *familiar.get("placeholder", [])]
        if not kind or lexicon.forward.entry(token).occurrences >= FAMILIAR:
            return []
        return familiar.get(kind) or ordered

    def _as_count(self, token: str) -> list[str]:
        """A number may be the count of its plural form, and a placeholder of the commonest."""
        if not self._has_counts or is_count_mask(token):
            return []
        if token.isdecimal():
            return [count_mask((int(token[-7:]),), self._languages)]
        return [count_mask((), self._languages)] if is_argument(token) else []

    @cached_property
    def _has_counts(self) -> bool:
        return any(map(is_count_mask, self._table.sources))

    @cached_property
    def _forms(self) -> dict[str, list[str]]:
        """The rules' words by their folded form. Case is part of a literal, so none is here."""
        forms: dict[str, list[str]] = {}
        for word in self._table.sources:
            if word.isalpha() and (word.islower() or not literal_class(word)):
                forms.setdefault(fold(word), []).append(word)
        return forms


def recased(word: str, token: str, matched: str, casing: Casing) -> str:
    """A rule's target `word`, where its source word `matched` met `token` in another case."""
    if literal_class(word):
        return word
    if token.isupper() and len(token) > 1:
        return casing.upper(word)
    if matched.islower() or casing.is_noun(word):
        return word
    if token.islower() and (word.istitle() or (word.isupper() and matched.isupper())):
        return casing.lower(word)
    return word
