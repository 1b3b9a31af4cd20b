"""Which files `update` finds, and what it says of those that it cannot fill."""

import pytest

from ebmt_prolog.app.workflows.update.discovery import discover
from ebmt_prolog.app.workflows.update.settings import Settings
from tests.formats.keyed.writers import android
from tests.formats.samples import Notes
from tests.running import run

OPEN = android('<string name="a">Open the file</string>\n')
TEXTS = '{"a": "Open the file"}'


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder


def targets(folder, files, **settings):
    project = discover(write(folder, files), Settings(**settings), Notes())
    found = (target for own in project.targets.values() for target in own)
    return project.source, sorted(t.path.parent.relative_to(folder).as_posix() for t in found)


def test_a_new_android_folder_has_the_code_that_android_looks_for(tmp_path):
    files = {"res/values/strings.xml": OPEN, "composeResources/values/strings.xml": OPEN}
    assert targets(tmp_path, files, targets=("id", "he-IL"))[1] == [
        *("composeResources/values-he-rIL", "composeResources/values-id"),
        *("res/values-in", "res/values-iw-rIL"),
    ]


def test_both_folders_of_one_language_are_filled(tmp_path):
    files = {f"values{code}/strings.xml": OPEN for code in ("", "-he", "-iw")}
    assert targets(tmp_path, files)[1] == ["values-he", "values-iw"]


def test_tools_locale_names_the_source_language(tmp_path):
    root = '<resources xmlns:tools="http://schemas.android.com/tools" tools:locale="es">'
    spanish = OPEN.replace("<resources>", root).replace("Open the file", "Abrir el archivo")
    files = {f"values{code}/strings.xml": spanish for code in ("", "-en", "-fr")}
    assert targets(tmp_path, files) == ("es", ["values-en", "values-fr"])
    assert targets(tmp_path, files, source="de") == ("de", [])


@pytest.mark.parametrize("options", [(), ("--to", "es")])
@pytest.mark.parametrize(
    ("files", "named"),
    [
        ({"en.ini": "", "es.ini": ""}, "INI"),
        (dict.fromkeys(("lang/en/app.php", "lang/es/app.php"), "<?php f();"), "no single array"),
        ({"site/en/page.js": "", "site/es/page.js": ""}, "is in no folder such as"),
        ({"en.json": '[{"id": "a"}]', "es.json": '[{"id": "a"}]'}, "have no translation"),
        ({"base.json": TEXTS, "es.json": TEXTS}, "es.json: has no source file"),
    ],
)
def test_a_file_that_cannot_be_filled_is_not_reported_as_missing(tmp_path, files, named, options):
    result = run("update", write(tmp_path, files), "--jobs", 1, *options, status=1)
    assert named in result.stderr
    assert "no translation files" not in result.stderr and "no file in" not in result.stderr


def test_beside_files_that_are_filled_another_format_gets_a_note(tmp_path):
    names = ("en.json", "es.json", "lang/en.lua", "lang/es.lua", "util/is.js", "util/to.js")
    notes = Notes()
    project = discover(write(tmp_path, dict.fromkeys(names, TEXTS)), Settings(), notes)
    assert list(project.targets) == ["es"] and not project.errors
    assert "Lua tables" in notes.text and ".js" not in notes.text


def test_the_samples_of_each_platform_are_found(shared):
    for folder in (shared / "cases/platforms/unsupported").iterdir():
        project = discover(folder, Settings(), Notes())
        assert any(code.startswith("es") for code in project.targets), folder.name


def test_code_and_settings_named_by_language_are_not_filled(tmp_path):
    page, menu = "export default function Page() { return <p>Hi</p> }", 'name = "My blog"'
    texts = {"i18n/{}/page.jsx": page, "site/{}.js": "export default {a: 'Open it'}"}
    texts |= {"config/_default/languages.{}.toml": menu}
    files = {name.format(code): text for name, text in texts.items() for code in ("en", "es")}
    write(tmp_path, files | {"en.json": TEXTS, "es.json": TEXTS})
    project = discover(tmp_path, Settings(), Notes())
    assert [target.path.name for target in project.targets["es"]] == ["es.json"]
    assert not project.errors


def test_a_language_that_only_imports_another_is_passed_over(tmp_path):
    files = {"en": "export default {a: 'Open it'}", "es": "", "gl": "export {default} from './es'"}
    write(tmp_path, {f"i18n/{code}.ts": text for code, text in files.items()})
    notes = Notes()
    assert list(discover(tmp_path, Settings(), notes).targets) == ["es"]
    assert "gl.ts: exports no object" in notes.text


def test_a_removed_flavour_takes_effect_though_no_translation_file_has_changed(tmp_path):
    both = OPEN.replace("</resources>", '<string name="b">Open the file</string></resources>')
    spanish = OPEN.replace("Open the file", "Abrir el archivo")
    files = {"main/res/values/strings.xml": both, "main/res/values-es/strings.xml": spanish}
    write(tmp_path, files | {"pro/res/values/strings.xml": both})
    assert "would hide" in run("update", tmp_path, "--jobs", 1, "--min-confidence", 0).stderr
    (tmp_path / "pro/res/values/strings.xml").unlink()
    run("update", tmp_path, "--jobs", 1, "--min-confidence", 0)
    assert 'name="b"' in (tmp_path / "main/res/values-es/strings.xml").read_text()


def test_a_linked_gitignore_is_not_read(tmp_path):
    write(tmp_path, {"outside": "*.json\n", "app/en.json": TEXTS, "app/es.json": TEXTS})
    (tmp_path / "app/.gitignore").symlink_to(tmp_path / "outside")
    assert targets(tmp_path / "app", {}) == ("en", ["."])
