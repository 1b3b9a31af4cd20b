"""The transformation list between two dependency cases (section 3.3)."""

from collections.abc import Callable, Hashable

from ebmt_prolog.methods.cases.case import Case
from ebmt_prolog.methods.cases.retrieval import (
    THRESHOLD,
    Match,
    Transform,
    retrieval_similarity,
)

LIKENESSES: tuple[Callable[[Case], Hashable], ...] = (
    lambda case: (case.text, case.role),
    lambda case: case.text,
    lambda case: (case.role, case.tag),
    lambda case: case.role,
    lambda case: None,
)
"""What children must share to be partners, from the first choice to the last."""


def tree_match(old: Case, new: Case) -> Match:
    """Children are paired in any order; both cases must have some."""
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
        if before.text == after.text:
            places.update(zip(range(*before[:2]), range(*after[:2]), strict=True))
        elif before.children and after.children and _alike(before, after):
            transforms.append(Transform(before, after, _transforms(before, after, places)))
        else:
            transforms.append(Transform(before, after))
    return tuple(transforms)


def _alike(old: Case, new: Case) -> bool:
    return retrieval_similarity(old, new) >= THRESHOLD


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
