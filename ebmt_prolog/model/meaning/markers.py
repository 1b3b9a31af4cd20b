"""One language's negation markers, and finding them in a sentence."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain, compress
from typing import NamedTuple, Self

import regex

from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.model.meaning import seeds
from ebmt_prolog.text.analysers.base import to_json
from ebmt_prolog.text.language_codes import base_language
from ebmt_prolog.text.placeholders import UNSPACED

REACH = 4
"""Two different negators so near each other are the parts of one negation, as `ne` and `pas`."""
LEAST_REST = 4
"""The fewest letters after a negative prefix."""

_CHARACTER = regex.compile(f"[{UNSPACED}]")


class Found(NamedTuple):
    place: int
    marker: str


class Negation(NamedTuple):
    """What a sentence has."""

    negators: list[Found]
    implicit: list[int]
    """The places of words that may stand for a negation, such as `invalid`."""

    @property
    def least(self) -> int:
        """So many negations it has for certain."""
        if len(self.negators) < 2:
            return len(self.negators)
        return max(Counter(marker for _, marker in self.negators).values())

    @property
    def most(self) -> int:
        groups: list[list[Found]] = []
        for found in self.negators:
            is_near = groups and found.place - groups[-1][0].place <= REACH
            if is_near and all(found.marker != other.marker for other in groups[-1]):
                groups[-1].append(found)
            else:
                groups.append([found])
        return len(groups)


@dataclass
class Markers:
    """Each is a piece of a word as `units` writes it: `<nicht>`, `<kein` or `miyor`."""

    negators: set[str] = field(default_factory=set)
    implicit: set[str] = field(default_factory=set)
    halves: dict[str, list[str]] = field(default_factory=dict)
    """The negators that need a second one, each with the words before which it can do without."""
    _known: dict[str, tuple[str | None, bool]] = field(default_factory=dict, compare=False)

    @classmethod
    def seeded(cls, language: str) -> Self:
        base = base_language(language)
        return cls(_seeded(seeds.NEGATORS.get(base, "")), _seeded(seeds.IMPLICIT.get(base, "")))

    def find(self, tokens: Sequence[str]) -> Negation:
        found = Negation([], [])
        for place, unit in enumerate(units(tokens)):
            negator, is_implicit = self._known.get(unit) or self._look_into(unit)
            if negator:
                found.negators.append(Found(place, negator))
            elif is_implicit:
                found.implicit.append(place)
        return found

    def any_negator(self, sentences: Sequence[Sequence[str]]) -> bool:
        words = set(chain.from_iterable(sentences))
        has_characters = any(map(_is_character, words))
        found = chain.from_iterable(map(units, sentences)) if has_characters else map(_unit, words)
        return any((self._known.get(unit) or self._look_into(unit))[0] for unit in found)

    def _look_into(self, unit: str) -> tuple[str | None, bool]:
        """The negator in it, if any, and whether it may stand for a negation."""
        negator = min((marker for marker in self.negators if marker in unit), default=None)
        self._known[unit] = negator, any(marker in unit for marker in self.implicit)
        return self._known[unit]

    def is_half(self, negation: Negation, tokens: Sequence[str]) -> bool:
        """Whether the sentence has one part of a negation that needs two."""
        if len(negation.negators) != 1:
            return False
        place, marker = negation.negators[0]
        return marker in self.halves and word_after(tokens, place) not in self.halves[marker]


def dump_markers(both: Sequence[Markers]) -> bytes:
    return to_json([[markers.negators, markers.implicit, markers.halves] for markers in both])


def load_markers(content: bytes) -> tuple[Markers, Markers]:
    first, second = (Markers(set(a), set(b), dict(c)) for a, b, c in json.loads(content))
    return first, second


def units(tokens: Sequence[str]) -> list[str]:
    """Each token between its edges. A character that is a token is followed by the next one."""
    found = list(map(_unit, tokens))
    for place in compress(range(len(tokens) - 1), map(_is_character, tokens)):
        if len(tokens[place + 1]) == 1:
            found[place] += tokens[place + 1]
    return found


@lru_cache(1 << 16)
def _is_character(token: str) -> bool:
    return len(token) == 1 and _CHARACTER.match(token) is not None


@lru_cache(1 << 16)
def _unit(token: str) -> str:
    return "<" + fold(token).replace("’", "'") + ">"


def word_after(tokens: Sequence[str], place: int) -> str:
    return fold("".join(tokens[place + 1 : place + 2]))


def negated_words(word: str, language: str) -> list[str]:
    """What is left of a folded word without each negative prefix that it may have."""
    prefixes = seeds.PREFIXES.get(base_language(language), "").split()
    rests = (word.removeprefix(prefix) for prefix in prefixes if word.startswith(prefix))
    return [rest for rest in rests if len(rest) >= LEAST_REST]


def _seeded(words: str) -> set[str]:
    return {word.strip("*") if set(word) & set("<>*") else f"<{word}>" for word in words.split()}
