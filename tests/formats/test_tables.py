import io
import zipfile

import pytest

from ebmt_prolog.formats.options import ReadOptions
from ebmt_prolog.support.errors import CorpusError, LanguageError
from ebmt_prolog.text.example import Example
from tests.formats.samples import workbook

EXPECTED = [("Yes, please", "Ja, bitte"), ("Size", "Größe")]


@pytest.mark.parametrize(
    "text",
    [
        "\ufeffEN;DE\r\nYes, please;Ja, bitte\r\nSize;Größe\r\n",
        "sep=;\nen;de\nYes, please;Ja, bitte\nSize;Größe\n",
        "Our memory;;\n;;\nID;English;Deutsch\n1;Yes, please;Ja, bitte\n;;\n2;Size;Größe\n",
        'de-DE,Notes,en_US,fr\n"Ja, bitte",x,"Yes, please",Oui\nGröße,,Size,Taille\n',
        'Target,Source\n"Ja, bitte","Yes, please"\nGröße,Size\n',
        "Target (de)\tSource (en)\nJa, bitte\tYes, please\nGröße\tSize\n",
        "key\tsource\tGerman\na.b\tYes, please\tJa, bitte\na.c\tSize\tGröße\n",
        '"en", "de"\n"Yes, please", "Ja, bitte"\n"Size", "Größe"\n',
        "en\tde\nYes, please\tJa, bitte\nen\tde\n Size \t Größe \n",
        '1,"Yes, please","Ja, bitte",2024-01-02\n2,Size,Größe,2024-01-03\n',
        'A title\n"Yes, please","Ja, bitte"\nSize,Größe\n',
    ],
)
def test_tables_as_people_lay_them_out(pairs, text):
    assert pairs("a.csv", text, "en", "de") == EXPECTED


@pytest.mark.parametrize(
    "first", [("he", "el"), ("sun", "sol"), ("English", "inglés"), ("in", "en")]
)
def test_a_first_row_that_looks_like_codes_is_kept(pairs, first):
    text = "\t".join(first) + "\nwater\tagua\n"
    assert pairs("a.tsv", text, "en", "es") == [first, ("water", "agua")]
    assert pairs("a.en-es.tsv", text) == [first, ("water", "agua")]


def test_the_user_can_say_whether_there_is_a_header(pairs):
    assert len(pairs("a.tsv", "en\tde\na\tb\n", "en", "de", header=False)) == 2
    assert pairs("a.tsv", "Ours\tTheirs\na\tb\n", "en", "de", header=True) == [("a", "b")]


def test_id_is_indonesian_only_where_a_language_is_missing(pairs):
    assert pairs("a.csv", "id,en\nair,water\n", "en") == [("water", "air")]
    assert pairs("a.csv", "id,en,de\n7,water,Wasser\n") == [("water", "Wasser")]


def test_three_languages_need_a_choice(pairs):
    with pytest.raises(LanguageError, match="en, de, fr; choose two with --from and --to"):
        pairs("a.csv", "en,de,fr\na,b,c\n")


@pytest.mark.parametrize("columns", [("3", "1"), ("c", "A"), ("NEW", "old")])
def test_columns_by_number_letter_or_heading(pairs, columns):
    found = pairs("a.csv", "Old,Note,New\nx y,n,z w\n", "en", "de", columns=columns, header=True)
    assert found == [("z w", "x y")]


def test_guesses_are_printed(pairs, notes):
    assert pairs("a.csv", "a b;c d;7\n", "en", "de") == [("a b", "c d")]
    assert "semicolon" in notes.text and "--delimiter" in notes.text
    assert "columns 1 and 2" in notes.text and "--columns" in notes.text


@pytest.mark.parametrize(
    "text",
    [
        "Main menu,Open it,Öffnen\n",
        "Where,Text,Ours\nmenu,Open it,Öffnen\n",
        "de,en,de\nAuf,Open it,Öffnen\n",
    ],
)
def test_ambiguous_columns_are_left_to_the_user(pairs, text):
    with pytest.raises(CorpusError, match="--columns"):
        pairs("a.csv", text, "en", "de")
    assert pairs("a.csv", text, "en", "de", columns=("2", "3"))[-1] == ("Open it", "Öffnen")


@pytest.mark.parametrize("third", ["", "Zu"])
def test_no_draft_goes_into_what_may_be_a_column_of_notes(fill, third):
    text = f"Open it,ask the client,\nShut it,,{third}\n"
    with pytest.raises(CorpusError, match="--columns"):
        fill("a.csv", text)
    output, _ = fill("a.csv", text, options=ReadOptions(columns=("1", "3")))
    assert output.read_text().startswith("Open it,ask the client,Open it ja,")


def test_an_ambiguous_delimiter_is_left_to_the_user(pairs):
    with pytest.raises(CorpusError, match="--delimiter"):
        pairs("a.csv", "a,b;c\n", "en", "de")
    assert pairs("a.csv", "a,b;c\n", "en", "de", delimiter=";") == [("a,b", "c")]


def test_punctuation_in_a_single_column_is_no_delimiter(pairs):
    with pytest.raises(CorpusError, match="the corpus is empty"):
        pairs("a.csv", "one\ntwo; three\nfour\n", "en", "de")


def test_a_stray_delimiter_is_named(pairs):
    with pytest.raises(CorpusError, match="line 3: has 3 cells"):
        pairs("a.csv", "en,de\nSize,Größe\nYes, please,Ja\n")


def test_an_open_quote_in_csv_is_named(pairs):
    text = 'en,de\na,b\n"Stop,Halt\nc,d\n'
    with pytest.raises(CorpusError, match=r"line 3: .*--no-quoting"):
        pairs("a.csv", text)
    assert len(pairs("a.csv", text, quoting=False)) == 3


def test_quotes_in_tsv_are_text_unless_a_spreadsheet_wrote_them(pairs):
    raw = 'en\tde\n"Stop\t"Halt\nnow"\tjetzt"\n'
    assert pairs("a.tsv", raw) == [('"Stop', '"Halt'), ('now"', 'jetzt"')]
    assert pairs("a.tsv", 'en\tde\n"Hi"\tHallo\n') == [('"Hi"', "Hallo")]
    assert pairs("a.tsv", 'en\tde\n"Hi"\tHallo\n', quoting=True) == [("Hi", "Hallo")]
    assert pairs("a.tsv", 'en\tde\n"Say ""hi"""\tHallo\n') == [('Say "hi"', "Hallo")]


def test_cells_may_be_long_and_hold_line_breaks(pairs):
    long = "word " * 40_000 + "end"
    assert pairs("a.csv", f'en,de\r\n"a\r\nb",{long}\r\n') == [("a\nb", long)]


def test_the_header_chooses_the_code_page(pairs):
    assert pairs("a.csv", "English;Russian\nFile;Файл\n".encode("cp1251")) == [("File", "Файл")]


def test_context_is_read_and_drafts_are_not(read):
    text = "context,en,de,ebmt-prolog\nverb,Open,Öffnen,\n,Shut,Zu,needs review: confidence 0.5\n"
    assert read("a.csv", text) == [Example("Open", "Öffnen", "verb")]


def test_the_apostrophe_that_guards_a_formula_is_not_text(pairs):
    assert pairs("a.csv", "en,de\n'-x' is bad,'-x ist schlecht\n") == [
        ("'-x' is bad", "-x ist schlecht")
    ]


def test_a_workbook_gives_numbers_and_escapes_as_text(pairs):
    rows = [("Title",), (), ("No", "English", "German"), (1, "a_x000D_\nb", 1200)]
    assert pairs("a.xlsx", workbook(Sheet=rows)) == [("a\nb", "1200")]


def test_sheets_with_a_header_are_read(pairs, notes):
    book = workbook(
        Cover=[("Client", "Acme")], A=[("en", "de"), ("a", "b")], B=[("de", "en"), ("d", "c")]
    )
    assert pairs("a.xlsx", book) == [("a", "b"), ("c", "d")]
    assert "Cover" in notes.text and "--sheet" in notes.text
    assert pairs("a.xlsx", book, "en", sheet="b") == [("c", "d")]
    with pytest.raises(CorpusError, match="Cover, A, B"):
        pairs("a.xlsx", book, sheet="C")


@pytest.mark.parametrize(
    ("part", "message"),
    [
        (lambda: b" " * (40 << 20), "expands"),
        (lambda: b'<!DOCTYPE a [<!ENTITY b "c">]>', "entities"),
    ],
)
def test_a_workbook_past_the_limits_is_refused(pairs, part, message):
    stream = io.BytesIO(workbook(Sheet=[("en", "de"), ("a", "b")]))
    with zipfile.ZipFile(stream, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/extra.xml", part())
    with pytest.raises(CorpusError, match=message):
        pairs("a.xlsx", stream.getvalue())


@pytest.mark.parametrize(
    "error", ["#GETTING_DATA", "#DATEN_ABRUFEN", "#HIÁNYZIK", "#NENÍ_K_DISPOZICI", "#####"]
)
def test_an_error_that_looks_like_a_hashtag_is_skipped_and_a_hashtag_is_not(pairs, error):
    texts = [("#SALE", "#ANGEBOT"), ("#BLACK_FRIDAY", "#BLACK_FRIDAY"), ("### Use", "### Nutzung")]
    assert pairs("a.xlsx", workbook(S=[("en", "de"), ("a", error), (error, "b"), *texts])) == texts
