"""A suffix array over sentences: where a phrase occurs, whatever its case."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ebmt_prolog.methods.lexicon.dictionary import fold


class Occurrence(NamedTuple):
    sentence: int
    """The sentence's position, from 0; added sentences follow the others."""
    start: int


class Match(NamedTuple):
    """A span of a segment that occurs in the sentences. `PhraseIndex.occurrences` says where."""

    start: int
    end: int
    suffixes: range
    added: Sequence[Occurrence]


class PhraseIndex:
    """Finds runs of tokens. Sentences added later go to a side list, so nothing is sorted again."""

    def __init__(self, sentences: Sequence[tuple[str, ...]]) -> None:
        tokens = list(chain.from_iterable(sentences))
        self._codes: dict[str, int] = {}
        codes = {
            token: self._codes.setdefault(fold(token), len(self._codes))
            for token in dict.fromkeys(tokens)
        }
        words = np.fromiter(map(codes.__getitem__, tokens), np.int32, len(tokens))
        lengths = np.fromiter(map(len, sentences), np.int64, len(sentences))
        numbers = np.arange(len(sentences), dtype=np.int32)
        # Each sentence ends in a code of its own, so no match runs on into the next.
        text = np.insert(words, lengths.cumsum(), len(self._codes) + numbers)

        # Python reads single items far faster from a memoryview than from an array.
        self._text = text.data
        self._suffixes = _suffix_array(text).data
        self._owners = np.repeat(numbers, lengths + 1).data
        self._starts = ((lengths + 1).cumsum() - lengths - 1).data
        self._firsts: list[int] = [0, *np.bincount(words).cumsum().tolist()]
        self._added: dict[int, tuple[str, ...]] = {}
        self._openings: dict[tuple[str, ...], list[Occurrence]] = {}

    def __len__(self) -> int:
        return len(self._starts) + len(self._added)

    def add(self, tokens: Sequence[str]) -> None:
        """Index one more sentence, under the next number."""
        number = len(self)
        self._added[number] = words = tuple(map(fold, tokens))
        # Pairs of words too, or each common word of a segment would scan all its occurrences.
        for size in (1, 2):
            for start in range(len(words) - size + 1):
                opening = words[start : start + size]
                self._openings.setdefault(opening, []).append(Occurrence(number, start))

    def find(self, phrase: Sequence[str], limit: int | None = None) -> list[Occurrence]:
        """The `occurrences` of a phrase."""
        match = self._whole(phrase)
        return self.occurrences(match, limit) if match else []

    def count(self, phrase: Sequence[str]) -> int:
        match = self._whole(phrase)
        return len(match.suffixes) + len(match.added) if match else 0

    def matches(self, tokens: Sequence[str]) -> Iterator[Match]:
        """Every span of a segment that occurs somewhere, by start and then by end."""
        words = [fold(token) for token in tokens]
        for start in range(len(words)):
            yield from self._matches_from(words, start)

    def occurrences(self, match: Match, limit: int | None = None) -> list[Occurrence]:
        """Where a match occurs, in order: in added sentences, and in up to `limit` other places."""
        ranks: Sequence[int] = match.suffixes
        if limit is not None and len(ranks) > limit:
            # Even steps through the suffixes sample the phrase's contexts in proportion.
            ranks = [ranks[(2 * step + 1) * len(ranks) // (2 * limit)] for step in range(limit)]
        found = []
        for position in sorted(map(self._suffixes.__getitem__, ranks)):
            sentence = self._owners[position]
            found.append(Occurrence(sentence, position - self._starts[sentence]))
        return [*found, *match.added]

    def _whole(self, phrase: Sequence[str]) -> Match | None:
        if self._added:
            matches = self._matches_from([fold(token) for token in phrase], 0)
            return next((match for match in matches if match.end == len(phrase)), None)
        low = high = 0
        for depth, token in enumerate(phrase):
            low, high = self._narrowed(low, high, depth, fold(token))
        return Match(0, len(phrase), range(low, high), ()) if low < high else None

    def _narrowed(self, low: int, high: int, depth: int, word: str) -> tuple[int, int]:
        """Of the suffixes that share their first `depth` words, those with this one next."""
        code = self._codes.get(word)
        if code is None or (depth and low == high):
            return low, low
        if depth == 0:
            return self._firsts[code], self._firsts[code + 1]
        code_at = self._text[depth:].__getitem__
        low = bisect_left(self._suffixes, code, low, high, key=code_at)
        return low, bisect_right(self._suffixes, code, low, high, key=code_at)

    def _matches_from(self, words: list[str], start: int) -> Iterator[Match]:
        """Lengthen a span word by word; each word narrows the suffixes of the one before."""
        low = high = 0
        added: Sequence[Occurrence] = ()
        for depth, word in enumerate(words[start:]):
            low, high = self._narrowed(low, high, depth, word)
            if depth == 0:
                added = self._openings.get((word,), ())
            elif added and depth == 1:
                added = self._openings.get((words[start], word), ())
            elif added:
                added = [place for place in added if self._continues(place, depth, word)]
            if low == high and not added:
                return
            yield Match(start, start + depth + 1, range(low, high), added)

    def _continues(self, place: Occurrence, depth: int, word: str) -> bool:
        words, position = self._added[place.sentence], place.start + depth
        return position < len(words) and words[position] == word


def _suffix_array(text: NDArray[np.int32]) -> NDArray[np.int32]:
    """Sort suffixes by prefix doubling. Each round sorts only those that still tie."""
    size = len(text)
    suffixes = np.arange(size, dtype=np.int32)
    ranks = text.astype(np.int64)
    tied = np.arange(size)
    reach = 1
    while len(tied):
        positions = suffixes[tied]
        # Only the last code has nothing after it, and that code ties with no other.
        keys = ranks[positions] * size + ranks.take(positions + reach, mode="clip")
        order = keys.argsort()
        keys, positions = keys[order], positions[order]
        suffixes[tied] = positions
        opens = np.concatenate(([True], keys[1:] != keys[:-1], [True]))
        ranks[positions] = np.maximum.accumulate(np.where(opens[:-1], tied, 0))
        tied = tied[~(opens[:-1] & opens[1:])]
        reach *= 2
    return suffixes
