"""For pruning: whether a template drops or adds a content word, or cuts a pair of quotes."""

from collections.abc import Sequence

from ebmt_prolog.methods.lexicon.dictionary import Lexicon, fold
from ebmt_prolog.methods.lexicon.usage import Usage
from ebmt_prolog.methods.templates.template import Side, Template
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.structure.brackets import pair_up
from ebmt_prolog.text.words import is_word

ACCOUNTED = 0.2
"""The probability, in either dictionary, at which the other side accounts for a word."""

_STRAIGHT_QUOTES = frozenset("\"'`")
_APOSTROPHES = ("'`", "‘’")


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
