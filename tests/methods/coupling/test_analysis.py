import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_prolog.methods.coupling import span_categories
from ebmt_prolog.methods.coupling.analysis import analyse
from ebmt_prolog.methods.lexicon.thesaurus import Thesaurus
from ebmt_prolog.text.sentence import Sentence

TREE = Sentence(
    ("if", "you", "play", "the", "flutes", "in", "boston"),
    lemmas=("if", "you", "play", "the", "flute", "in", "boston"),
    tags=("SCONJ", "PRON", "VERB", "DET", "NOUN", "ADP", "PROPN"),
    heads=(2, 2, -1, 4, 2, 6, 4),
    roles=("mark", "nsubj", "root", "det", "obj", "case", "nmod:in"),
)
THESAURUS = Thesaurus(
    [("flute", "instrument", None), ("boston", "city", None), ("ice hockey", "sport", None)]
)


def named(sentence, table):
    return {" ".join(sentence.tokens[a:b]): " ".join(table[a, b]) for a, b in table}


def test_a_tree_gives_each_head_with_its_nearest_dependents():
    assert named(TREE, analyse(TREE, None)) == {
        "you": "NP", "flutes": "NP", "the flutes": "NP", "boston": "NP", "in boston": "PP",
        "flutes in boston": "NP", "the flutes in boston": "NP",
        "play": "VP", "play the flutes in boston": "VP",
        "you play": "S", "you play the flutes in boston": "S",
        "if you play": "ADVP", "if you play the flutes in boston": "ADVP",
    }  # fmt: skip


@given(st.permutations(range(7)), st.lists(st.integers(0, 6), min_size=7, max_size=7))
def test_phrases_are_the_spans_that_only_their_head_ties_to_the_rest(order, choices):
    parents = {node: order[choices[k] % k] if k else -1 for k, node in enumerate(order)}
    heads = tuple(parents[node] for node in range(7))
    expected = set()
    for span in (range(start, end) for end in range(8) for start in range(end)):
        tops = [i for i in span if heads[i] not in span]
        holding = {heads[i] for i in range(7) if i not in span and heads[i] in span}
        if len(tops) == 1 and holding <= set(tops):
            expected.add((span.start, span.stop))
    assert set(analyse(Sentence(tuple("abcdefg"), heads=heads), None)) == expected


def test_a_phrase_has_the_sense_of_its_head():
    found = named(TREE, span_categories(TREE, THESAURUS, None))
    assert found["the flutes in boston"] == "NP /instrument"
    assert found["in boston"] == "PP /city"
    assert found["play the flutes in boston"] == "VP"


def test_tags_alone_give_noun_chunks():
    sentence = TREE._replace(heads=(), roles=())
    found = named(sentence, span_categories(sentence, THESAURUS, None))
    assert found["the flutes"] == "NP /instrument"
    assert found["in boston"] == "/city"
    assert "the flutes in boston" not in found


@pytest.mark.parametrize("heads", [(), (-1, 0)])
def test_a_suffix_belongs_to_its_stems_phrase_and_is_none_itself(heads):
    sentence = Sentence(("boston", "+ABL"), tags=("PROPN", "PROPN"), heads=heads)
    found = named(sentence, span_categories(sentence, THESAURUS, None))
    assert found == {"boston": "NP /city", "boston +ABL": "NP /city"}


def test_plain_spans_have_the_sense_of_a_term_or_of_their_last_listed_word():
    sentence = Sentence(("the", "Flute", "ice", "hockey"))
    assert named(sentence, span_categories(sentence, THESAURUS, None)) == {
        "Flute": "/instrument", "the Flute": "/instrument", "Flute ice": "/instrument",
        "the Flute ice": "/instrument", "Flute ice hockey": "/instrument", "ice hockey": "/sport",
    }  # fmt: skip


def test_a_grammar_overrides_the_tree():
    found = span_categories(TREE, Thesaurus(), 'start: place\nplace: "in" /\\w+/')
    assert found == {(5, 7): ("PLACE",)}
