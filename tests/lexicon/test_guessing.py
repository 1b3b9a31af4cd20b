from itertools import product

import pytest

from ebmt_prolog.methods.lexicon.dictionary import Dictionary, DictionaryEntry
from ebmt_prolog.methods.lexicon.guessing import Guesser

KNOWN = {
    "fenster": "window",
    "arbeit": "work",
    "speicher": "memory",
    **{f"{stem}ität": f"{stem}ity" for stem in ("aktiv", "prior", "qual", "ident")},
}
FILLER = {"".join(letters): "x" for letters in product("qwxyz", repeat=4)}


def guesses(word, words=KNOWN | FILLER):
    dictionary = Dictionary(
        {known: DictionaryEntry(3, {other: 1.0}) for known, other in words.items()}
    )
    guesses = Guesser(dictionary, dictionary).guesses(word)
    return [(guess.means, " ".join(guess.words)) for guess in guesses]


@pytest.mark.parametrize(
    ("word", "expected"),
    [
        ("Fenstern", ("stemmed", "window")),
        ("arbeitsspeicher", ("compound", "work memory")),
        ("dialogfenster", ("compound", "dialog window")),
        ("neutralität", ("respelled", "neutrality")),
    ],
)
def test_a_guess(word, expected):
    assert expected in guesses(word)


@pytest.mark.parametrize("word", ["fenster", "blumen", "fenster2"])
def test_no_guess_for_a_known_or_unrelated_word(word):
    assert guesses(word) == []


def test_a_small_dictionary_never_guesses():
    assert guesses("fenstern", KNOWN) == []
