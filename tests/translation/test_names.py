"""Unseen names are copied, and every guess is stated."""

import pytest

import ebmt_prolog
from ebmt_prolog.app.workflows.json_records import translation_record
from ebmt_prolog.methods.lexicon import guessing
from ebmt_prolog.support.result import Threshold
from tests.running import run

PAIRS = [
    ("Open the drawer", "Abrir el cajón"),
    ("Close the drawer", "Cerrar el cajón"),
    ("Open the notebook", "Abrir el cuaderno"),
    ("Close the notebook", "Cerrar el cuaderno"),
    ("Share the notebook", "Compartir el cuaderno"),
    ("Share the drawer", "Compartir el cajón"),
    ("drawer", "cajón"),
    ("notebook", "cuaderno"),
    ("Open Vaultly", "Abrir Vaultly"),
    ("Close Vaultly", "Cerrar Vaultly"),
    ("Share Vaultly", "Compartir Vaultly"),
]
LABELS = [(s.replace("the ", "").title(), t.replace("el ", "")) for s, t in PAIRS[:4]]


@pytest.fixture(autouse=True)
def guessing_in_a_small_memory(monkeypatch):
    monkeypatch.setattr(guessing, "LEAST_WORDS", 0)


@pytest.fixture(scope="module")
def model():
    return ebmt_prolog.learn(PAIRS, ("en", "es"))


@pytest.mark.parametrize(
    ("source", "target", "names"),
    [
        ("Open Drawe", "Abrir Drawe", ("Drawe",)),
        ("Open Vault", "Abrir Vault", ("Vault",)),
        ("Drawe Vault", "Drawe Vault", ("Drawe", "Vault")),
        ("Close DRAWE", "Cerrar DRAWE", ("DRAWE",)),
        ("Open MyDrawer", "Abrir MyDrawer", ("MyDrawer",)),
    ],
)
def test_an_unseen_name_is_copied(model, source, target, names):
    result = model.translate(source)
    assert (result.text, result.unknown, result.names, result.guessed) == (target, names, names, ())


def test_a_guess_never_writes_another_name(model):
    result = model.translate("Open vault")
    assert (result.text, result.unknown, result.names) == ("Abrir vault", ("vault",), ())


@pytest.mark.parametrize(
    ("source", "word"),
    [
        ("Open the drawers", "drawers"),
        ("Drawers", "Drawers"),
        ("Open: Drawers", "Drawers"),
        ("Close Notebook Drawers", "Drawers"),
        ("Open the notebook. Close the drawers.", "drawers"),
    ],
)
def test_an_ordinary_word_is_guessed_and_the_guess_is_stated(model, source, word):
    result = model.translate(source)
    assert "cajón" in result.text.lower()
    assert (result.guessed, result.unknown) == ((word,), ())


@pytest.mark.parametrize("source", ["Polish the drawer", "POLISH THE DRAWER", "Polish Drawer"])
def test_a_first_word_or_a_word_of_a_heading_is_no_name(model, source):
    result = model.translate(source)
    assert ([word.lower() for word in result.unknown], result.names) == (["polish"], ())


def test_a_capital_shows_no_name_in_a_project_with_title_case_labels():
    model = ebmt_prolog.learn(PAIRS + LABELS, ("en", "es"))
    assert model.translate("Open Drawers").guessed == ("Drawers",)
    assert model.translate("Open Cupboard").names == ()
    assert model.translate("Share the notebook with Cupboard").names == ("Cupboard",)


def test_the_commands_state_a_guess(model, tmp_path):
    folder, source, output = tmp_path / "model", tmp_path / "app.pot", tmp_path / "es.po"
    model.save(folder)
    source.write_text('msgid "Open the drawers"\nmsgstr ""\n')
    run("pretranslate", folder, source, "-o", output, "--min-confidence", 0, "--jobs", 1)
    assert "guessed words: drawers" in output.read_text("utf-8")
    record = translation_record(
        model.translate("Open the drawers in Vault"),
        Threshold(),
        alternatives=False,
        explained=False,
    )
    assert (record["guessed"], record["names"]) == (("drawers",), ("Vault",))
