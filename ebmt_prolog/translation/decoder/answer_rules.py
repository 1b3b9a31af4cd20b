"""Sentence rules from an engine's answer: all of it, all but one phrase, and its phrases."""

from collections.abc import Iterator
from math import log
from typing import NamedTuple

from ebmt_prolog.methods.lexicon.pair import Pair, SpanPair, cut
from ebmt_prolog.methods.lexicon.phrase_pairs import PhrasePairs
from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.model.meaning.accounting import Accountant
from ebmt_prolog.support.result import ENGINE, SISTER

LONGEST_PHRASE = 5
"""In source tokens. A phrase that reaches an end of the sentence may be longer."""
LONGEST_SLOT = 3


class Bonus(NamedTuple):
    """What an answer's rule gets in the search, in nats."""

    per_word: float
    per_rule: float
    per_support: float

    def given(self, rule: Proposal, accountant: Accountant) -> Proposal:
        template = rule.template
        words = (len(template.source.words) + len(template.target.words)) / 2
        value = self.per_word * words + self.per_support * support(template, accountant)
        return rule._replace(features={ENGINE: value + self.per_rule})


MIXING = Bonus(3.0, -6.0, 3.0)
"""The answer's phrases win where the memory knows little."""
KEEPING = Bonus(10.0, -20.0, 0.0)
"""The whole answer wins, and the runners-up differ from it in one phrase."""
MENDING = Bonus(25.0, -10.0, 0.0)
"""Even a single word of the answer stays, beside a glossary's term or a person's rule."""


def answer_rules(pair: Pair, engine: str) -> Iterator[Proposal]:
    """`engine` is its name. Only that of a sister language is shown in a proof."""
    size, origin = len(pair.source.tokens), engine if engine.startswith(SISTER) else ENGINE
    whole = SpanPair(0, size, 0, len(pair.target.tokens))
    cuts: list[tuple[SpanPair, tuple[SpanPair, ...]]] = [(whole, ())]
    for span in PhrasePairs(pair).widened(size):
        length = span.end - span.start
        if span != whole and (length <= LONGEST_PHRASE or span.start == 0 or span.end == size):
            cuts.append((span, ()))
        if length <= LONGEST_SLOT and length < size:
            cuts.append((whole, (span,)))
    for span, slots in cuts:
        template = cut(pair, span, slots)._replace(methods=(origin,), examples=())
        yield Proposal(span.start, span.end, template, tuple(slot[:2] for slot in slots))


def is_from_answer(template: Template) -> bool:
    return any(method == ENGINE or method.startswith(SISTER) for method in template.methods)


def support(template: Template, accountant: Accountant) -> float:
    """The log probability of its words' translations, if the answer counts as one more example."""
    source, target = template.source.symbols, template.target.symbols
    total = 0.0
    for place, word in enumerate(source):
        if isinstance(word, str):
            linked = (target[j] for i, j in template.links if i == place)
            known = max((accountant.probabilities(word, other)[0] for other in linked), default=0)
            count = accountant.family(0, word).occurrences
            total += accountant.need(0, word) * log((known * count + 1) / (count + 1))
    return total
