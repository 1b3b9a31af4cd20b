from math import exp, log

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_prolog.model.scoring.ngrams import STOP, UNKNOWN, NgramModel

corpora = st.lists(st.lists(st.sampled_from("abcdef"), max_size=6), min_size=1, max_size=40)


def conditional(model, history, word):
    """The history's own probability cancels, so the start marker may be part of it."""
    longer, shorter = model.score([[*history, word], history], sentences=False)
    return exp(longer - shorter)


def test_bigrams_worked_out_by_hand():
    model = NgramModel.estimate([["a", "b"], ["a", "b"], ["b", "b"]], 2)
    # Kinds of word before each: a 1, b 3, </s> 1. The discounts 0.5, 1.5 and 0.5 spare half
    # of the 5, which four words share, the unknown one included.
    a = stop = 0.5 / 5 + 0.5 / 4
    b, unknown = 1.5 / 5 + 0.5 / 4, 0.5 / 4
    a_first = (2 - 1) / 3 + (1 + 0.5) / 3 * a
    b_after_a = (2 - 1) / 2 + 1 / 2 * b
    stop_after_b = (3 - 1.5) / 4 + (1.5 + 0.5) / 4 * stop
    scores = model.score([model.encode("ab"), model.encode("az")])
    assert scores[0] == pytest.approx(log(a_first * b_after_a * stop_after_b))
    assert scores[1] == pytest.approx(log(a_first * (1 / 2 * unknown) * stop))


def test_discounts_come_from_the_counts_of_counts():
    words = [*"abcd", *"ee", *"ff", *"ggg", *"hhhh"]
    model = NgramModel.estimate([words], 1)
    # Five words are seen once (</s> too), two twice, one three times and one four times.
    y = 5 / (5 + 2 * 2)
    once, twice, more = 1 - 2 * y * 2 / 5, 2 - 3 * y * 1 / 2, 3 - 4 * y * 1 / 1
    spared = (5 * once + 2 * twice + 2 * more) / 16
    (score,) = model.score([model.encode("e")], sentences=False)
    assert exp(score) == pytest.approx((2 - twice) / 16 + spared / 10)


@given(corpora, st.integers(1, 5), st.lists(st.sampled_from("abcdefz"), max_size=4), st.booleans())
def test_every_distribution_sums_to_one(corpus, order, words, from_start):
    model = NgramModel.estimate(corpus, order)
    history = [1] * from_start + model.encode(words) or [UNKNOWN]
    following = [UNKNOWN, STOP, *model.numbers.values()]
    assert sum(conditional(model, history, word) for word in following) == pytest.approx(1)


@given(st.lists(st.lists(st.text(min_size=1, max_size=3) | st.just("<s>"), max_size=5), max_size=6))
def test_any_words_survive_the_arpa_file(corpus):
    model = NgramModel.estimate(corpus, 3)
    again = NgramModel.from_arpa(model.arpa())
    runs = [model.encode(sentence) for sentence in [*corpus, ["never seen"]]]
    assert again.words == model.words
    assert again.score(runs) == pytest.approx(model.score(runs), abs=0.01)
