"""Every edit that the manual invites outlasts `learn` and `learn --continue`."""

import json
import re
import shutil

import pytest

import ebmt_prolog
from tests.corrections.conftest import EXAMPLES
from tests.running import ROOT, files_of, run

MORE = [("close the file", "cerrar el archivo")]


def write_corpus(path, pairs, header=("en", "es")):
    path.write_text("".join(f"{s}\t{t}\n" for s, t in [header, *pairs]), encoding="utf-8")
    return path


def edit(folder, words, change):
    """Change the line of the one atomic clause that has these sides."""
    path = folder / "rules.pl"
    lines = path.read_text("utf-8").split("\n")
    (position,) = [k for k, line in enumerate(lines) if line.startswith(f"trans({words}).")]
    lines[position] = change(lines[position])
    path.write_text("\n".join(lines), "utf-8")


def edit_weights(folder, change):
    record = json.loads((folder / "weights.json").read_text())
    change(record)
    (folder / "weights.json").write_text(json.dumps(record))


def words(folder):
    rules = ebmt_prolog.load(folder).rules("en")
    return {(*r.source.symbols, *r.target.symbols): r for r in rules}


@pytest.fixture
def edited(folder):
    edit(folder, "[file], [archivo]", lambda line: re.sub(r"(forward=\S+)", r"\1,off", line))
    reweighed = "backward=0.123,0.456,intra-exceptional"
    edit(folder, "[report], [informe]", lambda line: re.sub(r"backward=\S+", reweighed, line))
    edit(folder, "[walrus], [morso]", lambda line: "")
    edit(folder, "[index], [índice]", lambda line: "% " + line)
    edit(folder, "[column], [campo]", lambda line: line.replace("campo", "pilar"))
    with (folder / "rules.pl").open("a", encoding="utf-8") as file:
        file.write("% Ask the client.\ntrans([gadget], % their word\n      [chisme]).\n")
    edit_weights(folder, lambda record: record["forward"]["ranking"].update(lexical=7.5))
    return folder


def assert_edits_hold(folder, direction="forward"):
    rules = words(folder)
    assert [use.enabled for use in rules["file", "archivo"][-2:]] == [False, True]
    assert rules["report", "informe"].backward == (0.123, 0.456, "intra-exceptional", True)
    assert not rules.keys() & {("walrus", "morso"), ("index", "índice"), ("column", "campo")}
    assert {("column", "pilar"), ("gadget", "chisme")} <= rules.keys()
    text = (folder / "rules.pl").read_text("utf-8")
    assert [text.count(piece) for piece in ("Ask the client", "chisme", "pilar")] == [1, 1, 1]
    assert json.loads((folder / "weights.json").read_text())[direction]["ranking"]["lexical"] == 7.5


@pytest.mark.parametrize("how", ["afresh", "continued", "turned round", "with a region"])
def test_edits_outlast_one_learn_after_another(edited, tmp_path, how):
    pairs = MORE if how == "continued" else EXAMPLES + MORE
    header = ("en", "es-ES") if how == "with a region" else ("en", "es")
    options = {"continued": ["--continue"], "turned round": ["--from", "es"]}.get(how, [])
    ebmt_prolog.load(edited).add("good night", "buenas noches")
    for _ in range(3):
        result = run(
            "learn", write_corpus(tmp_path / "a.tsv", pairs, header), "-o", edited, *options
        )
        assert_edits_hold(edited, "backward" if how == "turned round" else "forward")
        assert "Kept your edits: 2 clauses written or changed, 3 clauses deleted" in result.stderr
    assert ebmt_prolog.load(edited).translate("good night", source="en").text == "buenas noches"
    assert not list(edited.glob("*.orig"))


def test_edits_go_with_a_model_that_is_saved_elsewhere(edited, learn, tmp_path):
    ebmt_prolog.load(edited).save(tmp_path / "copy")
    ebmt_prolog.learn(MORE, base=ebmt_prolog.load(edited)).save(tmp_path / "continued")
    for folder in (tmp_path / "copy", tmp_path / "continued"):
        assert_edits_hold(folder)
        learn().save(folder)
        assert_edits_hold(folder)


def test_an_edit_waits_while_its_rule_is_not_learned(edited, learn):
    ebmt_prolog.learn(MORE, ("en", "es")).save(edited)
    learn().save(edited)
    assert_edits_hold(edited)


def test_an_edit_can_be_taken_back(edited, learn, original):
    learn().save(edited)
    edit(edited, "[file], [archivo]", lambda line: line.replace(",off", ""))
    ledger = edited / "edits.jsonl"
    lines = ledger.read_text("utf-8").splitlines(keepends=True)
    ledger.write_text("".join(line for line in lines if "walrus" not in line), "utf-8")
    learn().save(edited)
    assert words(edited)["file", "archivo"].forward.enabled and ("walrus", "morso") in words(edited)
    for name in ("rules.pl", "weights.json"):
        (edited / name).unlink()
    learn().save(edited)
    assert files_of(edited) == files_of(original)


@pytest.mark.parametrize(
    ("name", "damage"), [("rules.pl", "trans([oops], ).\n"), ("weights.json", "}\n")]
)
def test_a_syntax_error_stops_learn_and_add_and_names_its_line(folder, tmp_path, name, damage):
    text = (folder / name).read_text("utf-8")
    (folder / name).write_text(text + damage, "utf-8")
    before, corpus = files_of(folder), write_corpus(tmp_path / "a.tsv", MORE)
    learning = ("learn", corpus, "-o", folder)
    for command in (learning, (*learning, "--continue"), ("add", folder, *MORE[0])):
        assert f"{name}, line {len(text.splitlines()) + 1}" in run(*command, status=1).stderr
    assert files_of(folder) == before


@pytest.mark.parametrize("name", ["rules.pl", "glossary.jsonl"])
def test_what_cannot_be_kept_is_copied_and_named(folder, tmp_path, name):
    if name == "rules.pl":
        edit(folder, "[file], [archivo]", lambda line: f"{line} count=99")
    else:
        (folder / name).write_text('["a", "b"]\n')
    before = (folder / name).read_bytes()
    result = run("learn", write_corpus(tmp_path / "a.tsv", EXAMPLES), "-o", folder)
    assert f"kept as {folder / name}.orig" in result.stderr
    assert (folder / f"{name}.orig").read_bytes() == before


def test_a_reordering_rule_that_is_off_is_barred_in_both_directions(folder):
    clause = "trans([X1, of, X2], [Y2, con, Y1]) :- trans(X1, Y1), trans(X2, Y2)."
    with (folder / "rules.pl").open("a", encoding="utf-8") as file:
        file.write(f"{clause}  %: forward=1,1,neutral,off backward=1,1,neutral,off\n")
    model = ebmt_prolog.load(folder)
    assert ((1, "of", 2), (2, "con", 1)) in model.direction("en").resources.table.withheld
    assert ((1, "con", 2), (2, "of", 1)) in model.direction("es").resources.table.withheld


def test_a_model_saved_without_copies_loses_no_edit(tmp_path):
    folder = shutil.copytree(ROOT / "tests/store/released/format-1", tmp_path / "model")
    edit(folder, "[milk], [süt]", lambda line: "trans([gadget], [alet]).")
    before = (folder / "rules.pl").read_bytes()
    corpus = write_corpus(tmp_path / "a.tsv", [("tea", "çay")], ("en", "tr"))
    assert "rules.pl.orig" in run("learn", corpus, "-o", folder).stderr
    assert (folder / "rules.pl.orig").read_bytes() == before
    assert ("gadget", "alet") in words(folder)
