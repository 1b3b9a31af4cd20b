"""Drafts in plain text are not learned while the review table beside them flags them."""

import csv

import pytest

from ebmt_prolog.formats.corpus.loader import read_corpus
from ebmt_prolog.formats.document import FillOptions

SOURCES = ["Open it", "-x lists", "Open it", "Shut it"]


@pytest.fixture
def folder(fill, tmp_path):
    """Four drafts, of which the third is accepted."""
    table = fill("a.en", "\n".join(SOURCES), output="a.de")[1].review_table
    rows = list(csv.reader(table.read_text("utf-8-sig").splitlines()))
    rows[3][3] = ""
    with table.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, delimiter=";").writerows(rows)  # As many spreadsheets save it.
    return tmp_path


def learned(folder, **options):
    corpus = read_corpus([folder / "a.en", folder / "a.de"], "en", "de", **options)
    return [example.target for example in corpus.examples]


def test_only_accepted_lines_are_learned_in_either_direction(folder, notes):
    assert learned(folder, progress=notes) == ["Open it ja"]
    assert "3 awaiting review" in notes.text and "a.de.review.csv" in notes.text
    assert len(read_corpus([folder / "a.de", folder / "a.en"], "de", "en").examples) == 1


def test_flags_follow_lines_that_moved_or_changed(folder):
    (folder / "a.en").write_text("New\nOpen it\n-x lists all\nShut it\n")
    (folder / "a.de").write_text("Neu\nOpen it ja\n-x lists ja\nShut it, edited\n")
    assert learned(folder) == ["Neu"]


def test_deleting_the_table_accepts_every_line(folder):
    (folder / "a.de.review.csv").unlink()
    assert learned(folder) == [f"{source} ja" for source in SOURCES]


def test_a_suggestion_holds_back_no_line_that_a_person_wrote(fill, tmp_path):
    output, _ = fill("a.en", "Open it\n", output="a.de", fill=FillOptions(comment_only=True))
    output.write_text("Mach auf\n")
    assert learned(tmp_path) == ["Mach auf"]
