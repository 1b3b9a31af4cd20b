"""`update`, with real models, on a copy of the demo app."""

import json
import shutil
import subprocess

import polib
import pytest

from ebmt_prolog.app.workflows import update as workflow
from ebmt_prolog.app.workflows.update.settings import Settings
from ebmt_prolog.support.progress import Progress
from tests.formats.keyed.writers import unit, xcstrings
from tests.formats.samples import entry, po, xliff1
from tests.running import DEMO, run

ENGLISH, SPANISH = (
    {f"{noun}_{verb}": text for noun, texts in catalog.items() for verb, text in texts.items()}
    for catalog in (
        json.loads((DEMO / f"app/locales/{code}.json").read_bytes()) for code in ("en", "es")
    )
)
PAIRS = [(ENGLISH[key], text) for key, text in SPANISH.items()]


def update(project, *options, status=0):
    return run("update", project, "--jobs", 1, *options, status=status)


def table(result):
    return [line.split() for line in result.stdout.splitlines()[1:]]


def snapshot(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def texts(project, language):
    return json.loads((project / f"locales/{language}.json").read_bytes())


@pytest.fixture
def fresh(tmp_path):
    return shutil.copytree(DEMO / "app", tmp_path / "fresh")


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    project = shutil.copytree(DEMO / "app", tmp_path_factory.mktemp("update") / "app")
    return project, update(project)


@pytest.fixture
def updated(first_run, tmp_path):
    return shutil.copytree(first_run[0], tmp_path / "updated")


def test_each_language_is_learned_and_drafted(first_run):
    project, result = first_run
    assert result.stdout.split()[:5] == ["Language", "Filled", "Left", "empty", "Confidence"]
    assert [row[:3] for row in table(result)] == [["es", "3", "0"], ["tr", "3", "0"]]
    assert texts(project, "es")["folder"]["share"] == "Compartir la carpeta con {{name}}"
    assert texts(project, "tr")["image"]["delete"] == "Resmi sil"
    assert "these drafts ship" in result.stderr
    assert (
        run("translate", project / ".ebmt-prolog/es", "Copy the note").stdout == "Copiar la nota\n"
    )


def test_a_second_run_learns_and_changes_nothing(updated):
    before = snapshot(updated)
    result = update(updated)
    assert snapshot(updated) == before
    assert "No file changed" in result.stderr and "Learned" not in result.stderr


def test_parallel_workers_give_the_same_bytes(fresh, updated):
    run("update", fresh, "--jobs", 2)
    assert snapshot(fresh) == snapshot(updated)


def test_a_dry_run_writes_nothing_and_git_can_apply_its_diff(fresh, updated):
    before = snapshot(fresh)
    diff = update(fresh, "--dry-run").stdout
    assert snapshot(fresh) == before
    subprocess.run(["git", "apply"], input=diff.encode(), cwd=fresh, check=True)
    for folder in ("locales", ".ebmt-ledger"):
        assert snapshot(fresh / folder) == snapshot(updated / folder)


def test_an_edited_draft_is_learned_for_its_language_only(updated):
    edit(updated / "locales/es.json", "Copiar la nota", "Duplicar la nota")
    result = update(updated)
    assert "Learned: es." in result.stderr
    assert [row[1] for row in table(result)] == ["2", "3"]
    assert texts(updated, "es")["note"]["copy"] == "Duplicar la nota"
    assert "note/copy" not in run("drafts", updated, "--to", "es").stdout


def test_a_correction_to_the_model_renews_the_draft_and_outlasts_learning(updated):
    run("add", updated / ".ebmt-prolog/es", "Delete the image", "Borrar la imagen")
    edit(updated / "locales/es.json", "Abrir la nota", "Ver la nota")
    assert "Learned: es." in update(updated).stderr
    assert texts(updated, "es")["image"]["delete"] == "Borrar la imagen"


def test_a_changed_source_is_reported_until_its_translation_changes(updated):
    edit(updated / "locales/en.json", "Open the note", "Delete the image")
    for _ in range(2):
        messages = update(updated, "--to", "es").stderr
        assert "es.json, note/open: the source has changed" in messages
        assert "was:         Open the note" in messages
        assert "draft:       Eliminar la imagen" in messages
        assert "Learned" not in messages  # The old pair is still the one that teaches.
        assert texts(updated, "es")["note"]["open"] == "Abrir la nota"
    edit(updated / "locales/es.json", "Abrir la nota", "Quitar la imagen")
    assert "has changed" not in update(updated, "--to", "es").stderr


def test_one_languages_failure_does_not_stop_the_others(fresh):
    edit(fresh / "locales/es.json", '"file": {', '"file" {')
    (fresh / "locales/fr.json").write_text("{}")
    before = snapshot(fresh / "locales")
    result = update(fresh, status=1)
    assert [row[-1] == "failed" for row in table(result)] == [True, True, False]
    assert "es.json, line 2, column 10" in result.stderr
    assert "no translation to learn from" in result.stderr
    changed = {p.name for p, data in snapshot(fresh / "locales").items() if before.get(p) != data}
    assert changed == {"tr.json"}


def test_a_model_that_a_person_put_there_starts_a_new_language(fresh, updated):
    (fresh / "locales/es.json").unlink()
    shutil.copytree(updated / ".ebmt-prolog/es", fresh / ".ebmt-prolog/es")
    assert table(update(fresh, "--to", "es"))[0][:2] == ["es", "16"]
    edit(fresh / "locales/es.json", "Abrir la nota", "Ver la nota")
    assert "Learned" not in update(fresh, "--to", "es").stderr


def test_a_model_that_a_person_gave_a_larger_memory_keeps_it(updated, tmp_path):
    memory, model = tmp_path / "memory.tsv", updated / ".ebmt-prolog/es"
    memory.write_text("en\tes\nPrint the song\tImprimir la canción\nLantern\tFarol\n", "utf-8")
    run("learn", updated / "locales", memory, "--from", "en", "--to", "es", "-o", model, "-j", 1)
    edit(updated / "locales/es.json", "Abrir la nota", "Ver la nota")
    assert "is your own model" in update(updated, "--to", "es").stderr
    assert run("translate", model, "Lantern").stdout == "Farol\n"


def test_comment_only_leaves_the_files(fresh):
    before = texts(fresh, "es")
    assert "ship" not in update(fresh, "--comment-only", "--to", "es").stderr
    assert texts(fresh, "es") == before
    assert "Copiar la nota" in (fresh / ".ebmt-ledger/ledger.jsonl").read_text("utf-8")


def test_the_option_outranks_the_settings_file(updated):
    (updated / "ebmt-prolog.toml").write_text('to = ["tr"]\nmin-confidence = 1\n')
    assert [row[:3] for row in table(update(updated))] == [["tr", "0", "3"]]
    assert [row[:3] for row in table(update(updated, "--min-confidence", 0.5))] == [
        ["tr", "3", "0"]
    ]


def test_po_and_xliff_keep_their_outdated_translations(tmp_path):
    guess = '#, fuzzy\n#| msgid "Delete the picture"\n' + entry("Delete the image", "Quitar foto")
    catalog = po("".join(entry(*pair) for pair in PAIRS) + guess, "es")
    (tmp_path / "es.po").write_text(catalog, encoding="utf-8")
    (tmp_path / "app.pot").write_text("".join(map(entry, ENGLISH.values())))
    units = (
        '<trans-unit id="a"><source>Copy the note</source></trans-unit><trans-unit id="b">'
        '<source>Open the file</source><target state="new">Viejo</target></trans-unit>'
    )
    (tmp_path / "ui.xlf").write_text(xliff1(units, 'source-language="en" target-language="es"'))
    result = update(tmp_path)
    assert table(result)[0][:3] == ["es", "3", "2"]
    filled = polib.pofile(tmp_path / "es.po")
    assert filled.find("Copy the note").msgstr == "Copiar la nota"
    assert filled.find("Delete the image").msgstr == "Quitar foto"
    assert "was:         Delete the picture" in result.stderr
    assert "draft:       Eliminar la imagen" in result.stderr
    assert all(text in (tmp_path / "ui.xlf").read_text("utf-8") for text in ("Viejo", "Copiar la"))
    assert "ship" not in result.stderr
    before = snapshot(tmp_path)
    update(tmp_path)
    assert snapshot(tmp_path) == before


def test_two_languages_share_one_string_catalog(tmp_path):
    strings = {s: {"localizations": {"es": unit(t), "gl": unit(t)}} for s, t in PAIRS}
    path = tmp_path / "Localizable.xcstrings"
    path.write_text(xcstrings(strings | {"Copy the note": {}}), encoding="utf-8")
    update(tmp_path, "--min-confidence", 0.5)
    draft = unit("Copiar la nota", "needs_review")
    filled = json.loads(path.read_bytes())["strings"]["Copy the note"]
    assert filled == {"localizations": {"es": draft, "gl": draft}}


def test_a_folder_without_translations_is_an_error(tmp_path):
    (tmp_path / "package.json").write_text("{}")
    assert "has no translation files" in update(tmp_path, status=1).stderr
    assert not (tmp_path / ".ebmt-prolog").exists()


@pytest.mark.parametrize("sources", [[PAIRS[1][0]], ["Another program", "altogether"]])
def test_a_stale_or_foreign_template_retires_nothing(tmp_path, sources):
    catalog = po("".join(entry(*pair) for pair in PAIRS), "es")
    (tmp_path / "es.po").write_text(catalog, encoding="utf-8")
    (tmp_path / "app.pot").write_text("".join(map(entry, sources)))
    (tmp_path / "ui.xlf").write_text(xliff1("", 'target-language="es" source-language="en"'))
    assert "No file changed" in update(tmp_path).stderr


def test_an_empty_target_is_filled(updated):
    (updated / "locales/es.json").write_text("")
    assert table(update(updated, "--to", "es"))[0][1] == "16"


def test_a_new_key_gets_the_translation_of_the_key_most_like_it(tmp_path):
    english = {"menu_open": "Open", "status_open": "Open"}
    new = {"status_shop": "Open", "menu_file": "Open"}
    (tmp_path / "en.json").write_text(json.dumps(english | new))
    (tmp_path / "es.json").write_text(json.dumps({"menu_open": "Abrir", "status_open": "Abierto"}))
    update(tmp_path, "--min-confidence", 0)
    filled = json.loads((tmp_path / "es.json").read_bytes())
    assert (filled["status_shop"], filled["menu_file"]) == ("Abierto", "Abrir")


def test_progress_counts_the_languages_as_they_are_learned(fresh):
    class Stages(Progress):
        def stage(self, name, total=None):
            seen.append([name, total, 0])

        def advance(self, steps=1):
            seen[-1][2] += steps

    seen = []
    workflow.update(fresh, Settings(), workflow.Options(dry_run=True), Stages())
    assert ["Learning languages", 2, 2] in seen and ["Translating", 3, 3] in seen
