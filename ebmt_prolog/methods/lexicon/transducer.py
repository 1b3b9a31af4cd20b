"""A character transducer: how one language respells the words that it shares with another.

Each source letter becomes up to two target letters, depending on its neighbours, and the word's
end becomes a suffix. Romanisation gives the first estimate, so that two scripts can be aligned.
Two rounds of hard EM over the cognates give the rest.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby
from math import log
from operator import itemgetter
from typing import NamedTuple

from anyascii import anyascii

END = "$"
DRIFT = 3
"""By how many letters a spelling may run ahead of its source, or behind it."""
BEAM = 8
SMOOTHING = 2.0

_VOWELS = frozenset("aeiouy")
_SOUNDS = str.maketrans("eiouycqxzw", "aaaaakkksv")
"""Roman letters that often stand for each other."""


class Step(NamedTuple):
    """What a letter, or the word's end, became."""

    piece: str
    score: float
    """Its log probability."""


class Transducer:
    def __init__(self, cognates: Sequence[tuple[str, str]], words: Sequence[str]) -> None:
        """`words` are any of the target language, to show its suffixes."""
        self._alphabet = sorted({letter for _, other in cognates for letter in other})
        suffixes = Counter(word[k:] for word in words for k in range(3, len(word)))
        self._suffixes = {suffix: n / len(words) for suffix, n in suffixes.items() if n > 1}
        self._counts: dict[str, Counter[str]] = {}
        self._pieces = lru_cache(1 << 12)(self._estimate)
        # The last round aligns without neighbours, which would only confirm the first alignment.
        for width in (1, None):
            counts = defaultdict[str, Counter[str]](Counter)
            for word, other in cognates:
                for contexts, step in zip(
                    _contexts(word), self.align(word, other, 1), strict=False
                ):
                    for context in contexts[:width]:
                        counts[context][step.piece] += 1
            self._counts = counts
            self._pieces.cache_clear()

    def align(self, word: str, other: str, width: int | None = None) -> list[Step]:
        """The likeliest way to spell the word as `other`, if any. `width` limits the contexts."""
        # For each number of target letters used: the best total, and its steps.
        paths: dict[int, tuple[float, tuple[tuple[str, float], ...]]] = {0: (0.0, ())}
        for place, contexts in enumerate(_contexts(word), 1):
            (seen, unseen), letter = self._pieces(contexts[:width]), contexts[0]
            is_end = letter == END
            least, most = place - DRIFT, min(place + DRIFT, len(other))
            before, paths = paths, {}
            for start, (total, steps) in before.items():
                for end in (len(other),) if is_end else (start, start + 1, start + 2):
                    if is_end or least <= end <= most:
                        piece = other[start:end]
                        score = log(seen.get(piece) or unseen * self._prior(letter, piece))
                        if end not in paths or total + score > paths[end][0]:
                            paths[end] = total + score, (*steps, (piece, score))
        return [Step(*step) for _, steps in paths.values() for step in steps]

    def spellings(self, word: str, letters: int | None = None) -> dict[str, float]:
        """The likeliest spellings of the word, or of its first `letters`, with probabilities."""
        beam = {"": 1.0}
        for contexts in _contexts(word)[:letters]:
            pieces, longer = (
                list(self._pieces(contexts)[0].items())[:BEAM],
                defaultdict[str, float](float),
            )
            for text, probability in beam.items():
                for piece, share in pieces:
                    longer[text + piece] += probability * share
            beam = dict(_best_first(longer)[:BEAM])
        return beam

    def _estimate(self, contexts: tuple[str, ...]) -> tuple[dict[str, float], float]:
        """Witten-Bell probabilities of a letter's pieces, best first, and the prior's weight."""
        letter, counts = contexts[0], self._counts.get(contexts[-1])
        if len(contexts) > 1:
            pieces, unseen = self._pieces(contexts[:-1])
        else:
            alike = [own for own in self._alphabet if _likeness(letter, own) > 0.03]
            pieces = dict(
                _best_first({p: self._prior(letter, p) for p in ("", *alike, *(counts or ()))})
            )
            unseen = 1.0
        if not counts:
            return pieces, unseen
        reserve = SMOOTHING * len(counts)
        total = counts.total() + reserve
        mixed = {piece: (counts.get(piece, 0) + reserve * p) / total for piece, p in pieces.items()}
        return dict(_best_first(mixed)), unseen * reserve / total

    def _prior(self, letter: str, piece: str) -> float:
        if letter == END:
            return 0.3 * self._suffixes.get(piece, 0) + 0.3 * 0.04 ** min(len(piece), 20)
        return _likeness(letter, piece)


@lru_cache(1 << 14)
def romanised(text: str) -> str:
    return anyascii(text).lower().replace("'", "")


def consonants(word: str) -> str:
    """What is left of a word in any script once vowels and small differences of sound are gone."""
    sounds = romanised(word).replace("ph", "f").translate(_SOUNDS)
    return "".join(sound for sound, _ in groupby(s for s in sounds if s not in "ahj"))


def _best_first(probabilities: dict[str, float]) -> list[tuple[str, float]]:
    return sorted(probabilities.items(), key=itemgetter(1), reverse=True)


@lru_cache(16)  # A word is aligned with each of its candidates.
def _contexts(word: str) -> list[tuple[str, ...]]:
    """For each letter and for the word's end: itself, then with more and more neighbours."""
    found: list[tuple[str, ...]] = []
    for k, letter in enumerate(word):
        last, rest = word[k - 1] if k else "^", word[k : k + 3] + END
        found.append((letter, f"|{rest[:2]}", f"{last}|{rest[:2]}", f"{last}||{rest[:3]}"))
    return [*found, (END, *(f"{word[-size:]:^>{size}}|{END}" for size in (1, 2, 3)))]


@lru_cache(1 << 15)
def _likeness(letter: str, piece: str) -> float:
    """Roughly how probable a piece is for a letter, before any cognate is seen."""
    ours, theirs = romanised(letter), romanised(piece)
    if len(piece) > 1:
        nearest = max(_likeness(letter, own) for own in piece)
        return nearest * (0.004 if _VOWELS.isdisjoint(theirs) else 0.02)
    if ours == theirs:
        return 0.6
    if not theirs:
        return 0.08 if ours in _VOWELS else 0.02
    ours, theirs = ours.translate(_SOUNDS), theirs.translate(_SOUNDS)
    if ours[:1] == theirs[:1]:
        return 0.04 if ours[:1] in _VOWELS else 0.1
    return 0.02 if ours in theirs else 0.002
