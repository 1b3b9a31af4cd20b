from pathlib import Path

import pytest

from ebmt_prolog.formats.file_names import language_in_name, pair_in_name
from ebmt_prolog.support.errors import LanguageError
from ebmt_prolog.text.language_codes import match_language, normalise_language


@pytest.mark.parametrize(
    ("written", "code"),
    [
        ("EN_us", "en-US"),
        ("deu", "de"),
        ("ger", "de"),
        ("de_DE.UTF-8", "de-DE"),
        ("sr@latin", "sr-Latn"),
        ("ca@valencia", "ca-x-valencia"),
        ("TÜRKÇE", "tr"),
        ("Portuguese (Brazil)", "pt-BR"),
        ("Portugiesisch (Brasilien)", "pt-BR"),
        ("Chinese (Traditional)", "zh-Hant"),
        ("İngilizce", "en"),
        ("Francais", "fr"),
        ("Farsi", "fa"),
        ("Personal", "personal"),
        ("tpi", "tpi"),
        ("My_Dialect", "my-dialect"),
    ],
)
def test_spellings_have_one_form(written, code):
    assert normalise_language(written) == code
    assert normalise_language(code) == code


@pytest.mark.parametrize(
    ("wanted", "available", "position"),
    [
        ("eng", ["tr", "en"], 1),
        ("en_US", ["tr", "en"], 1),
        ("de", ["en-GB", "de-DE"], 1),
        ("pt", ["pt-BR", "pt"], 1),
        ("pt_br", ["pt", "pt-BR"], 1),
        ("zh-TW", ["zh-Hans", "zh-Hant"], 1),
        ("no", ["en", "nb"], 1),
    ],
)
def test_the_exact_tag_comes_first_then_the_language(wanted, available, position):
    assert match_language(wanted, available) == position


@pytest.mark.parametrize(
    ("wanted", "available", "message"),
    [
        ("fr", ["en", "tr"], "there are: en, tr"),
        ("pt", ["pt-BR", "pt-PT"], "pt-BR or pt-PT"),
        ("zh-Hans", ["en", "zh-TW"], "there are: en, zh-TW"),
    ],
)
def test_regions_and_scripts_are_not_merged(wanted, available, message):
    with pytest.raises(LanguageError, match=message):
        match_language(wanted, available)


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("train.en", "en"),
        ("TRAIN.EN.GZ", "en"),
        ("train.tr.conllu", "tr"),
        ("train_pt_BR.txt", "pt-BR"),
        ("europarl.de-en.de", "de"),
        ("bible.tpi", "tpi"),
        ("german.txt", "de"),
        ("fr/train.txt", "fr"),
        ("train.src", None),
        ("dev.txt", None),
    ],
)
def test_a_name_gives_its_language(name, code):
    assert language_in_name(Path(name), (None, None))[0] == code


@pytest.mark.parametrize(
    ("name", "pair"),
    [
        ("corpus.en-tr.tsv", ("en", "tr")),
        ("EN_TR.CSV", ("en", "tr")),
        ("tm_en-US_de-DE.csv", ("en-US", "de-DE")),
        ("en2tr.xlsx", ("en", "tr")),
        ("en-pt-br.tsv", ("en", "pt-BR")),
        ("pt_br-en.tsv", ("pt-BR", "en")),
        ("strings.pt-BR.csv", (None, None)),
        ("new-set.tsv", (None, None)),
    ],
)
def test_a_name_gives_its_pair(name, pair):
    assert pair_in_name(Path(name), (None, None)) == pair
