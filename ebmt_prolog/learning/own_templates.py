"""Tokenising the user's own templates as the corpus is tokenised."""

from collections.abc import Container, Sequence

from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.templates.template import Side, Symbol, Template
from ebmt_prolog.text.language import Language
from ebmt_prolog.text.tokens import APOSTROPHES, is_suffix, tokenise


def tokenised(
    templates: Sequence[Template],
    languages: tuple[Language, Language],
    corpus: Sequence[Pair],
) -> list[Template]:
    """Each word gives way to its tokens. One that is a token of the corpus stays as it is."""
    if not templates:
        return []
    known = [{token for pair in corpus for token in pair.side(side).tokens} for side in (0, 1)]
    result = []
    for template in templates:
        source, target = (_cut(template.side(n), languages[n], known[n]) for n in (0, 1))
        if (source, target) != (template.source, template.target):
            template = template._replace(source=source, target=target, links=())
        result.append(template)
    return result


def _cut(side: Side, language: Language, known: Container[str]) -> Side:
    symbols: list[Symbol] = []
    exact: list[int] = []
    for position, symbol in enumerate(side.symbols):
        pieces: Sequence[Symbol] = (symbol,)
        if isinstance(symbol, str) and symbol not in known and not _is_bound(symbol):
            words = tokenise(symbol)
            is_stem = any(is_suffix(str(s)) for s in side.symbols[position + 1 : position + 2])
            tokens = (words if is_stem else language.analyser.segment(words)).tokens
            pieces = tokens if len(tokens) > 1 else pieces
        if position in side.exact:
            exact += range(len(symbols), len(symbols) + len(pieces))
        symbols += pieces
    return side._replace(symbols=tuple(symbols), exact=tuple(exact))


def _is_bound(word: str) -> bool:
    """Whether this is a token only beside another word, as `+FUT`, `'s` and `l'` are."""
    if word.startswith(tuple(APOSTROPHES)):
        return word in tokenise(f"AA{word}").tokens
    return is_suffix(word) or word in tokenise(f"{word}a").tokens
