"""Whether two texts differ in language or script, by the cosine of their letter trigrams."""

from collections import Counter
from collections.abc import Iterable, Sequence
from math import sqrt

import regex

LEAST_LETTERS = 5000
"""With fewer, counts of trigrams mean little."""
FEWEST_LETTERS = 500
SHARED_TRIGRAMS = 0.7
"""From so many letters on, two texts must share this much of what their translations share."""
SAME_LANGUAGE = 0.6
"""The least cosine between two texts' counts of letter trigrams."""
SAME_ALPHABET = 0.8
"""Kindred languages come nearer, so under this cosine the texts must also share their letters."""
COMMON_LETTER = 0.005
SAME_SCRIPT = 0.3
"""The least share of one text's letters, beside the Latin ones, that the other has too."""
NOT_LATIN = 0.2
"""Names and code are Latin in any language, so this share of other letters decides."""

_WORD = regex.compile(r"\p{L}+")
_LATIN = regex.compile(r"\p{Latin}")
_UNSPACED = regex.compile(r"[\p{Han}\p{Hiragana}\p{Katakana}\p{Hangul}\p{Thai}]")


def stranger(
    own: Sequence[Sequence[str]], other: Sequence[Sequence[str]]
) -> tuple[int, str] | None:
    """The side on which two lists of pairs differ, and whether in `script` or in `language`."""
    ours, theirs = ([[pair[side] for pair in pairs] for side in (0, 1)] for pairs in (own, other))
    for side in (0, 1):
        if found := difference(ours[side], theirs[side]):
            return side, found
    texts = list(map(_letters, [*ours, *theirs]))
    if min(map(len, texts)) < FEWEST_LETTERS or any(map(_is_unspaced, texts)):
        return None
    straight = _shared(texts[0], texts[2]), _shared(texts[1], texts[3])
    if _shared(texts[0], texts[3]) > straight[0] and _shared(texts[1], texts[2]) > straight[1]:
        return 1, "language"  # They run the other way.
    side = straight.index(min(straight))
    return (side, "language") if straight[side] < SHARED_TRIGRAMS * max(straight) else None


def difference(own: Iterable[str], other: Iterable[str]) -> str | None:
    """`script` or `language`, if the texts differ in that."""
    ours, theirs = _letters(own), _letters(other)
    letters = [Counter(_LATIN.sub("", text).replace(" ", "")) for text in (ours, theirs)]
    sizes = [len(text.replace(" ", "")) for text in (ours, theirs)]
    if not all(sizes):
        return None
    fewer, more = sorted(found.total() / size for found, size in zip(letters, sizes, strict=True))
    if more > NOT_LATIN > 4 * fewer:
        return "script"
    if min(sizes) < LEAST_LETTERS:
        return None
    if more > NOT_LATIN:
        ours, theirs = _LATIN.sub("", ours), _LATIN.sub("", theirs)
        shared = sum(count for letter, count in letters[0].items() if letter in letters[1])
        if shared < SAME_SCRIPT * letters[0].total():
            return "script"
    is_unspaced = _is_unspaced(ours)
    least = SAME_ALPHABET if not is_unspaced and _has_own_letter(ours, theirs) else SAME_LANGUAGE
    return "language" if _similarity(ours, theirs, 1 if is_unspaced else 3) < least else None


def _has_own_letter(first: str, second: str) -> bool:
    """As Russian has ы, and Bulgarian has not."""
    counts = Counter(first), Counter(second)
    shares = (sorted(own[c] / own.total() for own in counts) for c in counts[0] | counts[1])
    return any(more >= COMMON_LETTER and less < more / 30 for less, more in shares)


def _similarity(first: str, second: str, size: int) -> float:
    """Square roots of the counts keep a project's few favourite words from deciding."""
    ours, theirs = _pieces(first, size), _pieces(second, size)
    shared = sum(sqrt(count * theirs[piece]) for piece, count in ours.items())
    return shared / sqrt(ours.total() * theirs.total() or 1)


def _shared(first: str, second: str) -> float:
    """The share of the shorter text's trigrams that the longer has."""
    fewer, more = sorted((_pieces(first, 3), _pieces(second, 3)), key=Counter.total)
    return sum(count for piece, count in fewer.items() if piece in more) / fewer.total()


def _pieces(text: str, size: int) -> Counter[str]:
    text = " ".join(text.split())
    return Counter(piece for k in range(len(text)) if (piece := text[k : k + size]).strip())


def _letters(texts: Iterable[str]) -> str:
    return " ".join(_WORD.findall(" ".join(texts).lower()))


def _is_unspaced(text: str) -> bool:
    return len(_UNSPACED.findall(text)) > len(text) / 10
