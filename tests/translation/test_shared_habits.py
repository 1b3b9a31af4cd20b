"""Every row of the shared cases on habits of writing, with default settings."""

import json
import re
import shutil
from pathlib import Path

import polib

from ebmt_prolog import learn, load
from tests.running import run


def model_of(case, tmp_path):
    """The library is quicker, as it saves nothing. Only the command reads TMX."""
    languages = tuple((case / "languages").read_text("utf-8").split())
    if (case / "memory.tmx").exists():
        options = "--from", languages[0], "--to", languages[1], "--jobs", 1
        run("learn", case / "memory.tmx", "-o", tmp_path / case.name, *options)
        return load(tmp_path / case.name)
    return learn(rows(case / "memory.tsv"), languages, glossary=next(case.glob("*.tbx"), None))


def rows(path):
    return [tuple(line.split("\t")) for line in path.read_text("utf-8").splitlines()]


def test_each_listed_sentence_gets_its_expected_translation(shared, tmp_path):
    drafts, expected = {}, {}
    for path in sorted((shared / "cases/habits").rglob("expect.tsv")):
        case, model = path.parent, model_of(path.parent, tmp_path)
        for text, translation in rows(path):
            drafts[case.name, text] = model.translate(text).text
            expected[case.name, text] = translation
    assert expected
    assert drafts == expected


def updated(case, tmp_path, *options):
    """`update` writes into the project, so it gets a copy."""
    app = shutil.copytree(case, tmp_path / "app", copy_function=shutil.copyfile)
    for folder in (app, *filter(Path.is_dir, app.rglob("*"))):
        folder.chmod(0o755)
    run("update", app, "--jobs", 1, *options)
    return app


def test_spanish_signs_come_in_pairs_and_only_in_questions(shared, tmp_path):
    app = updated(shared / "cases/projects/spanish-punctuation", tmp_path, "--to", "es")
    drafts = [entry.msgstr for entry in polib.pofile(str(app / "es.po"))][-4:]
    assert drafts == ["Usar la cesta", "¿Cerrar el barril?", "Peso:", "Usar una caja"]


def test_a_date_pattern_is_copied_or_left_empty(shared, tmp_path):
    case = shared / "cases/habits/date-pattern/app"
    app = updated(case, tmp_path)
    source, before, after = (
        set(re.findall(r'_format\w*">(.*)<', (folder / "strings.xml").read_text("utf-8")))
        for folder in (case / "res/values", case / "res/values-es", app / "res/values-es")
    )
    assert source
    assert after - before <= source


def test_each_access_key_is_a_letter_of_its_label(shared, tmp_path):
    app = updated(shared / "cases/habits/fluent-accesskey/app", tmp_path)
    source, target = (
        re.findall(r"label = (.+)\s+\.accesskey = (.)", path.read_text("utf-8"))
        for path in (app / "locales/en/menu.ftl", app / "locales/de/menu.ftl")
    )
    assert len(target) == len(source)
    assert all(key.lower() in label.lower() for label, key in target)


def test_another_variety_is_no_background(shared, tmp_path):
    case = shared / "cases/habits/variant"
    app = updated(case / "app", tmp_path, "--background", case / "bg")
    before, after = ((each / "locales/pt-PT.json").read_bytes() for each in (case / "app", app))
    assert after == before


def test_the_keys_choose_among_rivals(shared, tmp_path):
    app = updated(shared / "cases/habits/context/app", tmp_path)
    spanish = json.loads((app / "locales/es.json").read_text("utf-8"))
    keys = "details_action_open", "ticket_status_open", "button_open"
    assert [spanish[key] for key in keys] == ["Abrir", "Abierto", "Abrir"]


def test_an_overrun_is_marked_in_a_draft_and_found_in_a_translation(shared, tmp_path):
    case, model = shared / "cases/habits/max-length", tmp_path / "model"
    run("learn", case / "de.xlf", "-o", model, "--jobs", 1)
    for name, limits in (("de.xlf", ["8", "18"]), ("de.po", ["18"])):
        run("pretranslate", model, case / name, "-o", tmp_path / name, "--jobs", 1)
        assert re.findall(r"the limit is (\d+)", (tmp_path / name).read_text("utf-8")) == limits
    assert "the limit is 10" in run("check", model, case / "de.xlf", status=1).stdout
