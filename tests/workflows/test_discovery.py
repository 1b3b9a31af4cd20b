"""Which files `update` takes for a project's translations."""

import subprocess

import pytest

from ebmt_prolog.app.workflows.update.discovery import discover
from ebmt_prolog.app.workflows.update.settings import Settings, read_settings
from ebmt_prolog.app.workflows.update.walking import ProjectFiles
from ebmt_prolog.support.errors import CorpusError
from tests.formats.keyed.writers import android, qt
from tests.formats.samples import Notes, entry, po

JSON = '{"a": "Open it"}'
STRINGS = android('<string name="a">Open it</string>')


@pytest.fixture
def lay_out(tmp_path):
    def lay_out(files):
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(content, encoding="utf-8")

    return lay_out


@pytest.fixture
def found(lay_out, tmp_path):
    """For each target of these files, its source."""

    def found(files, **settings):
        lay_out(files)
        project = discover(tmp_path, read_settings(tmp_path)._replace(**settings), Notes())
        targets = (target for own in project.targets.values() for target in own)
        return {
            str(t.path.relative_to(tmp_path)): str(t.source.relative_to(tmp_path)) for t in targets
        }

    return found


def test_the_same_files_are_ignored_as_by_git(lay_out, tmp_path):
    names = ["a.json", "b.gen.json", "keep.gen.json", "build/a.json", "src/build/a.json"]
    names += ["src/top.json", "top.json", "src/x/a.json", "src/x/own.json", "local/a.json"]
    lay_out(dict.fromkeys(names, ""))
    subprocess.run(["git", "init", "-q"], cwd=tmp_path, check=True)
    rules = {".gitignore": "*.gen.json\n!keep.gen.json\nbuild/\n/top.json\n!\n"}
    lay_out(rules | {"src/x/.gitignore": "*\n!own.json\n", ".git/info/exclude": "local\n"})
    for folder in (tmp_path, tmp_path / "src"):
        listing = ["git", "ls-files", "--others", "--exclude-standard", "*.json"]
        by_git = subprocess.run(listing, cwd=folder, check=True, capture_output=True, text=True)
        ours = {str(path.relative_to(folder)) for path in ProjectFiles(folder, ())}
        assert ours == set(by_git.stdout.split())


def test_other_projects_and_links_are_passed_over(found, tmp_path, tmp_path_factory):
    outside = tmp_path_factory.mktemp("outside")
    (outside / "a.json").write_text(JSON)
    (tmp_path / "own").mkdir()
    (tmp_path / "own/fr").symlink_to(outside)
    folders = ["own", "node_modules/x", "submodule", ".cache"]
    files = {f"{folder}/{code}/a.json": JSON for folder in folders for code in ("en", "de")}
    targets = found(files | {"submodule/.git": ""}, targets=("de", "fr"))
    assert targets == {"own/de/a.json": "own/en/a.json"}


def test_files_that_are_no_translations_are_passed_over(found):
    settings = '{"host": "example.org", "date": "%d.%m.%Y", "key": "ab_12"}'
    files = {"config/en.json": settings, "config/de.json": settings, "package.json": JSON}
    files |= {"app.properties": "a=Some words", "app-it.properties": "a=Other words"}
    assert found(files | {"broken.json": "{", "src/en.ts": "export default {}"}) == {}


def test_a_language_with_a_folder_gets_each_new_file(found):
    files = dict.fromkeys(["l/en/a.json", "l/en/new.json", "l/pt_BR/a.json"], JSON)
    assert found(files) == {"l/pt_BR/a.json": "l/en/a.json", "l/pt_BR/new.json": "l/en/new.json"}


def test_android_keeps_files_that_nobody_has_translated(found):
    names = ["values/strings.xml", "values/keys.xml", "values-de/strings.xml"]
    files = dict.fromkeys(names, STRINGS) | {"values-night/strings.xml": STRINGS}
    assert found(files) == {"values-de/strings.xml": "values/strings.xml"}


def test_a_new_language_is_named_by_each_convention(found):
    files = {"res/values/strings.xml": STRINGS, "l10n/app_en.arb": JSON}
    assert set(found(files | {"en.lproj/A.strings": '"a" = "b";'}, targets=("pt_br",))) == {
        "res/values-pt-rBR/strings.xml",
        "l10n/app_pt_BR.arb",
        "pt-BR.lproj/A.strings",
    }


def test_another_source_language(found):
    files = dict.fromkeys(["de.json", "fr.json"], JSON)
    assert (found(files), found(files, source="de")) == ({}, {"fr.json": "de.json"})


def dated(day, language="de"):
    return po(entry("a"), language).replace(
        '"Language', f'"POT-Creation-Date: {day}\\n"\n"Language'
    )


@pytest.mark.parametrize(
    ("catalog", "templates", "template"),
    [
        ("po/de.po", ["po/app.pot"], "po/app.pot"),
        ("locale/de/LC_MESSAGES/app.po", ["locale/app.pot", "locale/js.pot"], "locale/app.pot"),
        ("po/app-de.po", ["po/app.pot", "po/doc.pot"], "po/app.pot"),
        ("po/de.po", ["po/app.pot", "po/doc.pot"], None),
        ("locale/de/LC_MESSAGES/js.po", ["locale/app.pot"], None),
    ],
)
def test_a_catalog_gets_a_template_only_where_there_is_no_doubt(
    found, catalog, templates, template
):
    files = {catalog: dated("2020-01-01")} | dict.fromkeys(templates, dated("2021-01-01", ""))
    assert found(files) == {catalog: template or catalog}


def test_an_old_template_is_not_merged(found):
    assert found({"de.po": dated("2021-01-01"), "a.pot": dated("2020-01-01", "")}) == {
        "de.po": "de.po"
    }


def test_the_settings_file_pairs_and_excludes(found):
    rules = (
        'exclude = ["old"]\n[[files]]\nsource = "base.json"\ntarget = "done/{language}-ui.json"\n'
    )
    files = dict.fromkeys(["base.json", "done/de-ui.json", "old/en.json", "old/de.json"], JSON)
    assert found(files | {"ebmt-prolog.toml": rules}) == {"done/de-ui.json": "base.json"}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("from =", r"not valid TOML.*end of document"),
        ("form = 'en'", "no setting 'form'"),
        ("min-confidence = true", "from 0 to 1"),
        ("to = [1]", "list of strings"),
        ("[[files]]\nsource = 'a.json'", "a source and a target"),
        ("[[files]]\nsource = 'a.json'\ntarget = 'b.json'", r"must have \{language\}"),
        ("[[files]]\nsource = 'a.json'\ntarget = '../{language}.json'", "within the project"),
        ("[[files]]\nsource = 'b.json'\ntarget = '{language}.json'", "does not exist"),
    ],
)
def test_a_wrong_setting_is_named(lay_out, tmp_path, content, cause):
    lay_out({"ebmt-prolog.toml": content, "a.json": JSON})
    with pytest.raises(CorpusError, match=cause):
        read_settings(tmp_path)


def test_a_language_cannot_name_a_path(tmp_path):
    with pytest.raises(CorpusError, match="is no language"):
        discover(tmp_path, Settings(targets=("../x",)), Notes())


def test_a_variety_that_holds_only_its_differences_is_filled_only_on_request(found):
    full = '{"a": "Open it", "b": "Save it", "c": "Close it"}'
    files = dict.fromkeys(["en.json", "de.json", "pt.json", "pt-BR.json"], full)
    files |= dict.fromkeys(["de-CH.json", "en-GB.json"], JSON)
    assert set(found(files)) == {"de.json", "pt.json", "pt-BR.json"}
    assert set(found(files, targets=("de-CH",))) == {"de-CH.json"}


def test_a_file_that_would_be_passed_over_is_not_created(found, tmp_path, tmp_path_factory):
    names = ["l/de/a.json", "l/en/a.json", "l/en/gen.json", "l/en/legal.json", "l/en/data/b.json"]
    (tmp_path / "out").symlink_to(tmp_path_factory.mktemp("outside"))
    rules = 'exclude = ["l/de/legal.json"]\n'
    rules += '[[files]]\nsource = "b.json"\ntarget = "out/{language}.json"'
    files = dict.fromkeys([*names, "b.json"], JSON) | {".gitignore": "l/de/gen.json"}
    assert set(found(files | {"ebmt-prolog.toml": rules}, targets=("de",))) == {"l/de/a.json"}


def test_the_source_language_is_no_target_however_it_is_spelled(found):
    files = {"app_en.ts": qt("", "en_US"), "app_de.ts": qt("")}
    assert found(files) == {"app_de.ts": "app_en.ts"}


def test_a_browser_extension_spells_a_region_with_an_underscore(found):
    targets = found({"_locales/en/messages.json": JSON}, targets=("pt-BR",))
    assert set(targets) == {"_locales/pt_BR/messages.json"}
