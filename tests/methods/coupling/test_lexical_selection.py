"""Section 5 of the paper from end to end, with all methods on."""

import pytest

import ebmt_prolog
from ebmt_prolog.methods.templates.syntax import format_template

EXAMPLES = [
    ("play baseball", "yakyuu wo suru"),
    ("play tennis", "tenisu wo suru"),
    ("play the piano", "piano wo hiku"),
    ("play the violin", "baiorin wo hiku"),
]
WORDS = {
    "sport": {"baseball": "yakyuu", "tennis": "tenisu", "soccer": "sakkaa"},
    "instrument": {"piano": "piano", "violin": "baiorin", "flute": "furuuto"},
    "game": {"chess": "chesu"},
}
GRAMMARS = {
    "en": 'start: vp\nvp: "play" np\nnp: "the"? /(?!play|the)\\w+/',
    "ja": 'start: vp\nvp: np "wo" /suru|hiku/\nnp: /(?!wo|suru|hiku)\\w+/',
}


def learn(folder, examples, parsed=False, verbs=()):
    rows = [f"{word}\t{kind}\n" for kind, words in WORDS.items() for word in words]
    (folder / "thesaurus.tsv").write_text("".join(rows))
    for language, text in GRAMMARS.items():
        (folder / language).write_text(text)
    ebmt_prolog.learn(
        examples,
        ("en", "ja"),
        dictionary=[*verbs, *(entry for words in WORDS.values() for entry in words.items())],
        thesaurus=folder / "thesaurus.tsv",
        grammars={language: folder / language for language in GRAMMARS} if parsed else None,
    ).save(folder / "model")
    return ebmt_prolog.load(folder / "model")


@pytest.mark.parametrize("phrase", ["", "NP"], ids=["plain", "grammars"])
def test_play_is_split_by_sport_and_instrument(tmp_path, phrase):
    model = learn(tmp_path, EXAMPLES, parsed=bool(phrase))
    rules = "\n".join(map(format_template, model.rules()))
    assert f"play X1[{phrase}/sport]" in rules
    assert f"play X1[{phrase}/instrument]" in rules
    assert model.translate("play the flute").text == "furuuto wo hiku"
    assert model.translate("play soccer").text == "sakkaa wo suru"


@pytest.mark.parametrize("verbs", [["suru"], ["suru", "hiku"]])
def test_the_verb_may_be_in_the_dictionary_too(tmp_path, verbs):
    model = learn(tmp_path, EXAMPLES, verbs=[("play", verb) for verb in verbs])
    assert model.translate("play the flute").text == "furuuto wo hiku"
    assert model.translate("play soccer").text == "sakkaa wo suru"


def test_without_the_article_the_category_alone_chooses_the_verb(tmp_path):
    model = learn(tmp_path, [(source.replace("the ", ""), target) for source, target in EXAMPLES])
    assert model.translate("play flute").text == "furuuto wo hiku"
    assert model.translate("play soccer").text == "sakkaa wo suru"
    mismatched = model.translate("play chess")
    assert "chesu" in mismatched.text.split()
    assert not mismatched.unknown
