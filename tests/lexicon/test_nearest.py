"""The index of nearest sentences."""

from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from rapidfuzz.distance import Levenshtein

from ebmt_prolog.methods.lexicon.nearest import NearestIndex

sentence = st.lists(st.sampled_from("abcdefg"), max_size=6).map(tuple)
sentences = st.lists(sentence, max_size=30)


def index_of(*texts):
    return NearestIndex([tuple(text.split()) for text in texts])


def test_ranks_by_token_edit_similarity_whatever_the_case():
    index = index_of("open the door", "Could not OPEN the file", "nothing shared")
    assert index.nearest(("could", "not", "open", "a", "File"), 5) == [(1, 0.8), (0, approx(0.2))]


def test_ties_go_to_the_rarer_word_and_then_to_the_newest():
    index = index_of("a zebra", "the cat", "the dog")
    assert index.nearest(("the", "zebra"), 3) == [(0, 0.5), (2, 0.5), (1, 0.5)]


def test_nothing_shared_gives_nothing():
    assert index_of("a b").nearest(("c",), 3) == []
    assert index_of("a b").nearest((), 3) == []
    assert index_of().nearest(("c",), 3) == []


def test_finds_a_sentence_among_more_than_it_shortlists():
    index = index_of("the rare end", *(f"the w{n} end" for n in range(20_000)))
    assert index.nearest(("the", "rare", "start"), 1)[0][0] == 0
    assert len(index.nearest(("the", "other", "end"), 4)) == 4


@given(sentences, sentence)
def test_agrees_with_comparing_every_sentence(stored, query):
    expected = {
        position: Levenshtein.normalized_similarity(query, tokens)
        for position, tokens in enumerate(stored)
        if set(tokens) & set(query)
    }
    found = NearestIndex(stored).nearest(query, 30)
    assert dict(found) == expected
    assert [value for _, value in found] == sorted(expected.values(), reverse=True)


@given(sentences, sentences, sentence)
def test_adding_equals_building(first, later, query):
    index = NearestIndex(first)
    for tokens in later:
        index.add(tokens)
    assert index.nearest(query, 5) == NearestIndex(first + later).nearest(query, 5)
