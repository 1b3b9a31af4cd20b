"""Counting the examples that a template matches, for its confidence factors."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ebmt_prolog.methods.similarity.alphabet import FIRST_TERMINAL, MAX_VARIABLES, Rule
from ebmt_prolog.methods.templates.template import EXAMPLES_KEPT

SMOOTHING = 0.5
_VARIABLES = re.compile(f"([\x01-{chr(MAX_VARIABLES)}]+)")


class Evidence(NamedTuple):
    support: int
    """How many examples hold both sides."""
    first: tuple[int, ...]
    """The positions of the first of those."""
    forward: float
    """The share of the examples with the source that also have the target, smoothed."""
    backward: float

    @property
    def agreement(self) -> float:
        return self.forward * self.backward


class Statistics:
    def __init__(self, examples: Sequence[Rule]) -> None:
        self._sources = _Texts([source for source, _ in examples])
        self._targets = _Texts([target for _, target in examples])

    def weigh(self, rule: Rule) -> Evidence:
        sources, targets = self._sources.holding(rule[0]), self._targets.holding(rule[1])
        if len(sources) < len(targets):
            both = self._targets.select(rule[1], sources)
        else:
            both = self._sources.select(rule[0], targets)
        # A template that came from earlier knowledge alone counts as seen once.
        support = len(both) or 1
        forward, backward = (
            support / (len(found) + support - len(both) + SMOOTHING) for found in (sources, targets)
        )
        return Evidence(support, tuple(both[:EXAMPLES_KEPT]), forward, backward)


class _Texts:
    """One language's sentences, indexed by their words and pairs of words."""

    def __init__(self, texts: list[str]) -> None:
        self._texts = texts
        self._found: dict[str, list[int]] = {}
        for number, text in enumerate(texts):
            for gram in {*text, *map(str.__add__, text, text[1:])}:
                self._found.setdefault(gram, []).append(number)

    def holding(self, side: str) -> list[int]:
        """The positions of the sentences in which the side matches somewhere."""
        found = self._found
        if side not in found:
            grams = [*side, *map(str.__add__, side, side[1:])]
            lists = [found.get(gram, []) for gram in grams if min(gram) >= FIRST_TERMINAL]
            found[side] = self.select(side, min(lists, key=len))
        return found[side]

    def select(self, side: str, numbers: list[int]) -> list[int]:
        texts = self._texts
        *pieces, last = _VARIABLES.split(side)
        longest = max([*pieces[::2], last], key=len)
        numbers = [number for number in numbers if longest in texts[number]]
        if not pieces:
            return numbers
        runs = list(zip(pieces[::2], map(len, pieces[1::2]), strict=True))
        runs.append((last, 0))
        return [number for number in numbers if _matches(texts[number], runs)]


def _matches(text: str, runs: list[tuple[str, int]]) -> bool:
    """Whether the runs come in order, each followed by a token for each variable after it."""
    at = 0
    for run, variables in runs:
        at = text.find(run, at)
        if at < 0:
            return False
        at += len(run) + variables
    return True
