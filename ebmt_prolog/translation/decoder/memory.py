"""The stored examples of one direction: the exact match for a segment, and the nearest ones."""

import re
import unicodedata
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from ebmt_prolog.methods.lexicon.index import PhraseIndex
from ebmt_prolog.methods.lexicon.nearest import NearestIndex
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.templates.template import EXAMPLE, Side, Template
from ebmt_prolog.support.result import Citation, Request
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.placeholders import literal_class
from ebmt_prolog.text.structure.counts import NUMBER_WORDS, is_count_mask
from ebmt_prolog.text.structure.plurals import SAMPLES
from ebmt_prolog.translation.engine.rule_table import RuleTable

NEAREST = 10
COUNT_SPELLINGS = 5


class Near(NamedTuple):
    pair: Pair
    similarity: float


class StoredRun(NamedTuple):
    """A sentence of an example, and how well it suits a request, from 0 to 1."""

    pair: Pair
    fit: float


class Memory:
    """Examples are known by their ids, which count from 1. Each has one pair or more."""

    def __init__(
        self,
        examples: Sequence[Example],
        runs: Sequence[Example],
        pairs: Sequence[Pair],
        table: RuleTable,
    ) -> None:
        """`runs` are the clean texts of the `pairs`, which are in the order of their ids."""
        self._examples, self._runs, self._pairs, self._table = examples, runs, pairs, table
        self.learned_count = len(examples)
        self.pair_rules: list[int] = table.arrays["example_rules"].tolist()
        """The number of each pair's rule, or -1 where a person has edited that away."""

    @cached_property
    def rule_numbers(self) -> list[int]:
        """The same for each example. One that was learned in parts, or cleaned, has no rule."""
        numbers = [-1] * self.learned_count
        for pair, run, rule in zip(self._pairs, self._runs, self.pair_rules, strict=True):
            if source_key(run.source) == source_key(self._examples[pair.id - 1].source):
                numbers[pair.id - 1] = rule
        return numbers

    @cached_property
    def teaching(self) -> list[Pair]:
        """The pairs in order, with those that nothing may be learned from made empty."""
        return [
            pair if pair.links and rule >= 0 else _emptied(pair)
            for pair, rule in zip(self._pairs, self.pair_rules, strict=True)
        ]

    def exact(self, request: Request) -> list[int]:
        """The ids of the examples with this source, those that suit the request first."""
        ids = self._by_source.get(source_key(request.text), ())
        return sorted(ids, key=lambda id: _suitability(self.example(id), request), reverse=True)

    def exact_runs(self, request: Request) -> list[StoredRun]:
        """The same for the sentences of examples. The request's text is that of a masked run."""
        places = self._by_run.get(source_key(request.text), ())
        places = sorted(places, key=lambda k: _suitability(self._runs[k], request), reverse=True)
        return [StoredRun(self._pairs[k], fit(self._runs[k], request)) for k in places]

    def nearest(self, tokens: tuple[str, ...], request: Request) -> list[Near]:
        """Best first. An example in another context or plural form counts as less near."""
        near = [
            near_example(self._pairs[position], similarity, fit(self._runs[position], request))
            for position, similarity in self._index.nearest(tokens, NEAREST)
        ]
        return sorted(near, key=lambda example: -example.similarity)

    def occurrences(self, phrase: Sequence[str]) -> int:
        """How often the examples' sources have it, in any case."""
        return self._phrases.count(phrase)

    def omissions(self, counts: tuple[int, ...], words: Sequence[str]) -> int:
        """How many examples of this plural form leave out a count that stands before `words`."""
        word = NUMBER_WORDS[counts]
        places = (found.sentence for found in self._phrases.find([word, *words]))
        return sum(
            self._runs[place].plural == counts
            # The word must stand for a placeholder, and not be the developer's own.
            and not re.search(
                rf"(?i)\b{word} {words[0]}", self.example(self._pairs[place].id).source
            )
            for place in places
        )

    def plural_forms(self) -> list[tuple[tuple[int, ...], Pair]]:
        """The sentences of plural forms that teach something, each after its counts."""
        both = zip(self._runs, self.teaching, strict=True)
        return [(run.plural, pair) for run, pair in both if run.plural and pair.links]

    def citations(self, ids: Iterable[int]) -> tuple[Citation, ...]:
        return tuple(Citation(id, *self.example(id)[:2]) for id in ids if self._may_cite(id))

    def example(self, id: int) -> Example:
        return self._examples[id - 1]

    def rule(self, id: int) -> Template | None:
        """The example as a rule, if it is one."""
        number = self.rule_numbers[id - 1]
        return self._table.rule(number) if number >= 0 else None

    def pairs_of(self, id: int) -> Sequence[Pair]:
        """The example's sentences, as tokens."""
        start, end = (bisect_left(self._pairs, n, key=lambda pair: pair.id) for n in (id, id + 1))
        return self._pairs[start:end]

    def _may_cite(self, id: int) -> bool:
        return 1 <= id <= self.learned_count

    @cached_property
    def repeats(self) -> list[tuple[str, str]]:
        """The targets of each two examples that have one source in different contexts."""
        groups = (map(self.example, ids) for ids in self._by_source.values() if len(ids) > 1)
        neighbours = (both for group in groups for both in pairwise(group))
        return [
            (a.target, b.target)
            for a, b in neighbours
            if a.context != b.context and a.plural == b.plural
        ]

    @cached_property
    def count_placeholders(self) -> list[str]:
        """The commonest spellings of the count in a model that was learned without its masks."""
        forms = self.plural_forms()
        tokens = (t for _, pair in forms for t in pair.source.tokens if not is_count_mask(t))
        seen = Counter(token for token in tokens if literal_class(token) == "placeholder")
        return [token for token, _ in seen.most_common(COUNT_SPELLINGS)]

    @cached_property
    def _by_source(self) -> dict[str, list[int]]:
        both = zip(self._pairs, self.pair_rules, strict=True)
        edited = {pair.id for pair, rule in both if rule < 0}
        ids: dict[str, list[int]] = {}
        for id, example in enumerate(self._examples, 1):
            if id not in edited:
                ids.setdefault(source_key(example.source), []).append(id)
        return ids

    @cached_property
    def _by_run(self) -> dict[str, list[int]]:
        places: dict[str, list[int]] = {}
        for place, pair in enumerate(self.teaching):
            if pair.links:
                places.setdefault(source_key(pair.source.text), []).append(place)
        return places

    @cached_property
    def _phrases(self) -> PhraseIndex:
        return PhraseIndex([pair.source.tokens for pair in self.teaching])

    @cached_property
    def _index(self) -> NearestIndex:
        return NearestIndex([pair.source.tokens for pair in self.teaching])


def example_rule(pair: Pair) -> Template:
    source, target = Side(pair.source.tokens), Side(pair.target.tokens)
    return Template(source, target, pair.links, (EXAMPLE,), 1, (pair.id,))


def fit(example: Example, request: Request) -> float:
    if example.plural or example.context or request.plural or request.context:
        return example.fit(request.context, request.plural)
    return 1.0


def near_example(pair: Pair, similarity: float, fit: float) -> Near:
    return Near(pair, similarity * (0.5 + fit / 2))


def _suitability(example: Example, request: Request) -> tuple[float, int, int]:
    """A new key has no example of its own, but `menu.open` is nearer than `status.open`.

    Of plural forms that suit alike, the one that serves the most counts is the safest.
    """
    shared = context_words(request.context) & context_words(example.context)
    return fit(example, request), len(shared), len(example.plural or SAMPLES)


def source_key(text: str) -> str:
    """Segments that differ only in outer space or in how accents are encoded are the same."""
    return unicodedata.normalize("NFC", text.strip())


def _emptied(pair: Pair) -> Pair:
    nothing = pair.source._replace(tokens=())
    return Pair(pair.id, nothing, nothing)


def context_words(context: str) -> set[str]:
    """The words of a key or comment. `fileMenu`, `file_menu` and "File menu" have the same."""
    return {word.lower() for word in re.findall(r"[A-Z]?[^\W_A-Z]+|[A-Z]+(?![a-z])", context)}
