"""The record of what is known of one language."""

from collections.abc import Sequence
from typing import NamedTuple

from ebmt_prolog.methods.grammar.words import Words
from ebmt_prolog.methods.lexicon.word_pairs import Array
from ebmt_prolog.methods.templates.facts import Joint, WordFact


class Grammar(NamedTuple):
    facts: Sequence[WordFact] = ()
    joints: Sequence[Joint] = ()
    """The first that fits applies."""
    affinities: Array | None = None
    """For the tagger."""
    is_head_last: bool = True
    """Whether the last noun of a compound is its head, as in English, or the first."""
    own_facts: Sequence[WordFact] = ()
    """A person's. Those for a word or an ending replace the learned ones."""

    def words(self) -> Words:
        return Words.of(self.facts, self.own_facts)
