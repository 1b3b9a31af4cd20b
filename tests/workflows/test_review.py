"""What a reviewer is shown, may confirm, and teaches."""

import pytest

from ebmt_prolog.formats.document import Draft, Gap
from ebmt_prolog.result import Request
from ebmt_prolog.support.errors import EbmtError, SegmentError
from ebmt_prolog.text.example import Example
from ebmt_prolog.workflows.review import Review, checked, examples
from tests.formats.samples import Translator, entry, po

OPEN = Gap((Request("Open %s\n"),), ("c",))
FILES = Gap((Request("One file", "disk", (1,)), Request("%d files", "disk", (0, 2))), ("c",))
BOLD = Gap((Request('<g id="1">Save</g>'),))


@pytest.fixture
def opened(tmp_path):
    def opened(text):
        (path := tmp_path / "a.po").write_text(text)
        return Review(path, ("de", "en"))

    return opened


@pytest.mark.parametrize(
    ("gap", "texts", "reason"),
    [
        (OPEN, ["Öffne %d"], "the format directives differ: the source has %s, the target %d"),
        (OPEN, [" \n"], "the translation is empty"),
        (BOLD, ["Sichern</g>"], "the tags differ"),
        (FILES, ["Eine Datei", "Dateien"], "form 2: the format directives differ"),
        (FILES, ["%s Datei", "%d Dateien"], "form 1: the format directives differ"),
        (FILES, ["Eine Datei"], "has 2 forms to fill, not 1"),
    ],
)
def test_a_text_that_would_break_its_message_is_refused(gap, texts, reason):
    with pytest.raises(SegmentError, match=reason):
        checked(gap, texts)


def test_a_text_gets_the_edges_of_its_source():
    assert checked(OPEN, [" Öffne %s"]) == ("Öffne %s\n",)


@pytest.mark.parametrize(("one", "source"), [("Eine Datei", "One file"), ("%d Datei", "%d files")])
def test_the_singular_is_taught_with_the_source_whose_placeholders_it_has(one, source):
    assert examples(FILES, checked(FILES, [one, "%d Dateien"]), "") == [
        Example(source, one, "disk", (1,)),
        Example("%d files", "%d Dateien", "disk", (0, 2)),
    ]


def test_an_access_key_is_not_taught_but_another_underscore_is(opened):
    review = opened(po(entry("_Open") + entry("user_name")))
    menu, name = review.entries(Translator(), lambda language: (), 0.5)
    assert examples(menu.gap, ["Ö_ffnen"], menu.access_key_mark) == [Example("Open", "Öffnen")]
    assert examples(name.gap, ["a_b"], name.access_key_mark) == [Example("user_name", "a_b")]


def test_a_weak_draft_is_withheld_but_keeps_its_remarks(opened):
    review = opened(po(entry("Open")))
    (weak,) = review.entries(Translator(confidence=0.2), lambda language: (), 0.5)
    assert review.languages == ("en", "de")
    assert weak.why_empty == "below the confidence threshold"
    assert weak.draft.remarks[0].startswith("nearest example")


@pytest.mark.parametrize(
    ("drafts", "reason"),
    [
        ([], "has 1 entries to fill, not 0"),
        ([Draft((), 1)], "has 1 forms to fill, not 0"),
        ([Draft(("Öffne",), 1, is_confirmed=True)], "placeholders differ"),
        ([Draft(("aç ş %s",), 1, is_confirmed=True)], "cannot hold these: ş"),
    ],
)
def test_drafts_that_do_not_fit_the_file_are_not_written(opened, drafts, reason):
    with pytest.raises(EbmtError, match=reason):
        opened(po(entry("Open %s"), charset="ISO-8859-1")).render(drafts)


def test_a_remark_stays_in_its_comment(opened):
    written = opened(po(entry("Open"))).render([Draft(("Auf",), 1, ("one\ntwo",))])
    assert b"# ebmt-prolog: one\\ntwo\n" in written
