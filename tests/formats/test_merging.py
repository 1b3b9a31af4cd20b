"""An output that exists is merged into or refused. A person's work in it is never lost."""

import csv
import io
import subprocess
from xml.etree import ElementTree

import openpyxl
import polib
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from ebmt_prolog.formats.corpus.loader import read_corpus
from ebmt_prolog.formats.document import FillOptions
from ebmt_prolog.support.errors import CorpusError
from tests.formats.samples import FILLED, FORMATS, Translator, entry, po, tmx, tuv, workbook, xliff1

bilingual = pytest.mark.parametrize("name", FILLED)
OVERWRITE = FillOptions(overwrite=True)
OLD = [("Gone", "Weg"), ("Done", "Fertig"), ("Open it", "")]
NEW = [("Fresh", ""), ("Open it", ""), ("Done", "")]


def sample(name, pairs):
    return next(iter(FORMATS[name](pairs).items()))


def text_of(path):
    if path.suffix == ".xlsx":
        return repr(list(openpyxl.load_workbook(path).active.values))
    return path.read_text("utf-8")


@pytest.fixture
def into(fill, write):
    """Fill `template` into an output that holds `existing`, and return the output's path."""

    def into(name, template, existing, *arguments, **options):
        write(f"out-{name}", existing)
        return fill(name, template, *arguments, **options)[0]

    return into


@bilingual
def test_translations_stay_and_only_gaps_get_drafts(into, name, notes):
    translator = Translator(otherwise=lambda text: f"{text} ja")
    output = into(*sample(name, NEW), sample(name, OLD)[1], translator)
    assert sorted(request.text for request in translator.requests) == ["Fresh", "Open it"]
    assert all(text in text_of(output) for text in ("Weg", "Fertig", "Fresh ja", "Open it ja"))
    assert ("Done", "Fertig") in [example[:2] for example in read_corpus([output]).examples]
    assert "1 of its" in notes.text


@bilingual
def test_a_second_run_changes_nothing_and_an_entry_can_come_back(into, fill, name):
    output = into(*sample(name, NEW), sample(name, OLD)[1])
    first = text_of(output)
    assert text_of(fill(*sample(name, NEW))[0]) == first
    fill(*sample(name, [*NEW, ("Gone", "")]))
    assert ("Gone", "Weg") in [example[:2] for example in read_corpus([output]).examples]
    assert "obsolete" not in text_of(output) and "#~" not in text_of(output)


@bilingual
def test_our_own_drafts_give_way_without_a_trace(fill, name):
    fill(*sample(name, NEW))
    output, _ = fill(*sample(name, NEW[:2]), Translator(otherwise=lambda text: f"{text} neu"))
    assert " ja" not in text_of(output) and "Fresh neu" in text_of(output)
    fill(*sample(name, NEW[:2]), fill=FillOptions(keep_fuzzy=True))
    assert "Fresh neu" in text_of(output)
    fill(*sample(name, NEW[:2]), min_confidence=0.9)
    assert " neu" not in text_of(output)


@pytest.mark.parametrize("name", ["po", "xliff1", "xliff2", "csv", "tsv"])
def test_a_draft_that_a_person_edited_is_never_lost(fill, name):
    output, _ = fill(*sample(name, NEW))
    output.write_text(output.read_text().replace("Fresh ja", "Frisch"))
    for pairs in (NEW, NEW[1:], NEW):
        assert "Frisch" in text_of(fill(*sample(name, pairs))[0])


@bilingual
def test_the_inputs_translation_fills_a_gap_but_replaces_none(into, name):
    template = sample(name, [("Done", "Erledigt"), ("Open it", "Öffnen")])
    examples = read_corpus([into(*template, sample(name, OLD)[1])]).examples
    assert {("Done", "Fertig"), ("Open it", "Öffnen")} <= {example[:2] for example in examples}


@pytest.mark.parametrize("name", ["po", "xliff1", "xliff2", "csv", "tsv"])
def test_another_language_is_refused_unless_it_holds_only_our_drafts(into, fill, name):
    def french(text):
        return text.replace('"de"', '"fr"').replace(": de", ": fr").replace("\tde", "\tfr")

    file, template = sample(name, NEW)
    existing = french(sample(name, OLD)[1])
    with pytest.raises(CorpusError, match="--overwrite") as refusal:
        into(file, template, existing)
    assert refusal.value.path.read_text() == existing
    assert "Fertig" not in text_of(into(file, template, existing, fill=OVERWRITE))
    output, _ = fill(file, french(template), Translator(otherwise=str.upper), ("en", "fr"))
    assert "FRESH" in text_of(output) and "Fresh ja" not in text_of(output)


@bilingual
def test_an_output_that_cannot_be_read_is_refused_and_an_empty_one_is_not(into, name):
    with pytest.raises(CorpusError, match="--overwrite"):
        into(*sample(name, NEW), b"\0\1\2 notes")
    assert "Fresh ja" in text_of(into(*sample(name, NEW), ""))


def test_an_output_that_is_saved_meanwhile_is_not_written(fill, write):
    def translate(requests, source):
        write("out-a.po", po(entry("Fresh", "Frisch")))
        return Translator()(requests, source)

    with pytest.raises(CorpusError, match="changed meanwhile") as refusal:
        fill("a.po", po(entry("Fresh")), translate)
    assert "Frisch" in refusal.value.path.read_text()


CATALOG = "# Theirs, all of it.\n" + po(
    '# Mind the case.\n#. Old hint\n#: old.c:1\nmsgid "Done"\nmsgstr ""\n"Fer"\n"tig"\n\n'
    '#: old.c:2\n#, fuzzy, c-format\n#| msgid "Went %s"\nmsgid "Gone %s"\nmsgstr "Weg %s"\n\n'
    'msgctxt "menu"\nmsgid "Done"\nmsgstr "Schluss"\n\n'
    'msgid "%d file"\nmsgstr "%d Datei"\n\n'
    'msgid "%s left"\nmsgstr "%d übrig"\n\n'
    'msgid "Never translated"\nmsgstr ""\n\n'
    '# From long ago.\n#~ msgid "Back"\n#~ msgstr "Zurück"\n\n#~ msgid "Old"\n#~ msgstr "Alt"\n'
)
TEMPLATE = po(
    'msgid "Back"\nmsgstr ""\n\n#. New hint\n#: new.c:9\nmsgid "Done"\nmsgstr ""\n\n'
    'msgid "%d file"\nmsgid_plural "%d files"\nmsgstr[0] ""\nmsgstr[1] ""\n\n'
    '#, c-format\nmsgid "%s left"\nmsgstr ""\n\nmsgid "New"\nmsgstr ""\n',
    language="",
)


def test_a_catalog_is_merged_as_msgmerge_merges_it(into, write):
    command = ["msgmerge", "-qN", "--previous", write("de.po", CATALOG), write("t.pot", TEMPLATE)]
    expected = polib.pofile(
        subprocess.run(command, capture_output=True, check=True).stdout.decode()
    )
    output = into("a.po", TEMPLATE, CATALOG, min_confidence=0.9, fill=FillOptions(keep_fuzzy=True))

    def fields(e):
        texts = e.msgctxt, e.msgid, e.msgid_plural, e.msgstr, e.msgstr_plural
        return *texts, e.obsolete, e.flags, e.tcomment, e.occurrences

    assert list(map(fields, polib.pofile(output))) == list(map(fields, expected))
    assert polib.pofile(output)[1].comment == "New hint\nOld hint"
    assert output.read_text().startswith(CATALOG[: CATALOG.index("# Mind")])
    assert 'msgstr ""\n"Fer"\n"tig"\n' in output.read_text()
    subprocess.run(["msgfmt", "--check", "-o", "-", output], check=True, capture_output=True)


def test_a_catalog_that_is_up_to_date_keeps_its_bytes(into):
    catalog = po('#:  a.c:1\n#  Odd.\nmsgid  "Size"\n\nmsgstr "Größe"', charset="ISO-8859-1")
    saved = catalog.replace("\n", "\r\n").encode("latin-1")
    assert into("a.po", po("#:  a.c:1\n" + entry("Size")), saved).read_bytes() == saved


def test_a_charset_that_cannot_hold_the_template_gives_way_to_utf8(into):
    catalog = po(entry("Size", "Größe"), charset="ISO-8859-1").encode("latin-1")
    output = into("a.po", po(entry("Size") + entry("Wait…")), catalog)
    assert [e.msgstr for e in polib.pofile(output)] == ["Größe", "Wait… ja"]
    assert polib.pofile(output).encoding == "UTF-8"


def test_the_half_of_a_plural_that_a_person_wrote_outlasts_every_run(fill):
    half = po('msgid "a"\nmsgid_plural "b"\nmsgstr[0] "meins"\nmsgstr[1] ""\n')
    again, _ = fill("b.po", fill("a.po", half)[0].read_bytes(), Translator({"b": "neu"}))
    assert polib.pofile(again)[0].msgstr_plural == {0: "meins", 1: "neu"}


def test_a_catalog_without_a_language_is_known_by_its_name(fill, write):
    write("fr.po", entry("Done", "Fini"))
    with pytest.raises(CorpusError, match="into fr"):
        fill("a.pot", entry("Done"), output="fr.po")


def test_xliff_keeps_notes_states_and_its_header_and_no_id_twice(into):
    def unit(id, source, rest=""):
        return f'<trans-unit id="{id}" resname="{id}"><source>{source}</source>{rest}</trans-unit>'

    done = '<target state="final">Fertig</target><note from="Ada">Checked</note>'
    old = xliff1(unit("a", "Done", done) + unit("b", "Was", "<target>War</target>"))
    old = old.replace("<body>", "<header><note>Style guide</note></header><body>")
    new = xliff1(unit("b", "Is") + unit("a", "Done", "<note>A button</note>"))
    root = ElementTree.parse(into("a.xlf", new, old))
    units = root.findall(".//{*}trans-unit")
    assert [(u.get("id"), u.get("resname"), u.find("{*}target").text) for u in units] == [
        ("b", "b", "Is ja"),
        ("a", "a", "Fertig"),
        ("obsolete-b", "obsolete-b", "War"),
    ]
    assert [note.text for note in units[1].findall("{*}note")] == ["Checked", "A button"]
    assert units[1].find("{*}target").get("state") == "final"
    assert root.find(".//{*}header/{*}note").text == "Style guide"
    assert root.find(".//{*}group").get("translate") == "no"


def test_a_table_keeps_its_own_columns_and_tells_rows_apart_by_their_keys(into):
    old = "de;key;en;Ada\nOffen;k2;Open;sure\nÖffnen;k1;Open;\n;k3;Unused;\n;k4;Asked;why?\n"
    output = into("a.csv", "key,en,de,hint\nk1,Open,,verb\nk2,Open,,state\n", old)
    assert list(csv.reader(io.StringIO(output.read_text()), delimiter=";")) == [
        ["de", "key", "en", "Ada", "hint", "ebmt-prolog"],
        ["Öffnen", "k1", "Open", "", "verb", ""],
        ["Offen", "k2", "Open", "sure", "state", ""],
        ["", "k4", "Asked", "why?", "", "obsolete: no longer in the input"],
    ]


def test_a_workbook_keeps_its_other_sheets_and_its_rows_in_place(into):
    old = workbook(
        Notes=[("Ask Ada",)], Strings=[("en", "de"), ("Gone", "Weg"), ("Done", "Fertig")]
    )
    book = openpyxl.load_workbook(into("a.xlsx", workbook(S=[("en", "de"), *NEW]), old))
    assert book["Notes"]["A1"].value == "Ask Ada"
    assert [row[:2] for row in book["Strings"].values][1:] == [
        *OLD[:2],
        ("Fresh", "Fresh ja"),
        ("Open it", "Open it ja"),
    ]


@pytest.mark.parametrize("name", ["po", "xliff1", "xliff2", "csv"])
@settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(st.lists(st.sampled_from("ABCDE"), unique=True, min_size=1), max_size=3))
def test_no_run_of_releases_loses_a_translation(fill, write, name, releases):
    file, content = sample(name, [(f"Say {letter}", f"Sag {letter}") for letter in "ABC"])
    output = write(f"out-{file}", content)
    for letters in [*releases, "CBA"]:
        fill(*sample(name, [(f"Say {letter}", "") for letter in letters]))
    assert [example.target for example in read_corpus([output]).examples] == [
        f"Sag {letter}" for letter in "CBA"
    ]


def test_only_our_own_unedited_drafts_are_replaced_in_a_memory(fill, write):
    def draft(**options):
        return fill("a.po", po(entry("a")), output="drafts.tmx", **options)[0]

    ours = draft().read_text()
    assert draft().read_text() == ours
    for theirs in (tmx([tuv("en", "a") + tuv("de", "b")]), ours.replace("a ja", "meins")):
        path = write("drafts.tmx", theirs)
        with pytest.raises(CorpusError, match="--overwrite"):
            draft()
        assert path.read_text() == theirs and draft(fill=OVERWRITE).read_text() == ours


def test_drafts_without_a_checksum_are_replaced_but_a_copy_is_kept(fill, write, notes):
    output, _ = fill("a.po", po(entry("a")), output="drafts.tmx")
    unsealed = output.read_text().partition("<!--")[0]
    write("drafts.tmx", unsealed)
    fill("a.po", po(entry("b")), output="drafts.tmx")
    assert output.with_name("drafts.tmx.orig").read_text() == unsealed
    assert "b ja" in output.read_text() and "drafts.tmx.orig" in notes.text


@pytest.mark.parametrize("comment_only", [False, True])
def test_plain_text_is_not_written_over_itself(fill, tmp_path, comment_only):
    with pytest.raises(CorpusError, match="is the input"):
        fill("a.txt", "One\n", output="a.txt", fill=FillOptions(comment_only))
    assert [path.read_text() for path in tmp_path.iterdir()] == ["One\n"]
    assert fill("a.txt", "One\n", output="a.txt", fill=OVERWRITE)[0].read_text() == "One ja\n"


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("out-a.txt", "One ja", "Eins"),
        ("out-a.txt.review.csv", "One ja", "Eins"),
        ("out-a.txt.review.csv", "needs review", "fine"),
        ("out-a.txt.review.csv", "0.80", "0.80, too high"),
    ],
)
def test_plain_drafts_are_replaced_until_a_person_works_on_them(fill, tmp_path, name, old, new):
    fill("a.txt", "-Two\n")
    assert fill("a.txt", "One\n")[0].read_text() == "One ja\n"
    (tmp_path / name).write_text((tmp_path / name).read_text().replace(old, new))
    with pytest.raises(CorpusError, match="--overwrite"):
        fill("a.txt", "One\n")
    assert new in (tmp_path / name).read_text()


def test_a_named_direction_outranks_what_the_outputs_name_suggests(fill, write):
    output = write("my-id.tsv", "Open\tAuf\n")
    fill("in.tsv", "Open\t\nSave\t\n", output=output.name, source="en")
    assert all(text in output.read_text(encoding="utf-8") for text in ("Auf", "Save ja"))


def test_an_empty_extracted_comment_is_no_reason_to_rewrite_an_entry(fill, write):
    catalog = po("#. A verb\n#.\n" + entry("Open", "Auf"))
    output = write("de.po", catalog)
    fill("app.pot", "#. A verb\n" + entry("Open"), output=output.name)
    assert output.read_text(encoding="utf-8") == catalog
