"""The minimal match sequence of two sentences."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

Part: TypeAlias = tuple[int, int, int, int]
"""The start and end of a constituent in the first sentence, then those in the second."""


class MatchSequence(NamedTuple):
    """Each list is in sentence order, and their members alternate."""

    similarities: list[Part]
    differences: list[Part]


def minimal_match(first: Sequence[str], second: Sequence[str]) -> MatchSequence | None:
    """The one sequence that meets the paper's four conditions, if there is one.

    The conditions keep every shared token out of the differences. So the sequence exists exactly
    when the shared tokens, repeats included, come in the same order in both sentences.
    """
    shared = set(first).intersection(second)
    places = [i for i, token in enumerate(first) if token in shared]
    others = [j for j, token in enumerate(second) if token in shared]
    if len(places) != len(others):
        return None
    similarities: list[Part] = []
    differences: list[Part] = []
    start = end = other_start = other_end = 0
    for i, j in zip(places, others, strict=True):
        if first[i] != second[j]:
            return None
        if i > end or j > other_end:
            if end > start:
                similarities.append((start, end, other_start, other_end))
            differences.append((end, i, other_end, j))
            start, other_start = i, j
        end, other_end = i + 1, j + 1
    if end > start:
        similarities.append((start, end, other_start, other_end))
    if end < len(first) or other_end < len(second):
        differences.append((end, len(first), other_end, len(second)))
    return MatchSequence(similarities, differences)
