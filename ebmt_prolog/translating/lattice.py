"""The source words of the rules that each token of a segment may match, itself first."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from ebmt_prolog.engine.compiler import literal_kind
from ebmt_prolog.engine.rule_table import RuleTable
from ebmt_prolog.lexicon.dictionary import Lexicon, fold
from ebmt_prolog.lexicon.thesaurus import Thesaurus
from ebmt_prolog.methods.exceptions import stretches
from ebmt_prolog.text.casing import Casing
from ebmt_prolog.text.placeholders import literal_class

RARE = 2
"""A word seen no more often than this may match its neighbours in the thesaurus."""
FAMILIAR = 20
"""A literal seen this often has rules enough of its own, and needs no stand-in."""


class Reading(NamedTuple):
    """A token taken for another word, and the feature that pays for it."""

    feature: str
    value: float = 1.0
    replacement: tuple[str, ...] = ()
    """What takes the place of the words that a rule links to the other word."""


class Lattices:
    def __init__(self, table: RuleTable, lexicon: Lexicon, thesaurus: Thesaurus | None) -> None:
        self._table = table
        self._lexicon = lexicon
        self._thesaurus = thesaurus

    def readings(self, tokens: Sequence[str]) -> list[dict[str, Reading]]:
        """For each token, the other words that it may be taken for."""
        found = [self._alike(token) for token in tokens]
        if self._thesaurus is not None:
            for position, neighbour, translation, distance in stretches(
                tokens, self._is_rare, self._table.sources.__contains__, self._lexicon,
                self._thesaurus,
            ):  # fmt: skip
                found[position].setdefault(neighbour, Reading("stretch", distance, translation))
        return found

    def _alike(self, token: str) -> dict[str, Reading]:
        if not literal_class(token):
            forms = self._forms.get(fold(token), ())
            return {form: Reading("folded") for form in forms if form != token}
        if token in self._table.sources and self._occurrences(token) >= FAMILIAR:
            return {}
        kind, familiar = literal_kind(token), self._table.stand_ins
        # A rule keeps these in order, so their slots are safe for a literal of any kind.
        others = familiar.get(kind) or familiar.get(kind and "ordered placeholder") or []
        return {
            other: Reading("stand_in", 1.0, (token,))
            for other in others
            if other != token and other in self._table.sources
        }

    def _is_rare(self, token: str) -> bool:
        return self._occurrences(token) <= RARE

    def _occurrences(self, token: str) -> int:
        return self._lexicon.forward.entry(token).occurrences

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
    if token.islower() and (word.istitle() or (word.isupper() and matched.isupper())):
        return casing.lower(word)
    return word
