"""`drafts` lists, accepts, rejects and removes, and `update` counts what is there."""

import json
import re

import pytest
from lxml import etree

from ebmt_prolog.formats.xml import serialise
from tests.formats.keyed.writers import WRITERS, android, qt, qt_message, resx, unit, xcstrings
from tests.formats.samples import entry, po, xliff1, xliff2
from tests.running import run

SOURCES = {"first": "Begin", "open": "Open it", "save": "Save it", "last": "End"}
THEIRS = {"open": "Öffne es"}
NESTED = {"a": "Open it", "menu": {"file": {"save": "Save it"}, "end": "End"}, "list": ["Up", "On"]}
PLURAL = '<plurals name="n"><item quantity="one">%d cat</item>{}</plurals>\n'
OTHER = '<item quantity="other">%d cats</item>'
PHRASES = {f"p{k}": f"Please open file {k}" for k in range(4)}
UNITS = (
    '<trans-unit id="a"><source>Begin</source></trans-unit>'
    '<trans-unit id="b"><source>End</source><target state="new">End</target></trans-unit>'
    '<trans-unit id="c"><source>Save it</source><target/></trans-unit>'
)


def as_lxml_writes(text):
    return serialise(etree.fromstring(text.encode())).decode()


LAYOUTS = {
    name: write(SOURCES, THEIRS) for name, write in WRITERS.items() if name != "xcstrings"
} | {
    "xcstrings": {
        "L.xcstrings": xcstrings(
            {
                "Begin": {"comment": "A button"},
                "Open it": {"localizations": {"de": unit("Öffne es")}},
                "Save it": {"localizations": {"en": unit("Save it")}},
            }
        )
    },
    "empty texts": WRITERS["yaml"](SOURCES, THEIRS | {"save": "", "last": None}),
    "one line": {"en.json": json.dumps(SOURCES), "de.json": json.dumps(THEIRS)},
    "groups": {"en.json": json.dumps(NESTED), "de.json": '{\n  "a": "Öffne es" // Ana\n}\n'},
    "yaml groups": {"en.yml": f"en: {json.dumps(NESTED)}", "de.yml": "de:\r\n  a: Öffne es"},
    "suffixes": {
        "en.json": '{"n_one": "A cat", "a": "Open it", "n_other": "{{count}} cats", "m_one": "Up"}',
        "de.json": '{\n  "a": "Öffne es"\n}\n',
    },
    "padded": WRITERS["yaml"](SOURCES | PHRASES, THEIRS | PHRASES),
    "php on one line": {
        "lang/en.php": "<?php return ['b' => 'Go', 'a' => 'Open it', 'm' => ['c' => 'End it']];",
        "lang/de.php": "<?php return ['a' => 'Öffne es'];",
    },
    "toml tables": {
        "i18n/en.toml": "".join(f'[{key}]\nother = "{text}"\n\n' for key, text in SOURCES.items()),
        "i18n/de.toml": "\n".join(f'[{key}]\nother = "{text}"\n' for key, text in THEIRS.items()),
    },
    "empty resx value": {
        "A.resx": resx('<data name="a"><value>Go</value></data><data name="b">End</data>'),
        "A.de.resx": resx('<data name="a"><value /></data>\n'),
    },
    "blank file": {"en.json": json.dumps(SOURCES), "de.json": "{}"},
    "new file": WRITERS["json"](SOURCES, THEIRS) | {"locales/en/more.json": '{"x": "Go on"}'},
    "added form": {
        "values/strings.xml": android('<string name="a">End</string>' + PLURAL.format(OTHER)),
        "values-de/strings.xml": android(
            '<string name="a"/>\n' + PLURAL.format("").replace("cat", "Katze")
        ),
    },
    "qt template": {
        "app_en.ts": qt(qt_message("Open it") + qt_message("End"), "en"),
        "app_de.ts": qt(qt_message("Open it", "Öffne es")),
    },
    "po": {
        "app.pot": "".join(map(entry, SOURCES.values())),
        "de.po": po(entry("Open it", "Öffne es") + entry("Save it")),
    },
    "half a plural": {
        "de.po": po('msgid "cat"\nmsgid_plural "cats"\nmsgstr[0] "Katze"\nmsgstr[1] ""\n')
    },
    "xliff 1": {"de.xlf": as_lxml_writes(xliff1(UNITS))},
    "xliff 2": {
        "de.xlf": as_lxml_writes(
            xliff2('<unit id="u"><segment><source>End</source></segment></unit>')
        )
    },
}
every_layout = pytest.mark.parametrize("layout", LAYOUTS)


def counts(result):
    (language,) = json.loads(result.stdout)["languages"]
    return [language[name] for name in ("written", "held", "empty", "stale")]


@every_layout
def test_removing_the_drafts_leaves_the_files_as_they_were(project, layout):
    app = project(LAYOUTS[layout])
    before = app.files()
    app.update()
    app.update("neu")
    drafted, listed = app.files(), app.listed()
    assert listed and drafted != before
    assert f"Removed {len(listed)} (de {len(listed)})" in app.drafts("--remove").stderr
    assert (app.files(), app.listed()) == (before, {})
    app.update("neu")
    assert app.files() == drafted


@every_layout
def test_an_accepted_draft_is_learned_and_a_rejected_one_does_not_come_back(project, layout):
    app = project(LAYOUTS[layout])
    app.update()
    listed, learned = app.listed(), len(app.examples())
    first, *others = listed
    app.drafts("--accept", first, *(word for key in others for word in ("--reject", key)))
    assert len(app.examples()) > learned
    assert not any(b"ebmt-prolog" in data for data in app.files().values())
    assert counts(app.update("ja", "--format", "json")) == [0, 0, len(others), 0]
    app.update("neu")
    assert list(app.listed()) == others


@pytest.mark.parametrize("layout", [name for name in LAYOUTS if name != "half a plural"])
def test_a_higher_threshold_takes_the_drafts_out_and_says_so(project, layout):
    app = project(LAYOUTS[layout])
    written = counts(app.update("ja", "--format", "json"))[0]
    assert written == len(app.listed())
    result = app.update("ja", "--min-confidence", 1, "--format", "json")
    assert (counts(result), app.listed()) == ([0, written, 0, 0], {})
    assert "ship" not in result.stderr
    assert not any(b" ja" in data for data in app.files().values())


def test_suggestions_do_not_hide_that_earlier_drafts_ship(app):
    app = app("yaml", SOURCES, THEIRS)
    app.update()
    app.edit("  last: End\n", "  last: End\n  new: Go on\n", app.source)
    result = app.update("ja", "--comment-only")
    assert (
        result.stdout.split()[1::5] == ["Suggested", "1"] and "these drafts ship" in result.stderr
    )
    assert len(app.listed()) == 3


def test_the_listing_has_all_that_a_reviewer_needs(project):
    app = project({"en.json": '{"a": "Near\\nby", "b.c": "End"}', "de.json": '{"a": "Nahe\\nbei"}'})
    app.update()
    assert json.loads(app.drafts("--format", "jsonl").stdout) == {
        "language": "de",
        "file": "de.json",
        "key": "b.c",
        "source": "End",
        "draft": "End ja",
        "confidence": 0.8,
        "ready": 0.0,
        "notes": ["nearest example: Near\\nby => Nahe\\nbei"],
    }
    assert "de.json (de), b.c\n  source: End\n  draft:  End ja\n" in app.drafts().stdout


def test_an_example_that_the_project_lacks_is_quoted_nowhere(project):
    app = project(LAYOUTS["po"] | LAYOUTS["json"])
    app.update()
    assert not any(b"Nahe" in data for data in app.files(with_ledger=True).values())


@pytest.mark.parametrize(
    "wrong", [["--accept", "svae"], ["--reject", "open"], ["--reject", "save"]]
)
def test_a_wrong_key_changes_nothing(app, wrong):
    app = app("yaml", SOURCES, THEIRS)
    app.update()
    before = app.files(with_ledger=True)
    assert repr(wrong[1]) in app.drafts("--accept", "save", *wrong, status=1).stderr
    assert app.files(with_ledger=True) == before


def test_a_key_can_be_narrowed_to_one_file(project):
    app = project(LAYOUTS["yaml"] | LAYOUTS["json"])
    app.update()
    app.drafts("--file", "de.yml", "--accept", "save")
    assert re.findall(r"(\S+) \(de\), save", app.drafts().stdout) == ["locales/de/app.json"]


def test_a_rejection_follows_its_source_to_a_new_key(app):
    app = app("json", SOURCES, THEIRS)
    app.update()
    app.drafts("--reject", "save")
    app.edit('"save"', '"keep"', app.source)
    app.update()
    assert app.listed().keys() == {"first", "last"}


def test_a_list_that_a_person_has_begun_to_edit_is_not_removed(project):
    app = project(LAYOUTS["groups"])
    app.update()
    app.edit("Up ja", "Hoch")
    assert "list: stays" in app.drafts("--remove", status=1).stderr
    assert app.listed() == {"list": "Hoch | On ja"}


def test_the_ledger_of_a_project_takes_in_that_of_a_single_file(app):
    app = app("json", SOURCES, THEIRS)
    app.update()
    app.drafts("--remove")
    app.ledger.unlink()
    model = app.folder / ".ebmt-prolog/de"
    run("pretranslate", model, app.source, "-o", app.target, "--min-confidence", 0)
    beside = app.target.with_name(".ebmt-ledger")
    assert beside.is_dir() and app.listed().keys() == {"first", "save", "last"}
    app.update()
    assert not beside.exists() and app.listed()["save"] == "Save it ja"
