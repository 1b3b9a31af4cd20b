"""Semantic categories of words, and Watanabe's distance between words."""

import heapq
import json
from bisect import bisect_left
from collections.abc import Hashable, Iterable, Iterator, Mapping
from functools import cached_property
from itertools import chain
from typing import Any, Self

from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.support.errors import ModelError

PENALTY = 0.1
"""The distance between different words of one code: Watanabe's delta / (bghmax + delta).

Fixing this ratio, and not delta, makes distances independent of the scale of the codes.
"""


class Thesaurus:
    """Words of either language, looked up case-folded. A word's first row is its main sense."""

    def __init__(
        self, rows: Iterable[tuple[str, str, float | None]] = (), induced: bool = False
    ) -> None:
        self.induced = induced
        """Whether the classes came from the corpus, not from a person."""
        self._categories: dict[str, list[str]] = {}
        self._codes: dict[str, list[float]] = {}
        for word, category, code in rows:
            word = fold(word)
            if category not in self._categories.setdefault(word, []):
                self._categories[word].append(category)
            if code is not None and code not in self._codes.setdefault(word, []):
                self._codes[word].append(float(code))

    def __len__(self) -> int:
        return len(self._categories)

    def categories(self, word: str) -> tuple[str, ...]:
        return tuple(self._categories.get(fold(word), ()))

    def code(self, word: str) -> Hashable | None:
        """The semantic code of the word's main sense: its number, else its category."""
        word = fold(word)
        senses = self._codes.get(word) or self._categories.get(word)
        return senses[0] if senses else None

    def breadth(self, word: str) -> int:
        """How many words share its widest category, with no code to tell them apart."""
        word = fold(word)
        categories = () if word in self._codes else self._categories.get(word, ())
        return max((len(self._members[category]) for category in categories), default=0)

    def distance(self, a: str, b: str) -> float:
        """From 0 for the same word to 1 for unrelated ones, between the nearest senses."""
        a, b = fold(a), fold(b)
        if a == b:
            return 0.0
        if a in self._codes and b in self._codes:
            return self._scaled(min(abs(x - y) for x in self._codes[a] for y in self._codes[b]))
        others = self._categories.get(b, ())
        return PENALTY if any(c in others for c in self._categories.get(a, ())) else 1.0

    def neighbours(self, word: str) -> Iterator[tuple[str, float]]:
        """The other words at a distance below 1, folded, nearest first."""
        word = fold(word)
        walks = [self._walk(code, step) for code in self._codes.get(word, ()) for step in (1, -1)]
        seen = {word}
        for other, distance in heapq.merge(self._fellows(word), *walks, key=lambda n: n[1]):
            if distance >= 1:
                return
            if other not in seen:
                seen.add(other)
                yield other, distance

    def dump(self) -> bytes:
        """JSON, one word a line."""
        categories, codes = _lines(self._categories), _lines(self._codes)
        induced = json.dumps(self.induced)
        return (
            f'{{"induced": {induced},\n"categories": {categories},\n"codes": {codes}}}\n'.encode()
        )

    @classmethod
    def load(cls, data: bytes) -> Self:
        try:
            fields = json.loads(data)
            thesaurus = cls(induced=bool(fields["induced"]))
            thesaurus._categories = _table(fields["categories"], {str})
            thesaurus._codes = _table(fields["codes"], {int, float})
        except (ValueError, KeyError, TypeError) as error:
            line = error.lineno if isinstance(error, json.JSONDecodeError) else None
            raise ModelError(f"the thesaurus is damaged ({error})", line=line) from error
        return thesaurus

    def _scaled(self, difference: float) -> float:
        widest = self._by_code[-1][0] - self._by_code[0][0]
        return PENALTY + (1 - PENALTY) * (difference / widest) if difference else PENALTY

    def _fellows(self, word: str) -> Iterator[tuple[str, float]]:
        """The words that share a category with this one, unless codes set their distance."""
        coded = word in self._codes
        for category in self._categories.get(word, ()):
            for other in self._members[category]:
                if not (coded and other in self._codes):
                    yield other, PENALTY

    def _walk(self, code: float, step: int) -> Iterator[tuple[str, float]]:
        """The words from `code` upwards, or those below it downwards."""
        entries = self._by_code
        start = bisect_left(entries, (code, ""))
        for place in range(start, len(entries)) if step > 0 else range(start - 1, -1, -1):
            other_code, other = entries[place]
            yield other, self._scaled(abs(other_code - code))

    @cached_property
    def _by_code(self) -> list[tuple[float, str]]:
        return sorted((code, word) for word, codes in self._codes.items() for code in codes)

    @cached_property
    def _members(self) -> dict[str, list[str]]:
        members: dict[str, list[str]] = {}
        for word, categories in self._categories.items():
            for category in categories:
                members.setdefault(category, []).append(word)
        return members


def induced_thesaurus(*classes: Mapping[str, int]) -> Thesaurus:
    """The thesaurus of each language's word classes: `a0`, `a1`... for the first, then `b0`...

    A word that is written alike in both languages has a category in each.
    """
    rows = (
        (word, f"{chr(ord('a') + language)}{number}", None)
        for language, numbers in enumerate(classes)
        for word, number in numbers.items()
    )
    return Thesaurus(rows, induced=True)


def _lines(table: Mapping[str, object]) -> str:
    encode = json.JSONEncoder(ensure_ascii=False).encode
    entries = (f"\n{encode(word)}: {encode(senses)}" for word, senses in table.items())
    return "{" + ",".join(entries) + "}"


def _table(table: object, kinds: set[type]) -> dict[str, list[Any]]:
    if not (
        isinstance(table, dict)
        and set(map(type, table.values())) <= {list}
        and all(table.values())
        and set(map(type, chain.from_iterable(table.values()))) <= kinds
    ):
        raise ValueError("each word needs a list of categories or of codes")
    return table
