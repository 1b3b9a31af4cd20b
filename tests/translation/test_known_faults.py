"""A text that is known to be wrong is not returned: a lost placeholder, or a forbidden term."""

import pytest

import ebmt_prolog
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.structure.conventions import usual_conventions
from ebmt_prolog.text.structure.losses import loses_placeholder
from ebmt_prolog.translation import runs

MEMORY = [
    ("Open the page", "Ouvrir la page"),
    ("Open the note", "Ouvrir la note"),
    ("Close the page", "Fermer la page"),
    ("Close the image", "Fermer l'image"),
    *((f"{en} is empty.", f"{fr} est vide.") for en, fr in [("It", "Elle"), ("All", "Tout")]),
    *((f"Yes, {en} (one).", f"Oui, {fr} (un).") for en, fr in [("it", "elle"), ("all", "tout")]),
    ("Name: %s", "Nom : %s"),
    ("Size: %s", "Taille : %s"),
    ("Page: empty", "Page : vide"),
    ("Note: empty", "Note : vide"),
    ("Close the note %s", "Fermer la note"),
    ("Open the page %s", "Ouvrir la page"),
    ("Open the page %s", "Afficher la page %s"),
]
ICU = "{n, plural, one {file of {user}} other {# files of {user}}}"


@pytest.fixture(scope="module")
def model():
    return ebmt_prolog.learn(MEMORY, ("en", "fr"))


@pytest.mark.parametrize(
    ("source", "target", "plural", "is_lost"),
    [
        ("Copy %s to %s", "Copier %s", (), True),
        ("%s has %d", "%d dans %s", (), True),
        ("Hi {name}", "Salut {nom}", (), True),
        ("Hi :name", "Salut", (), True),
        ("{} of {}", "{}", (), True),
        ("<b>Stop</b>", "Stop", (), True),
        ('<a href="%s">Go</a>', '<a href="">Va</a>', (), True),
        ("%d files", "Fichiers", (), True),
        ("{count} files in {place}", "{count} fichiers", (2,), True),
        (ICU, "{n, plural, one {un de {user}} other {# fichiers}}", (), True),
        (ICU, "{n, plural, one {un de {user}} other {des fichiers de {user}}}", (), False),
        ("{n, plural, one {file} other {files}}", "fichiers", (), False),
        ("%d files", "Deux fichiers", (2,), False),
        ("{count} files in {place}", "Aucun dans {place}", (0,), False),
        ("%s has %d", "%2$d dans %1$s", (), False),
        ("%-7s at 5%%", "%-9s à 5 pour cent", (), False),
        ("{a} or {a}", "{a}", (), False),
        ("{ -app } runs", '{ -app(case: "nom") } tourne', (), False),
        ("%I:%M %p", "%H:%M", (), False),
        ("add <file>", "add <le fichier à lire>", (), False),
    ],
)
def test_what_counts_as_a_loss(source, target, plural, is_lost):
    conventions = usual_conventions("en"), usual_conventions("fr")
    assert loses_placeholder(Example(source, target, "", plural), conventions) == is_lost


def test_a_stored_translation_that_lost_a_placeholder_is_passed_over(model):
    result = model.translate("Close the note %s", nbest=5)
    assert result.text == "Fermer la note %s"
    assert all("%s" in other.text for other in result.alternatives)
    assert "passed over" in result.warnings[-1]


def test_a_sound_rival_takes_its_place(model):
    result = model.translate("Open the page %s")
    assert (result.text, result.kind, result.confidence) == ("Afficher la page %s", "exact", 1)


def test_the_source_is_returned_if_every_draft_loses_a_placeholder(model):
    source = "Open the page %s\N{COMBINING ACUTE ACCENT}"  # Reading makes one letter of them.
    result = model.translate(source, nbest=3)
    assert (result.text, result.confidence, result.alternatives) == (source, 0, ())
    assert "the placeholders differ" in result.fault


@pytest.mark.parametrize(
    ("source", "draft"),
    [("Name: empty", "Nom : vide"), ("Name:%s", "Nom:%s"), ("Open %s:%d", "Ouvrir %s:%d")],
)
def test_a_colon_that_joins_two_words_gets_no_space(model, source, draft):
    assert model.translate(source).text == draft


def test_doubled_apostrophes_stay_doubled_and_round_their_argument(model):
    assert model.translate("Close the image ''{name}''").text == "Fermer l''image ''{name}''"


def test_the_text_written_for_a_hopeless_run_is_in_proportion_to_its_length(model, monkeypatch):
    written = []
    monkeypatch.setattr(runs, "text_fault", lambda _, draft, __: written.append(draft) or "no")
    model.translate("open the page, close the note, " * 12 + "open")
    assert 0 < sum(map(len, written)) < 30_000


def test_a_lost_negation_in_any_sentence_is_told_from_other_doubts(model):
    assert model.translate("Open the page. Never close the page.").negation_in_doubt
    assert not model.translate("Open the page. Close the page.").negation_in_doubt


def test_a_headings_gloss_in_brackets_stays_out_of_a_sentence():
    heading = "Borrowed page", "Page empruntée (borrowed page)"
    model = ebmt_prolog.learn([*MEMORY, heading], ("en", "fr"))
    assert model.translate(heading[0]).text == heading[1]
    result = model.translate("Open the note, close the note, open the borrowed page, close it")
    assert result.fault is None and "(" not in result.text
