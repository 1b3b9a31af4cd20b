"""The paper's example interference, from plain sentence pairs to Prolog's answer."""

import pytest

import ebmt_prolog
from ebmt_prolog.methods.templates.syntax import format_side

EXAMPLES = [
    ("watashi ha konpyuutaa wo kyouyousuru", "I share the use of a computer"),
    ("watashi ha kuruma wo tsukau", "I use a car"),
    ("watashi ha jitensya wo tsukau", "I use a bicycle"),
    ("watashi ha denwa wo tsukau", "I use a telephone"),
    ("watashi ha mahou wo tsukau", "I practice magic"),
]
WORDS = [
    ("kyouyousuru", "share", "use", 38520),
    ("tsukau", "use", "use", 38520),
    ("shiyousuru", "use", "use", 38520),
    ("konpyuutaa", "computer", "calculator", 14630),
    ("dentaku", "calculator", "calculator", 14630),
    ("kuruma", "car", "vehicle", 14650),
    ("jitensya", "bicycle", "vehicle", 14650),
    ("denwa", "telephone", "telephone", 14600),
    ("mahou", "magic", "magic", 13360),
]
S1 = "watashi ha dentaku wo shiyousuru"


@pytest.fixture(scope="module", params=[2, 5], ids=["introduction", "figure 3"])
def learn(request, tmp_path_factory):
    thesaurus = tmp_path_factory.mktemp("words") / "thesaurus.tsv"
    thesaurus.write_text("".join(f"{word}\t{kind}\t{code}\n" for word, _, kind, code in WORDS))
    dictionary = [("watashi", "I"), *(row[:2] for row in WORDS)]
    return lambda **options: ebmt_prolog.learn(
        EXAMPLES[: request.param],
        ("ja", "en"),
        dictionary=dictionary,
        thesaurus=thesaurus,
        **options,
    )


def test_marks_keep_the_exceptional_example_from_stretching(learn):
    model = learn(methods=["exceptions"])
    result = model.translate(S1)
    assert result.text == "I use a calculator"
    assert "tsukau" in result.proof.rule
    marks = {format_side(rule.source, "X"): rule.forward.status for rule in model.rules()}
    assert marks["watashi ha konpyuutaa wo 'kyouyousuru'"] == "extra-exceptional"


def test_without_marks_the_exceptional_example_interferes(learn):
    result = learn(methods=["exceptions"], marking=False).translate(S1)
    assert result.text == "I use the use of a calculator"
    assert "kyouyousuru" in result.proof.rule


@pytest.mark.parametrize("methods", [["exceptions"], None])
def test_each_verb_keeps_its_own_translation_with_any_object(learn, methods):
    model = learn(methods=methods)
    expected = {
        S1: "I use a calculator",
        "watashi ha konpyuutaa wo kyouyousuru": "I share the use of a computer",
        "watashi ha dentaku wo kyouyousuru": "I share the use of a calculator",
        "watashi ha kuruma wo kyouyousuru": "I share the use of a car",
        "watashi ha dentaku wo tsukau": "I use a calculator",
    }
    assert {source: model.translate(source).text for source in expected} == expected
