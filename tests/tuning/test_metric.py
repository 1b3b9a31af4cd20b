import pytest
import sacrebleu
from hypothesis import given
from hypothesis import strategies as st

from ebmt_prolog.learning.tuning import metric

texts = st.lists(st.sampled_from(["la", "tabla", "no", "existe", "ñ"]), min_size=1, max_size=8)


@given(texts, st.lists(texts, min_size=1, max_size=4))
def test_chrf_is_sacrebleus(reference, candidates):
    reference, candidates = " ".join(reference), [" ".join(words) for words in candidates]
    expected = [sacrebleu.sentence_chrf(text, [reference]).score / 100 for text in candidates]
    assert metric.chrf(metric.counts(reference, candidates)) == pytest.approx(expected, abs=1e-6)


def test_word_counts_are_clipped():
    (found,) = metric.counts("a b a", ["a a a b"])
    assert found[metric.CHARACTER_ORDER :].tolist() == [[3, 4, 3], [1, 3, 2], [0, 2, 1], [0, 1, 0]]
