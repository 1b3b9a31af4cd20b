"""`--engine` on the commands and the server, `table:`, and the export of questions."""

import csv
import json
import shutil

import pytest

import ebmt_prolog
from tests.running import DEMO, demo_pairs, finish, run, start
from tests.serving import serving

pytestmark = pytest.mark.usefixtures("own_cache")

GAP = "The zebra sleeps under a tree."
STORED = demo_pairs("train")[0][0]


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    path = tmp_path_factory.mktemp("engines") / "model"
    ebmt_prolog.learn(demo_pairs("train")[:20], ("en", "tr")).save(path)
    return path


class Listener:
    """An engine that gives back what it gets."""

    def __init__(self, log):
        self._log, self.spec = log, f"command:tee -a {log}"

    @property
    def heard(self):
        return self._log.read_text().splitlines() if self._log.exists() else []


@pytest.fixture
def engine(tmp_path):
    return Listener(tmp_path / "heard")


def test_only_gaps_are_sent_and_only_once_by_all_the_commands(model, engine, tmp_path, monkeypatch):
    (tmp_path / "new.tsv").write_text(f"en\ttr\n{GAP}\tZebra uyur.\n{STORED}\tx\n")
    (tmp_path / "new.pot").write_text(f'msgid "{GAP}"\nmsgstr ""\n\nmsgid "Yaks"\nmsgstr ""\n')
    result = run("translate", model, "--engine", engine.spec, stdin=f"{GAP}\n{STORED}\n42\n{GAP}\n")
    assert "tr: sending 1 gap to the engine" in result.stderr
    monkeypatch.setenv("EBMT_PROLOG_ENGINE", engine.spec)
    run("evaluate", model, tmp_path / "new.tsv", "--online")
    run("pretranslate", model, tmp_path / "new.pot", "-o", tmp_path / "tr.po")
    ebmt_prolog.load(model, engine=engine.spec).translate("Emus")
    assert engine.heard == [GAP, "Yaks", "Emus"]


def test_translate_answers_a_line_without_waiting_for_the_next(model, engine):
    process = start("translate", model, "--engine", engine.spec)
    print(GAP, file=process.stdin, flush=True)
    assert process.stdout.readline().strip() and engine.heard == [GAP]
    finish(process)


def test_a_server_sends_nothing_until_a_client_asks(model, engine):
    with serving(model, "--jobs", 1, "--engine", engine.spec) as server:
        assert engine.heard == []
        assert server.translate(GAP) and server.translate(GAP) and server.translate(STORED)
    assert engine.heard == [GAP]


def test_update_says_what_a_dry_run_would_send_and_outlasts_a_failure(engine, tmp_path):
    project = shutil.copytree(DEMO / "app", tmp_path / "app")
    update = "update", project, "--to", "es", "--jobs", 1, "--format", "json"
    assert "es: would send 3 gaps" in run(*update, "--engine", engine.spec, "--dry-run").stderr
    assert engine.heard == []
    result = run(*update, "--engine", "command:false")
    assert "the engine failed: it ended with status 1" in result.stderr
    assert json.loads(result.stdout)["languages"][0]["written"] == 3
    run(*update, "--engine", engine.spec)
    assert len(engine.heard) == 3
    written = b"".join(path.read_bytes() for path in project.rglob("*") if path.is_file())
    assert b"tee -a" not in written


def test_no_file_of_a_project_names_an_engine(engine, tmp_path):
    project = shutil.copytree(DEMO / "app", tmp_path / "app")
    (project / "ebmt-prolog.toml").write_text(f'engine = "{engine.spec}"\n')
    assert "engine" in run("update", project, status=1).stderr and engine.heard == []


@pytest.mark.parametrize(("name", "delimiter"), [("asked.csv", ","), ("asked.tsv", "\t")])
def test_exported_questions_come_back_as_a_table(model, engine, ask, tmp_path, name, delimiter):
    texts, path = ['Say "hi", zebra', "--all  the\nyaks"], tmp_path / name
    export = "translate", model, "--export-questions", path
    run(*export, "--engine", engine.spec, "--", STORED, *texts)
    assert engine.heard == []
    with open(path, encoding="utf-8-sig", newline="") as file:
        header, *rows = csv.reader(file, delimiter=delimiter)
    assert header == ["en", "tr"] and [row[1] for row in rows] == ["", ""]
    with open(path, "w", newline="") as file:
        answered = [[rows[0][0], "bir"], [rows[1][0], "iki"]]
        quoting = {} if delimiter == "," else {"quoting": csv.QUOTE_NONE, "quotechar": None}
        csv.writer(file, delimiter=delimiter, **quoting).writerows([header, *answered])
    assert ask(f"table:{path}", [*texts, "Other"], ("en", "tr")) == ["bir", "iki", None]
    assert "more than unanswered questions" in run(*export, GAP, status=1).stderr


def test_a_table_may_have_access_keys_and_lack_a_language(ask, tmp_path):
    (tmp_path / "de.tsv").write_text("en\tde\nSave &as\tSpeichern &unter\nmy_name\tmein_Name\n")
    spec = f"table:{tmp_path / 'de.tsv'}"
    assert ask(spec, ["Save as", "my_name"], ("en", "de")) == ["Speichern unter", "mein_Name"]
    assert ask(spec, ["Save as"], ("en", "fr")) == [None]
    assert ask(f"table:{tmp_path}/{{to}}.tsv", ["Save as"], ("en", "de")) == ["Speichern unter"]


def test_learning_again_erases_the_answer_to_a_forgotten_example(engine, tmp_path):
    def learn():
        ebmt_prolog.learn([("a cat", "bir kedi")], ("en", "tr")).save(tmp_path / "model")
        return ebmt_prolog.load(tmp_path / "model", engine=engine.spec)

    model = learn()
    [*model.translate_all([GAP, "Yaks"])]
    model.add(GAP, "Zebra uyur.")
    model.forget(example=GAP)
    [*learn().translate_all([GAP, "Yaks"])]
    assert engine.heard == [GAP, "Yaks", GAP]
