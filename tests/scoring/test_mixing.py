import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_prolog.methods.lexicon.dictionary import Dictionary, DictionaryEntry, Lexicon
from ebmt_prolog.model.scoring.lexical import LexicalModel
from ebmt_prolog.model.scoring.mixing import mixed_lexical, mixed_ngrams
from ebmt_prolog.model.scoring.ngrams import START, NgramModel


def texts(words):
    return st.lists(
        st.lists(st.sampled_from(words), min_size=1, max_size=5), min_size=1, max_size=8
    )


def mixed(ours, theirs, least=1):
    own, other = NgramModel.estimate(ours, 4), NgramModel.estimate(theirs, 3)
    kept = [count >= least for count in other.counts]
    return mixed_ngrams(own, other, kept, other.encode(own.words), other.words)


@given(texts("abc"), texts("bcde"), st.sampled_from([1, 2]))
def test_the_words_after_any_history_have_all_the_probability_that_they_have_alone(
    ours, theirs, least
):
    model = mixed(ours, theirs, least)
    words = [word for word in range(model.size) if word != START]
    for history in ([], [START], model.encode("b"), model.encode("cb"), model.encode("abc")):
        total = np.exp(model.last_word_scores(np.array([[*history, word] for word in words]))).sum()
        assert 0.75 < total < 1.001


def test_each_models_own_order_of_words_is_likelier_than_another():
    model = mixed([list("ab")] * 3, [list("cd")] * 3)
    ab, ba, cd, dc = model.score([model.encode(text) for text in ("ab", "ba", "cd", "dc")])
    assert min(ab, cd) > max(ba, dc)


def test_a_model_comes_back_from_its_arrays():
    model = NgramModel.estimate([["é", "b c"], ["b c"]], 3)
    runs = [model.encode(["é", "b c", "new"])]
    assert NgramModel.from_arrays(model.arrays()).score(runs) == pytest.approx(model.score(runs))


def test_a_few_of_the_users_examples_outweigh_any_number_in_the_background():
    def lexical(**entries):
        return LexicalModel(Lexicon(Dictionary(entries), Dictionary({})), ({}, {}))

    theirs = lexical(
        plugin=DictionaryEntry(10**6, {"complemento": 1.0}),
        page=DictionaryEntry(3, {"página": 1.0}),
    )
    both = mixed_lexical(
        lexical(plugin=DictionaryEntry(2, {"extensión": 1.0})), theirs
    ).lexicon.forward
    assert list(both.entry("plugin").translations) == ["extensión", "complemento"]
    assert both.probability("page", "página") == 1
