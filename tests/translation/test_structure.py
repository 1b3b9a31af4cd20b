"""A draft keeps its message's structure, and an example's structure does not spoil its lesson."""

from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import ebmt_prolog
from ebmt_prolog.translation.verification import BROKEN
from tests.benchmarks.structure import differences
from tests.running import run
from tests.text.structure import messages

NOUNS = {"page": "Seite", "image": "Grafik", "file": "Datei", "link": "Verknüpfung"}
FRAMES = {
    "Edit the {}": "Die {} bearbeiten",
    "Delete the {}": "Die {} löschen",
    "Open the {}": "Die {} öffnen",
    "The {} is empty.": "Die {} ist leer.",
    "The {} is not empty.": "Die {} ist nicht leer.",
}
MEMORY = [
    (frame.format(noun), FRAMES[frame].format(NOUNS[noun]))
    for frame, noun in product(FRAMES, NOUNS)
]
MEMORY += [*((noun.capitalize(), NOUNS[noun]) for noun in NOUNS), ('"Help"', "„Hilfe“")]


@pytest.fixture(scope="module")
def model():
    return ebmt_prolog.learn(MEMORY, ("en", "de"))


@pytest.mark.parametrize(
    ("source", "draft"),
    [
        ("[Edit the page]", "[Die Seite bearbeiten]"),
        ("(Edit the page)", "(Die Seite bearbeiten)"),
        ('Open the "file"', "Die „Datei“ öffnen"),
        ("The page is *not* empty.", "Die Seite ist *nicht* leer."),
        ("Open the [file](file.md#page)", "Die [Datei](file.md#page) öffnen"),
        ("Open the :ref:`file <page>`", "Die :ref:`Datei <page>` öffnen"),
        ("Delete the :page", "Die :page löschen"),
        ("Delete the `page`", "Die `page` löschen"),
        ("Open the image/page.png", "Die image/page.png öffnen"),
        ("Open the file:page", "Die file:page öffnen"),
        ("Open the AB:CD:EF:01", "Die AB:CD:EF:01 öffnen"),
        ("Delete the ^[%lld file](inflect: true)", "Die ^[%lld Datei](inflect: true) löschen"),
        ("Open the ''{name}''", "Die „{name}“ öffnen"),
        ("1. Edit the page", "1. Die Seite bearbeiten"),
        ("File    Page", "Datei    Seite"),
        ("Edit the page\nOpen the file", "Die Seite bearbeiten\nDie Datei öffnen"),
        ("The page is empty. Open the file", "Die Seite ist leer. Die Datei öffnen"),
        (".. note:: Open the file", ".. note:: Die Datei öffnen"),
        (".. image:: page", ".. image:: page"),
        (":param page: Open the file", ":param page: Die Datei öffnen"),
        ("> [!NOTE]\n> Open the file", "> [!NOTE]\n> Die Datei öffnen"),
        ("# Open the file {#file}", "# Die Datei öffnen {#file}"),
        ("Open the file\n\n~~~\nthe page\n~~~", "Die Datei öffnen\n\n~~~\nthe page\n~~~"),
        ("  -o FILE    Open the file", "  -o FILE    Die Datei öffnen"),
        (
            "Open <b>{n, plural, one {the file} other {the page}}</b>",
            "{n, plural, one {<b>Die Datei</b> öffnen} other {<b>Die Seite</b> öffnen}}",
        ),
        ("The file is empty. :-)", "Die Datei ist leer. :-)"),
        (
            "{page, select, file {Open the file} other {Edit the page}}",
            "{page, select, file {Die Datei öffnen} other {Die Seite bearbeiten}}",
        ),
    ],
)
def test_only_the_words_change(model, source, draft):
    result = model.translate(source)
    assert (result.text, result.warnings) == (draft, ())


@given(
    st.one_of(
        st.tuples(messages.plain, st.just("Markdown")),
        st.tuples(messages.rest, st.just("reST")),
        st.tuples(messages.icu, st.just("ICU")),
        st.tuples(messages.fluent, st.just("Fluent")),
    )
)
def test_any_message_keeps_its_skeleton_as_other_parsers_see_it(model, message):
    source, syntax = message
    result = model.translate(source)
    assert not result.fault
    assert differences(source, result.text, syntax) == []
    assert any(noun in result.text for noun in NOUNS.values())


@given(messages.soup)
def test_text_that_resembles_markup_is_sound_or_flagged(model, text):
    result = model.translate(text, nbest=2)
    assert not result.fault or (result.confidence <= BROKEN and result.fault in result.warnings)
    assert bool(result.text.strip()) == bool(text.strip())


@pytest.mark.parametrize(
    ("source", "draft"),
    [
        (
            "{n, plural, one {# file} other {# files}}",
            "{n, plural, one {# plik} few {# pliki} many {# plików} other {# pliku}}",
        ),
        (":count file|:count files", ":count plik|:count pliki|:count plików"),
    ],
)
def test_each_plural_form_of_the_target_is_translated_with_its_count(source, draft):
    polish = "{n, plural, one {# plik} few {# pliki} many {# plików} other {# pliku}}"
    english = "{n, plural, one {# file} other {# files}}"
    pairs = [(english.replace("{n,", "{count,"), polish.replace("{n,", "{count,"))]
    result = ebmt_prolog.learn(pairs, ("en", "pl")).translate(source)
    assert (result.text, result.fault) == (draft, None)


@pytest.mark.parametrize(
    ("source", "draft"),
    [
        ("One file|:count files", ":count fichier|:count fichiers"),
        (
            "{n, plural, one {One file} other {# files}}",
            "{n, plural, one {# fichier} many {# fichiers} other {# fichiers}}",
        ),
    ],
)
def test_a_form_for_none_and_one_has_the_count(source, draft):
    pairs = [("One file", "Un fichier"), ("{count} files", "{count} fichiers")]
    result = ebmt_prolog.learn(pairs, ("en", "fr")).translate(source)
    assert (result.text, result.fault) == (draft, None)


@pytest.mark.parametrize("how", ["learned", "added"])
def test_a_paragraph_with_markup_teaches_its_sentences(how):
    pair = "**Wait a moment.** See the [log](a.md).", "**Einen Moment.** Siehe [Protokoll](a.md)."
    model = ebmt_prolog.learn(MEMORY + [pair] * (how == "learned"), ("en", "de"))
    if how == "added":
        model.add(*pair)
    assert model.translate("Wait a moment.").text == "Einen Moment."
    assert model.translate("See the log. Wait a moment.").text == "Siehe Protokoll. Einen Moment."


def test_what_cannot_be_kept_is_flagged_and_left_out_of_a_file(model, tmp_path):
    deep = "Open the file"
    for _ in range(6):
        deep = f"{{g, select, other {{{deep}}}}}"
    result = model.translate(deep)
    assert result.confidence <= BROKEN
    assert "nested" in result.warnings[0]
    model.save(tmp_path / "model")
    entries = "".join(f'msgid "{text}"\nmsgstr ""\n\n' for text in (deep, "[Open the link]"))
    (tmp_path / "a.pot").write_text(entries)
    output = tmp_path / "de.po"
    run("pretranslate", tmp_path / "model", tmp_path / "a.pot", "-o", output, "--min-confidence", 0)
    assert "Datei" not in output.read_text("utf-8")
    assert "[Die Verknüpfung öffnen]" in output.read_text("utf-8")


def test_a_rule_of_ones_own_may_spell_out_markup(tmp_path):
    (tmp_path / "own").write_text("press <b> Save </b> <-> <b> Sichern </b> wählen\n")
    model = ebmt_prolog.learn(MEMORY, ("en", "de"), templates=tmp_path / "own")
    assert model.translate("Press <b>Save</b>").text == "<b>Sichern</b> wählen"
