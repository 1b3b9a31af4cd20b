"""For proofs: where a step departs from its rule, and an adapted rule from its example."""

import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from operator import itemgetter
from typing import TypeAlias

from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.proposal import Change
from ebmt_prolog.methods.templates.template import Symbol, Template
from ebmt_prolog.support.result import Difference, DifferenceKind
from ebmt_prolog.text.placeholders import literal_class
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.tokens import is_suffix
from ebmt_prolog.translation.engine.entries import aligned_places

Cost: TypeAlias = Callable[[Symbol, int], float]
"""Of letting a symbol of the rule stand for the example's token at a position."""
_Way: TypeAlias = tuple[float, tuple[range, ...]]
"""A cost, and the tokens that each symbol so far stands for."""

_LEFT_OUT = 2.0
"""The cost of a token within the example's stretch that no symbol stands for."""
_ADDED = 3.0
"""The cost of a symbol that stands for no token."""
_UNLIKE = 4.0
"""The cost of a word that stands for another word."""
_HINT = 0.1
"""What a word link is worth: enough to decide a tie."""
_CERTAIN = 1000.0
"""What it is worth that a variable stands for the very words that the method reported."""


def adaptations(
    template: Template, changes: Sequence[Change], pair: Pair, filled: Sequence[str]
) -> list[Difference]:
    """Undoing these in the template gives a stretch of each side of the example.

    A method reports only the source words that it changed, so the rest is found by aligning.
    `filled` has the translation of each variable.
    """
    by_variable = {change.variable: change for change in changes if change.variable}
    source, target = template.source.symbols, template.target.symbols
    tokens, olds = pair.source.tokens, {n: change.old for n, change in by_variable.items()}
    rows = _aligned(source, tokens, lambda symbol, at: _unlikeness(symbol, tokens[at]), olds)
    columns = _aligned(target, pair.target.tokens, _target_cost(source, rows, pair), {})
    found = []
    for variable, change in by_variable.items():
        i, j = source.index(variable), target.index(variable)
        old, new, was = _text(pair, 0, rows[i]), " ".join(change.new), _text(pair, 1, columns[j])
        found.append(Difference(old, new, filled[variable - 1], "adapted", was, i, j))
    theirs = list(_departures(target, columns, pair.target.tokens))
    for at, word, row in _departures(source, rows, pair.source.tokens):
        difference = Difference(_text(pair, 0, row), word, "", source_place=at)
        linked = (t for t in theirs if any(i in row and j in t[2] for i, j in pair.links))
        if partner := next((t for t in linked if bool(t[1]) == bool(word)), None):
            theirs.remove(partner)
            difference = _with_target(difference, pair, *partner)
        found.append(difference)
    found += [_with_target(Difference("", "", ""), pair, *each) for each in theirs]
    found.sort(key=lambda d: (d.source_place is None, d.source_place, bool(d.new)))
    # Words that were left out at either end lie outside the stretch, and so have no place.
    inside = [f" {difference.old} " for difference in found if not difference.new]
    left_out = (" ".join(change.old) for change in changes if not change.variable)
    outside = (old for old in left_out if not any(f" {old} " in text for text in inside))
    return found + [Difference(old, "", "") for old in outside]


def _with_target(
    difference: Difference, pair: Pair, at: int, word: str, column: range
) -> Difference:
    return replace(difference, translation=word, replaced=_text(pair, 1, column), target_place=at)


def _text(pair: Pair, side: int, places: range) -> str:
    return " ".join((pair.target if side else pair.source).tokens[places.start : places.stop])


def _target_cost(source: Sequence[Symbol], rows: Sequence[range], pair: Pair) -> Cost:
    """A variable takes what is linked to its old words, and a word what is linked to a kept one."""
    owners = {
        i: s if isinstance(s, int) else 0 for s, r in zip(source, rows, strict=True) for i in r
    }
    linked: dict[int, set[int | None]] = {}
    for i, j in pair.links:
        linked.setdefault(j, set()).add(owners.get(i))

    def cost(symbol: Symbol, at: int) -> float:
        unlike = _unlikeness(symbol, pair.target.tokens[at])
        if at not in linked:
            return unlike + _HINT / 10
        if isinstance(symbol, str):
            return unlike - _HINT * (0 in linked[at])
        return -_HINT if symbol in linked[at] else _LEFT_OUT + _HINT

    return cost


def _unlikeness(symbol: Symbol, token: str) -> float:
    if symbol == token or isinstance(symbol, int):
        return 0.0
    return 1.0 if fold(symbol) == fold(token) else _UNLIKE


def _aligned(
    symbols: Sequence[Symbol],
    tokens: tuple[str, ...],
    cost: Cost,
    olds: Mapping[int, tuple[str, ...]],
) -> list[range]:
    """The tokens that each symbol stands for, in order, in the cheapest stretch.

    A word takes one token or none, and a variable any number: its `olds`, if the order allows.
    """
    # For each position, the cheapest way to have used the symbols so far up to there.
    best: list[_Way] = [(0.0, ())] * (len(tokens) + 1)
    for symbol in symbols:
        old = olds.get(symbol, ()) if isinstance(symbol, int) else ()
        row = [(best[0][0] + _ADDED, (*best[0][1], range(0)))]
        run, start = float("inf"), 0
        for at, end in enumerate(range(1, len(tokens) + 1)):
            if isinstance(symbol, str) or best[at][0] <= run:
                run, start = best[at][0], at
            run += cost(symbol, at)
            ways = [
                (run, (*best[start][1], range(start, end))),
                (row[at][0] + _LEFT_OUT, row[at][1]),
                (best[end][0] + _ADDED, (*best[end][1], range(end, end))),
            ]
            if old and (first := end - len(old)) >= 0 and tokens[first:end] == old:
                ways.append((best[first][0] - _CERTAIN, (*best[first][1], range(first, end))))
            row.append(min(ways, key=itemgetter(0)))
        best = row
    return list(min(best, key=itemgetter(0))[1])


def _departures(
    symbols: Sequence[Symbol], places: Sequence[range], tokens: Sequence[str]
) -> Iterator[tuple[int, str, range]]:
    """A place in the side, its word there, and the example's tokens.

    The word is empty for tokens that are left out before the place.
    """
    end = places[0].start
    for at, (symbol, own) in enumerate(zip(symbols, places, strict=True)):
        if end < own.start:
            yield at, "", range(end, own.start)
        if isinstance(symbol, str) and [*tokens[own.start : own.stop]] != [symbol]:
            yield at, symbol, own
        end = own.stop


def written_tokens(sentence: Sentence) -> tuple[str, ...]:
    """Each token as the text has it. A stem, which has no text of its own, gets its capitals."""
    found = []
    for k, (token, span) in enumerate(zip(sentence.tokens, sentence.spans, strict=True)):
        text = unicodedata.normalize("NFC", sentence.text[slice(*span)])
        if is_suffix(token) or not text:
            found.append(token)
        elif k + 1 < len(sentence.spans) and sentence.spans[k + 1] == span:
            found.append(_stem(token, text))
        else:
            found.append(text)
    return tuple(found)


def rewritings(
    rule: Template,
    read: Mapping[int, str],
    written: Mapping[int, Sequence[str]],
    kinds: Mapping[int, DifferenceKind],
) -> Iterator[Difference]:
    """By their place in the rule, `read` has what its source words met in the segment, and
    `written` what its target words became. `kinds` names the source words that let another in.
    """
    source, target, origins = rule.source.symbols, rule.target.symbols, aligned_places(rule)
    changed = {j: " ".join(w) for j, w in written.items() if [*w] != [target[j]]}
    for i, new in read.items():
        if (old := str(source[i])) == new:
            continue
        kind = kinds.get(i) or _kind(old, new)
        linked = [j for j in changed if origins[j] == i]
        for j in linked:
            yield Difference(old, new, changed.pop(j), kind, str(target[j]), i, j)
        if not linked:
            yield Difference(old, new, "", kind, source_place=i)
    for j, translation in changed.items():
        replaced = str(target[j])
        yield Difference("", "", translation, _kind(replaced, translation), replaced, None, j)


def _kind(word: str, text: str) -> DifferenceKind:
    if _caseless(word) == _caseless(text):
        return "case"
    return "stand_in" if literal_class(word) else "form"


def _stem(token: str, word: str) -> str:
    if _caseless(start := word[: len(token)]) == _caseless(token):
        return start
    # The ending has changed the stem too.
    return word[0] + token[1:] if _caseless(word[0]) == _caseless(token[0]) else token


def _caseless(word: str) -> str:
    """By way of capitals, where ß and SS meet, and so do ı and i."""
    return fold(word.upper())
