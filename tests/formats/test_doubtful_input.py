"""Files that are legal but unusual, and files that would teach something wrong."""

import io
import subprocess

import openpyxl
import polib
import pytest

from ebmt_prolog.formats.corpus.loader import read_corpus
from ebmt_prolog.formats.options import ReadContext, ReadOptions
from ebmt_prolog.formats.tables.xlsx import load_sheets
from ebmt_prolog.support.errors import CorpusError, LanguageError
from tests.formats.samples import Translator, entry, po, tmx, tuv, workbook
from tests.running import DEMO

LAYOUTS = [
    'msgid "tea"\nmsgstr "{}" # checked\n',
    'msgid "tea" msgstr "{}"',
    'domain "x"\nmsgid "tea"\nmsgstr "{}"\n',
    'msgid\n"t" "ea" msgstr\n""\n"{}" #, fuzzy\nmsgid "b" msgstr "c" #~ msgid "x" msgstr "y"\n',
    'msgid "t\\\nea"\nmsgstr "{}"\n',
]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_what_gettext_reads_is_read_and_filled(pairs, fill, layout):
    assert pairs("a.po", po(layout.format("Tee"))) == [("tea", "Tee")]
    done = po(layout.format("Tee")).replace("#, fuzzy", "")
    assert fill("a.po", done)[0].read_text() == done
    output, _ = fill("b.po", po(layout.format("")))
    tidy = subprocess.run(["msgcat", output], capture_output=True, check=True).stdout.decode()
    tea = polib.pofile(tidy.replace('domain "x"', ""))[0]
    assert (tea.msgid, tea.msgstr, tea.fuzzy) == ("tea", "tea ja", True)
    assert ("# checked" in tidy + output.read_text()) == ("# checked" in layout)


def test_an_unclosed_last_string_is_an_error(read):
    with pytest.raises(CorpusError, match="line 8: expected"):
        read("a.po", po('msgid "tea"\nmsgstr "Tee\n'))


def test_the_plural_formula_may_come_before_the_count(pairs):
    body = 'msgid "file"\nmsgid_plural "files"\nmsgstr[0] "Datei"\nmsgstr[1] "Dateien"\n'
    assert len(pairs("a.po", po(body, plurals="plural=(n != 1); nplurals=2;"))) == 2


def test_the_languages_of_a_memory_are_found_by_parsing_it(pairs):
    unit = (tuv("en", "a") + tuv("d&#101;", "b")).replace("<tuv ", "<tuv changeid='&lt;x>' ")
    assert pairs("a.tmx", tmx([f"{unit}<!-- {tuv('fr', 'c')} -->"])) == [("a", "b")]


@pytest.mark.parametrize(
    "row", ['"a\nb"\tc\n', 'c\t"a\nb"\n', '"a\nb"\t"c\n\nd"\n', '"a\tb"\tsay "c"\n']
)
def test_a_quoted_cell_of_tsv_may_hold_breaks_and_tabs(pairs, row):
    found = pairs("a.tsv", f"en\tde\n{row}x\ty\n")
    assert len(found) == 2 and {"a\nb", "a\tb"} & set(found[0])


@pytest.mark.parametrize("error", ["#N/A", "#REF!", "#NAME?", "#DIV/0!", "#WERT!", "Err:502"])
def test_an_error_value_is_no_translation(pairs, fill, notes, error):
    rows = [("en", "de"), ("a", error), (error, ""), ("#1 tag", "#Tag")]
    assert pairs("a.xlsx", workbook(S=rows)) == rows[3:]
    assert pairs("a.csv", "".join(f"{s},{t}\n" for s, t in rows)) == rows[3:]
    assert "2 with a spreadsheet's error value" in notes.text
    assert fill("a.xlsx", workbook(S=rows))[1].filled == 0


def changed_workbook(rows, change):
    book = openpyxl.load_workbook(io.BytesIO(workbook(S=rows)))
    change(book.active)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def test_a_far_off_cell_does_not_widen_the_table(fill, tmp_path):
    def stray(sheet):
        sheet["XFD1"].number_format = "0.00"
        sheet["XFD3"] = "a note"

    data = changed_workbook([("en", "de"), ("a",), ("b", "B")], stray)
    assert load_sheets(tmp_path, data, ReadContext())["S"][0].cells == ["en", "de"]
    assert openpyxl.load_workbook(fill("a.xlsx", data)[0]).active["C1"].value == "ebmt-prolog"


@pytest.mark.parametrize(("merged", "filled"), [("A2:B2", "B3"), ("B2:B3", "B2"), ("B2:C2", "B3")])
def test_no_draft_goes_into_a_hidden_cell(fill, merged, filled):
    data = changed_workbook([("en", "de"), ("a",), ("b",)], lambda s: s.merge_cells(merged))
    output, summary = fill("a.xlsx", data)
    assert (summary.filled, summary.empty) == (1, {"whose cell is hidden in a merged range": 1})
    assert openpyxl.load_workbook(output).active[filled].value.endswith(" ja")


def test_a_memory_gives_only_the_variety_asked_for(pairs):
    text = tmx(
        [tuv("en", "Screen") + tuv("pt", "Ecrã"), tuv("en", "User") + tuv("pt-BR", "Usuário")]
    )
    assert pairs("a.tmx", text, "en", "pt-BR") == [("User", "Usuário")]
    assert pairs("a.tmx", text, "pt", "en") == [("Ecrã", "Screen")]
    with pytest.raises(LanguageError, match="--from and --to"):
        pairs("a.tmx", text)


@pytest.mark.parametrize("codes", [("pt", "pt_BR"), ("sr", "sr@latin"), ("ca", "ca@valencia")])
def test_catalogs_give_only_the_variety_asked_for(write, tmp_path, codes):
    paths = [write(f"{code}.po", po(entry("a", code), code)) for code in codes]
    for given in (paths, [tmp_path]):
        for code in codes:
            assert [e.target for e in read_corpus(given, "en", code).examples] == [code]
        with pytest.raises(LanguageError, match="--to"):
            read_corpus(given)


def test_a_tag_that_only_spells_out_the_usual_region_is_the_same_variety(write):
    paths = [write(f"{code}.po", po(entry("a", code), code)) for code in ("de", "de_DE")]
    assert len(read_corpus(paths).examples) == 2


@pytest.mark.parametrize(
    ("model", "texts", "file", "refusal"),
    [
        ("sr", ["Фасцикла %s"], "sr@latin", "Latin script .* writes Cyrillic"),
        ("sr", ["Fascikla"], "sr@latin", None),
        ("sr-Latn", ["Fascikla"], "sr", "Cyrillic script .* writes Latin"),
        ("zh", ["删除文件夹"], "zh_TW", "traditional Chinese .* simplified"),
        ("zh", ["刪除資料夾"], "zh_TW", None),
    ],
)
def test_a_file_in_another_script_is_refused(fill, model, texts, file, refusal):
    def attempt():
        return fill("a.po", po(entry("a"), file), None, ("en", model), sample=lambda _: texts)

    if refusal:
        with pytest.raises(LanguageError, match=refusal):
            attempt()
    else:
        assert attempt()[1].filled == 1


@pytest.mark.parametrize(
    "files",
    [
        {"my-id.tsv": "one two\teins zwei\n"},
        {"hr/a.po": entry("one two", "eins zwei")},
        {"a.it": "eins zwei\n", "a.en": "one two\n"},
    ],
)
def test_flags_outrank_a_name(write, notes, files):
    paths = [write(name, content) for name, content in files.items()]
    corpus = read_corpus(paths, "en", "de", progress=notes, from_flags=True)
    assert [example[:2] for example in corpus.examples] == [("one two", "eins zwei")]
    assert "in its name" in notes.text
    with pytest.raises(LanguageError):  # A model's languages are no flags.
        read_corpus(paths, "en", "de")


def test_named_columns_and_a_named_direction_outrank_a_name(write, fill):
    path, options = write("tm.en-de.tsv", "one\teins\n"), ReadOptions(columns=("2", "1"))
    for languages in [("de", "en"), ()]:
        corpus = read_corpus([path], *languages, options=options)
        assert (corpus.languages, corpus.examples[0].source) == (("de", "en"), "eins")
    assert fill("de-en.tsv", "one two\t\n", source="en")[1].filled == 1


SWAPPED = "Su içeceğim.\tI will drink water.\n"


def test_a_swapped_pair_is_left_out(write, notes):
    sound = read_corpus([DEMO / "train.tsv"], progress=notes)
    assert "swapped" not in notes.text
    mixed = write("b.tsv", (DEMO / "train.tsv").read_text() + SWAPPED)
    assert read_corpus([mixed], progress=notes) == sound
    assert "b.tsv: source and target look swapped in 1 pair, such as 'Su içeceğim.'" in notes.text


def test_a_swapped_file_is_refused_until_its_sides_are_named(write):
    paths = [DEMO / "train.tsv", write("b.tsv", SWAPPED)]
    with pytest.raises(CorpusError, match=r"b\.tsv: .* look swapped .* --columns"):
        read_corpus(paths)
    named = read_corpus(paths, "en", "tr", options=ReadOptions(columns=("2", "1")))
    assert named.examples[-1][:2] == ("I will drink water.", "Su içeceğim.")


def test_a_stored_translation_with_crossed_placeholders_is_not_written(fill):
    stored = Translator({"copy %s to %d": "copiar %d a %s"}, confidence=1.0, kind="exact")
    _, summary = fill("a.csv", "en,de\ncopy %s to %d,\n", stored)
    assert summary.empty == {"whose placeholders or tags could not be kept": 1}
