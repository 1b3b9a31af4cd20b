"""A sentence that a stored example has keeps the person's translation in a changed paragraph."""

import polib
import pytest

import ebmt_prolog
from ebmt_prolog.text.example import Example
from tests.running import run

NEW, NEW_TARGET = "Open the folder.", "Ouvrez le dossier."
PARAGRAPHS = [
    (
        "It works at once. See the [options](#options) first.",
        "Il marche *tout seul*. Voir d’abord les [réglages](#réglages).",
    ),
    ("It needs `sudo` here. Save the file.", "Il faut être root ici. **Enregistrez le fichier.**"),
    ("**Take care.** It is old. It is slow.", "**Attention**, il est vieux. Il est (très) lent."),
    ("It has 2,500 files. Is the 3rd one big?", "Il a 2500 fichiers. Le troisième, *grand* ?"),
    ("Wait 2 days.  Then call us.", "Attendez deux jours. Puis  appelez-nous\u00a0!"),
    ("It is a :term:`module`. Use it.", "C’est une :term:`unité <module>`. Servez-vous."),
]
RIVALS = [
    ("Read this. That is all.", "Lisez ceci. C’est tout."),
    ("We sell red wine. That is all.", "Nous vendons du vin rouge. Rien d’autre."),
]
RISKY = [
    ("Move %s to %s now. Be quick.", "Vers %2$s déplacez %1$s. Faites vite."),
    ("Run `make` there. It builds all.", "Lancez-le là-bas. Avec `make` tout se fait."),
]
HELP, HELP_TARGET = "See [help](a.md).", "Voir *ici* l’[aide](a.fr.md)."
CHOICE = "{{n, plural, one {{{}}} other {{{}}}}}".format
PLURALS = [
    Example(f"%d row is lost. {HELP}", f"%d ligne *perdue*. {HELP_TARGET}", "", (0, 1)),
    Example(f"%d rows are lost. {HELP}", f"%d lignes *perdues*. {HELP_TARGET}", "", (2, 3)),
    (
        CHOICE("# page is torn.", "# pages are torn."),
        CHOICE("# page *abîmée*.", "# pages *abîmées*."),
    ),
]


@pytest.fixture(scope="module")
def model():
    pairs = [(NEW, NEW_TARGET), ("Open %s.", "Ouvrez %s."), *PARAGRAPHS, *RIVALS, *RISKY, *PLURALS]
    return ebmt_prolog.learn(pairs, languages=("en", "fr"))


@pytest.mark.parametrize(("source", "target"), PARAGRAPHS)
def test_a_paragraph_that_gains_a_sentence_keeps_the_others(model, source, target):
    result = model.translate(f"{NEW} {source}")
    assert (result.text, result.fault) == (f"{NEW_TARGET} {target}", None)
    assert result.proof.children[-1].target in target


def test_of_rivals_the_paragraphs_own_translation_stays(model):
    for source, target in RIVALS:
        assert model.translate(f"{source} {NEW}").text == f"{target} {NEW_TARGET}"


def test_a_plural_form_keeps_its_own_sentences(model):
    for source, target, _, counts in PLURALS[:2]:
        assert model.translate(f"{source} {NEW}", plural=counts).text == f"{target} {NEW_TARGET}"
    result = model.translate(CHOICE(f"# page is torn. {NEW}", f"# pages are torn. {NEW}"))
    assert result.fault is None
    assert "# page *abîmée*" in result.text and "# pages *abîmées*" in result.text


def test_a_sentence_that_cannot_stand_alone_is_translated_anew(model):
    assert "$" not in model.translate("Open %s. Move %s to %s now.").text
    assert "`make`" in model.translate(f"Run `make` there. {NEW}").text


def test_a_file_gets_the_kept_sentences(model, tmp_path):
    source, target = PARAGRAPHS[0]
    model.save(tmp_path / "model")
    (tmp_path / "a.pot").write_text(f'msgid "{source} {NEW}"\nmsgstr ""\n')
    (tmp_path / "a.md").write_text(f"{source}\n{NEW}\n")
    for name, output in (("a.pot", "fr.po"), ("a.md", "a.fr.md")):
        run("pretranslate", tmp_path / "model", tmp_path / name, "-o", tmp_path / output)
    assert polib.pofile(str(tmp_path / "fr.po"))[0].msgstr == f"{target} {NEW_TARGET}"
    assert (tmp_path / "a.fr.md").read_text() == f"{target} {NEW_TARGET}\n"
