"""Steps 3 and 4 by counting, for a model without a thesaurus.

Induced classes do not say which words should translate alike. But the corpus shows how each word
is translated elsewhere, and a phrase is exceptional if it keeps departing from that.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache

from ebmt_prolog.methods.exceptions.steps import Mark
from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.templates.template import Side, Status, Template
from ebmt_prolog.text.placeholders import literal_class

Words = tuple[str, ...]

LONGEST = 3
"""The most source words in an idiom. A longer rule merely contains one."""
LEAST_EXAMPLES = 2
LEAST_ELSEWHERE = 2
"""How many other examples must show a word, for it to have a usual translation."""
STEADY = 0.7
"""The share of a phrase's examples that must have the rule's target."""
SPECIFIC = 0.3
"""The share of the target's examples that must have the phrase."""
USUAL = 0.4
"""The share of a word's other examples that must have its usual translation."""
RARE = 0.15
"""A target word in more of them than this is just another of its translations."""
CHANCE = 0.15
"""How likely it may be that a phrase's examples lack the usual translations by chance."""
FUNCTION_SHARE = 0.04
"""A word in this share of the examples, and in `FUNCTION_COUNT`, has no meaning to depart from."""
FUNCTION_COUNT = 20
CLOSING = 0.02
"""A function word that ends fewer of its examples, as an article does, cannot end an idiom."""
STEM = 4
"""Words that begin with as many like letters are taken for forms of one word."""
ENDING = 2
"""How many letters a shorter word may gain."""


def idioms(templates: Sequence[Template], pairs: Sequence[Pair], backward: bool) -> dict[int, Mark]:
    """The marks of the templates that are idioms in one direction, by position."""
    usage = _Usage([pair.reversed() for pair in pairs] if backward else pairs)
    found: dict[tuple[Words, Words], list[int]] = {}
    for number, template in enumerate(templates):
        if template.count >= LEAST_EXAMPLES and template.use(backward).enabled:
            source, target = _phrase(template.side(backward)), _phrase(template.side(not backward))
            if 1 < len(source) <= LONGEST and target:
                found.setdefault((source, target), []).append(number)
    statuses = {phrases: status for phrases in found if (status := usage.status(*phrases))}
    marks = {}
    for (source, target), status in statuses.items():
        for number in found[source, target]:
            symbols = templates[number].side(backward).symbols
            exact = tuple(k for k, symbol in enumerate(symbols) if isinstance(symbol, str))
            marks[number] = Mark(status, exact)
    return marks


def _phrase(side: Side) -> Words:
    """The side's words, folded; none unless all are plain words."""
    words = side.words
    return tuple(map(fold, words)) if all(map(_is_word, words)) else ()


def _is_word(token: str) -> bool:
    return any(map(str.isalpha, token)) and not literal_class(token)


def _holds(words: Words, phrase: Words) -> bool:
    return any(words[k : k + len(phrase)] == phrase for k in range(len(words)))


def _has_form(words: Iterable[str], word: str) -> bool:
    """Whether the word is among them, inflected or inside a compound."""
    if len(word) < STEM:
        return any(other.startswith(word) and len(other) <= len(word) + ENDING for other in words)
    stem = word[: min(STEM, len(word) - 1)]
    return any(other.startswith(stem) or word[:STEM] in other for other in words)


class _Usage:
    """Where each word occurs, and what it is linked to there."""

    def __init__(self, pairs: Sequence[Pair]) -> None:
        # Examples that differ only in case, placeholders or punctuation are one piece of evidence.
        distinct = {tuple(fold(t) for t in p.source.tokens if _is_word(t)): p for p in pairs}
        self._pairs = [pair for pair in distinct.values() if pair.links]
        self._sources = [tuple(map(fold, pair.source.tokens)) for pair in self._pairs]
        self._targets = [tuple(map(fold, pair.target.tokens)) for pair in self._pairs]
        self._holders: tuple[dict[str, set[int]], ...] = ({}, {})
        for holders, texts in zip(self._holders, (self._sources, self._targets), strict=True):
            for number, words in enumerate(texts):
                for word in words:
                    holders.setdefault(word, set()).add(number)
        self._closers = [
            Counter(word for words in texts for word in [*filter(_is_word, words)][-1:])
            for texts in (self._sources, self._targets)
        ]
        self._common = max(FUNCTION_COUNT, FUNCTION_SHARE * len(self._pairs))
        self._examples = cache(self._find)
        self._linked = cache(self._links)

    def status(self, source: Words, target: Words) -> Status | None:
        """The exceptional status of a phrase's translation, if the corpus bears one out."""
        examples = self._examples(source, 0)
        both = examples & self._examples(target, 1)
        if len(both) < max(LEAST_EXAMPLES, STEADY * len(examples)):
            return None
        if len(both) < SPECIFIC * len(self._examples(target, 1)):
            return None
        if self._is_cut(source, both, 0) or self._is_cut(target, both, 1):
            return None
        content = [word for word in target if self._is_content(word, 1)]
        if not content or not all(self._is_new(word, source, examples) for word in content):
            return None
        chance = 1.0
        for word in source:
            if usual := self._usual(word, examples):
                translation, share = usual
                if _has_form(target, translation):
                    return None  # Beside a word translated as usual, a new one is just a synonym.
                lacking = sum(not _has_form(self._targets[n], translation) for n in both)
                if self._is_content(word, 0) and lacking >= STEADY * len(both):
                    chance *= (1 - share) ** lacking
            elif self._is_content(word, 0) and len(content) >= len(source):
                return None  # For all we know, one of the target's words is this one's own.
        if chance > CHANCE:
            return None
        return "extra-exceptional" if len(content) > len(source) else "intra-exceptional"

    def _usual(self, word: str, examples: set[int]) -> tuple[str, float] | None:
        """A word's commonest translation outside these examples, and its share there."""
        others = self._holders[0][word] - examples
        if len(others) < LEAST_ELSEWHERE:
            return None
        linked = self._linked(word)
        counts = Counter(t for n in sorted(others) for t in linked[n] if _is_word(t))
        for translation, count in counts.most_common(1):
            found = sum(_has_form(self._targets[n], translation) for n in others)
            if count >= LEAST_ELSEWHERE and found >= USUAL * len(others):
                return translation, found / (len(others) + 1)
        return None

    def _is_new(self, word: str, source: Words, examples: set[int]) -> bool:
        """Whether a target word is no cognate, and no source word brings it on its own."""
        for own in (own for own in source if self._is_content(own, 0)):
            others = self._holders[0][own] - examples
            found = sum(_has_form(self._targets[n], word) for n in others)
            if own[:STEM] == word[:STEM] or found > RARE * len(others):
                return False
        return True

    def _is_cut(self, phrase: Words, examples: set[int], side: int) -> bool:
        """Whether the phrase ends in mid-air, or always has the same word beside it."""
        texts, last = self._targets if side else self._sources, phrase[-1]
        closes = self._closers[side][last] >= CLOSING * len(self._holders[side][last])
        if not (closes or self._is_content(last, side)):
            return True
        before, after = set(), set()
        for words in (("", *texts[n], "") for n in examples):
            at = next(k for k in range(len(words)) if words[k : k + len(phrase)] == phrase)
            before.add(words[at - 1][:STEM])
            after.add(words[at + len(phrase)][:STEM])
        return any(len(seen) == 1 and _is_word(min(seen)) for seen in (before, after))

    def _is_content(self, word: str, side: int) -> bool:
        return _is_word(word) and len(self._holders[side][word]) < self._common

    def _find(self, phrase: Words, side: int) -> set[int]:
        texts = self._targets if side else self._sources
        holders = sorted((self._holders[side].get(word, set()) for word in phrase), key=len)
        return {n for n in set.intersection(*holders) if _holds(texts[n], phrase)}

    def _links(self, word: str) -> dict[int, list[str]]:
        return {
            n: [self._targets[n][j] for i, j in self._pairs[n].links if self._sources[n][i] == word]
            for n in self._holders[0][word]
        }
