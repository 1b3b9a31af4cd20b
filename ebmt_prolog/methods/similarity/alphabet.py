"""Sentences as strings with one character for each token.

The method is all slicing, hashing and searching for runs of tokens, which strings do fastest.
"""

import sys
from collections.abc import Iterable
from typing import TypeAlias

from ebmt_prolog.methods.templates.template import Side, Symbol
from ebmt_prolog.text.placeholders import is_protected

Rule: TypeAlias = tuple[str, str]
"""A template's source and target. The character with code n stands for variable n."""

MAX_VARIABLES = 9
FIRST_TERMINAL = chr(MAX_VARIABLES + 1)


class Alphabet:
    """The terminals of both languages, numbered in the order in which they were met."""

    def __init__(self) -> None:
        self._symbols: list[Symbol] = list(range(MAX_VARIABLES + 1))
        self._letters: dict[str, str] = {}
        self._protected: set[str] = set()

    def has_room(self, tokens: int) -> bool:
        return len(self._symbols) + tokens <= sys.maxunicode

    def encode(self, tokens: Iterable[str]) -> str:
        return "".join([self._letters.get(token) or self._add(token) for token in tokens])

    def decode(self, text: str) -> Side:
        return Side(tuple([self._symbols[ord(letter)] for letter in text]))

    def is_balanced(self, rule: Rule) -> bool:
        """Whether both sides have the same placeholders and tags."""
        source, target = (sorted(filter(self._protected.__contains__, side)) for side in rule)
        return source == target

    def _add(self, token: str) -> str:
        letter = self._letters[token] = chr(len(self._symbols))
        self._symbols.append(token)
        if is_protected(token):
            self._protected.add(letter)
        return letter


def is_atomic(rule: Rule) -> bool:
    return "\x01" not in rule[0]
