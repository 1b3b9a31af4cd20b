"""The two commands."""

import json

import pytest

from tests.running import files_of, run

REPORT, NEW = "the report is missing from this table", "el informe no figura en esta tabla"


def test_a_correction_shows_in_every_command_until_it_is_forgotten(folder, tmp_path):
    def shown():
        run("export", folder, "-o", tmp_path / "out.tmx")
        outputs = [
            run("translate", folder, REPORT).stdout,
            run("rules", folder).stdout,
            run("rules", folder, "--format", "jsonl").stdout,
            run("concordance", folder, "report", "--format", "jsonl").stdout,
            (tmp_path / "out.tmx").read_text(),
        ]
        return {NEW in output for output in outputs}

    assert run("add", folder, REPORT, NEW).stdout == ""
    assert shown() == {True}
    run("forget", folder, "--example", NEW, "--from", "es")
    assert shown() == {False}
    run("forget", folder, "--example", REPORT, "--undo")
    assert shown() == {True}


def test_a_rule_is_blocked_by_its_listed_id(folder):
    listed = run("rules", folder, "--grep", "campo", "--format", "jsonl").stdout
    id = json.loads(listed)["id"]
    run("forget", folder, "--rule", id)
    assert run("translate", folder, "column").stdout == "column\n"
    run("forget", folder, "--rule", id, "--undo")
    assert run("translate", folder, "column").stdout == "campo\n"


@pytest.mark.parametrize(
    ("files", "options"),
    [
        ({"more.tsv": "one\tuno\ntwo\tdos\n"}, []),
        ({"more.tsv": "uno\tone\ndos\ttwo\n"}, ["--from", "es"]),
        ({"more.csv": "es,en\nuno,one\ndos,two\n"}, []),
        ({"more.es": "uno\ndos\n", "more.en": "one\ntwo\n"}, []),
        ({"more.tsv": "one\tuno\nopen %s\tabrir\ntwo\tdos\n"}, ["--skip-invalid"]),
    ],
)
def test_a_corpus_is_added(folder, tmp_path, files, options):
    for name, content in files.items():
        (tmp_path / name).write_text(content)
    done = run("add", folder, *(tmp_path / name for name in files), *options)
    assert "Added 2 examples" in done.stderr
    assert run("translate", folder, "one", "two").stdout == "uno\ndos\n"


def test_context_is_stored(folder, model):
    run("add", folder, "Open", "Abierto", "--context", "state")
    run("add", folder, "Open", "Abrir", "--context", "menu")
    model.refresh()
    assert model.translate("Open", context="state").text == "Abierto"


@pytest.mark.parametrize(
    ("arguments", "status", "fault"),
    [
        (["add", "open", ""], 1, "target is empty"),
        (["add", "open %s", "abrir %d"], 1, "placeholders differ"),
        (["add", "open", "abrir", "--from", "fr"], 1, "fr"),
        (["add", "bad.tsv"], 1, "bad.tsv: pair 2 ('open %s')"),
        (["add", "missing.tsv"], 1, "missing.tsv"),
        (["add", "open"], 2, "SOURCE and TARGET"),
        (["add", "open", "it", "abrir"], 2, "SOURCE and TARGET"),
        (["forget", "--rule", "f00"], 1, "no rule 'f00'"),
        (["forget"], 2, "either --example or --rule"),
    ],
)
def test_bad_input_changes_nothing(folder, tmp_path, monkeypatch, arguments, status, fault):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bad.tsv").write_text("one\tuno\nopen %s\tabrir\n")
    before = files_of(folder)
    assert fault in run(arguments[0], folder, *arguments[1:], status=status).stderr
    assert files_of(folder) == before


def test_translate_reports_a_missed_term(learn, tmp_path):
    learn(glossary=[("table", "cuadro")]).save(tmp_path / "model")
    assert "'table' as 'cuadro'" in run("translate", tmp_path / "model", REPORT).stderr
