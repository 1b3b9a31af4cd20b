"""A clause with conditions as plain variants, which the trie and the language model can take."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, product
from typing import TypeAlias

from ebmt_prolog.methods.grammar.words import Words
from ebmt_prolog.methods.templates.template import AGREES, INFLECTS, Side, Symbol

Symbols: TypeAlias = tuple[Symbol, ...]

MOST_VARIANTS = 24


def variants(
    side: Side, words: Words, expansions: Mapping[str, Sequence[str]]
) -> list[tuple[Symbols, Symbols]]:
    """Each way to choose the open forms, with each way in which joints may write that.

    `expansions` has the words that joints write, such as `du` for `de le`.
    """
    spelled: dict[Symbols, Symbols] = {}
    for forms in _with_forms(side, words):
        for written in _with_joints(forms, expansions):
            spelled.setdefault(written, forms)
    return [(forms, written) for written, forms in islice(spelled.items(), MOST_VARIANTS)]


def _with_forms(side: Side, words: Words) -> Iterator[Symbols]:
    choices: list[Sequence[Symbol]] = [[symbol] for symbol in side.symbols]
    groups: dict[object, list[int]] = {}
    for name, place, argument in side.conditions:
        if name in (AGREES, INFLECTS) and isinstance(word := side.symbols[place], str):
            choices[place] = list(dict.fromkeys([word, *words.forms(word)]))
            groups.setdefault((name, argument), []).append(place)

    def agree(forms: Sequence[Symbol]) -> bool:
        classes = (words.agreement_classes(str(form)) for form in forms)
        known = list(filter(None, classes))
        return not known or bool(set.intersection(*known))

    for forms in islice(product(*choices), 20 * MOST_VARIANTS):
        if forms == side.symbols or all(agree([forms[k] for k in own]) for own in groups.values()):
            yield forms


def _with_joints(symbols: Symbols, expansions: Mapping[str, Sequence[str]]) -> Iterator[Symbols]:
    """An elided word is offered only before a variable, or a word that no joint may change."""
    if not symbols:
        yield ()
        return
    starts = [(word, own) for word, own in expansions.items() if own == symbols[: len(own)] and own]
    for word, own in [(symbols[0], symbols[:1]), *starts]:
        yield from ((word, *rest) for rest in _with_joints(symbols[len(own) :], expansions))
