import pytest

from ebmt_prolog.text.casing import Casing
from ebmt_prolog.translation.decoder.lattice import recased


@pytest.mark.parametrize(
    ("language", "word", "token", "matched", "expected"),
    [
        ("tr", "içeceğim", "DRINK", "drink", "İÇECEĞİM"),
        ("tr", "Işık", "light", "Light", "ışık"),
        ("es", "abrir", "OPEN", "open", "ABRIR"),
    ],
)
def test_a_word_is_recased_as_its_language_does(language, word, token, matched, expected):
    assert recased(word, token, matched, Casing(language)) == expected
