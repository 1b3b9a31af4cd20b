"""Lexical weights: how well the words of one side of a template account for the other's."""

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from ebmt_prolog.methods.lexicon.dictionary import NO_ENTRY, Dictionary, Lexicon, fold
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.templates.template import Symbol, Template

FLOOR = 1e-3
"""The least that a word's translation, or its having none, is taken to be likely."""

_LEAST = 1e-200
_fold = lru_cache(1 << 16)(fold)


class LexicalModel(NamedTuple):
    lexicon: Lexicon
    unlinked: tuple[Mapping[str, float], Mapping[str, float]]
    """For each side, how likely a word is to have no counterpart."""

    def reversed(self) -> "LexicalModel":
        return LexicalModel(self.lexicon.reversed(), (self.unlinked[1], self.unlinked[0]))

    def weights(self, template: Template) -> tuple[float, float]:
        """Forward and backward: the product over words of their mean probability by the links."""
        source, target = template.source.symbols, template.target.symbols
        ahead: list[list[str]] = [[] for _ in target]
        back: list[list[str]] = [[] for _ in source]
        for i, j in template.links:
            ahead[j].append(_fold(source[i]))
            back[i].append(_fold(target[j]))
        return (
            _weight(target, ahead, self.lexicon.forward, self.unlinked[1]),
            _weight(source, back, self.lexicon.backward, self.unlinked[0]),
        )


def unlinked_rates(pairs: Iterable[Pair], side: int) -> dict[str, float]:
    seen: Counter[str] = Counter()
    alone: Counter[str] = Counter()
    for pair in pairs:
        words = list(map(_fold, pair.side(side).tokens))
        linked = {link[side] for link in pair.links}
        seen.update(words)
        alone.update(word for position, word in enumerate(words) if position not in linked)
    return {word: round(alone[word] / (seen[word] + 10), 4) for word in sorted(alone)}


def _weight(
    symbols: tuple[Symbol, ...],
    partners: list[list[str]],
    dictionary: Dictionary,
    unlinked: Mapping[str, float],
) -> float:
    weight, entries = 1.0, dictionary.entries
    for symbol, others in zip(symbols, partners, strict=True):
        if isinstance(symbol, str):
            word = _fold(symbol)
            likelihood = 0.0 if others else unlinked.get(word, 0.0)
            for other in others:
                known = entries.get(other, NO_ENTRY).translations.get(word)
                likelihood += (float(word == other) if known is None else known) / len(others)
            weight *= likelihood if likelihood > FLOOR else FLOOR
    return max(weight, _LEAST)
