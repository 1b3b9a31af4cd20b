"""A model saved by each released format still opens whole. Never regenerate these folders."""

import json
import shutil
from pathlib import Path

import pytest

import ebmt_prolog

RELEASED = Path(__file__).parent / "released"
FOLDERS = sorted(path.name for path in RELEASED.glob("format-*"))
WITH_BACKGROUND = [name for name in FOLDERS if name != "format-1"]
EDITED = [name for name in WITH_BACKGROUND if name != "format-3"]


@pytest.fixture(params=["as released", "saved again"])
def opened(request, tmp_path):
    """Opens a copy of a released model, in `tmp_path / "model"`."""

    def load(name):
        model = ebmt_prolog.load(shutil.copytree(RELEASED / name, tmp_path / "model"))
        if request.param == "saved again":
            model.save(tmp_path / "model")
            return ebmt_prolog.load(tmp_path / "model")
        return model

    return load


@pytest.mark.parametrize("name", FOLDERS)
def test_rules_examples_glossary_and_corrections_survive(opened, name):
    model = opened(name)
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


def test_a_rule_of_format_1_still_matches_the_markup_that_it_spells_out(opened, tmp_path):
    opened("format-1")
    rule = "trans([drink, '<b>', X1, '</b>'], ['<b>', Y1, '</b>', iç]) :- trans(X1, Y1)."
    with open(tmp_path / "model/rules.pl", "a", encoding="utf-8") as file:
        file.write(f"{rule}  %: by=coupling forward=0.9,0.9 backward=0.9,0.9\n")
    model = ebmt_prolog.load(tmp_path / "model")
    assert model.translate("drink <b>milk</b>").text == "<b>süt</b> iç"


@pytest.mark.parametrize("name", WITH_BACKGROUND)
def test_a_background_survives(opened, name):
    result = opened(name).translate("i will drink bread")
    assert result.text == "ekmek içeceğim"
    assert result.background == ("pantry" if name == "format-3" else "pantry.tsv",)


@pytest.mark.parametrize("name", EDITED)
def test_a_clause_written_by_hand_survives(opened, name):
    assert opened(name).translate("i will drink juice").text == "meyve suyu içeceğim"


@pytest.mark.parametrize("name", FOLDERS)
def test_saving_gives_the_files_of_todays_format(name, tmp_path):
    def saved(model, folder):
        model.save(folder)
        manifest = json.loads((folder / "manifest.json").read_bytes())
        names = {name for name in manifest["files"] if not name.startswith("background")}
        # Converting this file would slow every opening of an older model, so both forms are read.
        return manifest["format"], {name.replace("classes.arpa", "classes.npz") for name in names}

    new = ebmt_prolog.learn([("tea", "çay")], ("en", "tr"))
    old = ebmt_prolog.load(RELEASED / name)
    assert saved(old, tmp_path / "old") == saved(new, tmp_path / "new")


@pytest.mark.parametrize("name", sorted(path.name for path in RELEASED.glob("grammar-of-*")))
def test_learned_grammar_and_a_persons_own_survive(opened, name):
    model = opened(name)
    assert model.translate("Wash the wet box").text == "Lava la scatola bagnata"
    assert model.translate("Sell the red island").text == "Vendi l'isola rossa"
