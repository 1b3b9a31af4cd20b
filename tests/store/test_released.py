"""A model saved by each released format still opens whole. Never regenerate these folders."""

import shutil
from pathlib import Path

import pytest

import ebmt_prolog

RELEASED = sorted((Path(__file__).parent / "released").glob("format-*"))


@pytest.mark.parametrize("folder", RELEASED, ids=lambda folder: folder.name)
def test_rules_examples_glossary_and_corrections_survive(folder, tmp_path):
    model = ebmt_prolog.load(shutil.copytree(folder, tmp_path / "model"))
    assert model.languages == ("en", "tr")
    assert {example.source for _, example in model.examples()} == {
        "i will drink tea",
        "milk",
        "good morning",
    }
    assert model.translate("i will drink milk").text == "süt içeceğim"
    assert model.translate("kahve içeceğim", source="tr").text == "i will drink coffee"
    assert model.translate("günaydın", source="tr").kind == "exact"
    assert model.translate("i will drink beer").text == "beer içeceğim"


def test_a_rule_of_text_version_1_still_matches_the_markup_that_it_spells_out(tmp_path):
    folder = shutil.copytree(RELEASED[0], tmp_path / "model")
    rule = "trans([drink, '<b>', X1, '</b>'], ['<b>', Y1, '</b>', iç]) :- trans(X1, Y1)."
    with open(folder / "rules.pl", "a", encoding="utf-8") as file:
        file.write(f"{rule}  %: by=coupling forward=0.9,0.9 backward=0.9,0.9\n")
    assert ebmt_prolog.load(folder).translate("drink <b>milk</b>").text == "<b>süt</b> iç"


def test_a_background_survives():
    result = ebmt_prolog.load(RELEASED[2]).translate("i will drink bread")
    assert (result.text, result.background) == ("ekmek içeceğim", ("pantry",))
