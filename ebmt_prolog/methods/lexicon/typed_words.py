"""Cutting the words that a person typed in a template, such as `ice-cream`, into tokens."""

from collections.abc import Container, Sequence
from dataclasses import dataclass
from functools import cached_property

from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.templates.template import Condition, Side, Symbol, Template
from ebmt_prolog.text.integrity import named_placeholders
from ebmt_prolog.text.language import Language
from ebmt_prolog.text.tokens import APOSTROPHES, is_suffix, tokenise


@dataclass
class TypedWords:
    languages: tuple[Language, Language]
    corpus: Sequence[Pair]

    def cut(self, template: Template) -> Template:
        """With each word cut into tokens, unless it is a token of the corpus."""
        source, target = map(_cut, template[:2], self.languages, self._known)
        if (source, target) == template[:2]:
            return template
        return template._replace(source=source, target=target, links=())

    @cached_property
    def _known(self) -> list[set[str]]:
        return [{token for pair in self.corpus for token in pair.side(n).tokens} for n in (0, 1)]


def _cut(side: Side, language: Language, known: Container[str]) -> Side:
    symbols: list[Symbol] = []
    exact: list[int] = []
    places: list[int] = []
    for position, symbol in enumerate(side.symbols):
        pieces: Sequence[Symbol] = (symbol,)
        if isinstance(symbol, str) and symbol not in known and not _is_bound(symbol):
            named, _ = named_placeholders(symbol)  # Rules have `{0}` for `%0`.
            words = tokenise(named)
            is_stem = any(is_suffix(str(s)) for s in side.symbols[position + 1 : position + 2])
            tokens = (words if is_stem else language.analyser.segment(words)).tokens
            pieces = tokens if len(tokens) > 1 else (named,)
        if position in side.exact:
            exact += range(len(symbols), len(symbols) + len(pieces))
        places.append(len(symbols))
        symbols += pieces
    conditions = tuple(
        Condition(name, places[place], places[other] if isinstance(other, int) else other)
        for name, place, other in side.conditions
    )
    return side._replace(symbols=tuple(symbols), exact=tuple(exact), conditions=conditions)


def _is_bound(word: str) -> bool:
    """Whether this is a token only beside another word, as `+FUT`, `'s` and `l'` are."""
    if word.startswith(tuple(APOSTROPHES)):
        return word in tokenise(f"AA{word}").tokens
    return is_suffix(word) or word in tokenise(f"{word}a").tokens
