import pytest

import ebmt_prolog
from ebmt_prolog.support.errors import EbmtError

PAIRS, LANGUAGES = [("i drink water", "su içerim")], ("en", "tr")


@pytest.mark.parametrize("option", ["dictionary", "glossary"])
def test_a_word_list_may_be_a_mapping(option):
    model = ebmt_prolog.learn(PAIRS, LANGUAGES, **{option: {"tea": "çay", "go": "git"}})
    assert [model.translate(word).text for word in ("tea", "go")] == ["çay", "git"]


@pytest.mark.parametrize(
    "given", [["go"], [("a", "b", "c")], {"tea": None}, {"tea": ["çay"]}, {"a": "\ud800"}, 3]
)
def test_a_bad_word_list_is_refused(given):
    with pytest.raises(EbmtError, match=r"the entry|a word list"):
        ebmt_prolog.learn(PAIRS, LANGUAGES, dictionary=given)


def test_only_strings_are_translated():
    model = ebmt_prolog.learn(PAIRS, LANGUAGES)
    with pytest.raises(EbmtError, match="must be a string, not None"):
        model.translate(None)
    with pytest.raises(EbmtError, match="must be a string, not None"):
        list(model.translate_all([None]))
