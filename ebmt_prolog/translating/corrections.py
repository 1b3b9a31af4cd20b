"""The journal at work in one direction: what it takes out of the search, and what it offers."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from ebmt_prolog.corpus.example import Example
from ebmt_prolog.lexicon.nearest import NearestIndex
from ebmt_prolog.lexicon.pair import Pair
from ebmt_prolog.methods.blocks import Concordance, Patterns
from ebmt_prolog.methods.cases import CaseBase
from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.result import Citation, Request
from ebmt_prolog.templates.template import DICTIONARY, USER, Template
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.translating import following
from ebmt_prolog.translating.lattice import Reading
from ebmt_prolog.translating.memory import NEAREST, Memory, Near, source_key
from ebmt_prolog.translating.offers import COPY, Proposer

if TYPE_CHECKING:
    from ebmt_prolog.translating.direction import Direction

FOLLOWED = 1
"""How many of the nearest corrections a segment may follow."""


class Retained:
    """The indexes of one direction's corrections. They grow with each one, or are made again."""

    def __init__(self, direction: "Direction") -> None:
        self._direction = direction
        self._start([])
        self._uncovered: Counter[int] = Counter()
        self._blocked: list[int] = []

    def _start(self, pairs: list[Pair]) -> None:
        self.pairs = pairs
        self.index = NearestIndex([pair.source.tokens for pair in pairs])
        self.concordance = Concordance(pairs, self._direction.lexicon, Patterns())

    def hold(self, pairs: list[Pair]) -> None:
        held = len(self.pairs)
        if not held or pairs[:held] != self.pairs:
            self._start(pairs)
            return
        for pair in pairs[held:]:
            self.index.add(pair.source.tokens)
            self.concordance.add(pair)
        self.pairs = pairs

    def block(self, numbers: list[int]) -> None:
        """Take these rules out of the chart, and out of the count of phrases that have a rule."""
        table = self._direction.table
        if numbers == self._blocked:
            return
        self._direction.chart.block(numbers)
        used = set(table.arrays["numbers"].tolist()).intersection(numbers)
        atomic = [rule for rule in map(table.rule, used) if not rule.arity]
        table.phrases.update(self._uncovered)
        self._uncovered = Counter(table.phrase_key(rule.source.words) for rule in atomic)
        table.phrases.subtract(self._uncovered)
        self._blocked = numbers


class RevisedMemory(Memory):
    """The learned examples under the journal as it stands. Each change makes a new one."""

    def __init__(self, direction: "Direction") -> None:
        self._direction, self._learned = direction, direction.learned
        self._revision, self._side = direction.revision, direction.side
        self._standing = self._revision.standing
        super().__init__(self._learned.examples, self._learned.pairs, self._learned.rules)
        found = map(direction.table.find, self._revision.journal.blocks)
        self._blocked = {number for number in found if number is not None}
        self._hidden = self._standing.forgotten.union(self._standing.replaced[self._side])
        if self._blocked:
            self._hidden |= {id for id, rule in enumerate(self.rules, 1) if rule in self._blocked}

    def example(self, id: int) -> Example:
        return self._revision.example(id, self._side)

    def exact(self, request: Request) -> list[int]:
        corrections = self._standing.by_source[self._side].get(source_key(request.text), ())
        outranked = self._standing.outranked[self._side]
        ids = (*corrections, *self._learned.exact(request))
        live = [id for id in ids if id not in outranked and id not in self._hidden]
        return sorted(live, key=lambda id: -self._fit(id, request))

    def nearest(self, tokens: tuple[str, ...], request: Request) -> list[Near]:
        retained = self._retained
        found = [(retained.pairs[n], s) for n, s in retained.index.nearest(tokens, NEAREST)]
        near = [self._near(pair, similarity, request) for pair, similarity in found]
        near += [n for n in self._learned.nearest(tokens, request) if n.pair.id not in self._hidden]
        return sorted(near, key=lambda example: -example.similarity)[:NEAREST]

    def citations(self, ids: Iterable[int]) -> tuple[Citation, ...]:
        known = range(1, self._revision.last + 1)
        kept = (id for id in ids if id in known and id not in self._standing.forgotten)
        return tuple(Citation(id, *self.example(id)[:2]) for id in kept)

    @cached_property
    def withdrawn(self) -> list[int]:
        """The numbers of the rules that are blocked, or that no example supports any more."""
        table, standing = self._direction.table, self._standing
        gone = standing.forgotten.union(standing.replaced[self._side])
        citing = table.citing([id for id in gone if id <= len(self.examples)])
        unsupported = (n for n in citing if not self._is_supported(table.rule(n), gone))
        return sorted(self._blocked.union(unsupported))

    def _is_supported(self, template: Template, gone: set[int]) -> bool:
        """An example that was only compared with another does not support the other's words."""
        if template.count > len(template.examples) or {USER, DICTIONARY} & {*template.methods}:
            return True
        replaced = self._standing.replaced[self._side]
        left = [replaced.get(id, id) for id in template.examples]
        known = range(1, self._revision.last + 1)
        pairs = (
            self._revision.pair(id, self._side) for id in left if id in known and id not in gone
        )
        return any(_shows(pair, template) for pair in pairs)

    @cached_property
    def _retained(self) -> Retained:
        ids = (id for id in self._standing.corrections if id not in self._hidden)
        pairs = [self._revision.pair(id, self._side) for id in ids]
        self._direction.retained.hold([pair for pair in pairs if pair.links])
        self._direction.retained.block(self.withdrawn)
        return self._direction.retained

    @cached_property
    def _proposer(self) -> Proposer:
        """Offers from the corrections, whichever methods the model was learned with."""
        direction = self._direction
        cases = CaseBase(self._learned.teaching, direction.lexicon, direction.thesaurus)
        own = {"cases": cases, "concordance": self._retained.concordance}
        return Proposer(direction.table, direction.proposer.sources._replace(**own))

    @cached_property
    def _shapes(self) -> set[tuple[object, object]]:
        blocked = (block.template for block in self._revision.journal.blocks.values())
        return {_shape(rule.reversed() if self._side else rule) for rule in blocked}

    def proposals(
        self, sentence: Sentence, readings: Sequence[Mapping[str, Reading]], near: Sequence[Near]
    ) -> list[Proposal]:
        retained = self._retained
        found = self._direction.proposer.proposals(sentence, readings, near)
        found = [proposal for proposal in found if self._is_left(proposal.template)]
        if retained.pairs:
            found += self._followed(sentence, readings, near)
        if not self._shapes:
            return found
        return [
            p for p in found if COPY in p.template.methods or _shape(p.template) not in self._shapes
        ]

    def _is_left(self, template: Template) -> bool:
        """Whether a phrase was cut from some example that still counts."""
        examples = template.examples
        return template.count > len(examples) or not self._hidden.issuperset(examples)

    def _followed(
        self, sentence: Sentence, readings: Sequence[Mapping[str, Reading]], near: Sequence[Near]
    ) -> Iterator[Proposal]:
        first = len(self.examples) + 1
        close = [n for n in near if n.pair.id >= first and n.similarity > following.FOLLOWED_FROM]
        nearness = {pair.id: similarity for pair, similarity in close[:FOLLOWED]}
        learned = self._direction.contents.lexical.lexicon
        learned = learned.reversed() if self._side else learned
        for proposal in self._proposer.proposals(sentence, readings, close[:FOLLOWED]):
            if ids := [id for id in proposal.template.examples if id >= first]:
                similarity = max(nearness.get(id, 0.0) for id in ids)
                yield from following.rewarded(proposal, similarity, len(sentence.tokens), learned)


def _shape(template: Template) -> tuple[object, object]:
    return template.source.symbols, template.target.symbols


def _shows(pair: Pair, template: Template) -> bool:
    """Whether each side of the example has the words of the template's, in their order."""
    sides = zip((iter(pair.source.tokens), iter(pair.target.tokens)), template[:2], strict=True)
    return all(word in tokens for tokens, side in sides for word in side.words)
