"""Choosing the few learned templates that are worth a clause. See docs/internals/learning.md.

A phrase that is dropped is not lost: `blocks` cuts it from the examples when a segment needs it.
"""

from collections.abc import Mapping, Sequence
from math import sqrt
from typing import TypeAlias

from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.methods.lexicon.pair import LARGE_CORPUS, Pair
from ebmt_prolog.methods.lexicon.usage import Usage
from ebmt_prolog.methods.templates.matching import spans
from ebmt_prolog.methods.templates.template import GIVEN, Side, Symbol, Template
from ebmt_prolog.model.scoring import flaws
from ebmt_prolog.model.scoring.lexical import LexicalModel
from ebmt_prolog.text.placeholders import literal_class
from ebmt_prolog.text.words import is_word

Symbols: TypeAlias = tuple[Symbol, ...]

PER_EXAMPLE = 4
LEAST_ROOM = 100
"""A handful of examples may keep so many templates, since each has its words and its frames."""
RELIABLE = 0.3
"""The least geometric mean of a template's two confidences."""
RELIABLE_ONCE = 0.5
"""What a pair of words needs in each direction, if only one example shows it."""
HUGE_CORPUS = 20_000
FREQUENT = 3
"""With so many pairs, a fragment seen so often stays, since a sample of cuts would miss it."""
COMPLETED = 0.8
"""A template is the stump of a longer one that has this share of its examples."""
COMPOSED = 0.5
"""What is left of the worth of a template that two smaller ones give as well."""
LOOSE_END = 0.5
FLAW = 0.2
FRAME = 2.0
TERM = 4.0
"""These four scale a template's worth."""


def pruned(
    templates: Sequence[Template],
    pairs: Sequence[Pair],
    lexical: LexicalModel,
    room: int,
    *,
    can_cut: bool = True,
) -> list[Template]:
    """In the same order, those that were given, and the best of the rest that there is `room` for.

    With few pairs, or unless the model `can_cut` phrases anew, a flaw only counts against one.
    """
    judge = _Judge(pairs, lexical, is_strict=can_cut and len(pairs) >= LARGE_CORPUS)
    learned = [t for t in templates if GIVEN.isdisjoint(t.methods) and judge.admits(t)]
    given = [t for t in templates if not GIVEN.isdisjoint(t.methods)]
    reliability = {(t.source.symbols, t.target.symbols): _reliability(t) for t in given + learned}
    stumps = _stumps(templates, judge.usages) if judge.is_strict else set()

    def is_needless(template: Template) -> bool:
        # `walrus is <-> morso` says nothing that `walrus <-> morso` does not.
        is_padded = reliability.get(template.linked_core(), 0) > _reliability(template)
        return template.key in stumps or (can_cut and is_padded)

    learned = [t for t in learned if judge.is_frequent(t) or not is_needless(t)]
    learned.sort(key=lambda template: judge.worth(template, reliability), reverse=True)
    # A few examples need all their templates where no phrase can be cut anew.
    has_budget = can_cut or len(pairs) >= LARGE_CORPUS
    room = max(room, LEAST_ROOM) if has_budget else len(learned)
    kept = {template.key for template in (*given, *learned[:room])}
    return [_both_ways(template) for template in templates if template.key in kept]


class _Judge:
    def __init__(self, pairs: Sequence[Pair], lexical: LexicalModel, *, is_strict: bool) -> None:
        self.is_strict = is_strict
        self._pairs = {pair.id: pair for pair in pairs}
        self._lexicon = lexical.lexicon
        self.usages = (
            Usage([pair.source.tokens for pair in pairs], lexical.unlinked[0]),
            Usage([pair.target.tokens for pair in pairs], lexical.unlinked[1]),
        )

    def admits(self, template: Template) -> bool:
        if self.is_strict and not (self.is_frequent(template) or is_attested(template)):
            return False
        cited = self._cited(template)
        if cited and any(flaws.cuts_quotes(template.side(n), cited[0].side(n)) for n in (0, 1)):
            return False
        is_large = len(self._pairs) >= LARGE_CORPUS
        if is_large and flaws.unaccounted(template, self._lexicon, self.usages):
            return False
        if not self.is_strict or _is_parsed(template) or self.is_frequent(template):
            return True
        if flaws.is_fragment(template, self.usages) or _only_copies(template):
            return False
        if flaws.is_cut_short(template, cited, self.usages):
            return False
        if not template.arity:
            return not flaws.loose_ends(template)
        return flaws.generalises(template, cited, self.usages[0])

    def is_frequent(self, template: Template) -> bool:
        return len(self._pairs) >= HUGE_CORPUS and template.count >= FREQUENT

    def worth(self, template: Template, known: Mapping[tuple[Symbols, Symbols], float]) -> float:
        """How many examples it gets right that smaller templates would not."""
        reliability = _reliability(template)
        worth = template.count * reliability * LOOSE_END ** flaws.loose_ends(template)
        if min(len(side.symbols) for side in template[:2]) == 1 and not template.arity:
            return worth * TERM
        if _is_parsed(template):
            return worth * FRAME
        frame_share = self._frame_share(template)
        # A frame is as faithful as its example, whatever a small dictionary lacks.
        faults = 0 if frame_share else len(flaws.unaccounted(template, self._lexicon, self.usages))
        faults += any(map(flaws.has_neighbouring_variables, template[:2]))
        faults += flaws.is_fragment(template, self.usages)
        if frame_share:
            return worth * FRAME * frame_share * FLAW**faults
        faults += bool(template.arity) and not flaws.is_short_pattern(template)
        uncomposed = max(1 - _glued(template, known) / (reliability or 1), COMPOSED)
        return worth * uncomposed * FLAW**faults

    def _frame_share(self, template: Template) -> float:
        """If it is a whole example with variables in it, the share of its words that are left."""
        source, target = template.source, template.target
        for pair in self._cited(template) if template.arity else ():
            tokens = pair.source.tokens
            if spans(source.symbols, tokens) and spans(target.symbols, pair.target.tokens):
                return len(source.words) / len(tokens)
        return 0.0

    def _cited(self, template: Template) -> list[Pair]:
        return [self._pairs[id] for id in template.examples if id in self._pairs]


def _reliability(template: Template) -> float:
    return sqrt(template.forward.confidence * template.backward.confidence)


def _is_parsed(template: Template) -> bool:
    """Whether a grammar vouches for it as a phrase."""
    return bool(template.source.category and template.target.category)


def is_attested(template: Template) -> bool:
    """One example is enough only for two words that have no rival."""
    if template.count > 1:
        return _reliability(template) >= RELIABLE
    is_word_pair = len(template.source.symbols) == len(template.target.symbols) == 1
    least = min(template.forward.confidence, template.backward.confidence)
    return is_word_pair and least >= RELIABLE_ONCE


def _only_copies(template: Template) -> bool:
    """Numbers and placeholders are copied without a rule."""
    words = template.source.words
    return template.source.symbols == template.target.symbols and all(map(literal_class, words))


def _stumps(templates: Sequence[Template], usages: Sequence[Usage]) -> set[tuple[Side, Side]]:
    """Those like `password <-> passe`, whose source nearly always has more words beside these."""
    stumps = set()
    for number in (0, 1):
        rivals: dict[Symbols, list[Template]] = {}
        for template in templates:
            if template.count > 1:
                rivals.setdefault(template.side(number).symbols, []).append(template)
        function_words = usages[1 - number].function_words
        for group in (group for group in rivals.values() if len(group) > 1):
            sides = (template.side(1 - number) for template in group)
            words = [{fold(w) for w in s.words if is_word(w)} - function_words for s in sides]
            for short, own in zip(group, words, strict=True):
                longer = (t for t, others in zip(group, words, strict=True) if others > own)
                if any(template.count >= COMPLETED * short.count for template in longer):
                    stumps.add(short.key)
    return stumps


def _glued(template: Template, known: Mapping[tuple[Symbols, Symbols], float]) -> float:
    """How reliably two smaller templates, side by side, give the same translation."""

    def reliability(source: Symbols, target: Symbols) -> float:
        if source == target and len(source) == 1 and not is_word(source[0]):
            return 1.0  # a variable, or something to copy
        numbers = {s: n for n, s in enumerate((s for s in source if isinstance(s, int)), 1)}
        if numbers:
            source, target = (
                tuple(numbers.get(s, 0) if isinstance(s, int) else s for s in side)
                for side in (source, target)
            )
        return known.get((source, target), 0.0)

    source, target = template.source.symbols, template.target.symbols
    ways = (
        first * reliability(source[i:], target[j:])
        for i in range(1, len(source))
        for j in range(1, len(target))
        if (first := reliability(source[:i], target[:j]))
    )
    return max(ways, default=0.0)


def _both_ways(template: Template) -> Template:
    """On in each direction, unless it would there match every way of dividing a span."""
    if not GIVEN.isdisjoint(template.methods):
        return template
    uses = [template.forward, template.backward]
    for number, side in enumerate(template[:2]):
        if side.words and not flaws.has_neighbouring_variables(side):
            uses[number] = uses[number]._replace(enabled=True)
    return template._replace(forward=uses[0], backward=uses[1])
