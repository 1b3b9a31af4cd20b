"""A table's review cells keep a person's words, and flag each language's drafts on their own."""

import csv
import io

import openpyxl
import pytest

from ebmt_prolog.app.workflows.pretranslation import pretranslate
from ebmt_prolog.formats.corpus.loader import read_corpus
from ebmt_prolog.formats.document import FillOptions
from ebmt_prolog.formats.options import ReadOptions
from ebmt_prolog.support.errors import CorpusError
from tests.formats.samples import Translator, workbook

OBSOLETE = "obsolete: no longer in the input"
EXAMPLE = "nearest example: Open the door => Tür öffnen"
UNCHECKED = f"needs review: confidence 0.78 | {EXAMPLE}"
"""A note as it was written before notes had checksums."""


def load(path):
    if path.suffix == ".xlsx":
        return [[cell or "" for cell in row] for row in openpyxl.load_workbook(path).active.values]
    return list(csv.reader(io.StringIO(path.read_text("utf-8")), delimiter=delimiter(path)))


def save(path, rows):
    if path.suffix == ".xlsx":
        path.write_bytes(workbook(S=rows))
    else:
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, delimiter=delimiter(path)).writerows(rows)


def delimiter(path):
    return "\t" if path.suffix == ".tsv" else ","


def change(path, line, column, edit):
    rows = load(path)
    rows[line][column] = edit(rows[line][column]) if callable(edit) else edit
    save(path, rows)


def learned(path, *languages, **options):
    try:
        corpus = read_corpus([path], *languages or ("en", "de"), options=ReadOptions(**options))
    except CorpusError as error:
        assert "the corpus is empty" in str(error)
        return []
    return [example.target for example in corpus.examples]


@pytest.fixture(params=[".csv", ".tsv", ".xlsx"])
def output(request, tmp_path):
    return tmp_path / f"out{request.param}"


@pytest.fixture
def run(output, notes):
    """Fill these rows into the output, or else the output itself, and return what it then holds."""

    def run(rows=None, word="ja", languages=("en", "de"), **settings):
        path = output.with_stem("in") if rows else output
        if rows:
            save(path, rows)
        translator = Translator(otherwise=lambda text: f"{text} {word}")
        pretranslate(
            path, output, translator, languages, progress=notes, quote_examples=True, **settings
        )
        return load(output)

    return run


TABLE = [["en", "de"], ["Open it", ""]]
WITHOUT = [["en", "de"], ["Shut it", ""]]
HEADER = ["en", "de", "ebmt-prolog"]


@pytest.mark.parametrize("comment_only", [False, True])
def test_a_remark_stays_behind_each_new_note(run, output, comment_only):
    save(output, [HEADER, ["Open it", "", "ask the client"]])
    for word in ("ja", "neu"):
        cell = run(TABLE, word, fill=FillOptions(comment_only))[1][2]
        assert cell.startswith("needs review") and cell.endswith(" | ask the client")
    assert "Open it ja" not in str(load(output)) and cell.count("needs review") == 1


@pytest.mark.parametrize(
    "edit",
    [
        lambda note: f"{note} ask the client",
        lambda note: f"ask the client: {note}",
        lambda note: note.replace("0.80", "0.80 ask the client"),
        lambda note: note.replace("Near", "ask the client"),
    ],
    ids=["after", "before", "at the confidence", "in the example"],
)
def test_words_typed_at_a_note_outlast_it(run, output, edit):
    run(TABLE)
    change(output, 1, 2, edit)
    assert learned(output) == []
    assert run(TABLE, "neu")[1][1] == "Open it neu"
    for rows, settings in [(TABLE, {"min_confidence": 0.9}), (WITHOUT, {}), (TABLE, {})]:
        assert str(run(rows, **settings)).count("ask the client") == 1


def test_a_row_that_left_with_a_remark_gets_no_draft(run, output):
    save(output, [HEADER, ["Open it", "", "ask the client"]])
    assert ["Open it", "", f"{OBSOLETE} | ask the client"] in run(WITHOUT)


def test_a_formula_in_a_review_cell_stays(fill):
    output, summary = fill("a.xlsx", workbook(S=[HEADER, ["Open it", "", "=A2"]]))
    assert load(output)[1] == ["Open it", "", "=A2"] and summary.filled == 0


@pytest.mark.parametrize("remark", ["ticket-4711", "???", "42"])
@pytest.mark.parametrize("heading", ["note", ""], ids=["only in the output", "in both"])
def test_a_row_that_left_stays_for_a_remark_that_looks_like_a_key(run, output, remark, heading):
    columns = ["key", "en", "de"]
    save(output, [[*columns, "note"], ["a.b", "Gone", "", remark], ["a.c", "Bare", "", ""]])
    rows = run([columns if heading else [*columns, "note"], ["a.a", "Open it", ""]])
    assert ["a.b", "Gone", "", remark, OBSOLETE] in rows
    assert ("Bare" in str(rows)) == (output.suffix == ".xlsx")


@pytest.mark.parametrize("row", [["Open it", "", "ticket-4711"], ["", "", "ask the client"]])
def test_a_table_of_another_language_is_not_replaced_if_it_has_a_remark(run, output, row):
    save(output, [["en", "fr", "note"], row])
    with pytest.raises(CorpusError, match="--overwrite"):
        run(TABLE)


@pytest.mark.parametrize("header", [["en", "tr", "de"], ["en", "tr"]])
@pytest.mark.parametrize("in_place", [False, True])
def test_each_language_has_its_own_flag(run, output, header, in_place):
    rows = [header, ["Open it", ""], ["Shut it", "Kapat"]]
    run(rows, "evet", ("en", "tr"))
    filled = run(None if in_place else rows)
    columns = {heading: k for k, heading in enumerate(filled[0])}
    assert columns.keys() == {"en", "tr", "de", "ebmt-prolog (tr)", "ebmt-prolog (de)"}
    assert (learned(output, "en", "tr"), learned(output)) == (["Kapat"], [])
    assert learned(output, "tr", "en") == ["Shut it"]
    assert run(rows, "yeni", ("en", "tr"))[1][1] == "Open it yeni"
    change(output, 1, columns["ebmt-prolog (de)"], "")
    assert (learned(output, "en", "tr"), learned(output)) == (["Kapat"], ["Open it ja"])
    assert learned(output, "tr", "de") == []


def test_a_shared_note_is_known_by_its_checksum_and_else_flags_the_whole_row(run, output):
    note = run([["en", "tr"], ["Open it", ""]], "evet", ("en", "tr"))[1][2]
    rows = [["en", "tr", "de", "ebmt-prolog"], ["Open it", "Open it evet", "Öffnen", note]]
    save(output, [*rows, ["Shut it", "Kapat", "Schließen", UNCHECKED]])
    before = load(output)
    assert run() == before
    assert (learned(output, "en", "tr"), learned(output)) == ([], ["Öffnen"])


def test_another_languages_draft_brings_its_flag_from_the_input(run, output):
    drafted = run([["en", "tr", "de"], ["Open it", "", ""]], "evet", ("en", "tr"))
    save(output, [HEADER, ["Open it", "Öffnen", "checked"]])
    assert "Open it evet" in run(drafted)[1]
    assert (learned(output, "en", "tr"), learned(output)) == ([], ["Öffnen"])


def test_columns_that_are_named_have_their_own_flags_too(run, output):
    save(output, [["Open it", "", "", "7"], ["Shut it", "Kapat", "Zu", "8"]])
    run(None, "evet", ("en", "tr"), options=ReadOptions(columns=("A", "B")))
    for word in ("ja", "neu"):
        assert len(run(None, word, options=ReadOptions(columns=("A", "C")))[0]) == 6
    assert learned(output, "en", "tr", columns=("A", "B")) == ["Kapat"]
    assert learned(output, columns=("A", "C")) == ["Zu"]


def test_a_flag_holds_when_its_column_is_renamed(run, output):
    run(TABLE)
    change(output, 0, 2, "Status")
    assert learned(output) == []


def test_a_table_without_a_header_keeps_its_one_review_column(run, output):
    both = [["Open it", ""], ["Shut it", ""]]
    run(both)
    change(output, 0, 2, "")
    for _ in range(3):
        rows = run(both[1:], min_confidence=0.9)
        assert ["Open it", "Open it ja", OBSOLETE] in rows
    assert run(both)[0] == ["Open it", "Open it ja", ""]


def test_a_remark_in_a_table_without_a_header_never_becomes_the_translation(run, output):
    rows = run(TABLE[1:])
    change(output, 0, 2, lambda note: f"{note} | ask the client")
    assert run(TABLE[1:], min_confidence=0.9) == [["Open it", "", "ebmt-prolog | ask the client"]]
    assert learned(output) == []
    assert run(TABLE[1:]) == [["Open it", "Open it ja", f"{rows[0][2]} | ask the client"]]


@pytest.mark.parametrize("header", [[HEADER], []], ids=["header", "no header"])
def test_a_text_that_no_checksum_shows_to_be_ours_stays(run, output, header):
    save(output, old := [*header, ["Open it", "Mach auf", f"{UNCHECKED} (formal?)"]])
    assert run(TABLE[not header :]) == old


@pytest.mark.parametrize(
    ("note", "languages"),
    [(f"{UNCHECKED} | suggestion: Auf", ("en", "de")), (UNCHECKED, ("de", "en"))],
    ids=["beside a suggestion", "the source of a draft"],
)
def test_a_persons_text_is_not_taken_for_a_draft_without_a_checksum(run, output, note, languages):
    save(output, rows := [HEADER, ["Open it", "Öffnen", note]])
    assert run(None, languages=languages) == rows
