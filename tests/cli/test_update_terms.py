"""A project's `glossary`, `keep` and `skip`, and `update` for CI: `--check` and Markdown."""

import json
import shutil

import polib
import pytest

from tests.cli.test_update import PAIRS, edit, table, texts, update
from tests.formats.samples import entry, po
from tests.running import DEMO, files_of, run

GLOSSARY = "en\tes\ttr\nfolder\tbiblioteca\t\n"


@pytest.fixture(scope="module")
def learned(tmp_path_factory):
    project = shutil.copytree(DEMO / "app", tmp_path_factory.mktemp("terms") / "app")
    configure(project, "")
    update(project)
    return project


@pytest.fixture
def app(learned, tmp_path):
    return shutil.copytree(learned, tmp_path / "app")


def configure(project, settings, glossary=GLOSSARY):
    (project / "ebmt-prolog.toml").write_text(f"min-confidence = 0\n{settings}\n")
    (project / "terms.tsv").write_text(glossary)


def add(project, language, **new):
    path = project / f"locales/{language}.json"
    path.write_text(json.dumps(texts(project, language) | new, ensure_ascii=False, indent=2))


def counts(result):
    return {row.pop("language"): row for row in json.loads(result.stdout)["languages"]}


def test_a_glossary_serves_its_language_while_learning_goes_on(app):
    turkish = texts(app, "tr")
    configure(app, 'glossary = ["terms.tsv"]')
    assert "Learned" not in update(app).stderr
    assert "biblioteca" in texts(app, "es")["folder"]["share"]
    assert texts(app, "tr") == turkish

    add(app, "en", lamp="Open the lamp", new="Copy the lamp")
    add(app, "es", lamp="Abrir la lámpara")
    update(app, "--to", "es")
    assert "lámpara" in texts(app, "es")["new"]
    assert "biblioteca" in texts(app, "es")["folder"]["share"]

    configure(app, "")
    update(app, "--to", "es")
    assert "carpeta" in texts(app, "es")["folder"]["share"]


def test_the_command_line_may_give_a_glossary_without_languages_for_one_language(app, tmp_path):
    (outside := tmp_path / "own.tsv").write_text("folder\tbiblioteca\n")
    update(app, "--to", "es", "--glossary", outside)
    assert "biblioteca" in texts(app, "es")["folder"]["share"]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("terms.tsv", "folder\tbiblioteca\n", "does not say which language"),
        ("terms.tsv", "en\tde\nfolder\tOrdner\n", "no term from en to es or tr"),
        ("lost.tsv", "", "does not exist"),
        ("../terms.tsv", "", "Only --glossary"),
    ],
)
def test_a_glossary_that_cannot_be_meant_changes_nothing(app, name, content, cause):
    configure(app, f'glossary = ["{name}"]', content)
    before = files_of(app)
    assert cause in update(app, "--to", "es", status=1).stderr
    assert files_of(app) == before


def test_a_kept_name_is_never_translated_or_recased(app):
    configure(app, 'keep = ["Open Note", "eFolder", "note"]')
    new = {"a": "Delete Open Note", "b": "Open Note", "c": "eFolder", "d": "Open the note"}
    add(app, "en", **new)
    update(app, "--to", "es", "--min-confidence", 0)
    drafts = texts(app, "es")
    assert (drafts["a"], drafts["b"], drafts["c"]) == ("Eliminar Open Note", "Open Note", "eFolder")
    assert drafts["d"].endswith(" note")  # The stored translation has `nota`.


def test_check_reports_translations_that_depart_from_the_terms(app):
    configure(app, 'glossary = ["terms.tsv"]\nkeep = ["note"]')
    result = run("check", app / ".ebmt-prolog/es", app / "locales", "--format", "jsonl", status=1)
    found = {row["source"]: row["message"] for row in map(json.loads, result.stdout.splitlines())}
    assert "'biblioteca', which is missing" in found["Open the folder"]
    assert found["Open the note"] == "'note' is to be kept as it is"
    assert "Open the file" not in found


@pytest.mark.parametrize("pattern", ["note.*", "note/copy"])
def test_a_skipped_key_loses_its_draft_and_passes_the_check(app, pattern):
    configure(app, f'skip = ["{pattern}"]')
    assert table(update(app, "--to", "es"))[0][:3] == ["es", "2", "0"]
    assert list(texts(app, "es")["note"]) == ["open", "delete", "share"]
    update(app, "--to", "es", "--check")


def test_check_fails_on_a_gap_or_a_changed_source_and_writes_nothing(app):
    shutil.rmtree(app / ".ebmt-prolog")
    assert counts(update(app, "--check", "--format", "json"))["es"]["written"] == 3
    add(app, "en", new="Copy the lamp")
    edit(app / "locales/en.json", "Open the file", "Open a file")
    edit(app / "locales/en.json", "Copy the note", "Copy a note")  # Its draft is of no use now.
    before = files_of(app)
    result = update(app, "--check", "--format", "json", status=1)
    assert counts(result)["es"] == {"written": 2, "held": 0, "empty": 2, "stale": 1, "suggested": 0}
    assert "es.json, new: no translation or draft" in result.stderr
    assert "file/open: the source has changed" in result.stderr
    assert files_of(app) == before


def test_check_and_skip_in_a_catalog_with_a_template(app, tmp_path):
    shutil.rmtree(app / "locales")
    sources = [source for source, _ in PAIRS] + ["Copy the note", "debug: the note"]
    (app / "po").mkdir()
    (app / "po/app.pot").write_text(po("".join(map(entry, sources)), language=""))
    (app / "po/es.po").write_text(po("".join(entry(*pair) for pair in PAIRS), language="es"))
    configure(app, 'skip = ["debug:*"]')
    assert counts(update(app, "--check", "--format", "json", status=1))["es"]["empty"] == 1
    update(app)
    assert [each.msgid for each in polib.pofile(app / "po/es.po").fuzzy_entries()] == sources[-2:-1]
    assert counts(update(app, "--check", "--format", "json"))["es"]["written"] == 1


def test_markdown_lists_drafts_as_code_and_is_the_same_from_the_cache(app):
    add(app, "en", odd="Open `a|b` <b>@everyone</b>")
    edit(app / "locales/en.json", "Open the file", "Open a file")
    summary = update(app, "--to", "es", "--format", "markdown").stdout
    assert "| es | 4 | 0 | 0 | 1 |" in summary
    assert r"| `odd` | `` Open `a\|b` <b>@everyone</b> `` |" in summary
    assert "| `file/open` | `Open the file` | `Open a file` | `Abrir el archivo` |" in summary
    assert update(app, "--to", "es", "--format", "markdown").stdout == summary
