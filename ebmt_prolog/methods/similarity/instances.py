"""The instances of a match sequence in which all correspondences but one are known.

Trying every way to separate the parts would take exponential time. So the search starts from
what is known, and accepts a choice of known pieces if just one piece is left in each language.
"""

from collections.abc import Iterator
from typing import TypeAlias

from ebmt_prolog.methods.similarity.matching import Part

Correspondence: TypeAlias = tuple[Part, Part]
"""A piece of the sources' match sequence, and the piece of the targets' that translates it."""

MAX_STEPS = 200
"""How many partial instances are tried for one pair of examples and one heuristic."""


def instances(
    sources: list[Part], targets: list[Part], known: list[Correspondence], limit: int
) -> Iterator[tuple[Correspondence, ...]]:
    """Each way to cut the parts into at most `limit` correspondences, the inferred one last.

    Every member of `known` must lie within one of `sources` and one of `targets`.
    """
    known = sorted(known)
    # Known pieces are chosen from left to right, so a gap behind them can never be filled.
    level: list[tuple[tuple[Correspondence, ...], int]] = [((), 0)]
    steps = 0
    while level:
        following = []
        for chosen, next_known in level:
            left = _gaps(sources, [source for source, _ in chosen])
            right = _gaps(targets, sorted([target for _, target in chosen]))
            if left is None or right is None:
                continue
            if len(left) == len(right) == 1:
                yield (*chosen, (left[0], right[0]))
            if len(chosen) + 1 >= limit or not left:
                continue
            end = chosen[-1][0][1] if chosen else 0
            # At most one gap may be passed over.
            furthest = left[1][0] if len(left) > 1 else left[0][1]
            for number in range(next_known, len(known)):
                start = known[number][0][0]
                if start > furthest or steps == MAX_STEPS:
                    break
                if start >= end:
                    steps += 1
                    following.append(((*chosen, known[number]), number + 1))
        level = following


def _gaps(parts: list[Part], pieces: list[Part]) -> list[Part] | None:
    """What the pieces leave of the parts; None if they clash or leave an empty constituent."""
    if not pieces:
        return parts
    gaps = []
    waiting = pieces[::-1]
    for start, end, other_start, other_end in parts:
        while True:
            inside = bool(waiting) and waiting[-1][0] < end
            piece = waiting.pop() if inside else (end, end, other_end, other_end)
            if piece[0] > start and piece[2] > other_start:
                gaps.append((start, piece[0], other_start, piece[2]))
            elif piece[0] != start or piece[2] != other_start:
                return None
            if not inside:
                break
            start, other_start = piece[1], piece[3]
    return gaps
