from collections import Counter
from itertools import pairwise, product
from math import log

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_prolog.methods.lexicon import classes
from ebmt_prolog.methods.lexicon.classes import induce_classes


def likelihood(sentences, numbers):
    bigrams = Counter(b for s in sentences for b in pairwise([-1, *map(numbers.get, s), -1]))
    sizes = Counter(first for first, _ in bigrams.elements())
    return sum(n * log(n) for n in bigrams.values()) - 2 * sum(n * log(n) for n in sizes.values())


def test_only_words_that_share_their_contexts_share_a_class():
    kinds = [("i", "you"), ("drink", "like", "buy"), ("a", "the"), ("tea", "milk", "juice", "soup")]
    found = induce_classes([(a.upper(), *rest) for a, *rest in product(*kinds)], 6)
    numbers = [{found[word] for word in kind} for kind in kinds]
    assert sum(map(len, numbers)) == len(set(found.values()))
    assert len(numbers[-1]) == 1


@given(st.lists(st.lists(st.sampled_from("abcdefg"), max_size=6).map(tuple), max_size=12))
def test_no_single_move_makes_the_text_likelier(sentences):
    assert classes.BATCH_SHARE * 12 * 6 < 1, "words must move one by one for this to be exact"
    found = induce_classes(sentences, 3)
    best = likelihood(sentences, found)
    for word, number in product(found, range(3)):
        assert likelihood(sentences, {**found, word: number}) <= best + 1e-5


@pytest.mark.parametrize(
    ("sentences", "expected"), [([], {}), ([("B", "a", "b")], {"b": 0, "a": 1})]
)
def test_with_classes_to_spare_each_word_has_its_own(sentences, expected):
    assert induce_classes(sentences, 5) == expected


def test_words_that_move_together_keep_the_counts_true(monkeypatch):
    monkeypatch.setattr(classes, "BATCH_SHARE", 0.3)
    searches = []
    move = classes._Exchange.move
    monkeypatch.setattr(classes._Exchange, "move", lambda s, *a: searches.append(s) or move(s, *a))
    sentences = [tuple(f"w{(n * k + k // 2) % 23}" for k in range(n % 9)) for n in range(200)]
    found = induce_classes(sentences, 4)
    counts = Counter(b for s in sentences for b in pairwise([4, *map(found.get, s), 4]))
    assert searches[-1].bigrams.tolist() == [[counts[a, b] for b in range(5)] for a in range(5)]
