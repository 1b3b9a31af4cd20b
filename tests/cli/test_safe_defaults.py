"""No command loses a person's work, or lets a private memory out."""

import json
import os
import shutil
import stat
import subprocess
import time

import pytest

import ebmt_prolog
from tests.running import files_of, run

PAIRS = {
    "Open the file": "Abrir el archivo",
    "Close the file": "Cerrar el archivo",
    "Open the box": "Abrir la caja",
    "Copy the box": "Copiar la caja",
}


def table(path, pairs, header="en\tes"):
    path.write_text("\n".join([header, *map("\t".join, pairs.items())]) + "\n")
    return path


def learn(memory, model, *options, status=0):
    return run("learn", memory, "-o", model, "-j", 1, *options, status=status)


def update(app, *options, status=0):
    return run("update", app, "-j", 1, "--min-confidence", 0, *options, status=status)


def translated(model, *texts):
    return run("translate", model, *texts).stdout.splitlines()


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


def set_text(app, language, **texts):
    path = app / "locales" / f"{language}.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | texts))


def text_of(app, key):
    return json.loads((app / "locales/es.json").read_text())[key]


@pytest.fixture(scope="module")
def first_app(tmp_path_factory):
    app = tmp_path_factory.mktemp("defaults")
    (app / "locales").mkdir()
    for language, texts in (("en", PAIRS), ("es", PAIRS.values())):
        keyed = {f"k{number}": text for number, text in enumerate(texts)}
        (app / "locales" / f"{language}.json").write_text(json.dumps(keyed))
    update(app)
    return app


@pytest.fixture
def app(first_app, tmp_path):
    return shutil.copytree(first_app, tmp_path / "app")


@pytest.fixture
def model(first_app, tmp_path):
    return shutil.copytree(first_app / ".ebmt-prolog/es", tmp_path / "model")


@pytest.fixture
def memory(tmp_path):
    return table(tmp_path / "memory.tsv", PAIRS)


@pytest.mark.parametrize(
    "name", [".ebmt-prolog/es.digest", ".ebmt-prolog/es/journal.jsonl", "ebmt-prolog.toml"]
)
@pytest.mark.parametrize("options", [[], ["--dry-run"]])
def test_update_follows_no_link_out_of_the_project(app, tmp_path, name, options):
    (outside := tmp_path / "notes.txt").write_text("# my notes")
    (app / name).unlink(missing_ok=True)
    (app / name).symlink_to(outside)
    assert "leads out of the project" in update(app, *options, status=1).stderr
    assert outside.read_text() == "# my notes"


def test_other_commands_hold_a_projects_model_to_the_project(app, memory):
    model = app / ".ebmt-prolog/es"
    (model / "journal.jsonl").symlink_to(memory)
    assert "leads out" in run("add", model, "one", "uno", status=1).stderr
    assert "leads out" in learn(memory, model, status=1).stderr


def test_a_dry_run_survives_links_that_run_in_a_circle(app):
    for name in "ab":
        (app / ".ebmt-prolog" / name).symlink_to(".")
    assert "es " in update(app, "--dry-run").stdout


@pytest.mark.parametrize(
    "setting",
    [
        'background = ["../memory.tsv"]',
        'background = ["/usr/share/locale/../../../etc"]',
        'background = ["memories"]',
        '[[files]]\nsource = "memories/linked.tsv"\ntarget = "{language}.tsv"',
    ],
)
def test_a_projects_settings_name_nothing_outside_it(app, memory, setting):
    (app / "memories").mkdir()
    (app / "memories/linked.tsv").symlink_to(memory)
    (app / "ebmt-prolog.toml").write_text(setting)
    assert "leads out of the project" in update(app, status=1).stderr


def test_a_committed_model_names_no_analyser_outside_the_project(app, memory):
    record = {"analyser": str(memory), "generator": str(memory), "words": {}}
    (app / ".ebmt-prolog/es/first/text/lttoolbox.json").write_text(json.dumps(record))
    assert "leads out of the project" in update(app, status=1).stderr


def test_all_that_is_made_from_a_private_memory_is_private(memory, tmp_path):
    memory.chmod(0o600)
    learn(memory, model := tmp_path / "model")
    run("add", model, "one", "uno")
    run("export", model, "-o", tmp_path / "out.tmx", "-o", tmp_path / "out.tsv")
    ebmt_prolog.load(model).save(tmp_path / "copy")
    assert [path.name for path in tmp_path.rglob("*") if mode(path) & 0o077] == []


def test_learning_again_keeps_modes_owners_and_links(memory, model, tmp_path):
    (model / "examples.jsonl").chmod(0o640)
    (model / "rules.pl").rename(tmp_path / "kept.pl")
    (model / "rules.pl").symlink_to("../kept.pl")
    (model / "second").rename(tmp_path / "second")
    (model / "second").symlink_to("../second")
    (tmp_path / "hard").hardlink_to(model / "weights.json")
    owner = os.geteuid() or 1234  # Only root can give a file away.
    for path in (model, model / "links.txt"):
        os.chown(path, owner, -1)
    learn(table(memory, PAIRS | {"zebra": "cebra"}), model)
    assert mode(model / "examples.jsonl") == 0o640
    assert model.stat().st_uid == (model / "links.txt").stat().st_uid == owner
    assert "cebra" in (tmp_path / "kept.pl").read_text()
    assert "cebra" in (tmp_path / "second/tokens.jsonl").read_text()
    assert (tmp_path / "hard").samefile(model / "weights.json")
    assert translated(model, "zebra") == ["cebra"]


def test_an_open_model_is_closed_when_its_memory_becomes_private(memory, model):
    memory.chmod(0o600)
    learn(memory, model)
    assert (mode(model), mode(model / "rules.pl")) == (0o700, 0o600)
    if hasattr(os, "listxattr") and os.listxattr(model):
        model.chmod(0o750)
        learn(memory, model)
        assert mode(model) == 0o750


def test_glossary_templates_and_dictionary_stay_until_they_are_dropped(memory, model, tmp_path):
    (templates := tmp_path / "own.txt").write_text("Shut the box <-> Tapar la caja\n")
    glossary = table(tmp_path / "terms.tsv", {"file": "fichero"})
    dictionary = table(tmp_path / "words.tsv", {"lamp": "lámpara"})
    learn(
        memory, model, "--templates", templates, "--glossary", glossary, "--dictionary", dictionary
    )
    texts = "Copy the file", "Shut the box", "lamp"
    expected = translated(model, *texts)
    assert [text.split()[-1] for text in expected] == ["fichero", "caja", "lámpara"]
    assert expected[1] == "Tapar la caja"

    assert "--drop glossary" in learn(memory, model, "--from", "es", "--to", "en").stderr
    assert translated(model, "--from", "en", *texts[1:]) == expected[1:]
    ebmt_prolog.learn(PAIRS.items(), ("en", "es")).save(model)
    assert translated(model, *texts) == expected
    learn(memory, model, "--drop", "glossary", "--drop", "templates")
    assert translated(model, *texts) == ["Copiar el archivo", "Shut la caja", "lámpara"]


def test_update_learns_new_pairs_and_keeps_the_glossary(app, tmp_path):
    glossary = table(tmp_path / "terms.tsv", {"file": "fichero"})
    learn(app / "locales", app / ".ebmt-prolog/es", "--to", "es", "--glossary", glossary)
    set_text(app, "en", lamp="Open the lamp", new="Copy the lamp", term="Copy the file")
    set_text(app, "es", lamp="Abrir la lámpara")
    update(app)
    assert [text_of(app, key).split()[-1] for key in ("new", "term")] == ["lámpara", "fichero"]


def test_update_says_that_a_model_of_ones_own_is_not_learned_again(app):
    (app / ".ebmt-prolog/es.digest").unlink()
    set_text(app, "en", lamp="Open the lamp")
    set_text(app, "es", lamp="Abrir la lámpara")
    assert "not learned again. It lacks 1 of" in update(app).stderr


@pytest.mark.parametrize(
    ("later", "newest"), [(60, "Abre el documento"), (-60, "Abrir el fichero")]
)
def test_the_newest_human_translation_wins(app, later, newest):
    run("add", app / ".ebmt-prolog/es", "Open the file", "Abrir el fichero")
    set_text(app, "es", k0="Abre el documento")
    os.utime(app / "locales/es.json", (time.time() + later,) * 2)
    set_text(app, "en", again="Open the file")
    update(app)
    assert text_of(app, "again") == newest


def test_a_batch_that_is_learned_later_outranks_the_earlier_translation(model, tmp_path):
    run("add", model, "Open the box", "Destapar la caja")
    newer = {"Open the box": "Abre la caja", "Open the file": "Abre el archivo"}
    ebmt_prolog.load(model).add("one", "uno")
    with pytest.warns(UserWarning, match="'Destapar la caja' of 'Open the box' gives way"):
        ebmt_prolog.learn(newer.items(), base=ebmt_prolog.load(model)).save(model)
    assert translated(model, *newer, "one") == [*newer.values(), "uno"]


def test_a_correction_made_after_learning_outranks_the_new_corpus(model):
    new = ebmt_prolog.learn([("Open the box", "Abre la caja")], ("en", "es"))
    new.add("Open the box", "Destapar la caja")
    new.save(model)
    assert translated(model, "Open the box") == ["Destapar la caja"]


def test_only_an_unedited_output_of_the_same_model_is_replaced(model, memory, tmp_path):
    other = shutil.copytree(model, tmp_path / "other")
    german = table(tmp_path / "de.tsv", {"file": "Datei"}, "en\tde")
    (logo := tmp_path / "logo.svg").write_text("<svg>my logo</svg>")
    for _ in range(2):
        run("export", model, "-o", tmp_path / "out.tmx", "-o", tmp_path / "out.tsv")
        run("evaluate", model, memory, "--curve", tmp_path / "curve.svg")
    commands = [
        ("export", other, "-o", tmp_path / "out.tmx"),
        ("export", other, "-o", tmp_path / "out.tsv"),
        ("evaluate", model, memory, "--curve", logo),
        ("learn", german, "-o", model),
    ]
    for command in commands:
        before = files_of(tmp_path)
        assert "--overwrite" in run(*command, status=1).stderr
        assert files_of(tmp_path) == before
        run(*command, "--overwrite")


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_a_committed_model_survives_a_clone_that_changes_line_ends(app, tmp_path):
    git = ["git", "-c", "user.name=A", "-c", "user.email=a@example.org", "-C", app]
    for command in ("init", "add .", "commit -m all", "clone -c core.autocrlf=true . ../clone"):
        subprocess.run([*git, *command.split()], check=True, capture_output=True)
    assert translated(tmp_path / "clone/.ebmt-prolog/es", "Open the box") == ["Abrir la caja"]


@pytest.mark.parametrize("name", ["manifest.json", "examples.jsonl"])
def test_a_model_that_a_merge_has_damaged_comes_with_advice(app, name):
    path = app / ".ebmt-prolog/es" / name
    path.write_text(f"<<<<<<< HEAD\n{path.read_text()}=======\n>>>>>>> theirs\n")
    set_text(app, "en", new="Copy the file")
    assert "or move it away and learn again" in update(app, status=1).stderr
    shutil.rmtree(path.parent)
    update(app)
    assert text_of(app, "new") == "Copiar el archivo"
