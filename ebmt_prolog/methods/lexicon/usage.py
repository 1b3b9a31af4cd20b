"""How a corpus uses each word of one language: what tells function words and phrase boundaries.

There is no list of words and no parser, so this works for any language.
"""

from collections import Counter
from collections.abc import Mapping, Sequence

from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.text.words import ends_clause, is_word

FUNCTION_SHARE = 0.01
FUNCTION_COUNT = 15
"""A function word occurs once in a hundred sentences, and at least so often."""
OFTEN_UNLINKED = 0.15
"""Translators leave a function word without a counterpart so often. They keep a negation."""
WITNESSES = 8
SELDOM = 0.03
"""A word seen so often, and with less than this share at a clause's edge, needs a neighbour."""


class Usage:
    """Its questions are about case-folded words. A clause is what stands between two signs."""

    def __init__(self, sentences: Sequence[Sequence[str]], unlinked: Mapping[str, float]) -> None:
        self._counts, self._first, self._last = Counter[str](), Counter[str](), Counter[str]()
        for tokens in sentences:
            words = list(map(fold, tokens))
            self._counts.update(words)
            around = list(zip([".", *words], words, [*words[1:], "."], strict=False))
            self._first.update(word for before, word, _ in around if ends_clause(before))
            self._last.update(word for _, word, after in around if ends_clause(after))
        least = max(FUNCTION_COUNT, FUNCTION_SHARE * len(sentences))
        self.function_words = {
            word
            for word, share in unlinked.items()
            if share >= OFTEN_UNLINKED and self._counts[word] >= least
        }

    def never_opens(self, word: str) -> bool:
        """As `of` and `is` do not."""
        return self._is_seldom(word, self._first)

    def never_closes(self, word: str) -> bool:
        """As `of` and `the` do not."""
        return self._is_seldom(word, self._last)

    def _is_seldom(self, word: str, at_edge: Counter[str]) -> bool:
        count = self._counts[word]
        return count >= WITNESSES and at_edge[word] < SELDOM * count and is_word(word)
