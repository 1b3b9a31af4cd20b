import pytest

from ebmt_prolog.methods.exceptions import stretches
from ebmt_prolog.methods.exceptions.stretching import NEIGHBOURS
from ebmt_prolog.methods.lexicon.dictionary import Dictionary, DictionaryEntry, Lexicon
from ebmt_prolog.methods.lexicon.thesaurus import PENALTY, Thesaurus
from ebmt_prolog.methods.proposal import Stretch

TRANSLATIONS = {
    "dentaku": {"calculator": 0.6, "a calculator": 0.3, "a": 0.1},
    "keitai": {"phone": 0.4, "mobile phone": 0.3, "mobile": 0.3},
    "kuruma": {"car": 1.0},
    "hensuu": {"%s": 1.0},
    "%s": {"it": 1.0},
}
LEXICON = Lexicon(
    Dictionary({w: DictionaryEntry(0, t) for w, t in TRANSLATIONS.items()}), Dictionary({})
)
CODES = {"dentaku": 0, "keitai": 0, "hensuu": 0, "%s": 0, "soroban": 0, "konpyuutaa": 0}
THESAURUS = Thesaurus((w, "thing", c) for w, c in (CODES | {"kuruma": 5, "mahou": 10}).items())
IN_RULES = {"Konpyuutaa", "kuruma", "mahou", "wo", "%s"}


def found(*tokens):
    return stretches(
        tokens, lambda word: word != "kuruma", IN_RULES.__contains__, LEXICON, THESAURUS
    )


def test_a_rare_word_reaches_its_nearest_neighbours_as_the_rules_write_them():
    assert found("wo", "Dentaku") == [
        Stretch(1, "Konpyuutaa", ("calculator",), PENALTY),
        Stretch(1, "kuruma", ("calculator",), pytest.approx(PENALTY + (1 - PENALTY) / 2)),
    ]


def test_a_users_entry_of_several_words_is_taken_whole():
    assert {stretch.translation for stretch in found("keitai")} == {("mobile", "phone")}


@pytest.mark.parametrize("token", ["kuruma", "soroban", "%s", "hensuu"])
def test_no_stretch_for_common_or_untranslated_words_or_placeholders(token):
    assert found(token) == []


@pytest.mark.parametrize(("occurrences", "stretched"), [(0, True), (1, False)])
def test_a_word_that_the_corpus_translates_unclearly_is_left_alone(occurrences, stretched):
    forward = Dictionary(
        {"dentaku": DictionaryEntry(occurrences, {"calculator": 0.5, "machine": 0.5})}
    )
    lexicon = Lexicon(forward, Dictionary({}))
    assert bool(stretches(["dentaku"], bool, bool, lexicon, THESAURUS)) == stretched


def test_only_a_few_neighbours_are_offered():
    words = ["dentaku", *("a" * size for size in range(1, 30))]
    thesaurus = Thesaurus([(word, "thing", None) for word in words])
    assert len(stretches(["dentaku"], bool, str.islower, LEXICON, thesaurus)) == NEIGHBOURS
