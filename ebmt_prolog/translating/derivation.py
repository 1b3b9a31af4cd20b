"""The engine's proof trees, read back as words with their origins and as feature values."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from ebmt_prolog.engine.chart import JOIN, ROOT, SWAP
from ebmt_prolog.engine.trie_files import SCALE
from ebmt_prolog.scoring.features import COLUMN
from ebmt_prolog.templates.template import Symbol, Template
from ebmt_prolog.text.casing import Casing
from ebmt_prolog.translating.lattice import Reading, recased


class Plan(NamedTuple):
    """A template with, for each target symbol, the source symbol behind it, or -1."""

    template: Template
    target: tuple[tuple[Symbol, int], ...]

    @classmethod
    def of(cls, template: Template) -> "Plan":
        source, target = template.source.symbols, template.target.symbols
        behind = {j: i for i, j in reversed(template.links)}
        # A copy comes from its original whatever the links say, and the nth from the nth.
        for word in set(source).intersection(target):
            places = ([k for k, s in enumerate(side) if s == word] for side in (target, source))
            if source.count(word) == target.count(word):
                behind.update(zip(*places, strict=True))
        return cls(template, tuple([(s, behind.get(j, -1)) for j, s in enumerate(target)]))


class Step(NamedTuple):
    """A rule applied to a span. Positions are those of the part that was searched."""

    rule: int
    start: int
    end: int
    tokens: list[str]
    origins: list[int]
    children: Sequence["Step"]
    offsets: Sequence[int]
    """Where each child's tokens begin."""
    nodes: list[int]
    """This step and all those below it."""


class Forest:
    """The steps of one search, with the feature values that depend on where a rule was used."""

    def __init__(
        self,
        nodes: list[list[int]],
        tokens: Sequence[str],
        readings: Sequence[Mapping[str, Reading]],
        plan: Callable[[int], Plan],
        casing: Casing,
    ) -> None:
        """`casing` is the target language's."""
        self._tokens, self._readings = tokens, readings
        self._casing = casing
        self.steps: list[Step] = []
        self.roots: list[Step] = []
        self.fluency = [node[2] / -SCALE for node in nodes]
        self.mismatches = [node[3] for node in nodes]
        self.paid: list[tuple[int, int, float]] = []
        """Step, column and value, for each token that was taken for another word."""
        for number, (rule, span, _, _, *below) in enumerate(nodes):
            length, start = divmod(span - 1, len(tokens))
            children = [self.steps[child] for child in below]
            if rule >= 0:
                words, origins, offsets = self._apply(plan(rule), start, children)
            elif rule == ROOT:
                words, origins, offsets = children[0].tokens, children[0].origins, [0]
            else:
                first, second = children if rule == JOIN else reversed(children)
                words, origins = first.tokens + second.tokens, first.origins + second.origins
                offsets = [len(first.tokens), 0] if rule == SWAP else [0, len(first.tokens)]
            members = [number]
            for child in children:
                members += child.nodes
            step = Step(rule, start, start + length + 1, words, origins, children, offsets, members)
            self.steps.append(step)
            if rule == ROOT:
                self.roots.append(step)

    def _apply(
        self, plan: Plan, position: int, children: list[Step]
    ) -> tuple[list[str], list[int], list[int]]:
        source = plan.template.source.symbols
        positions, inexact = [], {}
        for place, symbol in enumerate(source):
            positions.append(position)
            if isinstance(symbol, int):
                position = children[symbol - 1].end
                continue
            if symbol != self._tokens[position]:
                inexact[place] = reading = self._readings[position][symbol]
                self.paid.append((len(self.steps), COLUMN[reading.feature], reading.value))
            position += 1
        positions.append(-1)
        words: list[str] = []
        origins: list[int] = []
        offsets, replaced = [0] * len(children), set()
        for symbol, place in plan.target:
            if isinstance(symbol, int):
                offsets[symbol - 1] = len(words)
                words += children[symbol - 1].tokens
                origins += children[symbol - 1].origins
            elif place not in inexact:
                words.append(symbol)
                origins.append(positions[place])
            else:
                reading, token = inexact[place], self._tokens[positions[place]]
                new: Sequence[str] = reading.replacement
                if not new:
                    new = (recased(symbol, token, str(source[place]), self._casing),)
                elif reading.feature == "stand_in" and symbol != source[place]:
                    new = (symbol,)
                elif place in replaced:
                    new = ()
                else:
                    replaced.add(place)
                words += new
                origins += [positions[place]] * len(new)
        return words, origins, offsets
