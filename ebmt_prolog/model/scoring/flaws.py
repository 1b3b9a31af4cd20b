"""For pruning: what may be wrong with a template.

It may begin or end inside a phrase, drop or add a content word, cut a pair of quotes, or have
variables that stand for no phrases in its own examples.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

from ebmt_prolog.methods.lexicon.dictionary import Lexicon, fold
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.lexicon.usage import Usage
from ebmt_prolog.methods.templates.matching import Match, find
from ebmt_prolog.methods.templates.template import Side, Template
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.structure.brackets import pair_up
from ebmt_prolog.text.words import ends_clause, is_sign, is_word

ACCOUNTED = 0.2
"""The probability, in either dictionary, at which the other side accounts for a word."""

_STRAIGHT_QUOTES = frozenset("\"'`")
_APOSTROPHES = ("'`", "‘’")

PATTERN_SYMBOLS = 5
"""The longest source side of a template that is no whole clause."""


def is_fragment(template: Template, usages: Sequence[Usage]) -> bool:
    """A single word never is."""
    if len(template.source.symbols) == len(template.target.symbols) == 1:
        return False
    return (
        _ends_in_mid_air(template, usages)
        or _has_idle_variable(template, usages)
        or _has_stray_sign(template)
    )


def is_cut_short(template: Template, examples: Sequence[Pair], usages: Sequence[Usage]) -> bool:
    """Whether all of several examples go on with the same content word, before or after a side.

    `way fare` is only ever seen in `one way fare`. This is the test of accessor variety.
    """
    for number, (side, usage) in enumerate(zip(template[:2], usages, strict=True)):
        matches = [m for pair in examples if (m := find(side.symbols, pair.side(number).tokens))]
        before = {fold(m.before[-1]) if m.before else "" for m in matches}
        after = {fold(m.after[0]) if m.after else "" for m in matches}
        for neighbours in (before, after):
            content = {word for word in neighbours if is_word(word)} - usage.function_words
            if len(matches) > 1 and len(content) == len(neighbours) == 1:
                return True
    return False


def loose_ends(template: Template) -> int:
    """How many tokens without a link stand first or last on a side."""
    count = 0
    for number, side in enumerate(template[:2]):
        linked = {link[number] for link in template.links}
        edges = {0, len(side.symbols) - 1} - linked
        count += sum(isinstance(side.symbols[edge], str) for edge in edges)
    return count


def _ends_in_mid_air(template: Template, usages: Sequence[Usage]) -> bool:
    """`open the` does, and so does `name of <-> nombre de`.

    A word that neither opens nor closes a clause may be a postposition or an ending. It passes
    where it translates a word of a side that is complete, as in `from X1 <-> Y1 から`.
    """
    open_sides = 0
    for number, (side, usage) in enumerate(zip(template[:2], usages, strict=True)):
        last = len(side.symbols) - 1
        if is_word(side.symbols[last]) and usage.never_closes(word := fold(side.words[-1])):
            is_linked = any(link[number] == last for link in template.links)
            if last and not (is_linked and usage.never_opens(word)):
                return True
            open_sides += 1
    return open_sides == 2 and min(len(side.symbols) for side in template[:2]) > 1


def _has_idle_variable(template: Template, usages: Sequence[Usage]) -> bool:
    """Whether a variable starts both sides, or ends both, beside words that do not need it.

    `help on X1` and `X1 is empty` need theirs. `the editor X1` is a phrase and whatever follows.
    """
    source, target = template.source.symbols, template.target.symbols
    for edge, inner, needs in ((0, 1, Usage.never_opens), (-1, -2, Usage.never_closes)):
        if isinstance(source[edge], int) and source[edge] == target[edge]:
            beside = (side[inner] if len(side) > 1 else 0 for side in (source, target))
            both = zip(usages, beside, strict=True)
            if not all(isinstance(word, str) and needs(usage, fold(word)) for usage, word in both):
                return True
    return False


def _has_stray_sign(template: Template) -> bool:
    """Only a sentence's frame ends in a stop, and nothing begins with one or ends in a comma."""
    for side in template[:2]:
        first, last = str(side.symbols[0]), str(side.symbols[-1])
        if len(side.symbols) > 1 and (first in ".,:;!?-。、，" or last in ",;-、，"):
            return True
    return not template.arity and is_sign(last) and template.source.symbols[-1] == last


def unaccounted(template: Template, lexicon: Lexicon, usages: Sequence[Usage]) -> list[str]:
    """The content words of either side that no word of the other translates."""
    sides = [{fold(s) for s in side.words if is_word(s)} for side in template[:2]]
    lacking = []
    for number, (own, others) in enumerate((sides, sides[::-1])):
        ahead, back = lexicon[number], lexicon[1 - number]
        # Beside a lone sign, as in `. <-> werden .`, even a function word is too much.
        may_add = others or template.arity
        for word in sorted(own - others - (usages[number].function_words if may_add else set())):
            is_translated = sum(ahead.probability(word, other) for other in others) >= ACCOUNTED
            if not (is_translated or any(back.probability(o, word) >= ACCOUNTED for o in others)):
                lacking.append(word)
    return lacking


def cuts_quotes(side: Side, sentence: Sentence) -> bool:
    """Whether a side has half a pair of the quotes in the sentence that it came from.

    Straight quotes open and close alike, so `" is not in "` looks whole until it is seen there.
    """
    symbols, tokens = side.symbols, sentence.tokens
    if len(symbols) > 1 and any(sum(map(symbols.count, signs)) % 2 for signs in _APOSTROPHES):
        return True
    places = [place for place, symbol in enumerate(symbols) if symbol in _STRAIGHT_QUOTES]
    if len(places) < 2:
        return False
    pairs = [pair for pair in pair_up(sentence).pairs if tokens[pair[0]] in _STRAIGHT_QUOTES]

    def neighbours_agree(place: int, position: int) -> bool:
        beside = (step for step in (-1, 1) if 0 <= place + step < len(symbols))
        return all(
            isinstance(symbol := symbols[place + step], int)
            or tokens[position + step : position + step + 1] == (symbol,)
            for step in beside
        )

    first, second = places[:2]
    return not any(neighbours_agree(first, a) and neighbours_agree(second, b) for a, b in pairs)


def generalises(template: Template, examples: Sequence[Pair], usage: Usage) -> bool:
    """Whether it is a clause or a short pattern, and several phrases fill each variable.

    `usage` is that of the source language.
    """
    if has_neighbouring_variables(template.source):
        return False
    found = [m for pair in examples if (m := find(template.source.symbols, pair.source.tokens))]
    is_clause = _has_words_enough(template.source, usage) and _most(map(_is_clause, found))
    if not found or not (is_clause or is_short_pattern(template)):
        return False
    fillers = zip(*(_fillers(template.source, match) for match in found), strict=True)
    return all(_are_phrases(own, usage) for own in fillers)


def _most(answers: Iterable[bool]) -> bool:
    counts = Counter(answers)
    return counts[True] > counts[False]


def has_neighbouring_variables(side: Side) -> bool:
    """Such a side matches every way of dividing a span."""
    return any(isinstance(a, int) and isinstance(b, int) for a, b in pairwise(side.symbols))


def is_short_pattern(template: Template) -> bool:
    """Like `technical X1 <-> Y1 technique`, and unlike `of X1 work`, which is only a gap."""
    if template.arity > 1 or len(template.source.symbols) > PATTERN_SYMBOLS:
        return False
    if any(ends_clause(word) for side in template[:2] for word in side.words):
        return False
    sides = ([s for s in side.symbols if not is_sign(s)] for side in template[:2])
    return any(1 in (symbols[0], symbols[-1]) for symbols in sides)


def _has_words_enough(side: Side, usage: Usage) -> bool:
    """`project X1 .` matches whole clauses too, but says nothing about them."""
    words = [fold(word) for word in side.words if is_word(word)]
    return len(words) > len(side.variables) and not usage.function_words.issuperset(words)


def _is_clause(match: Match) -> bool:
    opens = not match.before or ends_clause(match.before[-1])
    closes = not match.after or ends_clause(match.after[0]) or ends_clause(match.last)
    return opens and closes


def _fillers(side: Side, match: Match) -> list[tuple[str, ...]]:
    """How far a variable at an edge reached is not recorded, so it gets its nearest words."""
    fillers = [tuple(map(fold, filler)) for filler in match.fillers]
    if isinstance(side.symbols[0], int):
        fillers[0] = fillers[0][-1:]
    if isinstance(side.symbols[-1], int):
        fillers[-1] = fillers[-1][:2]
    return fillers


def _are_phrases(fillers: Sequence[tuple[str, ...]], usage: Usage) -> bool:
    is_varied = len(set(fillers)) > 1
    return is_varied and _most(not usage.never_closes(filler[-1]) for filler in fillers)
