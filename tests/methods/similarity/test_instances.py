from itertools import permutations, product

from hypothesis import given
from hypothesis import strategies as st

from ebmt_prolog.methods.similarity.heuristics import instances

SOURCES = [(0, 3, 0, 2), (4, 5, 3, 4)]
TARGETS = [(1, 4, 1, 4)]


def separations(part):
    """Every way to cut a difference into differences without empty constituents."""
    yield [part]
    for i, j in product(range(part[0] + 1, part[1]), range(part[2] + 1, part[3])):
        for rest in separations((i, part[1], j, part[3])):
            yield [(part[0], i, part[2], j), *rest]


def pieces(parts):
    return [[p for cut in cuts for p in cut] for cuts in product(*map(separations, parts))]


EVERY = [
    list(zip(sources, order, strict=True))
    for sources, targets in product(pieces(SOURCES), pieces(TARGETS))
    if len(sources) == len(targets)
    for order in permutations(targets)
]


@given(st.sets(st.sampled_from(sorted({c for i in EVERY for c in i})), min_size=4, max_size=12))
def test_the_search_finds_what_trying_every_instance_finds(known):
    expected = {
        (frozenset(instance), inferred)
        for instance in EVERY
        for inferred in instance
        if set(instance) - {inferred} <= known
    }
    found = instances(SOURCES, TARGETS, list(known), limit=9)
    assert {(frozenset(instance), instance[-1]) for instance in found} == expected
