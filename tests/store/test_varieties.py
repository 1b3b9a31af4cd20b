"""Corrections follow a language when its code is spelled out, and never into another variety."""

import pytest

import ebmt_prolog


def corrected(folder, language):
    model = ebmt_prolog.learn([("file", "arquivo")], ("en", language))
    model.save(folder)
    model.add("screen", "tela")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("pt-BR", "pt-PT"),
        ("pt-BR", "pt"),
        ("pt", "pt-BR"),
        ("zh-CN", "zh-TW"),
        ("ca", "ca@valencia"),
    ],
)
def test_another_variety_gets_no_corrections(tmp_path, old, new):
    corrected(folder := tmp_path / "model", old)
    model = ebmt_prolog.learn([("file", "ficheiro")], ("en", new))
    with pytest.raises(ebmt_prolog.EbmtError, match="holds a model of other languages"):
        model.save(folder)
    with pytest.warns(UserWarning, match="journal.jsonl was made for other languages"):
        model.save(folder, overwrite=True)
    assert ebmt_prolog.load(folder).translate("screen").text == "screen"
    assert "tela" in (folder / "journal.jsonl.orig").read_text()


@pytest.mark.parametrize("languages", [("en-US", "pt-PT"), ("pt-PT", "en")])
def test_the_usual_region_may_be_spelled_out(tmp_path, languages):
    corrected(folder := tmp_path / "model", "pt")
    ebmt_prolog.learn([("menu", "menu")], languages).save(folder)
    assert ebmt_prolog.load(folder).translate("screen", source="en").text == "tela"
