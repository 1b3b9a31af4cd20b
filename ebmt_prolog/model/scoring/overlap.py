"""N-gram overlap between a candidate and the translations of the nearest examples."""

from collections.abc import Iterable, Sequence
from itertools import chain, pairwise

ORDERS = 4


def overlaps(
    candidates: Sequence[Sequence[str]], near: Sequence[tuple[Sequence[str], float]]
) -> list[list[float]]:
    """For each candidate and order, the sum over its n-grams of their support.

    An n-gram's support is the similarity of the nearest example whose translation has it.
    """
    support: dict[object, float] = {}
    for target, similarity in sorted(near, key=lambda example: example[1]):
        support.update(dict.fromkeys(chain(*_ngrams(target)), similarity))
    return [
        [sum(filter(None, map(support.get, ngrams))) for ngrams in _ngrams(candidate)]
        for candidate in candidates
    ]


def _ngrams(tokens: Sequence[str]) -> tuple[Iterable[object], ...]:
    """Of each of the `ORDERS`. The edges count as words from the second on."""
    a = ("", *tokens, "")
    b, c, d = a[1:], a[2:], a[3:]
    return tokens, pairwise(a), zip(a, b, c, strict=False), zip(a, b, c, d, strict=False)
