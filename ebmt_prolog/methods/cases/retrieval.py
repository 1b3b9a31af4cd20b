"""Retrieve: which stored sub-cases are like a new one, and how they differ (3.2, 3.3 and 4)."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from rapidfuzz.distance import LCSseq

from ebmt_prolog.methods.cases.case import Case

P = 0.5
"""The weight of grammar against words that ever larger cases approach. A word's is 0."""
HALF_SIZE = 5
"""How many words beyond the first bring p to half of that."""
Q = 0.2
"""The weight of a case's own role against those of its children."""
TRANSFORMATION_COST = 0.5
"""What a child counts for if it must be replaced by one of another role."""
THRESHOLD = 0.4
"""Cases less similar than this are not reused."""


class Transform(NamedTuple):
    """Within its parent, `old` gives way to `new`, or is left out if `new` has no text.

    The parent, which is the paper's c1, is the match or transform that lists this one.
    """

    old: Case
    new: Case
    nested: tuple["Transform", ...] = ()
    """What turns `old` into `new`. If there is none, `new` is translated from other cases."""


class Match(NamedTuple):
    """A stored sub-case, a sub-case of the segment, and what turns the first into the second."""

    old: Case
    new: Case
    transforms: tuple[Transform, ...]
    places: Mapping[int, int]
    """Where each stored word that stays stands in the segment."""


def retrieval_similarity(old: Case, new: Case) -> float:
    """From 0 to 1. The words' share is that of the words which both have, in the same order."""
    words = LCSseq.normalized_similarity(old.text, new.text)
    if not (old.children and new.children):
        return words
    roles = [child.role for child in old.children]
    for child in new.children:
        if child.role in roles:
            roles.remove(child.role)
    equal = len(old.children) - len(roles)
    fewest, most = sorted((len(old.children), len(new.children)))
    subtags = (equal + TRANSFORMATION_COST * (fewest - equal)) / most
    grammar = Q * (old.role == new.role) + (1 - Q) * subtags
    size = len(new.text) - 1
    p = P * size / (size + HALF_SIZE)
    return p * grammar + (1 - p) * words


def preselection_step(old: Case, new: Case) -> int | None:
    """0 for children with the same roles, 1 for as many children, 2 for one more or fewer."""
    surplus = abs(len(old.children) - len(new.children))
    if surplus:
        return 2 if surplus == 1 else None
    return int(sorted([c.role for c in old.children]) != sorted([c.role for c in new.children]))


def retrieve(candidates: Iterable[tuple[Case, Case]]) -> Iterator[tuple[int, float]]:
    """The numbers and similarities of the (old, new) pairs above the threshold.

    They come step by step, and best first within a step. A later step is not compared until
    the caller has used up the one before.
    """
    steps: tuple[list[tuple[int, Case, Case]], ...] = ([], [], [])
    for number, (old, new) in enumerate(candidates):
        if (step := preselection_step(old, new)) is not None:
            steps[step].append((number, old, new))
    for selected in steps:
        found = [(number, retrieval_similarity(old, new)) for number, old, new in selected]
        yield from sorted([f for f in found if f[1] >= THRESHOLD], key=lambda f: -f[1])
