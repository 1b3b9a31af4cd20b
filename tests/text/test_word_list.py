"""simplemma's word lists, read from the cache."""

import pickle
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import pytest
from simplemma.strategies import DefaultDictionaryFactory

from ebmt_prolog.text.word_list import word_list


@pytest.mark.parametrize(
    ("word", "lemma"),
    [("chevaux", "cheval"), ("modèle", "modèle"), ("chevau", None), ("", None), ("\ud800", None)],
)
def test_a_form_has_its_lemma(word, lemma):
    assert word_list("fr_CA").lemma(word) == lemma


def test_a_word_is_also_tried_with_a_capital():
    assert word_list("en").lemma("europeans") == "European"


def test_the_whole_list_is_there_in_order():
    lemmas = DefaultDictionaryFactory().get_dictionary("ms")
    forms = sorted(lemmas)
    assert list(word_list("ms").words_with_prefix("")) == [(form, lemmas[form]) for form in forms]
    for form in (forms[0], *forms[::97], forms[-1]):
        assert word_list("ms").lemma(form) == lemmas[form]


def test_a_prefix_finds_only_its_own_words():
    found = dict(word_list("fr").words_with_prefix("modèl"))
    assert found["modèles"] == "modèle" and all(form.startswith("modèl") for form in found)
    assert list(word_list("fr").words_with_prefix("\U0010ffff")) == []


@pytest.mark.parametrize("language", ["ja", "und", "my own label", "../fr"])
def test_a_language_may_have_no_list(language):
    assert word_list(language) is None


def test_a_list_can_be_sent_to_a_worker():
    assert pickle.loads(pickle.dumps(word_list("fr"))).lemma("chevaux") == "cheval"


def test_workers_may_build_one_list_together(tmp_path, monkeypatch):
    monkeypatch.setenv("EBMT_PROLOG_CACHE", str(tmp_path))
    with ProcessPoolExecutor(2, get_context("spawn")) as workers:
        lists = list(workers.map(word_list, ["id", "id"]))
    assert [each.lemma("buku") for each in lists] == ["buku", "buku"]
    assert len(list(tmp_path.glob("*/*"))) == 1


def test_lemmas_are_found_by_their_prefix():
    found = word_list("fr").lemmas_with_prefix("modèl")
    assert "modèle" in found and "modèles" not in found
    assert word_list("fr").lemmas_with_prefix("modèlz") == []
