"""Match opening brackets, quotes and tags with closing ones."""

from collections.abc import Sequence
from typing import NamedTuple

from ebmt_prolog.text.placeholders import OPENING_TAG
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.structure.markup import MAX_DEPTH

QUOTE = "quote"

_BRACKETS = {"(": ")）", "（": "）)", "[": "]", "［": "］", "【": "】", "{": "}"}
_KINDS = {"(": "(", "（": "(", "[": "[", "［": "[", "【": "[", "{": "{"}
_QUOTES = {
    '"': '"',
    "'": "'",
    "`": "'",
    "“": "”",
    "”": "”",
    "„": '“”"',
    "‘": "’",
    "’": "’",
    "‚": "‘’",
    "«": "»",
    "»": "«»",
    "‹": "›",
    "›": "‹",
    "「": "」",
    "『": "』",
    "《": "》",
}
_CLOSERS = {opener: frozenset(closers) for opener, closers in (_BRACKETS | _QUOTES).items()}
_APOSTROPHES = frozenset("'’`")
SIGNS = frozenset(_CLOSERS).union(*_CLOSERS.values())
"""Every token that may open or close a pair."""
_NEVER_ALONE = SIGNS - _APOSTROPHES
_LONGEST_ENDING = 3


class Pairing(NamedTuple):
    pairs: list[tuple[int, int]]
    """The position of each opening token, and that of its closing one; inner pairs first."""
    lone: list[int]
    """The positions of the brackets and quotes without a partner. Apostrophes are not listed."""


def kind_of(opener: str) -> str:
    """All quotes are of one kind, since each language has its own. A tag is a kind of its own."""
    return QUOTE if opener in _QUOTES else _KINDS.get(opener, opener)


def pair_up(sentence: Sentence) -> Pairing:
    """A sentence without spans, as a side of a rule is, has its straight quotes paired in turn."""
    tokens = sentence.tokens
    pairing = Pairing([], [])
    if SIGNS.isdisjoint(tokens) and not any(token[:2] == "</" for token in tokens):
        return pairing
    waiting: list[tuple[int, frozenset[str]]] = []
    for position, token in enumerate(tokens):
        if token not in SIGNS and token[0] != "<":
            continue
        may_open, may_close = _shape(sentence, position)
        depths = [depth for depth, (_, closers) in enumerate(waiting) if token in closers]
        if may_close and depths:
            (opening, _), *passed = waiting[depths[-1] :]
            del waiting[depths[-1] :]
            pairing.lone.extend(place for place, _ in passed)
            if not _is_ending(sentence, opening, position):
                pairing.pairs.append((opening, position))
        elif may_open and len(waiting) < MAX_DEPTH and (closers := _closers(token)):
            waiting.append((position, closers))
        else:
            pairing.lone.append(position)
    lone = sorted([*pairing.lone, *(place for place, _ in waiting)])
    return Pairing(pairing.pairs, [place for place in lone if tokens[place] in _NEVER_ALONE])


def zones(pairs: Sequence[tuple[int, int]], size: int) -> list[int]:
    """For each place between tokens, where the content of the innermost pair round it begins."""
    starts = [0] * (size + 1)
    for opening, closing in sorted(pairs):
        starts[opening + 1 : closing + 1] = [opening + 1] * (closing - opening)
    return starts


def _closers(token: str) -> frozenset[str]:
    if opening := OPENING_TAG.fullmatch(token):
        return frozenset([f"</{opening[1]}>"])
    return _CLOSERS.get(token, frozenset())


def _shape(sentence: Sentence, position: int) -> tuple[bool, bool]:
    """Whether the spaces round a sign let it open a pair, and close one."""
    token = sentence.tokens[position]
    if token not in _QUOTES or not sentence.spans:
        return True, True
    start, end = sentence.spans[position]
    before, after = sentence.text[start - 1 : start].strip(), sentence.text[end : end + 1].strip()
    if token in _APOSTROPHES:
        is_free = not (before.isalnum() and before.isascii())
        return bool(after) and is_free, bool(before) and not (after.isalnum() and not is_free)
    if token in '"”»':
        return bool(after) or not before, bool(before) or not after.isalnum()
    return True, True


def _is_ending(sentence: Sentence, opening: int, closing: int) -> bool:
    """Whether this is the (s) of `file(s)`, which other languages say in other ways."""
    tokens, spans = sentence.tokens, sentence.spans
    if not opening or closing != opening + 2 or tokens[opening] != "(":
        return False
    word, ending = tokens[opening - 1], tokens[opening + 1]
    is_attached = spans[opening - 1][1] == spans[opening][0] if spans else True
    is_short = len(ending) <= _LONGEST_ENDING and ending.isalpha() and ending.islower()
    return is_attached and is_short and word.isalpha()
