"""Cases and sub-cases: stretches of text with a part of speech and a role (section 2)."""

from collections.abc import Iterator
from functools import cached_property, lru_cache
from itertools import groupby
from typing import NamedTuple

from ebmt_prolog.methods.lexicon.dictionary import Dictionary, fold
from ebmt_prolog.methods.lexicon.thesaurus import Thesaurus
from ebmt_prolog.text.placeholders import literal_class
from ebmt_prolog.text.sentence import Sentence

HEAD = "head"
"""The role of a word within the phrase that it heads."""
WORDS_CACHED = 20_000


class Case(NamedTuple):
    """A node of a sentence's tree. Its children, if it has any, divide its text among them."""

    start: int
    end: int
    text: tuple[str, ...]
    role: str = ""
    tag: str = ""
    """The part of speech, which only a leaf has."""
    children: tuple["Case", ...] = ()

    def walk(self) -> Iterator["Case"]:
        """This case and all its sub-cases, parents first."""
        yield self
        for child in self.children:
            yield from child.walk()


def dependency_case(sentence: Sentence) -> Case | None:
    """The root case of a parsed sentence, or None if it has no tree."""
    if not (sentence.tokens and sentence.heads and sentence.roles):
        return None
    return _phrase(sentence, 0, len(sentence.tokens))


def _phrase(sentence: Sentence, start: int, end: int) -> Case:
    """A dependent whose words lie apart gives one child for each unbroken run of them."""
    heads = sentence.heads
    head = next((i for i in range(start, end) if not start <= heads[i] < end), start)
    if end - start == 1:
        return _leaf(sentence, head, sentence.roles[head])

    def dependent(position: int) -> int:
        for _ in range(start, end):  # Bounded, because a faulty tree may hold a cycle.
            if position == head or heads[position] == head or not start <= heads[position] < end:
                break
            position = heads[position]
        return position

    runs = [list(run) for _, run in groupby(range(start, end), dependent)]
    children = tuple(
        _leaf(sentence, head, HEAD) if run == [head] else _phrase(sentence, run[0], run[-1] + 1)
        for run in runs
    )
    return Case(start, end, sentence.tokens[start:end], sentence.roles[head], "", children)


def _leaf(sentence: Sentence, position: int, role: str) -> Case:
    tag = sentence.tags[position] if sentence.tags else ""
    return Case(position, position + 1, (sentence.tokens[position],), role, tag)


class WordClasses:
    """What is known of one language's words. Without a parser, a word's role is its class."""

    def __init__(self, dictionary: Dictionary, thesaurus: Thesaurus) -> None:
        self._dictionary = dictionary
        self._thesaurus = thesaurus
        self.describe = lru_cache(WORDS_CACHED)(self._describe)
        self.translations = lru_cache(WORDS_CACHED)(self._translations)

    def refresh(self) -> None:
        """Follow the dictionary, which has changed."""
        self.describe.cache_clear()
        self.translations.cache_clear()

    def _describe(self, word: str) -> tuple[int, str, str]:
        """How often the word occurs, its role and its folded form."""
        role = literal_class(word) or next(iter(self._thesaurus.categories(word)), "")
        return self._dictionary.entry(word).occurrences, role, fold(word)

    def _translations(self, word: str) -> frozenset[str]:
        """All that the dictionary allows, and the word itself; folded."""
        return frozenset((fold(word), *self._dictionary.entry(word).translations))


class Unparsed:
    """A sentence in which any stretch can be a sub-case. A stretch's head is its rarest word."""

    def __init__(self, tokens: tuple[str, ...], classes: WordClasses) -> None:
        self.tokens = tokens
        self._words = [*map(classes.describe, tokens)]
        self.roles = [role for _, role, _ in self._words]
        self.folded = [folded for _, _, folded in self._words]

    def role(self, start: int, end: int) -> str:
        return min(self._words[start:end])[1] if start < end else ""

    def case(self, start: int, end: int, children: tuple[Case, ...] = ()) -> Case:
        return Case(start, end, self.tokens[start:end], self.role(start, end), "", children)

    @cached_property
    def leaves(self) -> tuple[Case, ...]:
        words = enumerate(zip(self.tokens, self.roles, strict=True))
        return tuple([Case(i, i + 1, (token,), role) for i, (token, role) in words])
