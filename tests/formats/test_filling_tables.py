"""Filling CSV, TSV, xlsx and plain text."""

import csv
import io
import zipfile

import openpyxl
import pytest
from openpyxl.chart import BarChart
from openpyxl.styles import Font

from ebmt_prolog.formats.corpus.loader import read_corpus
from ebmt_prolog.formats.document import FillOptions, draft_mark
from ebmt_prolog.formats.options import ReadOptions
from tests.formats.samples import Translator, csv_text, workbook

FORMULAS = ["=1+1", "+49 30", "-x lists", "@home"]


def note(source, draft):
    remarks = "confidence 0.80 | nearest example: Near\\nby => Nahe\\nbei"
    text = f"needs review: {remarks} | {draft_mark(source, draft)}"
    return f"{text} | {draft_mark('', text).replace('draft', 'note')}"


NOTE = note("a b", "a b ja")


def rows(path, encoding="utf-8-sig", **dialect):
    with path.open(encoding=encoding, newline="") as file:
        return list(csv.reader(file, **dialect))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_table_comes_back_as_it_was_saved(fill, encoding):
    text = 'Title;;\r\nid;EN;DE\r\n1;Size;Größe\r\n\r\n2;"a;\nb ";\r\n'
    output, summary = fill("a.csv", text.encode(encoding))
    review = note("a;\nb", "a;\nb ja")
    assert output.read_bytes() == (
        f"Title;;;\r\nid;EN;DE;ebmt-prolog\r\n1;Size;Größe;\r\n\r\n"
        f'2;"a;\nb ";"a;\nb ja ";{review}\r\n'
    ).encode(encoding)
    assert (summary.filled, summary.untouched) == (1, 1)
    assert [example.target for example in read_corpus([output]).examples] == ["Größe"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("en\na b\n", [["en", "de", "ebmt-prolog"], ["a b", "a b ja", NOTE]]),
        (
            "key,source\nk,a b\n",
            [["key", "source", "de", "ebmt-prolog"], ["k", "a b", "a b ja", NOTE]],
        ),
        ("en,fr\na b,c\n", [["en", "fr", "de", "ebmt-prolog (de)"], ["a b", "c", "a b ja", NOTE]]),
        ("de,en\n,a b\n", [["de", "en", "ebmt-prolog"], ["a b ja", "a b", NOTE]]),
        ("a b\n", [["a b", "a b ja", NOTE]]),
        ("7,a b,\n", [["7", "a b", "a b ja", NOTE]]),
    ],
)
def test_the_target_column_is_found_or_added(fill, text, expected):
    output, _ = fill("a.csv", text)
    assert rows(output) == expected
    assert rows(fill("b.csv", output.read_bytes())[0]) == expected


def test_columns_can_be_named(fill):
    output, _ = fill("a.csv", "x y,a b,,z\n", options=ReadOptions(columns=("B", "C")))
    assert rows(output) == [["x y", "a b", "a b ja", "z", NOTE]]


@pytest.mark.parametrize("name", ["a.tsv", "a.txt"])
def test_tsv_gets_no_quotes(fill, name):
    output, _ = fill(name, 'en\tde\n"Stop\t\n')
    review = note('"Stop', '"Stop ja')
    assert output.read_text() == f'en\tde\tebmt-prolog\n"Stop\t"Stop ja\t{review}\n'


def test_a_code_page_gives_way_to_utf8_when_it_must(fill, notes):
    output, _ = fill("a.csv", "en,de\ncafé,\n".encode("cp1252"), Translator({"café": "☕"}))
    assert rows(output)[1][:2] == ["café", "☕"] and "wrote UTF-8" in notes.text


def test_comment_only_leaves_the_target_empty(fill):
    output, _ = fill("a.csv", "en,de\na,\n", fill=FillOptions(comment_only=True))
    assert rows(output)[1][1] == "" and "suggestion: a ja" in rows(output)[1][2]


def test_a_draft_is_never_a_formula(fill):
    table = [("en", "de"), *((f"text {k}", "") for k in range(4))]
    translator = Translator({f"text {k}": text for k, text in enumerate(FORMULAS)})
    output, _ = fill("a.csv", csv_text(table), translator)
    assert [row[1] for row in rows(output)[1:]] == ["'" + text for text in FORMULAS]
    cells = openpyxl.load_workbook(fill("a.xlsx", workbook(S=table), translator)[0]).active["B"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(text, "s") for text in FORMULAS]


def test_a_workbook_keeps_all_but_the_cells_filled(fill):
    table = [("en", "de", "n"), ("a", None, 1), ("b", "B", 2), ("c", '=IF(1,"","")', 3)]
    book = openpyxl.load_workbook(io.BytesIO(workbook(Cover=[("Acme",)], Strings=table)))
    book["Strings"]["B2"].font = Font(bold=True)
    book["Strings"].add_chart(BarChart(), "F2")
    book.save(stream := io.BytesIO())
    output, summary = fill("a.xlsx", stream.getvalue())
    sheet = openpyxl.load_workbook(output)["Strings"]
    assert list(sheet.values) == [
        ("en", "de", "n", "ebmt-prolog"),
        ("a", "a ja", 1, note("a", "a ja")),
        (*table[2], None),
        (*table[3], None),
    ]
    assert sheet["B2"].font.bold and summary.untouched == 2
    old, new = zipfile.ZipFile(stream), zipfile.ZipFile(output)
    changed = [name for name in old.namelist() if old.read(name) != new.read(name)]
    assert changed == ["xl/worksheets/sheet2.xml"]


def test_control_characters_are_escaped_in_a_workbook(fill):
    output, _ = fill("a.xlsx", workbook(S=[("en",), ("a",)]), Translator({"a": "b\x01c"}))
    assert openpyxl.load_workbook(output).active["B2"].value == "b_x0001_c"


def test_plain_text_keeps_its_lines_and_gets_a_review_table(fill):
    translator = Translator({"-one": "-eins", "%s": "lost"})
    output, summary = fill("a.txt", "-one\r\n\r\n%s\r\n", translator)
    review = note("-one", "-eins")
    assert output.read_bytes() == b"-eins\r\n\r\n\r\n"
    assert rows(summary.review_table) == [
        ["line", "en", "de", "ebmt-prolog"],
        ["1", "'-one", "'-eins", review],
        ["3", "%s", "", ""],
    ]
    reviewed = summary.review_table.read_bytes().replace(review.encode(), b"")
    summary.review_table.write_bytes(reviewed)
    assert read_corpus([summary.review_table]).examples[0][:2] == ("-one", "-eins")
