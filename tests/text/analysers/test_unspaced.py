import pytest

import ebmt_prolog
from ebmt_prolog.support.errors import AnalyserError
from ebmt_prolog.support.progress import Progress
from ebmt_prolog.text.analysers import unspaced
from ebmt_prolog.text.language import Language, learn_languages

UNSPACED = [("I drink water.", "私は水を飲みます。"), ("I use a PC.", "私はPCを使います。")]
SPACED = [("i drink water .", "私 は 水 を 飲 み ます 。"), ("tea is hot .", "お茶 は 熱 い 。")]


class Notes(Progress):
    def __init__(self):
        self.notes = []

    def note(self, message):
        self.notes.append(message)


def learn(texts):
    progress = Notes()
    (english, other), _ = learn_languages(("en", "xx"), texts, progress=progress)
    return english, Language.load(other.dump()), progress.notes


@pytest.fixture
def without_extra(monkeypatch):
    unspaced._tagger.cache_clear()
    monkeypatch.setattr(unspaced, "find_spec", lambda name: None)


def test_japanese_is_segmented_and_comes_back_unspaced():
    english, japanese, notes = learn(UNSPACED)
    text = "彼は東京で2台のMac Proを買いました。"
    sentence = japanese.read(text)
    assert " ".join(sentence.tokens) == "彼 は 東京 で 2 台 の Mac Pro を 買い まし た 。"
    assert (sentence.lemmas[10], sentence.tags[10], sentence.tags[2]) == ("買う", "VERB", "PROPN")
    assert japanese.write(sentence.tokens, english.read("He bought two.")).text == text
    assert not notes


def test_spaced_text_is_left_alone():
    english, japanese, notes = learn(SPACED)
    sentence = japanese.read("彼ら は 飲みました 。")
    assert sentence.tokens == ("彼ら", "は", "飲みました", "。")
    assert japanese.write(sentence.tokens, english.read("x")).text == sentence.text
    assert not notes


def test_unspaced_input_is_cut_like_a_spaced_corpus():
    tokens = learn(SPACED)[1].read("猫はお茶を飲みます。").tokens
    assert " ".join(tokens) == "猫 は お茶 を 飲 み ます 。"


def test_without_the_extra_characters_are_tokens(without_extra):
    english, japanese, (note,) = learn(UNSPACED)
    sentence = japanese.read("東京のPC。")
    assert sentence.tokens == ("東", "京", "の", "PC", "。")
    assert japanese.write(sentence.tokens, english.read("x")).text == "東京のPC。"
    assert "pip install '.[ja]'" in note


def test_a_model_that_needs_the_extra_names_it(request):
    japanese = learn(UNSPACED)[1]
    request.getfixturevalue("without_extra")
    with pytest.raises(AnalyserError, match=r"pip install .\.\[ja\]"):
        japanese.read("東京")


def test_thai_is_cut_into_words():
    _, thai, notes = learn([("I eat rice", "ฉันกินข้าว")])
    assert thai.read("กินข้าว\u200bผัด").tokens == ("กิน", "ข้าว", "ผัด")
    assert not notes


def test_a_loanword_that_the_dictionary_lacks_is_learned_whole():
    verbs = ["ลบ", "เปิด", "ค้นหา", "เลือก", "ย้าย"]
    _, thai, _ = learn([("package", f"{verb}แพกเกจ") for verb in verbs])
    assert Language.load(thai.dump()).read("เพิ่มแพกเกจใหม่").tokens == ("เพิ่ม", "แพกเกจ", "ใหม่")


def test_other_unspaced_scripts_keep_their_marks_with_their_letters():
    _, tibetan, (note,) = learn([("a file", "ཡིག་ཆ")])
    assert tibetan.read("ཡིག").tokens == ("ཡི", "ག")
    assert "[ja]" not in note


@pytest.mark.parametrize("spaced", ["フルート", "はさみ", "フルート は 熱 い", "お茶 を"])
def test_words_that_a_spaced_corpus_lacks_stay_whole(spaced):
    assert " ".join(learn(SPACED)[1].read(spaced.replace(" ", "")).tokens) == spaced


def test_dictionary_entries_fill_the_templates_of_a_spaced_corpus(tmp_path):
    pairs = [
        ("play baseball", "野球 を する"),
        ("play tennis", "テニス を する"),
        ("play the piano", "ピアノ を ひく"),
        ("play the violin", "バイオリン を ひく"),
    ]
    kinds = {
        "sport": {"baseball": "野球", "tennis": "テニス", "soccer": "サッカー"},
        "instrument": {"piano": "ピアノ", "violin": "バイオリン", "flute": "フルート"},
    }
    entries = [entry for words in kinds.values() for entry in words.items()]
    rows = [f"{w}\t{kind}\n" for kind, words in kinds.items() for w in (*words, *words.values())]
    thesaurus = tmp_path / "thesaurus.tsv"
    thesaurus.write_text("".join(rows), encoding="utf-8")
    model = ebmt_prolog.learn(pairs, ("en", "ja"), dictionary=entries, thesaurus=thesaurus)
    assert model.translate("play the flute").text == "フルート を ひく"
    assert model.translate("play soccer").text == "サッカー を する"
    for text in ("フルート を ひく", "フルートをひく"):
        assert model.translate(text, source="ja").text == "play the flute"
