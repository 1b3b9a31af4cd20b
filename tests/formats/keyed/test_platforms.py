"""What the libraries that read JSON, YAML, .properties and string catalogs expect."""

import json
import shutil
import tracemalloc

import pytest
import yaml

from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.text.structure.dates import is_date_pattern
from tests.formats.keyed.writers import WRITERS, run, unit, xcstrings

ONE, MANY = "{{count}} file", "{{count}} files"


def json_app(app, source, target=None, language="de"):
    target = None if target is None else json.dumps(target)
    return app({"en.json": json.dumps(source), f"{language}.json": target}, language)


def filled_json(app, source, target=None, language="de", **options):
    app = json_app(app, source, target, language)
    app.fill(**options)
    return json.loads(app.text)


def filled_yaml(app, source, target, language="de"):
    app = app({"en.yml": yaml.dump(source), f"{language}.yml": yaml.dump(target)}, language)
    app.fill()
    return yaml.safe_load(app.text)


@pytest.mark.parametrize("singular", ["file", "file_one"])
def test_i18nexts_bare_key_is_the_singular(app, singular):
    theirs = {"file": "{{count}} Datei", "file_other": "{{count}} Dateien"}
    assert filled_json(app, {singular: ONE, "file_other": MANY}, theirs) == theirs


def test_a_new_plural_leaves_the_singular_to_the_bare_key(app):
    found = filled_json(app, {"file": ONE, "file_other": MANY}, language="pl")
    assert list(found) == ["file", "file_few", "file_many", "file_other"]


@pytest.mark.parametrize(
    ("language", "sources"),
    [
        ("ru", {"file_0": ONE, "file_1": MANY, "file_2": MANY}),
        ("sl", {"file_0": MANY, "file_1": ONE, "file_2": MANY, "file_3": MANY}),
        ("ja", {"file_0": MANY}),
        ("de", {"file": ONE, "file_plural": MANY}),
    ],
)
def test_i18next_v3_numbers_its_forms(app, language, sources):
    found = filled_json(app, {"menu": {"file": ONE, "file_plural": MANY}}, language=language)
    assert found == {"menu": {key: f"{text} ja" for key, text in sources.items()}}


def test_numbered_forms_are_learned_and_are_complete(app):
    theirs = {f"file_{k}": f"{{{{count}}}} {w}" for k, w in enumerate(["plik", "pliki", "plików"])}
    app = json_app(app, {"file": ONE, "file_plural": MANY}, theirs, "pl")
    assert app.fill().filled == 0
    assert [(e.source, e.plural[0]) for e in app.examples()] == [(ONE, 1), (MANY, 2), (MANY, 0)]


def test_a_key_that_ends_in_plural_but_counts_nothing_is_ordinary(app):
    source = {"label": "File", "label_plural": "Files"}
    assert list(filled_json(app, source, language="ru")) == list(source)


@pytest.mark.parametrize("filled", [filled_json, filled_yaml])
def test_go_i18n_gets_every_form_and_keeps_its_description(app, filled):
    files = {"description": "A: count", "one": "{{.Count}} file", "other": "{{.Count}} files"}
    source = {"files": files, "open": {"description": "A verb", "other": "Open"}}
    found = filled(app, source, {}, "ru")
    assert set(found["files"]) == {"description", "one", "few", "many", "other"}
    assert found["files"]["description"] == "A: count"
    assert found["open"] == {"description": "A verb", "other": "Open ja"}


def test_labels_named_description_and_other_are_translated(app):
    found = filled_json(app, {"form": {"description": "Description", "other": "Other"}})
    assert found == {"form": {"description": "Description ja", "other": "Other ja"}}


def test_formatjs_records_pair_with_bare_texts(app):
    source = {key: {"defaultMessage": key.title(), "description": "A verb"} for key in ("go", "do")}
    app = json_app(app, source, {"go": "Los"})
    app.fill()
    assert json.loads(app.text) == {"go": "Los", "do": "Do ja"}
    assert [example[:3] for example in app.examples()] == [("Go", "Los", "go A verb")]


@pytest.mark.parametrize(
    ("source", "theirs"),
    [
        ({"menu": {"open": "Open"}}, {"menu.open": "Auf"}),
        ({"menu.open": "Open"}, {"menu": {"open": "Auf"}}),
        ({"file": {"one": "File", "other": "Files"}}, {"file.one": "Akte", "file.other": "Akten"}),
    ],
)
def test_a_dotted_yaml_key_counts_as_present(app, source, theirs):
    assert filled_yaml(app, source, theirs) == theirs


@pytest.mark.parametrize("forms", [["one", "other"], ["other"]])
def test_rails_keeps_one_in_japanese_where_the_target_does(app, forms):
    plural = {"one": "%{count} file", "other": "%{count} files"}
    theirs = {"ja": {"old": dict.fromkeys(forms, "%{count}個")}}
    found = filled_yaml(app, {"en": {"old": plural, "new": plural}}, theirs, "ja")
    assert list(found["ja"]["new"]) == forms


def test_rails_formats_are_left_to_rails(app):
    source = {
        "date": {"formats": {"long": "on %e"}, "label": "Date"},
        "number": {"currency": {"format": {"unit": "$", "format": "%u%n"}}},
    }
    found = filled_yaml(app, {"en": source}, {"de": None})
    assert found == {"de": {"date": {"label": "Date ja"}}}


@pytest.mark.parametrize(
    "text",
    [
        *("yyyy", "MMM d, yyyy", "h:mm a", "MMMM d 'at' h:mm a", "yyyyMMdd_HHmmss", "yMMMd", "M/d"),
        *("yyyy-MM-dd'T'HH:mm:ss.SSSZ", "MMMM Do [at] HH:mm", "F j, Y", "yyyy年M月d日", "mm:ss"),
        *("%m/%d/%Y", "%b %-d at %H:%M", "%Y"),
    ],
)
def test_date_patterns_are_known(text):
    assert is_date_pattern(text)


@pytest.mark.parametrize(
    "text",
    [
        "Year (yyyy)",
        "Add",
        "Hmm",
        "mm",
        "m/s",
        "A-Z",
        "%d of %s",
        "100% Memory",
        "{h} h {m} m",
        "5",
    ],
)
def test_prose_is_no_date_pattern(text):
    assert not is_date_pattern(text)


@pytest.mark.parametrize("name", WRITERS)
def test_a_date_pattern_gets_no_draft_in_any_format(plain_app, name):
    summary = plain_app(name, {"a": "MMMM yyyy", "b": "Year (yyyy)"}, {}).fill()
    assert (summary.filled, summary.empty) == (1, {"with a pattern for dates or numbers": 1})


def test_settings_among_the_texts_are_left(app):
    settings = {"dir": "ltr", "lang": "en", "home.icon": "house", "modes": [{"value": "dark"}]}
    settings["isoName"] = "en-US"
    labels = {"icon": "icon", "url": "Address", "value": "none", "auto_lang": "auto"}
    assert list(filled_json(app, settings | labels)) == list(labels)


def test_a_key_can_show_that_a_text_is_a_pattern(app):
    source = {"timeFormat": "jm", "time_format_label": "Time format"}
    assert list(filled_json(app, source)) == ["time_format_label"]


@pytest.mark.parametrize(
    ("source", "draft", "written"),
    [
        ("Open <b>it</b>", "Ouvrir l'<b>image</b>", "Ouvrir l’<b>image</b>"),
        ("Delete 'notes'", "Supprimer 'notes'", "Supprimer 'notes'"),
        ("Open ''{name}''", "Ouvrir l'image '{name}'", "Ouvrir l''image ''{name}''"),
        ("Open ''{name}''", "Ouvrir « {name} »", "Ouvrir « {name} »"),
    ],
)
def test_apostrophes_start_no_icu_quote(app, source, draft, written):
    app = json_app(app, {"a": source})
    app.fill({source.replace("''", "'"): draft}, otherwise=None)
    assert json.loads(app.text) == {"a": written}


@pytest.mark.parametrize("name", ["android", "json", "arb", "yaml", "properties"])
def test_no_apostrophe_quotes_the_end_of_a_branch(plain_app, name):
    app = plain_app(name, {"a": "{n, select, other {A bit}}"}, {})
    app.fill({"A bit": "Un po'"})
    assert "{Un po’}" in app.body.replace("\\u2019", "’")


@pytest.mark.parametrize("name", ["arb", "properties"])
@pytest.mark.parametrize("apostrophe", ["'", "''"])
def test_a_target_that_doubles_every_apostrophe_gets_them_doubled(plain_app, name, apostrophe):
    app = plain_app(name, {"a": "Open it", "b": "Share it"}, {"a": f"Ouvrir l{apostrophe}image"})
    app.fill({"Share it": "Partager l'image"})
    assert f"Partager l{apostrophe}image" in app.body
    assert app.pairs() == [("Open it", "Ouvrir l'image")]


def test_java_shows_the_apostrophe_of_a_text_without_arguments(plain_app):
    if not shutil.which("javac"):
        pytest.skip("no JDK is installed")
    app = plain_app("properties", {"a": "Open it", "b": "Share it"}, {"a": "Ouvrir l''image"})
    app.fill({"Share it": "Partager l'image"})
    program = app.folder / "Show.java"
    program.write_text(
        "public class Show { public static void main(String[] a) throws Exception {"
        " var p = new java.util.Properties(); p.load(new java.io.FileReader(a[0]));"
        ' System.out.print(java.text.MessageFormat.format(p.getProperty("b"), 0)); } }'
    )
    assert run("java", program, app.target)[0] == "Partager l'image"


def test_a_storyboards_text_is_in_its_comment(app):
    def item(comment, **localizations):
        return {"comment": comment, "localizations": localizations}

    strings = {
        "a1-b.title": item(
            'Class = "NSBox"; title = "A \\"box\\""; ObjectID = "a1-b";', de=unit("Box")
        ),
        "c2-d.text": item('Class = "UILabel"; text = "Save"; ObjectID = "c2-d";'),
        "login_button": item("", de=unit("Anmelden")),
        "settings.title": item(""),
        "Loading...": item(""),
    }
    app = app({"mul.lproj/Main.xcstrings": xcstrings(strings)})
    assert app.fill().empty == {"with a key but no source text": 1}
    assert '"Save ja"' in app.text and '"Loading... ja"' in app.text
    assert app.pairs() == [('A "box"', "Box")]


def test_flutter_gets_no_regional_file_without_its_fallback(app):
    files = {"app_en.arb": '{"a": "Open"}', "app_pt_BR.arb": None}
    alone = app(files, "pt-BR")
    with pytest.raises(CorpusError, match=r"without app_pt\.arb"):
        alone.fill()
    assert not alone.target.exists()
    assert app({"app_en.arb": "", "app_pt.arb": "{}"} | files, "pt-BR").fill().filled == 1


def test_a_message_with_too_many_branches_is_left(app):
    branches = " ".join(f"k{number} {{Open}}" for number in range(400))
    summary = json_app(app, {"a": f"{{k, select, {branches} other {{Close}}}}"}).fill()
    assert summary.empty == {"with more than 400 branches": 1}


@pytest.mark.parametrize("name", ["json", "strings", "android"])
def test_a_huge_text_is_named_and_costs_memory_in_proportion(plain_app, name):
    huge = "word " * 20_000
    plain_app(name, {"a": "Open"}, {}).fill()  # Loads the parser.
    app = plain_app(name, {"licence": huge, "a": "Open"}, {})
    tracemalloc.start()
    summary = app.fill()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    (reason,) = summary.empty
    assert summary.filled == 1 and "too long" in reason and "'licence'" in reason
    assert peak < 40 * len(huge)


def test_a_huge_fluent_message_is_refused_by_name(plain_app):
    with pytest.raises(CorpusError, match="'licence' is too long"):
        plain_app("fluent", {"a": "Open", "licence": "word " * 30_000}, {}).fill()
