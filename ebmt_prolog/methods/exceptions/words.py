"""Each word's semantic code, its translations, and whether it is a content word."""

from collections.abc import Hashable, Mapping
from typing import NamedTuple

from ebmt_prolog.methods.lexicon.dictionary import Lexicon, fold
from ebmt_prolog.methods.lexicon.thesaurus import Thesaurus
from ebmt_prolog.methods.templates.template import Symbol
from ebmt_prolog.text.placeholders import literal_class

MIN_PROBABILITY = 0.3
"""A content word and one of its translations are at least this likely for each other."""


class Word(NamedTuple):
    folded: str
    """Empty for a variable."""
    code: Hashable
    """The semantic code. A word that the thesaurus lacks is like no other."""
    translations: Mapping[str, float]
    content: bool
    """Whether it has a meaning of its own, unlike an article, a particle or a comma."""
    rank: int
    """Its claim to be a head: 2 if the thesaurus has it, 1 for other content words, else 0."""
    fixed: bool = False
    """A variable, placeholder or number, which never matches a neighbour and needs no quotes."""


VARIABLE = Word("", None, {}, True, 0, fixed=True)


class Words(dict[Symbol, Word]):
    """The words of the lexicon's source language, described when first asked for."""

    def __init__(self, lexicon: Lexicon, thesaurus: Thesaurus) -> None:
        self._lexicon = lexicon
        self._thesaurus = thesaurus

    def __missing__(self, symbol: Symbol) -> Word:
        word = self[symbol] = VARIABLE if isinstance(symbol, int) else self._describe(symbol)
        return word

    def _describe(self, token: str) -> Word:
        folded, code = fold(token), self._thesaurus.code(token)
        translations = self._lexicon.forward.entry(token).translations
        if literal_class(token):
            return Word(folded, (folded,), translations, True, 0, fixed=True)
        content = any(map(str.isalpha, token)) and (
            (code is not None and not self._thesaurus.induced)
            or any(
                min(share, self._lexicon.backward.probability(other, token)) >= MIN_PROBABILITY
                for other, share in translations.items()
                if share >= MIN_PROBABILITY
            )
        )
        rank = content + (content and code is not None)
        return Word(folded, (folded,) if code is None else code, translations, content, rank)
