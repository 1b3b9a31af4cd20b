"""A template whose clause a person deletes is not made again for a segment."""

import json
import re

import pytest

import ebmt_prolog
from ebmt_prolog.methods.templates.clause import format_clause
from ebmt_prolog.methods.templates.syntax import parse_template
from ebmt_prolog.support.result import Request
from ebmt_prolog.translation.engine import compiler
from ebmt_prolog.translation.engine.compiler import shape

WAYS = {
    "blocks": ("this table <-> esta tabla", "this table is old"),
    "cases": ("the X1 is old <-> el Y1 es viejo", "the gadget is old"),
}


def offered(model, text, source="en"):
    """By their sides in lower case, the origins of the templates made for a segment."""
    direction = model.direction(source)
    proposals = direction.knowledge.propose(direction.languages[0].read(text), Request(text))
    found = {}
    for proposal in proposals.rules:
        found.setdefault(str(shape(proposal.template)).lower(), set()).update(
            proposal.template.methods
        )
    return found


def sides(template):
    return str(shape(parse_template(template)))


def change(folder, template, edit=lambda line: ""):
    clause = re.escape(format_clause(parse_template(template)))
    path = folder / "rules.pl"
    text, count = re.subn(rf"(?m)^{clause}.*", lambda m: edit(m[0]), path.read_text("utf-8"))
    assert count
    path.write_text(text, "utf-8")
    return ebmt_prolog.load(folder)


def without_records(folder):
    """The model as if the clause had never been learned."""
    contents = ebmt_prolog.load(folder).direction().resources.contents
    files = {n: c for n, c in contents.all_files().items() if not n.startswith("saved/")}
    return ebmt_prolog.Model(contents.held(files, contents.manifest))


@pytest.mark.parametrize("origin", WAYS)
def test_it_stays_out_also_after_learning_again(folder, learn, tmp_path, origin):
    template, text = WAYS[origin]
    model = change(folder, template)
    assert origin in offered(without_records(folder), text)[sides(template)]
    assert sides(template) not in offered(model, text)
    model.save(tmp_path / "copy")
    learn().save(folder)
    continued = ebmt_prolog.learn([], base=model)
    for later in (ebmt_prolog.load(tmp_path / "copy"), ebmt_prolog.load(folder), continued):
        assert sides(template) not in offered(later, text)


def test_the_word_is_then_unknown_in_any_case_and_direction(folder):
    model = change(folder, "view <-> vista")
    for word in ("view", "View", "VIEW"):
        assert model.translate(word).unknown == (word,)
    assert model.translate("vista", source="es").unknown == ("vista",)


def test_nor_does_a_stretch_look_it_up(learn, tmp_path):
    (tmp_path / "thesaurus.tsv").write_text("walrus\tthing\nfile\tthing\n")
    learn(thesaurus=tmp_path / "thesaurus.tsv").save(folder := tmp_path / "model")

    def stretched(model):
        resources = model.direction().resources
        (readings,) = resources.lattices.readings(["walrus"], resources.lexical.lexicon)
        return [reading.replacement for reading in readings.values()]

    assert stretched(ebmt_prolog.load(folder)) == [("morso",)]
    assert stretched(change(folder, "walrus <-> morso")) == []


@pytest.mark.parametrize(
    "edit", [lambda line: "", lambda line: re.sub(r"forward=\S+", r"\g<0>,off", line)]
)
def test_in_a_model_with_spare_rules_too(folder, learn, monkeypatch, tmp_path, edit):
    manifest = json.loads((folder / "manifest.json").read_bytes())
    (folder / "manifest.json").write_text(json.dumps(manifest | {"spare_rules": True}))
    monkeypatch.setenv("EBMT_PROLOG_CACHE", str(tmp_path / "cache"))
    template, text = WAYS["blocks"]
    model = change(folder, template, edit)
    assert sides(template) in offered(without_records(folder), text)
    assert sides(template) not in offered(model, text)
    learn().save(folder)
    assert sides(template) not in offered(ebmt_prolog.load(folder), text)


def test_it_stays_out_while_no_method_learns_it(folder, learn):
    template, text = WAYS["cases"]
    change(folder, template)
    model = learn(methods=["cases"])
    assert sides(template) in offered(model, text)
    model.save(folder)
    assert sides(template) not in offered(model, text)
    (folder / "edits.jsonl").unlink()
    assert sides(template) in offered(ebmt_prolog.load(folder), text)


def wordings(model, text):
    result = model.translate(text, nbest=20)
    return " ".join([result.text, *(other.text for other in result.alternatives)])


def test_the_longer_pieces_that_have_the_pair_go_with_it(folder):
    assert "archivo" in wordings(ebmt_prolog.load(folder), "open the file now")
    model = change(folder, "file <-> archivo")
    assert "archivo " not in wordings(model, "open the file now")
    assert "file " not in model.translate("el archivo es grande", source="es").text
    assert not any(rule.forward.enabled for rule in model.rules() if "archivo" in rule.target.words)
    assert model.translate("open the file").text == "abrir el archivo"


@pytest.mark.parametrize(
    "edit",
    [
        lambda text: text + "trans([gadget, X1], [Y1, 'del aparato']) :- trans(X1, Y1).\n",
        lambda text: text.replace("trans([view], [vista])", "trans([view], [panorama])"),
        lambda text: text.replace("\ntrans([the, X1", "\n% trans([the, X1").replace("\n", "\r\n"),
        lambda text: re.sub(r"(?m)^trans\(\[walrus\].*\n.*\n", r"/*\n\g<0>*/\n", text),
        lambda text: re.sub(r"(?m)^(trans\(\[open, the, file\].* forward=\S+)", r"\1,off", text),
        lambda text: text + "trans([open, the, file], [abre]).\n",
    ],
)
def test_an_edit_compiled_alone_gives_what_the_whole_file_does(
    folder, edit, answers, monkeypatch, tmp_path
):
    path = folder / "rules.pl"
    edited = edit(path.read_text("utf-8"))
    assert edited != path.read_text("utf-8")
    path.write_bytes(edited.encode())
    quickly = answers(ebmt_prolog.load(folder))
    monkeypatch.setenv("EBMT_PROLOG_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(compiler, "saved_rules", lambda _: None)
    assert answers(ebmt_prolog.load(folder)) == quickly


def test_the_unedited_clauses_are_not_compiled_again(folder, monkeypatch):
    ebmt_prolog.load(folder).translate("the gadget is old")
    compiled, make_entry = [], compiler.make_entry
    monkeypatch.setattr(
        compiler, "make_entry", lambda *a, **k: compiled.append(a[1]) or make_entry(*a, **k)
    )
    model = change(folder, "view <-> vista", lambda line: line.replace("vista", "mirada"))
    assert model.translate("view").text == "mirada"
    assert 0 < len(compiled) < len(list(model.rules())) / 10
