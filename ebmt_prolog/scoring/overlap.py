"""How much of a candidate the translations of the nearest examples share."""

from collections.abc import Iterator, Sequence

ORDERS = 4


def overlaps(
    candidates: Sequence[Sequence[str]], near: Sequence[tuple[Sequence[str], float]]
) -> list[list[float]]:
    """For each candidate and order, the sum over its n-grams of their support.

    An n-gram's support is the similarity of the nearest example whose translation has it.
    """
    support: list[dict[object, float]] = [{} for _ in range(ORDERS)]
    for target, similarity in sorted(near, key=lambda example: example[1]):
        for known, ngrams in zip(support, _ngrams(target), strict=True):
            known.update(dict.fromkeys(ngrams, similarity))
    return [
        [
            sum(filter(None, map(known.get, ngrams)))
            for known, ngrams in zip(support, _ngrams(candidate), strict=True)
        ]
        for candidate in candidates
    ]


def _ngrams(tokens: Sequence[str]) -> list[Iterator[object]]:
    """The edges count as words from the second order on."""
    padded = ("", *tokens, "")
    shifts = [padded[k:] for k in range(ORDERS)]
    return [iter(tokens), *(zip(*shifts[:n], strict=False) for n in range(2, ORDERS + 1))]
