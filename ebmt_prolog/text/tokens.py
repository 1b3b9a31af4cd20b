"""The tokeniser. It drops nothing but spaces, and its spans say where those were."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from sys import intern

import regex

from ebmt_prolog.text.placeholders import (
    DOTTED,
    LETTER,
    NUMBER,
    OPTION,
    PLACEHOLDER,
    TAG,
    UNSPACED,
    URL,
    literal_class,
)
from ebmt_prolog.text.sentence import Sentence

APOSTROPHES = "'’"

_CASED = rf"[[\p{{L}}\p{{M}}]--[{UNSPACED}]]"
# Joiners and soft hyphens belong to the word that they stand in, as does the Catalan middle dot.
_WORD = rf"[{LETTER}_]++(?:(?:[\u200c\u200d\u00ad]|(?<=[lL])·(?=[lL])){LETTER}++)*+"
_ELISION = (
    r"(?<!['‘])(?i:[cdjlmnst]|(?:jus|lors|puis|quoi)?qu|un|(?:a|da|de|ne|que|su)ll)"
    r"['’](?=(?i: ?[aeiouhàâéèêëîïíòóôùúûœ]|y\b))"
)
_SUFFIX = (
    rf"(?<=[\w%}}$)])['’](?:\p{{Ll}}{_CASED}*+|(?<=[\p{{Lu}}\d].)\p{{Lu}}++)(?!\w|['’](?!\w))"
    # After a space it is a suffix of pre-tokenised text, unless it opens a quotation.
    rf"|(?<=\w )'\p{{Ll}}{_CASED}*+(?!\w)(?![^']{{0,200}}(?<! )'(?!\w))"
)
_TOKEN = regex.compile(
    "|".join(
        [
            # Most tokens are plain words; this spares them the alternatives below.
            r"[A-Za-z]++(?= |\Z)",
            PLACEHOLDER,
            TAG,
            URL,
            r"[#*0-9]\ufe0f?\u20e3",
            NUMBER,
            OPTION,
            DOTTED,
            _ELISION,
            r"O['’]\p{Lu}\p{Ll}++",
            _SUFFIX,
            # The prefix of a menu's access key.
            r"_(?=\p{Lu}\p{Ll}++(?!\w))",
            rf"(?=\P{{M}}){_WORD}",
            rf"(?:[[{UNSPACED}]&&[\p{{L}}\p{{M}}\p{{N}}]]\p{{M}}*+)++",
            r"\.{2,}",
            r"(?=\P{Zs})(?:\p{Cf}|\X)",
        ]
    ),
    regex.V1,
)


@lru_cache(16)  # A source is read, and then compared with each draft.
def tokenise(text: str) -> Sentence:
    """Split text into words, punctuation and literals, each exactly as written."""
    spans = tuple([found.span() for found in _TOKEN.finditer(text)])
    return Sentence(tuple([intern(text[start:end]) for start, end in spans]), spans, text)


def is_suffix(token: str) -> bool:
    """Whether a token is a morpheme that an analyser cut off the token before it."""
    return token[:1] == "+" and token[1:2].isalnum()


def word_ranges(tokens: Sequence[str]) -> list[tuple[int, int]]:
    """The runs of tokens that are written as one word: each a stem and its suffixes."""
    starts = [k for k, token in enumerate(tokens) if not (k and is_suffix(token))]
    return list(zip(starts, [*starts[1:], len(tokens)], strict=False))


def guess_tag(token: str) -> str:
    """The part of speech that a token's look suggests, for one that no analyser knows."""
    kind = literal_class(token)
    if kind == "number":
        return "NUM"
    if kind or token[0].isupper():
        return "PROPN"
    return "X" if any(map(str.isalnum, token)) else "PUNCT"


def gaps_between(sentence: Sentence) -> list[str]:
    """The spaces between each token and the next."""
    if not sentence.spans:
        return [" "] * (len(sentence.tokens) - 1)
    text = sentence.text
    return [text[end:start] for (_, end), (start, _) in pairwise(sentence.spans)]
