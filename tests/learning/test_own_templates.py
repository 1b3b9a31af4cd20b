import pytest

import ebmt_prolog
from ebmt_prolog.methods.lexicon.typed_words import TypedWords
from ebmt_prolog.methods.templates.syntax import parse_template
from ebmt_prolog.text.language import Language


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("Hello, X1[NP] 'e-mail' <-> Y1 e-posta", "Hello , X1[NP] 'e' '-' 'mail' <-> Y1 e - posta"),
        ("%0 files <-> %0 dosya", "{0} files <-> {0} dosya"),
        ("don't X1 <-> Y1 iç +FUT", """don "'t" X1 <-> Y1 iç +FUT"""),
        ("""X1 "'s" %s <-> l' Y1 %s""", """X1 "'s" %s <-> l' Y1 %s"""),
    ],
)
def test_words_give_way_to_their_tokens(written, expected):
    languages = Language("en"), Language("tr")
    assert TypedWords(languages, []).cut(parse_template(written)) == parse_template(expected)


def test_a_template_with_a_hyphenated_word_matches(tmp_path):
    path = tmp_path / "own.txt"
    path.write_text("e-mail <-> e-posta\n")
    pairs = [("the x-ray", "x-ışını"), ("tea", "çay")]
    model = ebmt_prolog.learn(pairs, ("en", "tr"), templates=path)
    assert model.translate("e-mail").text == "e-posta"
    assert model.translate("e-posta", source="tr").text == "e-mail"


def test_a_clause_in_the_rule_file_is_cut_too(tmp_path):
    ebmt_prolog.learn([("good tea", "iyi çay"), ("tea", "çay")], ("en", "tr")).save(tmp_path)
    with (tmp_path / "rules.pl").open("a", encoding="utf-8") as file:
        file.write("trans(['ice-cream'], [dondurma]).\n")
        file.write("trans(['good evening', X], ['iyi akşamlar', Y]) :- trans(X, Y).\n")
    model = ebmt_prolog.load(tmp_path)
    assert model.translate("good evening ice-cream").text == "iyi akşamlar dondurma"
    assert model.translate("dondurma", source="tr").text == "ice-cream"
