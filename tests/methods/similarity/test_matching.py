from itertools import product

import pytest

from ebmt_prolog.methods.similarity.matching import minimal_match


def parts(first, second):
    """The sequence in order: a string for a similarity, a pair of strings for a difference."""
    match = minimal_match(first, second)
    if match is None:
        return None
    found = {p: first[p[0] : p[1]] for p in match.similarities}
    found |= {p: (first[p[0] : p[1]], second[p[2] : p[3]]) for p in match.differences}
    return [found[part] for part in sorted(found)]


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("abcbd", "ebfbg", [("a", "e"), "b", ("c", "f"), "b", ("d", "g")]),
        ("abcdbd", "ebfbg", [("a", "e"), "b", ("cd", "f"), "b", ("d", "g")]),
        ("abcdbd", "ebf", None),
        ("ab", "ba", None),
        ("ab", "cab", [("", "c"), "ab"]),
        ("ab", "ab", ["ab"]),
        ("ab", "cd", [("ab", "cd")]),
    ],
)
def test_examples(first, second, expected):
    assert parts(first, second) == expected


def alternating(first, second, last=None):
    """Every match sequence that meets condition 1."""
    if not first and not second:
        yield []
    for i, j in product(range(len(first) + 1), range(len(second) + 1)):
        a, b = first[:i], second[:j]
        kind = str if a == b else tuple
        if (a or b) and kind is not last and (a == b or not set(a) & set(b)):
            for rest in alternating(first[i:], second[j:], kind):
                yield [a if a == b else (a, b), *rest]


def is_minimal(sequence):
    """Conditions 2 to 4, as the paper words them."""
    similar = set("".join(part for part in sequence if isinstance(part, str)))
    differences = [part for part in sequence if isinstance(part, tuple)]
    return not any(
        similar & set(a + b)
        or any(set(a) & set(prior[1]) or set(b) & set(prior[0]) for prior in differences[:n])
        for n, (a, b) in enumerate(differences)
    )


def test_it_is_the_only_sequence_that_meets_the_four_conditions():
    sentences = ["".join(s) for size in (1, 2, 3, 4) for s in product("abc", repeat=size)]
    for first, second in product(sentences[::2], [s.replace("c", "d") for s in sentences[::3]]):
        found = parts(first, second)
        assert list(filter(is_minimal, alternating(first, second))) == ([found] if found else [])
