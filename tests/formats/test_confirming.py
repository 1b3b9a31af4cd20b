"""A draft that a person has confirmed is written as finished."""

from pathlib import Path

import pytest

from ebmt_prolog.formats import registry
from ebmt_prolog.formats.document import Draft, FillOptions
from ebmt_prolog.formats.options import ReadContext
from tests.formats.samples import FILLED, FORMATS, mo, po, row_of, xliff1, xliff2
from tests.formats.test_vendors import document, trados, unit

DRAFT = Draft(("Entwurf",), 0.7, ("unknown words: x",))
MINE = Draft(("Meins",), 0.7, ("unknown words: y",), is_confirmed=True)
SEGMENTED = xliff1(
    '<trans-unit id="1"><source>One. Two.</source><seg-source><mrk mtype="seg" mid="1">One.</mrk> '
    '<mrk mtype="seg" mid="2">Two.</mrk></seg-source></trans-unit>'
)


def rendered(name, text, *drafts):
    open_as = registry.by_suffix(Path(name)).document
    opened = open_as(Path(name), text.encode(), ReadContext(("en", "de")), FillOptions())
    opened.gaps(("en", "de"))
    return opened.render(drafts).decode()


@pytest.mark.parametrize("format", [name for name in FILLED if row_of(name).in_workbench])
@pytest.mark.parametrize("was_drafted", [False, True])
def test_only_the_confirmed_entry_is_finished_and_it_has_no_marks(pairs, format, was_drafted):
    ((name, text),) = FORMATS[format]([("One", ""), ("Two", "")]).items()
    text = rendered(name, text, DRAFT, DRAFT) if was_drafted else text
    half = rendered(name, text, MINE, DRAFT)
    assert pairs(name, half) == [("One", "Meins")]
    whole = rendered(name, half, MINE)
    assert pairs(name, whole) == [("One", "Meins"), ("Two", "Meins")]
    marks = ("ebmt-prolog", "fuzzy", "needs-review", "mt-suggestion", "<note")
    assert [mark for mark in marks if mark in whole] == []


def test_a_po_entry_keeps_what_is_not_ours():
    head = "# Ask Ana\n#: a.c:1\n"
    guess = f'{head}#, fuzzy, c-format\n#| msgid "Old"\nmsgid "One"\nmsgstr "Alt"\n'
    drafted = rendered("a.po", po(guess), DRAFT)
    assert "suggestion: Entwurf" in drafted
    for text in (po(guess), drafted):
        finished = rendered("a.po", text, MINE)
        assert finished == po(f'{head}#, c-format\nmsgid "One"\nmsgstr "Meins"\n')
        assert b"Meins" in mo(finished, "--check-format")


def test_a_half_translated_plural_keeps_its_other_form():
    half = 'msgid "file"\nmsgid_plural "files"\nmsgstr[0] "Datei"\nmsgstr[1] "{}"\n'.format
    assert rendered("a.po", po(half("")), MINE) == po(half("Meins"))


def test_the_notes_of_others_and_those_on_other_segments_stay():
    segments = "".join(f"<segment><source>{text}</source></segment>" for text in ("One", "Two"))
    text = xliff2(f'<unit id="u"><notes><note>Ask Ana</note></notes>{segments}</unit>')
    half = rendered("a.xlf", rendered("a.xlf", text, DRAFT, DRAFT), MINE, DRAFT)
    assert "Ask Ana" in half and "segment 2: " in half and "segment 1: " not in half


@pytest.mark.parametrize("drafts", [(MINE, DRAFT), (DRAFT, MINE), (MINE, None)])
def test_a_unit_with_one_state_is_not_finished_by_one_of_its_segments(drafts):
    half = rendered("a.xlf", SEGMENTED, *drafts)
    assert 'state="needs-review-translation"' in half
    assert "Meins" in rendered("a.xlf", half, DRAFT)


def test_a_unit_is_finished_by_all_its_segments(pairs):
    whole = rendered("a.xlf", SEGMENTED, MINE, MINE)
    assert pairs("a.xlf", whole) == [("One.", "Meins"), ("Two.", "Meins")]


@pytest.mark.parametrize(
    "empty",
    [unit("a", "", 'mq:status="NotStarted"'), unit("a", "", 'm:confirmed="0"'), trados("a")],
)
def test_a_tools_own_state_says_confirmed_too(pairs, empty):
    drafted = rendered("a.xlf", document(empty), DRAFT)
    assert pairs("a.xlf", rendered("a.xlf", drafted, MINE)) == [("a", "Meins")]
