"""The stored examples of one direction: the exact match for a segment, and the nearest ones."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from ebmt_prolog.engine.rule_table import RuleTable
from ebmt_prolog.lexicon.nearest import NearestIndex
from ebmt_prolog.lexicon.pair import Pair
from ebmt_prolog.result import Citation, Request
from ebmt_prolog.templates.template import Template
from ebmt_prolog.text.example import Example

NEAREST = 10


class Near(NamedTuple):
    pair: Pair
    similarity: float


class Memory:
    """Examples are known by their ids, which count from 1."""

    def __init__(
        self, examples: Sequence[Example], pairs: Sequence[Pair], table: RuleTable
    ) -> None:
        self._examples, self._pairs, self._table = examples, pairs, table
        self.learned_count = len(examples)
        self.rule_numbers: list[int] = table.arrays["example_rules"].tolist()
        """The number of each example's rule, or -1 where a person has edited that away."""

    @cached_property
    def teaching(self) -> list[Pair]:
        """The pairs in order, with those that nothing may be learned from made empty."""
        return [
            pair if pair.links and rule >= 0 else _emptied(pair)
            for pair, rule in zip(self._pairs, self.rule_numbers, strict=True)
        ]

    def exact(self, request: Request) -> list[int]:
        """The ids of the examples with this source, those that suit the request first."""
        ids = self._by_source.get(source_key(request.text), ())
        words = _context_words(request.context)

        def suitability(id: int) -> tuple[float, int]:
            # A new key has no example of its own, but `menu.open` is nearer than `status.open`.
            shared = words and words & _context_words(self.example(id).context)
            return self._fit(id, request), len(shared)

        return sorted(ids, key=suitability, reverse=True)

    def nearest(self, tokens: tuple[str, ...], request: Request) -> list[Near]:
        """Best first. An example in another context or plural form counts as less near."""
        near = [
            self._near(self._pairs[position], similarity, request)
            for position, similarity in self._index.nearest(tokens, NEAREST)
        ]
        return sorted(near, key=lambda example: -example.similarity)

    def citations(self, ids: Iterable[int]) -> tuple[Citation, ...]:
        known = range(1, len(self._examples) + 1)
        return tuple(self._citation(id) for id in ids if id in known)

    def example(self, id: int) -> Example:
        return self._examples[id - 1]

    def pairs_of(self, id: int) -> Sequence[Pair]:
        """The example's sentences, as tokens."""
        return self._pairs_by_id.get(id, ())

    def rule(self, id: int) -> Template:
        """The example as a rule."""
        return self._table.rule(self.rule_numbers[id - 1])

    def _citation(self, id: int) -> Citation:
        example = self.example(id)
        return Citation(id, example.source, example.target)

    def _near(self, pair: Pair, similarity: float, request: Request) -> Near:
        return Near(pair, similarity * (0.5 + self._fit(pair.id, request) / 2))

    def _fit(self, id: int, request: Request) -> float:
        example = self.example(id)
        if example.plural or example.context or request.plural or request.context:
            return example.fit(request.context, request.plural)
        return 1.0

    @cached_property
    def _by_source(self) -> dict[str, list[int]]:
        ids: dict[str, list[int]] = {}
        for id, (example, rule) in enumerate(
            zip(self._examples, self.rule_numbers, strict=True), 1
        ):
            if rule >= 0:
                ids.setdefault(source_key(example.source), []).append(id)
        return ids

    @cached_property
    def _pairs_by_id(self) -> dict[int, list[Pair]]:
        pairs: dict[int, list[Pair]] = {}
        for pair in self._pairs:
            pairs.setdefault(pair.id, []).append(pair)
        return pairs

    @cached_property
    def _index(self) -> NearestIndex:
        return NearestIndex([pair.source.tokens for pair in self.teaching])


def source_key(text: str) -> str:
    """Segments that differ only in outer space or in how accents are encoded are the same."""
    return unicodedata.normalize("NFC", text.strip())


def _emptied(pair: Pair) -> Pair:
    nothing = pair.source._replace(tokens=())
    return Pair(pair.id, nothing, nothing)


def _context_words(context: str) -> set[str]:
    """The words of a key or comment. `fileMenu`, `file_menu` and "File menu" have the same."""
    return {word.lower() for word in re.findall(r"[A-Z]?[^\W_A-Z]+|[A-Z]+(?![a-z])", context)}
