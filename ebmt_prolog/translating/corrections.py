"""One direction's examples and rules as the journal leaves them."""

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING

from ebmt_prolog.lexicon.pair import Pair
from ebmt_prolog.result import Citation, Request
from ebmt_prolog.templates.template import DICTIONARY, USER, Template
from ebmt_prolog.text.example import Example
from ebmt_prolog.translating.memory import NEAREST, Memory, Near, source_key
from ebmt_prolog.translating.retained import Retained

if TYPE_CHECKING:
    from ebmt_prolog.translating.direction import Direction


class RevisedMemory(Memory):
    """The learned examples under the journal as it stands. Each change makes a new one."""

    def __init__(self, direction: "Direction") -> None:
        self._direction, self._learned = direction, direction.learned
        self._revision, self._side = direction.revision, direction.side
        self._standing = self._revision.standing
        super().__init__(self._learned.examples, self._learned.pairs, self._learned.rules)
        found = map(direction.table.find, self._revision.journal.blocks)
        self._blocked = {number for number in found if number is not None}
        self.hidden = self._standing.forgotten.union(self._standing.replaced[self._side])
        if self._blocked:
            self.hidden |= {id for id, rule in enumerate(self.rules, 1) if rule in self._blocked}

    def example(self, id: int) -> Example:
        return self._revision.example(id, self._side)

    def exact(self, request: Request) -> list[int]:
        corrections = self._standing.by_source[self._side].get(source_key(request.text), ())
        outranked = self._standing.outranked[self._side]
        ids = (*corrections, *self._learned.exact(request))
        live = [id for id in ids if id not in outranked and id not in self.hidden]
        return sorted(live, key=lambda id: -self._fit(id, request))

    def nearest(self, tokens: tuple[str, ...], request: Request) -> list[Near]:
        retained = self.retained
        old = [n for n in self._learned.nearest(tokens, request) if n.pair.id not in self.hidden]
        least = old[-1].similarity if len(old) == NEAREST else 0.0
        found = retained.index.nearest(tokens, NEAREST, least)
        new = [self._near(retained.pairs[n], similarity, request) for n, similarity in found]
        return sorted(new + old, key=lambda example: -example.similarity)[:NEAREST]

    def citations(self, ids: Iterable[int]) -> tuple[Citation, ...]:
        known = range(1, self._revision.last + 1)
        kept = (id for id in ids if id in known and id not in self._standing.forgotten)
        return tuple(Citation(id, *self.example(id)[:2]) for id in kept)

    @cached_property
    def withdrawn(self) -> list[int]:
        """The numbers of the rules that are blocked, or that no example supports any more."""
        table, standing = self._direction.table, self._standing
        # After `learn --continue`, a correction replaces the example that was made of it.
        replaced = standing.replaced[self._side].items()
        changed = (old for old, new in replaced if self.example(old) != self.example(new))
        gone = standing.forgotten.union(changed)
        citing = self._direction.retained.citing([id for id in gone if id <= len(self.examples)])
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
    def retained(self) -> Retained:
        """The indexes and the chart, brought up to date."""
        ids = (id for id in self._standing.corrections if id not in self.hidden)
        pairs = [self._revision.pair(id, self._side) for id in ids]
        self._direction.retained.hold([pair for pair in pairs if pair.links])
        self._direction.retained.block(self.withdrawn)
        return self._direction.retained


def _shows(pair: Pair, template: Template) -> bool:
    """Whether each side of the example has the words of the template's, in their order."""
    sides = zip((iter(pair.source.tokens), iter(pair.target.tokens)), template[:2], strict=True)
    return all(word in tokens for tokens, side in sides for word in side.words)
