"""The engine's proof trees, read back as words with their origins and as feature values.

Prolog sends rule numbers and spans, not words, so each derivation is spelled out again here. This
is also where a token that a rule took for another word gets its own translation or case, after the
language model has scored the rule's.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from ebmt_prolog.methods.templates.template import Symbol, Template
from ebmt_prolog.model.scoring.reordering import NO_ORIGIN
from ebmt_prolog.text.casing import Casing
from ebmt_prolog.translation.decoder.lattice import Reading, recased
from ebmt_prolog.translation.engine.chart import Node
from ebmt_prolog.translation.engine.layout import JOIN, ROOT, SWAP


class Plan(NamedTuple):
    """A template with, for each target symbol, the place of the source symbol behind it."""

    template: Template
    target: tuple[tuple[Symbol, int], ...]

    @classmethod
    def of(cls, template: Template) -> "Plan":
        source, target = template.source.symbols, template.target.symbols
        behind = {j: i for i, j in reversed(template.links)}
        # A copy comes from its original whatever the links say, and the nth from the nth.
        for word in set(source).intersection(target):
            count = source.count(word)
            if count == target.count(word) == 1:
                behind[target.index(word)] = source.index(word)
            elif count == target.count(word):
                places = ([k for k, s in enumerate(side) if s == word] for side in (target, source))
                behind.update(zip(*places, strict=True))
        return cls(template, tuple([(s, behind.get(j, NO_ORIGIN)) for j, s in enumerate(target)]))


class Step(NamedTuple):
    """A rule applied to a span. Positions are those of the part that was searched."""

    rule: int
    start: int
    end: int
    tokens: list[str]
    origins: list[int]
    """For each token, the position of the source token that it translates."""
    children: Sequence["Step"]
    offsets: Sequence[int]
    """Where each child's tokens begin."""
    nodes: list[int]
    """This step and all those below it."""
    inexact: Mapping[int, Reading] = {}
    """By their place in the rule, the source words that met another token."""
    widths: Mapping[int, int] = {}
    """By their place in the rule, how many tokens stand for the target words linked to those."""


class _Spelling(NamedTuple):
    """The fields of a `Step` that say what it writes."""

    tokens: list[str]
    origins: list[int]
    offsets: list[int]
    inexact: Mapping[int, Reading] = {}
    widths: Mapping[int, int] = {}


class Forest:
    """The steps of one search, each at the place of its node."""

    def __init__(
        self,
        nodes: Sequence[Node],
        tokens: Sequence[str],
        readings: Sequence[Mapping[str, Reading]],
        plan: Callable[[int], Plan],
        casing: Casing,
    ) -> None:
        """`casing` is the target language's."""
        self._tokens, self._readings = tokens, readings
        self._casing = casing
        self.steps: list[Step] = []
        self.readings_used: list[tuple[int, Reading]] = []
        """The place of the step and the reading, for each token that was taken for another word."""
        for place, node in enumerate(nodes):
            children = [self.steps[child] for child in node.children]
            if node.rule >= 0:
                spelling = self._apply(plan(node.rule), node.start, children)
            else:
                spelling = _glued(node.rule, children)
            members = [place]
            for child in children:
                members += child.nodes
            words, origins, offsets, inexact, widths = spelling
            rule, start, end = node.rule, node.start, node.end
            self.steps.append(
                Step(rule, start, end, words, origins, children, offsets, members, inexact, widths)
            )
        self.roots = [step for step in self.steps if step.rule == ROOT]

    def _apply(self, plan: Plan, start: int, children: list[Step]) -> _Spelling:
        source = plan.template.source.symbols
        positions, inexact = self._match(source, start, children)
        words: list[str] = []
        origins: list[int] = []
        offsets = [0] * len(children)
        replaced: set[int] = set()
        widths: dict[int, int] = {}
        for own, (symbol, place) in enumerate(plan.target):
            if isinstance(symbol, int):
                child = children[symbol - 1]
                offsets[symbol - 1] = len(words)
                words += child.tokens
                origins += child.origins
            elif place not in inexact:
                words.append(symbol)
                origins.append(NO_ORIGIN if place == NO_ORIGIN else positions[place])
            else:
                reading, matched = inexact[place], str(source[place])
                new: Sequence[str]
                if not reading.replacement:
                    new = [recased(symbol, self._tokens[positions[place]], matched, self._casing)]
                elif reading.feature == "stand_in" and symbol != matched:
                    new = [symbol]  # linked to the literal, but not its copy
                elif place in replaced:
                    new = []  # one replacement stands for all the words linked to the place
                else:
                    new = reading.replacement
                    replaced.add(place)
                widths[own] = len(new)
                words += new
                origins += [positions[place]] * len(new)
        return _Spelling(words, origins, offsets, inexact, widths)

    def _match(
        self, source: Sequence[Symbol], start: int, children: list[Step]
    ) -> tuple[list[int], dict[int, Reading]]:
        """Where each source symbol begins, and by place the readings of those that differ."""
        positions, inexact = symbol_positions(source, start, children), {}
        for place, (symbol, position) in enumerate(zip(source, positions, strict=True)):
            if isinstance(symbol, str) and symbol != self._tokens[position]:
                inexact[place] = self._readings[position][symbol]
                self.readings_used.append((len(self.steps), inexact[place]))
        return positions, inexact


def symbol_positions(source: Sequence[Symbol], start: int, children: Sequence[Step]) -> list[int]:
    """Where each symbol of a rule's source side begins, if the rule is applied at `start`."""
    positions = []
    for symbol in source:
        positions.append(start)
        start = children[symbol - 1].end if isinstance(symbol, int) else start + 1
    return positions


def _glued(rule: int, children: list[Step]) -> _Spelling:
    """What one of the engine's own rules writes."""
    if rule == JOIN:
        left, right = children
        offsets = [0, len(left.tokens)]
        return _Spelling(left.tokens + right.tokens, left.origins + right.origins, offsets)
    if rule == SWAP:
        left, right = children
        offsets = [len(right.tokens), 0]
        return _Spelling(right.tokens + left.tokens, right.origins + left.origins, offsets)
    (whole,) = children
    return _Spelling(whole.tokens, whole.origins, [0])
