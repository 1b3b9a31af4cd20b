import json
import shutil

import pytest

import ebmt_prolog
from ebmt_prolog.app.workflows.pretranslation.filling import MIN_CONFIDENCE
from tests.running import run

ONLY_NEGATED = [("The file does not exist.", "Die Datei fehlt nicht."), ("page", "Seite")]
NEVER_NEGATED = [("The page is locked.", "Die Seite ist gesperrt."), ("file", "Datei")]


@pytest.mark.parametrize(
    ("source", "draft"),
    [
        ("This page is not locked.", "Diese Seite ist nicht gesperrt."),
        ("This image could be saved.", "Dieses Bild konnte gespeichert werden."),
        ("The card doesn't exist.", "Die Karte existiert nicht."),
        ("The card doesn’t exist.", "Die Karte existiert nicht."),
        ("The card doesnʼt exist.", "Die Karte existiert nicht."),
        ("This page isn't locked.", "Diese Seite ist nicht gesperrt."),
        ("This image couldn’t be saved.", "Dieses Bild konnte nicht gespeichert werden."),
    ],
)
def test_the_candidate_with_the_sources_polarity_wins(german, source, draft):
    result = german.translate(source)
    assert (result.text, result.doubt) == (draft, None)


def test_a_contraction_keeps_its_place_in_the_proof(german):
    proof = german.translate("The card doesn’t exist.").proof
    assert proof.source == "The card doesn’t exist."


def test_a_negation_that_cannot_be_translated_is_named_and_falls_under_the_threshold(tmp_path):
    model = ebmt_prolog.learn(NEVER_NEGATED, ("en", "de"))
    result = model.translate("The page is not locked.")
    assert result.warnings[0] == result.doubt == "the source is negated and the draft is not"
    assert result.ready < result.confidence < MIN_CONFIDENCE
    model.save(tmp_path / "model")
    (tmp_path / "a.pot").write_text('msgid "The page is not locked."\nmsgstr ""\n')
    options = tmp_path / "a.pot", "-o", tmp_path / "de.po", "--min-confidence", 0
    run("pretranslate", tmp_path / "model", *options)
    assert result.doubt in (tmp_path / "de.po").read_text()


def test_sure_sentences_do_not_make_up_for_one_in_doubt():
    model = ebmt_prolog.learn(NEVER_NEGATED, ("en", "de"))
    result = model.translate("The page is locked. " * 9 + "The page is not locked.")
    assert result.doubt and result.confidence < MIN_CONFIDENCE


@pytest.mark.parametrize("is_correction", [False, True])
def test_no_draft_keeps_a_negation_in_silence(is_correction):
    model = ebmt_prolog.learn(ONLY_NEGATED[is_correction:], ("en", "de"))
    model.add_all(ONLY_NEGATED[:is_correction])
    result = model.translate("The page does exist.")
    assert result.text.startswith("Die Seite ")
    assert "nicht" not in result.text or (result.doubt and result.confidence < MIN_CONFIDENCE)


def test_a_persons_own_rule_may_turn_a_negation_round(german_folder, tmp_path):
    folder = shutil.copytree(german_folder, tmp_path / "model")
    with open(folder / "rules.pl", "a", encoding="utf-8") as file:
        file.write("trans([not, locked], [frei]).\n")
    result = ebmt_prolog.load(folder).translate("This page is not locked.")
    assert (result.text, result.warnings) == ("Diese Seite ist frei.", ())


@pytest.mark.parametrize(
    ("source", "draft", "origins", "doubts"),
    [
        ("enable the file", "die Datei aktivieren", [1, 2, 0], []),
        ("enable the file", "die Datei deaktivieren", [1, 2, 0], ["'enable'", "'deaktivieren'"]),
        ("the file is invalid", "die Datei ist gültig", [0, 1, 2, 3], ["'invalid'", "'gültig'"]),
        ("the file is invalid", "die Datei ist nicht gültig", [0, 1, 2, 3, 3], []),
        ("the large file", "die Datei", [0, 2], ["'large'"]),
        ("the file", "die Datei Liste", [0, 1, -1], ["'Liste'"]),
        ("the file is unready", "die Datei ist bereit", [0, 1, 2, 3], ["'unready'"]),
        ("the file %s", "die Datei %s aktivieren", [0, 1, 2, 2], ["'aktivieren'"]),
        ("the Acme file", "die Acme Datei", [0, 1, 2], []),
    ],
)
def test_each_word_is_accounted_for_both_ways(german, source, draft, origins, doubts):
    found = german.direction().resources.judge.doubts(source.split(), draft.split(), origins)
    assert [doubt.message.split()[-1] for doubt in found] == doubts


def test_ready_is_certain_for_a_stored_example_and_never_above_the_confidence(german):
    assert german.translate("This page is locked.").ready == 1
    result = german.translate("This card is locked. This list is open.", nbest=3)
    assert all(0 <= each.ready < each.confidence for each in (result, *result.alternatives))


def test_min_ready_leaves_out_what_probably_needs_an_edit(german_folder, tmp_path):
    texts = "This page is locked.", "This card is locked."
    lines = run("translate", german_folder, *texts, "--min-ready", 0.99, "--format", "jsonl").stdout
    stored, derived = map(json.loads, lines.splitlines())
    assert stored["translation"] and derived["translation"] is None and 0 < derived["ready"] < 0.99
    (tmp_path / "a.pot").write_text("".join(f'msgid "{text}"\nmsgstr ""\n\n' for text in texts))
    options = "-o", tmp_path / "de.po", "--min-confidence", 0, "--min-ready", 0.99
    messages = run("pretranslate", german_folder, tmp_path / "a.pot", *options).stderr
    assert "1 too likely to need an edit (--min-ready)" in messages
    assert "# ebmt-prolog: ready 1.00" in (tmp_path / "de.po").read_text()
