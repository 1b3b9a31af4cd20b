from pathlib import Path

import pytest

from ebmt_prolog.methods.lexicon.wordnet import FOLDER, read_wordnet
from ebmt_prolog.support.errors import CorpusError


@pytest.fixture(scope="module")
def wordnet():
    if not Path(FOLDER, "data.noun").exists():
        pytest.skip("the package wordnet-base is not installed")
    return read_wordnet()


@pytest.mark.parametrize(
    ("words", "category"),
    [
        ("baseball tennis soccer golf", "sport"),
        ("piano violins flute guitar", "musical_instrument"),
        ("tea coffee", "beverage"),
        ("car bicycles", "wheeled_vehicle"),
    ],
)
def test_words_of_a_kind_share_a_category(wordnet, words, category):
    for word in words.split():
        assert category in wordnet.categories(word), word


def test_kinds_are_kept_apart(wordnet):
    assert wordnet.distance("tennis", "piano") == 1


def test_slang_senses_are_left_out(wordnet):
    assert wordnet.distance("tom", "cat") < 1
    assert "black" not in wordnet.categories("tom")


def test_inflected_forms_are_known_and_function_words_are_not(wordnet):
    for form, lemma in (("geese", "goose"), ("cities", "city"), ("bought", "buy")):
        assert wordnet.distance(form, lemma) < 1
    assert not [word for word in ("a", "the", "in", "at", "of") if wordnet.categories(word)]


def test_missing_or_damaged_files_name_the_package(tmp_path, monkeypatch):
    monkeypatch.setenv("WNSEARCHDIR", str(tmp_path))
    with pytest.raises(CorpusError, match="install the package wordnet-base"):
        read_wordnet()
    (tmp_path / "data.noun").write_text("cut short\n")
    with pytest.raises(CorpusError, match="damaged; reinstall the package wordnet-base"):
        read_wordnet()
