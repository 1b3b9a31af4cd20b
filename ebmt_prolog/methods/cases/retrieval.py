"""Retrieve: which stored sub-cases are like a new one, and how they differ (3.2, 3.3 and 4)."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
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
LIKENESSES: tuple[Callable[[Case], Hashable], ...] = (
    lambda case: (case.text, case.role),
    lambda case: case.text,
    lambda case: (case.role, case.tag),
    lambda case: case.role,
    lambda case: None,
)
"""What children must share to be partners, from the first choice to the last."""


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


def tree_match(old: Case, new: Case) -> Match:
    """Section 3.3 on dependency cases. Children are paired in any order; both must have some."""
    places: dict[int, int] = {}
    return Match(old, new, _transforms(old, new, places), places)


def _transforms(old: Case, new: Case, places: dict[int, int]) -> tuple[Transform, ...]:
    partners = _partners(old, new)
    transforms = [
        Transform(child, Case(new.start, new.start, ()))
        for child in old.children
        if child not in partners.values()
    ]
    for before, after in _with_insertions(new, partners):
        is_phrase = before.children and after.children
        if before.text == after.text:
            places.update(zip(range(*before[:2]), range(*after[:2]), strict=True))
        elif is_phrase and retrieval_similarity(before, after) >= THRESHOLD:
            transforms.append(Transform(before, after, _transforms(before, after, places)))
        else:
            transforms.append(Transform(before, after))
    return tuple(transforms)


def _partners(old: Case, new: Case) -> dict[int, Case]:
    """The old child that answers to each new one, by the new one's start."""
    partners: dict[int, Case] = {}
    free = list(old.children)
    for likeness in LIKENESSES:
        for child in new.children:
            if free and child.start not in partners:
                wanted = likeness(child)
                if partner := next((c for c in free if likeness(c) == wanted), None):
                    partners[child.start] = partner
                    free.remove(partner)
    return partners


def _with_insertions(new: Case, partners: dict[int, Case]) -> list[tuple[Case, Case]]:
    """The partners. A child that has none has no place in the target, so it joins the next."""
    paired = [child for child in new.children if child.start in partners]
    found = []
    start = new.start
    for child in paired:
        end = new.end if child is paired[-1] else child.end
        text = new.text[start - new.start : end - new.start]
        widened = child if text == child.text else Case(start, end, text, child.role)
        found.append((partners[child.start], widened))
        start = end
    return found
