"""What `translate` knows of the libraries that read its drafts."""

import pytest

import ebmt_prolog
from ebmt_prolog.text.structure.icu import without_quoting

RUSSIAN = [("no files", "нет файлов"), ("{n} file", "{n} файл"), ("{n} files", "{n} файлов")]
FOLDERS = "{n} folder | {n} folders"


def test_vue_keeps_the_forms_of_the_source():
    russian = ebmt_prolog.learn(RUSSIAN, ("en", "ru"))
    assert russian.translate("{n} file | {n} files").text == "{n} файл | {n} файлов"
    assert russian.translate(":count file|:count files").text.count("|") == 2
    pairs = [("no files", "ファイルなし"), ("{n} file", "{n}個"), ("{n} files", "{n}個")]
    draft = ebmt_prolog.learn(pairs, ("en", "ja")).translate("no files | {n} file | {n} files")
    assert draft.text == "ファイルなし | {n}個 | {n}個"


@pytest.mark.parametrize("zero", ["", "нет папок | "])
def test_vue_follows_a_custom_rule_that_the_memory_shows(zero):
    custom = FOLDERS, f"{zero}{{n}} папка | {{n}} папки | {{n}} папок"
    model = ebmt_prolog.learn([*RUSSIAN, custom], ("en", "ru"))
    forms = model.translate("no files | {n} file | {n} files").text.split(" | ")
    assert forms == ["нет файлов"] * bool(zero) + ["{n} файл", "{n} файлов", "{n} файлов"]


def test_a_date_pattern_is_copied():
    model = ebmt_prolog.learn([("Year (yyyy)", "Año (aaaa)"), ("Year", "Año")], ("en", "es"))
    assert model.translate("MMMM yyyy").text == "MMMM yyyy"


@pytest.mark.parametrize(
    ("draft", "is_branch", "safe"),
    [
        ("Ouvrir l'<b>image</b>", False, "Ouvrir l’<b>image</b>"),
        ("Eliminar 'notas'", False, "Eliminar 'notas'"),
        ("Eliminar 'notas'", True, "Eliminar ‘notas’"),
        ("Ouvrir '{name}' d'abord", False, "Ouvrir ‘{name}’ d'abord"),
        ("un po'", True, "un po’"),
        ("l'{{name}}", False, "l'{{name}}"),
    ],
)
def test_no_apostrophe_starts_an_icu_quote(draft, is_branch, safe):
    assert without_quoting("Open", draft, is_branch=is_branch) == safe
