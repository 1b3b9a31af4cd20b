import gzip
import json
import shutil
import subprocess

import pytest

import ebmt_prolog
from ebmt_prolog.model.scoring.features import COLUMN
from ebmt_prolog.support.result import Request
from ebmt_prolog.translation.decoder.decoder import DEFAULT
from ebmt_prolog.translation.decoder.search import Search
from tests.background.conftest import OWN, THEIRS, table
from tests.running import files_of, run


def steps(proof):
    return [proof, *(step for child in proof.children for step in steps(child))]


def test_it_teaches_the_words_that_the_memory_lacks_both_ways(model):
    assert ebmt_prolog.learn(OWN, ("en", "es")).translate("print deck").unknown == ("print",)
    assert model.translate("print deck").text == "imprimir mazo"
    assert model.translate("imprimir mazo", source="es").text == "print deck"


def test_a_frame_moves_the_users_own_word(model):
    assert model.translate("deck size").text == "tamaño de mazo"


@pytest.mark.parametrize("value", ["{count}", "%1$d", "45"])
def test_its_placeholder_stands_for_any_value(model, value):
    assert model.translate(f"wait {value} seconds").text == f"espere {value} segundos"


def test_a_settled_term_beats_the_backgrounds_whole_message(model):
    assert ("delete plugin", "borrar complemento", "editor") in THEIRS
    assert model.translate("delete plugin").text == "borrar extensión"


def test_its_pair_is_never_an_exact_answer_and_is_never_exported(model, folder, tmp_path):
    result = model.translate("thank you")
    assert (result.text, result.kind) == ("muchas gracias", "template")
    assert result.confidence < 1
    assert [example[:2] for _, example in model.examples()] == OWN
    for name in ("all.tmx", "words.tsv"):
        run("export", folder, "-o", tmp_path / name)
        assert "mazo" in (text := (tmp_path / name).read_text()) and "gracias" not in text
    assert "gracias" not in (folder / "rules.pl").read_text()


def test_proofs_and_comments_name_the_catalog(model, folder, tmp_path):
    result = model.translate("thank you")
    (step,) = [step for step in steps(result.proof) if step.catalog]
    assert (step.catalog, step.methods, result.background) == (
        "desktop",
        ("background",),
        ("desktop",),
    )
    assert "catalog: desktop" in run("translate", folder, "thank you", "--explain").stdout
    (tmp_path / "app.pot").write_text('msgid "thank you"\nmsgstr ""\n')
    run(
        "pretranslate",
        folder,
        tmp_path / "app.pot",
        "-o",
        tmp_path / "es.po",
        "--min-confidence",
        0,
    )
    assert "# ebmt-prolog: background: desktop" in (tmp_path / "es.po").read_text()
    assert not model.translate("open deck").background


@pytest.mark.parametrize(("source", "text"), [("en", "thank you"), ("es", "muchas gracias")])
def test_a_rule_can_be_listed_and_blocked(folder, source, text):
    def listed():
        command = "rules", folder, "--background", "--grep", text, "--from", source
        return list(map(json.loads, run(*command, "--format", "jsonl").stdout.splitlines()))

    (rule,) = listed()
    assert (rule["source"], rule["catalog"]) == (text, "desktop")
    before = ebmt_prolog.load(folder).translate(text, source=source).proof
    assert before.id == rule["id"]
    run("forget", folder, "--rule", rule["id"], "--from", source)
    after = ebmt_prolog.load(folder).translate(text, source=source).proof
    assert not listed() and rule["id"] not in [step.id for step in steps(after)]
    run("forget", folder, "--rule", rule["id"], "--undo")
    assert listed() == [rule]


def test_swipl_alone_runs_its_clauses(folder):
    goal = "trans([folder, size], T), atomic_list_concat(T, '_', A), writeq(A), halt"
    command = ["swipl", "--on-warning=status", "-g", goal, folder / "background.pl"]
    done = subprocess.run(command, capture_output=True, check=True, stdin=subprocess.DEVNULL)
    assert done.stdout.endswith(b"o_de_carpeta") and not done.stderr


def test_a_model_needs_neither_the_background_nor_the_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("EBMT_PROLOG_CACHE", str(tmp_path / "here" / "cache"))
    path = table(tmp_path / "here" / "others.tsv", THEIRS)
    ebmt_prolog.learn(OWN, ("en", "es"), background=path).save(tmp_path / "moved")
    shutil.rmtree(tmp_path / "here")
    assert ebmt_prolog.load(tmp_path / "moved").translate("print deck").text == "imprimir mazo"
    assert not any(str(tmp_path).encode() in data for data in files_of(tmp_path / "moved").values())


def test_going_on_from_a_model_keeps_its_background(model):
    later = ebmt_prolog.learn([("card", "tarjeta")], base=model)
    assert later.translate("print card").text == "imprimir tarjeta"


@pytest.mark.parametrize("pair", [("window", "cuadro"), ("open window", "abrir cuadro")])
def test_a_correction_outranks_it(model, pair):
    model.add(*pair)
    assert model.translate("print window").text == "imprimir cuadro"


def test_of_many_translations_the_commonest_is_taken(tmp_path):
    rows = [("key", f"clave{letter}", letter) for letter in "abcdefghijklmnopqrstuvwxyz"]
    path = table(
        tmp_path / "keys.tsv", [*rows, ("key", "llave", "doors"), ("key", "llave", "cars")]
    )
    assert ebmt_prolog.learn(OWN, ("en", "es"), background=path).translate("key").text == "llave"


def test_a_word_gets_the_memorys_apostrophe(tmp_path):
    rows = [("the screen", "l'écran", "x"), ("screen", "écran", "x")]
    path = table(tmp_path / "fr.tsv", rows, ("en", "fr", "catalog"))
    model = ebmt_prolog.learn([("it is", "c’est")], ("en", "fr"), background=path)
    assert model.translate("the screen").text == "l’écran"


def test_a_small_background_lends_a_word_to_the_users_own_template(tmp_path):
    path = table(tmp_path / "tr.tsv", [("juice", "şerbet", "x")], ("en", "tr", "catalog"))
    pairs = [("i will drink water", "su içeceğim"), ("i will drink tea", "çay içeceğim")]
    model = ebmt_prolog.learn(pairs, ("en", "tr"), background=path)
    assert model.translate("i will drink juice").text == "şerbet içeceğim"


def test_a_large_one_makes_a_tiny_memory_worth_drafting_from(shared, tmp_path):
    rows = gzip.decompress((shared / "background/fr.tsv.gz").read_bytes()).decode().split("\n")
    pairs = [row.split("\t") for row in rows if row.endswith("\tevolution") and "_" not in row]
    path = table(tmp_path / "fr.tsv", pairs[:2400], ("en", "fr", "catalog"))
    own = [("Delete deck", "Supprimer le paquet"), ("deck", "paquet")]
    model = ebmt_prolog.learn(own, ("en", "fr"), background=path, jobs=2)
    assert model.direction().resources.background.is_large and not model.calibrated
    result = model.translate("Delete message")
    assert result.text == "Supprimer le message" and result.confidence > 0.5
    assert result.features["background_context"][1] > 0


def test_a_candidate_without_a_contested_term_pays_for_it(model):
    """The background's whole message is still derived, but comes after the user's term."""
    direction = model.direction()
    sentence = direction.languages[0].read("delete plugin")
    proposals = direction.knowledge.propose(sentence, Request(sentence.text))
    found = Search(direction.decoder, sentence, proposals).run(DEFAULT.listing(10))
    texts = [" ".join(each.tokens) for each in found.derivations]
    lost = dict(zip(texts, found.features[:, COLUMN["lost_term"]], strict=True))
    assert (lost["borrar complemento"], lost["borrar extensión"]) == (1, 0)
