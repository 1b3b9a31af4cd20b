from itertools import product

import numpy as np
import pytest

from ebmt_prolog.methods.lexicon.aligner import FURTHEST, JUMPS, Emissions, align, hmm_posteriors
from ebmt_prolog.methods.lexicon.word_alignment import grow_diag_final_and
from tests.learning.invented import invented

CORPUS = [pair for pair in invented(400, 1) if len({word[:2] for word in pair[0].split()}) == 5]
"""No two words of a sentence begin alike."""
ORIGINS = [1, 0, 4, 3, 2]
"""Of each word of an invented translation."""


def texts(pairs):
    return [(tuple(source.split()), tuple(target.split())) for source, target in pairs]


def test_reordered_words_are_linked_both_ways():
    ahead, back = align(texts(CORPUS))
    assert ahead.origins == back.origins == [ORIGINS] * len(CORPUS)
    assert all(max(row, key=row.get) == f"{word[::-1]}o" for word, row in ahead.table.items())


def test_rare_forms_are_linked_by_their_stems(monkeypatch):
    inflected = [
        [f"{side} ".replace(" ", f"--{n % 25} ") for side in pair] for n, pair in enumerate(CORPUS)
    ]

    def share_right():
        return np.mean(np.array(align(texts(inflected))[0].origins) == ORIGINS)

    assert share_right() > 0.9
    monkeypatch.setattr("ebmt_prolog.methods.lexicon.aligner.LETTERS", (None,))
    assert share_right() < 0.8


def test_a_pair_with_an_empty_side_has_no_links():
    ahead, back = align(texts([("a b", "x y"), ("a", ""), ("", "y"), ("a", "x")]))
    assert (ahead.origins[1:3], back.origins[1:3]) == ([[], [-1]], [[-1], []])


@pytest.mark.parametrize(
    ("ahead", "back", "links"),
    [
        ([0, 0], [0], [(0, 0), (0, 1)]),
        ([0, 1, 0], [0, 1], [(0, 0), (0, 2), (1, 1)]),
        ([0, -1, -1, 0], [0], [(0, 0)]),
        ([0, -1, 2], [0, -1, -1], [(0, 0), (2, 2)]),
        ([0, 0], [0, 1], [(0, 0), (0, 1), (1, 1)]),
    ],
    ids=["beside", "diagonal", "far, one word taken", "far, both free", "a chain"],
)
def test_symmetrising_grows_from_the_links_that_both_directions_have(ahead, back, links):
    assert grow_diag_final_and(ahead, back) == links


def by_every_path(linked, unlinked, jumps):
    """The HMM's posteriors for one sentence pair, from its definition."""
    steps, width = linked.shape

    def move(start, end):
        weights = [
            jumps[np.clip(to - start, -FURTHEST, FURTHEST) + FURTHEST] for to in range(width + 1)
        ]
        return weights[end] / sum(weights)

    sums, total = np.zeros_like(linked), 0.0
    for path in product([None, *range(width)], repeat=steps):
        chance, last = 1.0, -1
        for step, origin in enumerate(path):
            if origin is None:
                chance *= unlinked[step]
            else:
                chance, last = chance * move(last, origin) * linked[step, origin], origin
        chance *= move(last, width)
        total += chance
        for step, origin in enumerate(path):
            if origin is not None:
                sums[step, origin] += chance
    return sums / total


def test_the_hmm_sums_over_every_path_whatever_the_padding():
    chance = np.random.default_rng(0)
    sources, targets = np.array([9, 2, 4]), np.array([2, 4, 1])
    linked, unlinked = np.zeros((4, 3, 9), np.float32), np.ones((4, 3), np.float32)
    for n, (width, steps) in enumerate(zip(sources, targets, strict=True)):
        linked[:steps, n, :width] = chance.random((steps, width))
        unlinked[:steps, n] = chance.random(steps)
    jumps = chance.random(JUMPS)
    found, _ = hmm_posteriors(Emissions(linked, unlinked, sources, targets), jumps)
    for n, (width, steps) in enumerate(zip(sources, targets, strict=True)):
        expected = by_every_path(linked[:steps, n, :width], unlinked[:steps, n], jumps)
        assert found[:steps, n, :width] == pytest.approx(expected, abs=1e-5)


def test_the_characters_of_a_rare_word_stay_together():
    random = np.random.default_rng(0)
    spellings = {
        f"word{n}": tuple(map(chr, 0x4E00 + random.integers(300, size=2))) for n in range(900)
    }
    sources = [tuple(random.choice(list(spellings), 4, replace=False)) for _ in range(400)]
    texts = [(words, sum((spellings[word] for word in words), ())) for words in sources]
    origins = np.array(align(texts)[0].origins)
    assert (origins == np.arange(8) // 2).mean() > 0.93
