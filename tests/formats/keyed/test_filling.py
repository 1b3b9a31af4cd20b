"""What holds for filling every keyed format."""

import difflib
import re

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from ebmt_prolog.app.workflows.pretranslation.filling import UNFIT
from ebmt_prolog.formats import registry
from ebmt_prolog.formats.document import Draft, FillOptions
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.support.errors import CorpusError, EbmtError, LanguageError
from ebmt_prolog.text.structure.patterns import Branch, spelled
from tests.formats.keyed.writers import BILINGUAL, READERS, WRITERS

SOURCES = {"first": "Begin", "open": "Open", "save": "Save it", "close": "Close", "last": "End"}
FINISHED = {"open": "Öffnen", "close": "Schließen"}
LEARNED = [("Close", "Schließen"), ("Open", "Öffnen")]
AWKWARD = '@l\'été "ça" \\n & co -- */ # ж: [x] = ]]> y'
MONOLINGUAL = [name for name in WRITERS if name not in BILINGUAL]
every_format = pytest.mark.parametrize("name", WRITERS)
shares_fixtures = settings(
    suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=40
)


def test_every_keyed_row_has_a_sample(plain_app):
    rows = {registry.recognise(plain_app(name, SOURCES, FINISHED).target) for name in WRITERS}
    assert rows == set(registry.KEYED)


@every_format
def test_another_parser_reads_the_drafts_and_the_old_texts(plain_app, name):
    app = plain_app(name, SOURCES, FINISHED)
    summary = app.fill({"Save it": AWKWARD}, kind="exact")  # Only a person may add an escape.
    assert (summary.filled, summary.untouched, summary.drafts_ship) == (3, 2, True)
    drafts = {"first": "Begin ja", "save": AWKWARD, "last": "End ja"}
    assert READERS[name](app.target) == FINISHED | drafts


@pytest.mark.parametrize("name", MONOLINGUAL)
def test_lines_are_only_added_and_in_the_order_of_the_source(plain_app, name):
    app = plain_app(name, SOURCES, FINISHED)
    before = app.text
    app.fill()
    old, new = (text.replace(",\n", "\n").splitlines() for text in (before, app.text))
    remaining = iter(new)
    assert all(line in remaining for line in old)
    assert re.findall(rf"\b({'|'.join(SOURCES)})\b", app.body) == list(SOURCES)


@pytest.mark.parametrize("name", MONOLINGUAL)
def test_a_missing_target_is_created_with_its_folder(app, name):
    (source, content), (target, _) = WRITERS[name](SOURCES, {}).items()
    app = app({source: content, target: None})
    if app.target.parent != app.source.parent:
        app.target.parent.rmdir()
    app.fill()
    assert READERS[name](app.target) == {key: f"{text} ja" for key, text in SOURCES.items()}


@every_format
def test_a_complete_file_is_not_written(plain_app, name):
    app = plain_app(name, {key: SOURCES[key] for key in FINISHED}, FINISHED)
    before, written = app.snapshot(), app.target.stat().st_ino
    assert app.fill().filled == 0
    assert (app.snapshot(), app.target.stat().st_ino) == (before, written)


@every_format
@pytest.mark.parametrize("comment_only", [False, True])
def test_a_second_run_changes_nothing(plain_app, name, comment_only):
    app = plain_app(name, SOURCES, FINISHED)
    app.fill(comment_only=comment_only)
    before = app.snapshot()
    app.fill(comment_only=comment_only)
    assert app.snapshot() == before


@every_format
def test_drafts_are_not_learned_and_are_renewed(plain_app, name):
    app, direct = plain_app(name, SOURCES, FINISHED), plain_app(name, SOURCES, FINISHED)
    app.fill()
    assert app.pairs() == LEARNED
    assert app.fill(otherwise=str.upper, keep_fuzzy=True).filled == 0
    for each in (app, direct):
        each.fill(otherwise=str.upper, confidence=0.9)
    assert app.text == direct.text and "SAVE IT" in app.text
    assert app.pairs() == LEARNED


@every_format
@pytest.mark.parametrize("edited", ["Speichern", "Save it  ja", "Save it\u00a0ja"])
def test_an_edited_draft_is_the_persons(plain_app, name, edited):
    if name == "android":
        edited = edited.replace("  ", "\u2009")  # aapt would make one space of two.
    app = plain_app(name, SOURCES, FINISHED)
    app.fill()
    app.edit("Save it ja", edited)
    assert app.fill(otherwise=str.upper).filled == 2
    assert edited in app.text
    assert app.pairs() == [*LEARNED, ("Save it", edited)]


@every_format
def test_comment_only_changes_no_translation_and_leaves_no_trace(plain_app, name):
    app, direct = plain_app(name, SOURCES, FINISHED), plain_app(name, SOURCES, FINISHED)
    before = app.text
    summary = app.fill({"Save it": "a --> b */ c"}, comment_only=True)
    assert (summary.filled, summary.drafts_ship) == (3, False)
    assert app.body == before
    assert "(confidence 0.80): End ja" in "".join(
        content.decode() for content in app.snapshot().values()
    )
    assert app.pairs() == LEARNED
    app.fill()
    direct.fill()
    assert app.text == direct.text


@every_format
def test_a_weak_draft_adds_nothing(plain_app, name):
    app = plain_app(name, SOURCES, FINISHED)
    before = app.snapshot()
    assert app.fill(confidence=0.6, min_confidence=None).empty == {UNFIT: 3}
    assert app.snapshot() == before


SAVINGS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "utf-16": lambda text: text.encode("utf-16"),
}


@every_format
@pytest.mark.parametrize("saving", SAVINGS)
def test_a_file_stays_as_its_editor_saved_it(app, name, saving):
    files = WRITERS[name](SOURCES, FINISHED)
    plain, saved = app(files), app({key: SAVINGS[saving](text) for key, text in files.items()})
    plain.fill()
    saved.fill()
    assert saved.target.read_bytes() == SAVINGS[saving](plain.text)
    assert saved.pairs() == LEARNED


@every_format
def test_a_file_without_a_last_line_break_is_filled(app, name):
    app = app({key: text.rstrip() for key, text in WRITERS[name](SOURCES, FINISHED).items()})
    assert app.fill().filled == 3
    assert app.pairs() == LEARNED


@every_format
def test_a_confirmed_text_has_no_mark(plain_app, name):
    app = plain_app(name, {"save": "Save it"}, {})
    app.fill()
    row = registry.recognise(app.source)
    document = row.document(app.source, app.source.read_bytes(), ReadContext(), FillOptions())
    document.open_target(app.target, app.target.read_bytes())
    assert len(document.gaps(("en", "de"))) == 1
    content = document.render([Draft(("Speichern",), 1.0, is_confirmed=True)])
    assert not re.search(b"ebmt-prolog|unfinished|needs_review", content)
    assert b"Speichern" in content


@pytest.mark.parametrize("name", MONOLINGUAL)
def test_the_source_is_never_its_own_target(plain_app, name):
    app = plain_app(name, SOURCES, FINISHED)
    before, app.target = app.snapshot(), app.source
    with pytest.raises(CorpusError, match="is the input"):
        app.fill()
    assert app.snapshot() == before


@pytest.mark.parametrize("name", [*MONOLINGUAL, "qt"])
def test_a_target_in_another_language_is_refused(plain_app, name):
    app = plain_app(name, SOURCES, FINISHED)
    before, app.language = app.snapshot(), "fr"
    with pytest.raises(LanguageError, match="into de"):
        app.fill()
    assert app.snapshot() == before


@every_format
@shares_fixtures
@given(text=st.text("ab '\"\\\n\t{}[]*.#@?=:<>&%-\u00a0\u2028é語😀", min_size=1, max_size=8))
def test_any_text_reads_back_as_it_was_written(plain_app, name, text):
    app = plain_app(name, SOURCES, FINISHED)
    row = registry.recognise(app.source)
    document = row.document(app.source, app.source.read_bytes(), ReadContext(), FillOptions())
    document.open_target(app.target, app.target.read_bytes())
    document.gaps(("en", "de"))
    content = document.render([Draft((text,), 0.9, (f"near: {text!a} --> */",))] * 3)
    written = row.catalog(app.target, content.decode(), "de")
    found = [spelled(entry.value) for _, entry in written.root.texts()]
    expected = document.target.tidied(Branch("", ()), text)
    assert found == [expected, "Öffnen", expected, "Schließen", expected]


@every_format
@shares_fixtures
@given(
    start=st.integers(0, 500),
    length=st.integers(0, 9),
    noise=st.text('<>"{}[]:=\\\n*&-', max_size=2),
)
def test_a_damaged_target_is_filled_or_left_alone(plain_app, name, start, length, noise):
    app = plain_app(name, SOURCES, FINISHED)
    start %= len(app.text)
    damaged = app.text[:start] + noise + app.text[start + length :]
    app.target.write_bytes(damaged.encode())
    try:
        app.fill()
    except EbmtError:
        assert app.text == damaged
    else:
        removed = [x for x in difflib.ndiff(damaged.split(), app.text.split()) if x[0] == "-"]
        assert all(text in app.text for text in FINISHED.values() if text in damaged), removed


@pytest.mark.parametrize("name", [*MONOLINGUAL, "xcstrings"])
@pytest.mark.parametrize("changed", [["first"], ["save", "last"], ["first", "save", "last"]])
def test_a_draft_of_another_source_goes_even_without_a_new_one(plain_app, name, changed):
    app = plain_app(name, SOURCES, FINISHED)
    app.fill()
    content = app.source.read_text(encoding="utf-8")
    for key in changed:
        content = re.sub(f"{SOURCES[key]}(?! ja)", "Erase", content)
    app.source.write_text(content, encoding="utf-8")
    app.fill({"Erase": " "})
    drafts = {k: f"{text} ja" for k, text in SOURCES.items() if k not in [*changed, *FINISHED]}
    assert READERS[name](app.target) == FINISHED | drafts
    assert app.text.count("ebmt-prolog: ") in (0, len(drafts))


@every_format
def test_a_draft_is_still_one_after_its_key_is_renamed(plain_app, name):
    app = plain_app(name, SOURCES, FINISHED)
    app.fill()
    for path in {app.source, app.target}:
        path.write_bytes(re.sub(rb"\bsave\b", b"keep", path.read_bytes()))
    assert app.pairs() == LEARNED
    app.fill(keep_fuzzy=True)
    assert app.pairs() == LEARNED


@every_format
def test_a_persons_text_that_equals_a_draft_elsewhere_is_theirs(plain_app, name):
    app = plain_app(name, SOURCES, FINISHED)
    app.fill({"Begin": "Öffnen"})
    assert app.pairs() == LEARNED
