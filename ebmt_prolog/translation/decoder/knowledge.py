"""Look up examples and sentence rules, with or without corrections."""

from collections.abc import Sequence
from typing import NamedTuple

from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.model.meaning.judge import Judge
from ebmt_prolog.support.result import Request
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.translation.decoder.lattice import Reading
from ebmt_prolog.translation.decoder.memory import Memory, Near
from ebmt_prolog.translation.decoder.resources import Resources
from ebmt_prolog.translation.engine.rule_table import NONE_WITHDRAWN, Withdrawn


class Proposals(NamedTuple):
    """All that the search needs for one sentence, beside the stored rules."""

    near: list[Near]
    """The most similar examples, best first."""
    readings: list[dict[str, Reading]]
    """For each token, the other words that it may be taken for."""
    rules: list[Proposal]
    """The sentence rules: templates made for this sentence alone."""
    judge: Judge
    """It has the dictionaries by which those are weighed, and candidates are judged."""
    withdrawn: Sequence[int]
    """The numbers of the stored rules that are not to be used."""
    pairs: Sequence[tuple[int, int]] = ()
    """The brackets, quotes and tags that stay round their content. `pairs.py` sets them."""


class Learned:
    """A model as `learn` left it. `corrections.Overlay` answers alike for a corrected one."""

    def __init__(self, resources: Resources) -> None:
        self._resources = resources

    @property
    def memory(self) -> Memory:
        return self._resources.memory

    def propose(
        self,
        sentence: Sentence,
        request: Request,
        withdrawn: Withdrawn = NONE_WITHDRAWN,
        *,
        fast: bool = False,
    ) -> Proposals:
        """`sentence` is the request's segment, or a part of it. `fast` gives only the likeliest."""
        resources, tokens = self._resources, sentence.tokens
        near = resources.memory.nearest(tokens, request)
        readings = resources.lattices.readings(tokens, resources.lexical.lexicon)
        covered = resources.table.coverage(tokens, withdrawn)
        rules = resources.proposer.proposals(sentence, near, covered, fast=fast)
        return Proposals(near, readings, rules, resources.judge, withdrawn.numbers)
