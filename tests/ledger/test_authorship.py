"""Whose text is whose, through all that befalls a project's files."""

import json
import os
import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.files.replacing import Destination
from tests.formats.keyed.writers import BILINGUAL, WRITERS, android
from tests.formats.samples import entry, po, xliff1

SOURCES = {"open": "Open it", "save": "Save it", "shut": "Shut it", "copy": "Copy it"}
THEIRS = {"open": "Öffne es", "shut": "Schließe es"}
LEARNED = {"Open it": "Öffne es", "Shut it": "Schließe es"}
DRAFTS = {"save": "Save it ja", "copy": "Copy it ja"}
COMMENTED = [name for name in WRITERS if name not in (*BILINGUAL, "json", "arb")]
every_format = pytest.mark.parametrize("name", WRITERS)


def drafted(app, name):
    app = app(name, SOURCES, THEIRS)
    app.update()
    return app


def names(listed):
    """Without the context that Qt puts first."""
    return {key.removeprefix("Main/"): text for key, text in listed.items()}


def without_comments(app, which="ebmt-prolog: "):
    lines = app.text.splitlines(keepends=True)
    app.write(app.target, "".join(line for line in lines if not re.search(which, line)))


def flat(project, sources, targets):
    return project({"en.json": json.dumps(sources), "de.json": json.dumps(targets)})


def set_texts(app, path, **texts):
    merged = json.loads(path.read_bytes()) | texts
    app.write(path, json.dumps({key: text for key, text in merged.items() if text}))


@every_format
def test_a_draft_has_one_line_of_comment_at_most_and_a_second_run_changes_nothing(app, name):
    app = drafted(app, name)
    assert app.text.count("ebmt-prolog") == (0 if name in ("json", "arb", "xcstrings") else 2)
    before = app.files(with_ledger=True)
    assert "No file changed" in app.update().stderr
    assert app.files(with_ledger=True) == before
    lines = app.ledger.read_text("utf-8").splitlines()
    assert lines == sorted(lines) and json.loads(lines[0])["version"] == 1


@pytest.mark.parametrize("name", [*COMMENTED, "qt"])
def test_drafts_outlast_a_tool_that_drops_all_comments(app, name):
    app = drafted(app, name)
    marked = app.text
    without_comments(app)
    assert (names(app.listed()), app.pairs()) == (DRAFTS, LEARNED)
    said = app.update().stderr
    assert app.text == marked
    assert ("--accept KEY" in said) == (name != "qt")


def test_comments_that_a_platform_copies_from_the_source_accept_nothing(app):
    app = drafted(app, "properties")
    without_comments(app)
    for path in (app.source, app.target):
        app.write(path, "# Licence: MIT\n" + path.read_text("utf-8"))
    assert (app.listed(), app.pairs()) == (DRAFTS, LEARNED)


@pytest.mark.parametrize("header", ["# Saved on Monday", "# Written by a tool"])
def test_a_header_that_a_tool_writes_accepts_nothing(app, header):
    app = app("properties", SOURCES, THEIRS)
    app.write(app.target, f"# Written by a tool\n{app.text}")
    app.update()
    without_comments(app, "^#")
    app.write(app.target, f"{header}\n{app.text}")
    assert (app.listed(), app.pairs()) == (DRAFTS, LEARNED)


@pytest.mark.parametrize(
    ("sources", "before"), [(SOURCES, "shut"), ({"open": "Open it", "save": "Save it"}, "open")]
)
def test_beside_a_persons_comment_deleting_all_of_ours_accepts_them(app, sources, before):
    app = app("properties", sources, THEIRS)
    app.edit(f"{before}=", f"# Ask Ana\n{before}=")
    app.update()
    without_comments(app)
    assert app.listed() == {} and app.pairs()["Save it"] == "Save it ja"


@pytest.mark.parametrize("name", ["json", "yaml"])
def test_a_removed_draft_that_a_person_then_types_is_left_alone(app, name):
    app = drafted(app, name)
    app.drafts("--remove")
    *_, typed = WRITERS[name](SOURCES, THEIRS | DRAFTS).values()
    app.write(app.target, typed)
    for _ in range(2):
        app.update("neu", "--min-confidence", 1)
        assert (app.listed(), app.pairs()) == (DRAFTS, LEARNED)


def test_a_draft_outlasts_a_library_that_renames_its_namespace(project):
    namespace = "urn:oasis:names:tc:xliff:document:1.2"
    texts = '<string name="a">Open it</string><string name="b">Hi <xliff:g>%s</xliff:g></string>'
    source = android(texts).replace("<resources", f'<resources xmlns:xliff="{namespace}"')
    target = android('<string name="a">Öffne es</string>\n')
    app = project({"values/strings.xml": source, "values-de/strings.xml": target})
    app.update()
    ElementTree.parse(app.target).write(app.target, encoding="utf-8")
    assert "ns0:g" in app.text
    assert (list(app.listed()), app.pairs()) == (["b"], {"Open it": "Öffne es"})


def test_drafts_in_a_copy_of_their_file_are_not_learned(app):
    app = drafted(app, "json")
    for code in ("en", "de"):
        shutil.copy(app.folder / f"locales/{code}/app.json", app.folder / f"locales/{code}/b.json")
    assert app.pairs() == LEARNED
    app.update()
    assert app.pairs() == LEARNED


@pytest.mark.parametrize("name", COMMENTED)
def test_deleting_one_comment_accepts_its_draft_for_good(app, name):
    app = drafted(app, name)
    without_comments(app, re.escape(re.search("ebmt-prolog: .*", app.text)[0]))
    assert "Accepted: 1 draft" in app.update("neu").stderr
    without_comments(app)
    assert app.listed() == {"copy": "Copy it neu"}
    assert app.pairs() == LEARNED | {"Save it": "Save it ja"}


@pytest.mark.parametrize("name", BILINGUAL)
def test_the_formats_own_state_accepts_a_draft(app, name):
    app = drafted(app, name)
    app.edit(*((' type="unfinished"', "") if name == "qt" else ("needs_review", "translated")))
    app.update("neu")
    assert app.listed() == {} and "ebmt-prolog" not in app.text
    assert app.pairs() == LEARNED | {"Save it": "Save it ja", "Copy it": "Copy it ja"}


def test_comments_that_sorting_has_moved_go_back_to_their_drafts(app):
    app = drafted(app, "properties")
    app.write(app.target, "".join(sorted(app.text.splitlines(keepends=True))))
    assert "has changed" not in app.update().stderr
    assert re.fullmatch(r"# ebmt.*\ncopy=.*\nopen=.*\n# ebmt.*\nsave=.*\nshut=.*\n", app.text)


@pytest.mark.parametrize("change", ["deleted", "source changed"])
@pytest.mark.parametrize("same_source", [False, True])
def test_a_persons_text_that_equals_a_draft_stays_theirs(project, change, same_source):
    app = flat(project, {"a": "Cancel", "b": "Cancel" if same_source else "Stop"}, {"a": "Halt"})
    app.update(table={"Cancel": "Halt", "Stop": "Halt"})
    set_texts(app, app.source, b=change == "source changed" and "Go")
    set_texts(app, app.target, b=change == "source changed" and "Halt")
    for _ in range(2):
        app.update()
        assert json.loads(app.text)["a"] == "Halt" and "a" not in app.listed()
        assert app.pairs() == {"Cancel": "Halt"}


@pytest.mark.parametrize("name", ["json", "yaml"])
def test_a_draft_that_a_revert_brings_back_is_not_learned_for_the_new_source(app, name):
    app = drafted(app, name)
    committed = app.text
    app.edit("Save it", "Send it", app.source)
    app.update()
    app.write(app.target, committed)
    assert (app.listed(), app.pairs()) == (DRAFTS, LEARNED)
    app.update()
    assert app.listed()["save"] == "Send it ja"


def test_a_reverted_run_is_done_again_but_one_earlier_wording_is_left_alone(app):
    app = drafted(app, "json")
    first = app.text
    app.update("neu")
    app.write(app.target, first)
    app.update("neu")
    assert app.listed() == {"save": "Save it neu", "copy": "Copy it neu"}
    app.edit("Save it neu", "Save it ja")
    for _ in range(2):
        assert "Not made anew: 1" in app.update("so").stderr
        assert app.listed() == {"save": "Save it ja", "copy": "Copy it so"}


def test_an_earlier_wording_under_the_latest_comment_is_the_persons(app):
    app = drafted(app, "yaml")
    app.update("neu")
    app.edit("Save it neu", "Save it ja")
    assert app.pairs() == LEARNED | {"Save it": "Save it ja"}


@pytest.mark.parametrize("writes", [1, 2])
def test_an_interruption_between_two_writes_loses_no_draft(app, monkeypatch, writes):
    app, write, done = drafted(app, "json"), Destination.write, []
    app.edit("Save it", "Send it", app.source)

    def cut_off(destination, chunks):
        write(destination, chunks)
        done.append(destination)
        if len(done) == writes:
            raise KeyboardInterrupt

    monkeypatch.setattr(Destination, "write", cut_off)
    app.update("neu", status=130)
    assert (app.listed().keys(), app.pairs()) == (DRAFTS.keys(), LEARNED)
    app.update("neu")
    assert app.listed() == {"save": "Send it neu", "copy": "Copy it neu"}


def test_a_language_that_fails_keeps_all_its_files(project, monkeypatch):
    app = project(WRITERS["yaml"](SOURCES, THEIRS) | WRITERS["json"](SOURCES, THEIRS))
    before, write = app.files(with_ledger=True), Destination.write

    def fail(destination, chunks):
        if destination.path == app.target:
            raise CorpusError("cannot be written: No space left on device", app.target)
        write(destination, chunks)

    monkeypatch.setattr(Destination, "write", fail)
    assert "No file changed" in app.update(status=1).stderr
    assert app.files(with_ledger=True) == before


def test_drafts_follow_their_file_and_their_key_to_another_place(project):
    files = WRITERS["json"](SOURCES, THEIRS)
    app = project(files | {"locales/en/more.json": '{"x": "Go on"}', "locales/de/more.json": "{}"})
    app.update()
    for code, text in (("en", "Save it"), ("de", "Save it ja")):
        set_texts(app, app.folder / f"locales/{code}/app.json", save=None)
        set_texts(app, app.folder / f"locales/{code}/more.json", keep=text)
    assert app.pairs() == LEARNED
    app.update()
    (app.folder / "locales").rename(app.folder / "i18n")
    assert app.pairs() == LEARNED
    app.update()
    assert app.listed().keys() == {"copy", "keep", "x"}
    assert '"locales/de/app.json", "language": "de", "key": ["open"]' not in app.ledger.read_text()


def test_a_draft_whose_key_has_left_the_source_goes(app):
    app = drafted(app, "json")
    set_texts(app, app.source, save=None, open=None)
    assert "Taken out: 1" in app.update().stderr
    assert json.loads(app.text) == THEIRS | {"copy": "Copy it ja"}


@pytest.mark.parametrize(
    "name", [n for n in WRITERS if n not in (*BILINGUAL, "stringsdict", "resx", "list")]
)
@pytest.mark.parametrize("where", ["first", "last"])
def test_a_key_that_a_merge_has_doubled_keeps_the_persons_text(app, name, where):
    app = drafted(app, name)
    *_, theirs = WRITERS[name](SOURCES, {"save": "Meins", "x": "y"}).values()
    (line,) = (line for line in theirs.splitlines(keepends=True) if "Meins" in line)
    lines = app.text.splitlines(keepends=True)
    lines.insert(
        next(k for k, x in enumerate(lines) if {"first": "ffne", "last": "Schlie"}[where] in x),
        line,
    )
    app.write(app.target, "".join(lines))
    assert app.pairs() == LEARNED | {"Save it": "Meins"}
    app.update()
    assert "Save it ja" not in app.text and app.text.count("ebmt-prolog") <= 1
    assert app.listed() == {"copy": "Copy it ja"} and "Meins" in app.text


def test_a_doubled_group_with_both_drafts_and_peoples_texts_is_refused_by_name(project):
    menu = {"menu": {"open": "Open it", "save": "Save it"}}
    app = flat(project, menu, {"menu": {"open": "Öffne es"}})
    app.update()
    app.write(app.target, app.text.replace("{", '{"menu": {"save": "Meins"},\n', 1))
    before = app.text
    assert "'menu' twice, here and on line 1" in app.update(status=1).stderr
    assert app.text == before


def test_a_plural_is_one_draft_even_where_its_forms_do_not_look_like_one(project):
    sources = {"a": "Open it", "n_one": "A cat", "n_other": "Some cats"}
    app = project({"en.json": json.dumps(sources), "de.json": '{"a": "Öffne es"}'})
    app.update()
    app.edit('"n_one": "A cat ja"', '"n_many": "Viele"')
    assert "Some cats ja" not in app.pairs().values() and list(app.listed()) == ["n_*"]


def test_a_key_that_people_have_doubled_is_their_affair(project):
    app = project({"en.json": json.dumps(SOURCES), "de.json": '{"open": "Auf", "open": "Öffne"}'})
    for _ in range(2):
        app.update()
    assert app.pairs() == {"Open it": "Öffne"}


def test_two_branches_that_both_ran_update_merge_cleanly(app):
    app = drafted(app, "json")

    def git(*arguments):
        identity = "-c", "user.name=T", "-c", "user.email=t@example.invalid"
        subprocess.run(
            ["git", *identity, *arguments], cwd=app.folder, check=True, capture_output=True
        )

    app.write(app.folder / ".gitignore", "/.ebmt-prolog/\n")
    git("init", "-b", "trunk")
    for branch, line, key in ((None, "", ""), ("one", '"open"', "new1"), ("two", '"copy"', "new2")):
        if branch:
            git("checkout", "-b", branch, "trunk")
            app.edit(line, f'"{key}": "Read {key}",\n  {line}', app.source)
            app.update()
        git("add", "--all")
        git("commit", "-m", "Draft")
    git("merge", "one")
    assert (app.listed().keys(), app.pairs()) == ({*DRAFTS, "new1", "new2"}, LEARNED)


def test_a_ledger_with_conflict_markers_or_other_line_ends_reads_alike(app):
    app = drafted(app, "json")
    clean = app.ledger.read_text("utf-8")
    first, *rest = clean.splitlines()
    app.write(
        app.ledger, "\r\n".join(["<<<<<<< HEAD", *rest, "=======", first, rest[0], ">>>>>>> x"])
    )
    assert app.listed() == DRAFTS
    app.update()
    assert app.ledger.read_text("utf-8") == clean


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 1', '"version": 2', "upgrade"),
        ('"state": "draft"', '"state": 7', "line 2: is damaged"),
        ('"checksums"', "checksums", "is damaged"),
    ],
)
def test_a_ledger_that_cannot_be_read_stops_the_run(app, old, new, message):
    app = drafted(app, "json")
    app.edit(old, new, app.ledger)
    before = app.files(with_ledger=True)
    assert message in app.update("neu", status=1).stderr
    assert app.files(with_ledger=True) == before


def test_a_ledger_that_git_ignores_is_pointed_out(app):
    app = app("json", SOURCES, THEIRS)
    assert "git ignores" not in app.update().stderr
    app.write(app.folder / ".gitignore", ".ebmt-*\n")
    assert "git ignores" in app.update().stderr


def test_the_ledger_is_as_private_as_the_texts_and_stays_in_the_project(app, tmp_path):
    private, linked = app("json", SOURCES, THEIRS), app("json", SOURCES, THEIRS)
    private.source.chmod(0o600)
    private.update()
    assert private.ledger.stat().st_mode & 0o777 == 0o600
    linked.ledger.parent.symlink_to(tmp_path)
    assert "leads out of the project" in linked.update(status=1).stderr
    assert os.listdir(tmp_path) == []


@every_format
def test_a_changed_source_is_reported_without_the_models_until_it_is_accepted(app, name):
    app = drafted(app, name)
    shutil.rmtree(app.folder / ".ebmt-prolog")
    app.edit("Open it", "Show it", app.source)
    for _ in range(2):
        assert "was:         Open it" in app.update().stderr
        assert app.pairs().get("Open it", "Öffne es") == "Öffne es" and "Show it" not in app.pairs()
    app.drafts("--accept", "Main/open" if name == "qt" else "open")
    assert "has changed" not in app.update().stderr
    assert app.pairs()["Show it"] == "Öffne es"


def test_an_edited_form_is_not_learned_for_a_source_that_changed_afterwards(project):
    forms = '<item quantity="one">%d page</item><item quantity="other">%d pages</item>'
    source = android(f'<string name="a">Open it</string><plurals name="n">{forms}</plurals>')
    target = android('<string name="a">Öffne es</string>\n')
    app = project({"values/strings.xml": source, "values-de/strings.xml": target})
    app.update()
    app.edit("%d page ja", "%d Seite")
    app.edit("page", "song", app.source)
    for _ in range(2):
        assert "plurals/n: the source has changed" in app.update().stderr
        assert app.listed() == {"plurals/n": "%d Seite | %d songs ja"}
        assert app.pairs() == {"Open it": "Öffne es"}


def test_po_and_xliff_drafts_outlast_their_comments(project):
    units = '<trans-unit id="u"><source>Copy it</source></trans-unit>'
    catalog = po(entry("Open it", "Öffne es") + entry("Save it"))
    app = project({"de.xlf": xliff1(units), "de.po": catalog})
    app.update()
    assert app.text.count("ebmt-prolog") == 1
    without_comments(app)
    app.write(app.source, re.sub("<note.*</note>", "", app.source.read_text()))
    assert app.listed() == {"Save it": "Save it ja", "u": "Copy it ja"}
    app.update("neu")
    assert app.listed() == {"Save it": "Save it neu", "u": "Copy it neu"}


def test_an_accepted_po_draft_that_is_made_fuzzy_again_is_the_persons(project):
    app = project({"de.po": po(entry("Open it", "Öffne es") + entry("Save it"))})
    app.update()
    app.edit("#, fuzzy\n", "")
    app.update()
    app.edit('msgid "Save it"', '#, fuzzy\nmsgid "Save it"')
    app.update("neu")
    assert app.listed() == {} and "Save it ja" in app.text


def test_an_accepted_text_that_msgmerge_lends_to_a_changed_source_is_kept(project):
    app = project({"de.po": po(entry("Open it", "Öffne es") + entry("Save the picture"))})
    app.update()
    app.edit("#, fuzzy\n", "")
    template = app.folder / ".ebmt-prolog/new.pot"
    template.write_text(entry("Open it") + entry("Save the pictures"))
    merge = ["msgmerge", "-q", "-U", "--previous", "--backup=none", app.target, template]
    subprocess.run(merge, check=True)
    assert "was:         Save the picture" in app.update("neu").stderr
    assert "Save the picture ja" in app.text


@pytest.mark.parametrize("name", ["json", "android"])
def test_translations_that_dropped_out_and_came_back_are_not_taken_for_their_drafts(app, name):
    app = app(name, SOURCES, THEIRS | DRAFTS)
    app.update()
    committed = app.text
    app.write(app.target, [*WRITERS[name](SOURCES, THEIRS).values()][-1])
    app.update()
    assert app.listed() == DRAFTS
    app.write(app.target, committed)
    app.update("neu", "--min-confidence", 1)
    assert app.text == committed and app.listed() == (DRAFTS if name == "json" else {})


def test_renumbered_keys_take_their_records_with_them(project):
    app = flat(project, {"s1": "Open it", "s2": "Save it"}, {"s1": "Öffne es"})
    app.update()
    set_texts(app, app.source, s1=None, s2="Open it", s3="Save it")
    set_texts(app, app.target, s1=None, s2="Öffne es", s3="Save it ja")
    assert "has changed" not in app.update().stderr
    assert (list(app.listed()), app.pairs()) == (["s3"], {"Open it": "Öffne es"})


@pytest.mark.parametrize("name", ["yaml", "android"])
@pytest.mark.parametrize("words", [" ask legal", " | ask legal"])
def test_words_typed_after_our_comment_stay_and_accept_nothing(app, name, words):
    app = drafted(app, name)
    app.write(app.target, re.sub(r"(for [0-9a-f]{4})", rf"\1{words}", app.text, count=1))
    app.update("neu")
    assert app.listed().keys() == DRAFTS.keys()
    assert re.search(r"(#|<!--) ask legal( -->)?\n.*ebmt-prolog.*\n.*Save it neu", app.text)
