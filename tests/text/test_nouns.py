"""A noun keeps its capital, however little the corpus shows of it."""

import pytest

import ebmt_prolog
from ebmt_prolog.text.casing import Casing
from ebmt_prolog.text.language import learn_languages
from ebmt_prolog.translation.decoder.lattice import recased

LETTER = ("We have written to the landlord again.", "Wir schrieben erneut an den Vermieter.")


def first_word(text, texts, terms=(), code="de"):
    (_, language), _ = learn_languages(("en", code), texts, terms=terms)
    return language.read(text).tokens[0]


@pytest.mark.parametrize("mayor", ["mayor", "Mayor"])
@pytest.mark.parametrize("methods", [None, ["coupling"], ["exceptions"]])
def test_a_noun_of_the_dictionary_keeps_its_capital(tmp_path, methods, mayor):
    thesaurus = tmp_path / "thesaurus.tsv"
    thesaurus.write_text("landlord\tperson\nmayor\tperson\n")
    dictionary = {"landlord": "Vermieter", mayor: "Bürgermeister"}
    model = ebmt_prolog.learn(
        [LETTER], ("en", "de"), dictionary=dictionary, thesaurus=thesaurus, methods=methods
    )
    result = model.translate("We have written to the mayor again.")
    assert result.text == "Wir schrieben erneut an den Bürgermeister."


def test_a_noun_seen_only_at_the_start_keeps_its_capital_inside():
    model = ebmt_prolog.learn(
        [LETTER, ("Landlord", "Vermieter"), ("Judge", "Richter")], ("en", "de")
    )
    assert "an den Richter" in model.translate("We have written to the judge again.").text


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("Küche", "Küche"),
        ("Küche putzen", "Küche"),
        ("Küche wurde geputzt.", "Küche"),
        ("Rechnungen für Mai", "Rechnungen"),
        ("Putzen", "putzen"),
        ("Alles putzen", "alles"),
        ("Es ist sauber.", "es"),
        ("Saubere Teller stehen dort.", "saubere"),
    ],
)
def test_a_german_first_word_is_judged_by_its_form_and_place(text, word):
    assert first_word(text, [("Something", text)]) == word


def test_the_corpus_overrules_a_guess_and_a_list():
    texts = [("Clean", "Sauber"), ("It is clean", "Es ist sauber")]
    assert first_word("Sauber", texts, [("clean", "Sauber")]) == "sauber"


@pytest.mark.parametrize(
    ("terms", "word"),
    [
        ([("moon", "Luna"), ("house", "casa")], "Luna"),
        ([("moon", "Luna"), ("house", "Casa")], "luna"),
        ([("Moon", "Luna"), ("house", "casa")], "luna"),
    ],
)
def test_in_other_languages_a_list_must_show_that_it_means_its_capitals(terms, word):
    assert first_word("Luna", [("Yes", "Sí")], terms, "es") == word


def test_a_noun_does_not_follow_its_source_into_lower_case():
    assert recased("Küche", "kitchen", "Kitchen", Casing("de", {"Küche"})) == "Küche"
    assert recased("Cocina", "kitchen", "Kitchen", Casing("es", {"Cocina"})) == "cocina"
