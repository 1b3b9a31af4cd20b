"""Guesses at words that a dictionary lacks."""

from functools import cache
from itertools import product

import pytest

from ebmt_prolog.methods.lexicon import endings
from ebmt_prolog.methods.lexicon.dictionary import Dictionary, DictionaryEntry
from ebmt_prolog.methods.lexicon.guessing import Guesser
from ebmt_prolog.methods.lexicon.habits import Habits

FILLER = {"".join(letters): "x" for letters in product("qwxyz", repeat=4)}
KNOWN = {
    ("und", "en"): """fenster:window arbeit:work speicher:memory aktivität:activity qualität:quality
        priorität:priority identität:identity kapazität:capacity realität:reality aktion:action
        funktion:function option:option kontakt:contact produkt:product struktur:structure""",
    ("en", "fr"): """save:enregistrer child:enfant mode:mode legacy:ancien file:fichier
        files:fichiers list:liste lists:listes table:table tables:tables folder:dossier
        folders:dossiers printer:imprimante known:connu unknown:inconnu valid:valide
        invalid:invalide visible:visible translate:traduire translation:traduction
        migrate:déplacer""",
    ("en", "bg"): """operation:операция information:информация configuration:конфигурация
        navigation:навигация document:документ element:елемент format:формат server:сървър
        filter:филтър project:проект comment:коментар version:версия status:статус text:текст
        administrator:администратор category:категория window:прозорец open:отворя""",
    ("en", "lb"): """project:projekt contact:kontakt product:produkt function:funktion text:text
        action:aktion document:dokument structure:struktur copy:kopie class:klasse card:karte
        configuration:konfiguration""",
}


def dictionary(languages, filler=FILLER):
    words = dict(pair.split(":") for pair in KNOWN[languages].split()) | filler
    return Dictionary({word: DictionaryEntry(3, {other: 1.0}) for word, other in words.items()})


@cache
def guesser(languages, codes=None):
    known = dictionary(languages)
    return Guesser(known, Habits(codes or languages, [known]))


def guesses(languages, word, codes=None):
    found = guesser(tuple(languages.split()), codes).guesses(word)
    return [(guess.means, " ".join(guess.words)) for guess in found]


@pytest.mark.parametrize(
    ("languages", "word", "expected"),
    [
        ("und en", "Fenstern", ("stemmed", "window")),
        ("und en", "arbeitsspeicher", ("compound", "work memory")),
        ("und en", "dialogfenster", ("compound", "dialog window")),
        ("und en", "neutralität", ("respelled", "neutrality")),
        ("en fr", "saving", ("stemmed", "enregistrer")),
        ("en fr", "children", ("stemmed", "enfant")),
        ("en fr", "printers", ("stemmed", "imprimantes")),
        ("en fr", "migration", ("stemmed", "déplacer")),
        ("en fr", "invisible", ("stemmed", "invisible")),
        ("en bg", "Integration", ("respelled", "интеграция")),
        ("en bg", "argument", ("respelled", "аргумент")),
        ("en lb", "conflict", ("respelled", "Konflikt")),
    ],
)
def test_a_guess(languages, word, expected):
    assert expected in guesses(languages, word)


@pytest.mark.parametrize(
    ("languages", "word"),
    [
        ("und en", "fenster"),
        ("und en", "blumen"),
        ("und en", "fenster2"),
        ("en bg", "whenever"),
        ("en bg", "kubectl"),
        ("en bg", "many"),
        ("en bg", "日本語です"),
        ("en bg", "ab" * 400),
    ],
)
def test_no_guess_for_a_known_or_unrelated_word(languages, word):
    assert guesses(languages, word) == []


@pytest.mark.parametrize("word", ["model", "legal"])
def test_a_false_relative_is_not_used_and_the_copy_is_supported(word):
    assert "stemmed" not in dict(guesses("en fr", word))
    assert guesser(("en", "fr")).support(word)[word] == 1


def test_a_guess_is_supported_by_its_word():
    assert guesser(("en", "bg")).support("integration")["интеграция"] == 1
    assert "saving" not in guesser(("en", "fr")).support("saving")


def test_languages_without_word_lists_still_get_guesses():
    assert guesses("und en", "fenstern", ("und", "und")) == [("stemmed", "window")]
    assert ("respelled", "администратор") in guesses("en bg", "administrater", ("und", "und"))


def test_a_small_dictionary_never_guesses_and_opens_no_word_list(monkeypatch):
    monkeypatch.setattr(endings, "word_list", pytest.fail)
    small = dictionary(("und", "en"), {})
    guessing = Guesser(small, Habits(("und", "en"), [small]))
    assert (guessing.guesses("fenstern"), guessing.support("fenstern")) == ([], {})


def test_a_relative_with_doubtful_links_does_not_rule_out_a_cognate():
    languages = ("en", "bg")
    badly_linked = DictionaryEntry(1, {"формат": 0.55, "всеки": 0.45})
    known = Dictionary({**dictionary(languages).entries, "arguments": badly_linked})
    found = Guesser(known, Habits(languages, [known])).guesses("argument")
    assert ("аргумент",) in [guess.words for guess in found]
