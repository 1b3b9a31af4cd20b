"""Whether two bodies of text are in one language, judged by their letters alone."""

from collections import Counter
from collections.abc import Iterable
from math import sqrt

import regex

LEAST_LETTERS = 5000
"""With fewer, only the script can be told."""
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


def difference(own: Iterable[str], other: Iterable[str]) -> str | None:
    """`script` or `language`, if the texts differ in that."""
    ours, theirs = (" ".join(_WORD.findall(" ".join(texts).lower())) for texts in (own, other))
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
    is_unspaced = len(_UNSPACED.findall(ours)) > len(ours) / 10
    least = SAME_ALPHABET if not is_unspaced and _has_own_letter(ours, theirs) else SAME_LANGUAGE
    return "language" if _similarity(ours, theirs, 1 if is_unspaced else 3) < least else None


def _has_own_letter(first: str, second: str) -> bool:
    """As Russian has ы, and Bulgarian has not."""
    counts = Counter(first), Counter(second)
    shares = (sorted(own[c] / own.total() for own in counts) for c in counts[0] | counts[1])
    return any(more >= COMMON_LETTER and less < more / 30 for less, more in shares)


def _similarity(first: str, second: str, size: int) -> float:
    """Square roots of the counts keep a project's few favourite words from deciding."""
    ours, theirs = (
        Counter(text[k : k + size] for k in range(len(text)) if text[k : k + size].strip())
        for text in (" ".join(first.split()), " ".join(second.split()))
    )
    shared = sum(sqrt(count * theirs[piece]) for piece, count in ours.items())
    return shared / sqrt(ours.total() * theirs.total() or 1)
