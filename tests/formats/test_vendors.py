"""XLIFF as memoQ, Phrase and Trados write it, and the states that say who confirmed what."""

from xml.etree import ElementTree

import pytest

from ebmt_prolog.formats.corpus.loader import read_corpus
from ebmt_prolog.formats.document import FillOptions
from tests.formats.samples import Translator, xliff1, xliff2

NAMESPACES = (
    'xmlns:mq="MQXliff" xmlns:m="http://www.memsource.com/mxlf/2.0" '
    'xmlns:sdl="http://sdl.com/FileTypes/SdlXliff/1.0"'
)


def document(*units):
    return xliff1("".join(units)).replace("<xliff ", f"<xliff {NAMESPACES} ")


def unit(source, target="", attributes="", state=""):
    content = f"<source>{source}</source><target {state}>{target}</target>"
    return f'<trans-unit id="1" {attributes}>{content}</trans-unit>'


def trados(source, target="", attributes=""):
    mark = '<mrk mtype="seg" mid="7_x0020_a">{}</mrk>'.format
    return (
        f'<trans-unit id="1"><source>{source}</source><seg-source>{mark(source)}</seg-source>'
        f'<target>{mark(target)}</target><sdl:seg-defs><sdl:seg id="7 a" {attributes}/>'
        "</sdl:seg-defs></trans-unit>"
    )


def targets(path):
    return ["".join(t.itertext()) for t in ElementTree.parse(path).findall(".//{*}target")]


CONFIRMED = [
    *(unit("a", "A", f'mq:status="{s}"') for s in ("ManuallyConfirmed", "Reviewer1Confirmed")),
    unit("a", "A", 'mq:status="Proofread" mq:locked="locked"'),
    *(unit("a", "A", f'm:confirmed="{step}"') for step in (1, 2)),
    *(trados("a", "A", f'conf="{level}"') for level in ("Translated", "ApprovedSignOff")),
    unit("a", "A", state='state="x-approved"'),
]
UNCONFIRMED = [
    *(
        unit("a", "A", f'mq:status="{status}"', 'state="translated"')
        for status in ("PreTranslated", "MachineTranslated", "PartiallyEdited", "Rejected")
    ),
    unit("a", "A", 'm:confirmed="0"'),
    *(trados("a", "A", level) for level in ("", 'conf="Draft"', 'conf="RejectedTranslation"')),
    unit("a", "A", state='state="x-rejected"'),
    unit("a", "A", state='state="translated" state-qualifier="rejected-grammar"'),
    unit("a", "A", 'approved="no"'),
]


@pytest.mark.parametrize("given", CONFIRMED + UNCONFIRMED)
def test_only_what_a_person_confirmed_is_learned_and_neither_is_replaced(pairs, fill, given):
    text = document(given, unit("b", "B"))
    assert pairs("a.xlf", text) == [("a", "A")] * (given in CONFIRMED) + [("b", "B")]
    assert fill("a.xlf", text)[1].filled == 0


@pytest.mark.parametrize(
    ("empty", "lock", "flag"),
    [
        (unit("a", "", 'mq:status="NotStarted" X'), 'mq:locked="locked"', "MachineTranslated"),
        (unit("a", "", 'm:confirmed="0" X'), 'm:locked="true"', 'm:trans-origin="mt"'),
        (trados("a", "", "X"), 'locked="true"', 'conf="Draft"'),
    ],
)
def test_a_locked_unit_is_left_and_a_draft_gets_the_tools_own_state(fill, empty, lock, flag):
    text = document(
        empty.replace("X", lock).replace(">a<", ">c<"), empty.replace("X", ""), unit("b", "B")
    )
    output, _ = fill("a.xlf", text)
    assert targets(output) == ["", "a ja", "B"] and output.read_text().count(flag) == 1
    assert len(read_corpus([output]).examples) == 1


@pytest.mark.parametrize(
    "target",
    [
        'Bild <mrk mtype="x-sdl-deleted">sichern</mrk><mrk mtype="x-sdl-added">löschen</mrk>',
        '<mrk mtype="x-sdl-comment">Bild</mrk><mrk mtype="x-sdl-location" mid="9"/> löschen',
        'Bild<mrk mtype="x-sdl-feedback-deleted"><g id="1">er</g></mrk> löschen',
        'Bild <mrk mtype="x-mq-tc" mq:tctype="del">x</mrk>'
        '<mrk mtype="x-mq-tc" mq:tctype="ins">löschen</mrk>',
    ],
)
def test_tracked_changes_are_read_as_accepted(pairs, target):
    text = document(trados("Delete image", target, 'conf="Translated"'))
    assert pairs("a.sdlxliff", text) == [("Delete image", "Bild löschen")]


def test_the_tags_of_phrase_are_pairs_of_codes(pairs, fill):
    source = "{b&gt;black {1&gt;cat&lt;1}&lt;b} {2} {i&gt;"
    coded = '<g id="1">black <g id="2">cat</g></g> {2} <x id="3"/>'
    assert pairs("a.mxliff", document(unit(source, "{1&gt;x&lt;1}")))[0] == (
        coded,
        '<g id="2">x</g>',
    )
    translator = Translator({coded: '<g id="1">noir <g id="2">chat</g></g> {2} <x id="3"/>'})
    output, _ = fill("a.mxliff", document(unit(source)), translator)
    assert targets(output) == ["{b>noir {1>chat<1}<b} {2} {i>"]


def test_a_passage_between_two_marks_is_copied_even_across_segments(fill):
    parts = ['a <sm id="m" translate="no"/>b<ph id="p"/>', "c", 'd<em startRef="m"/> e']
    body = "".join(f"<segment><source>{part}</source></segment>" for part in parts)
    upper = Translator({'a <x id="1"/>': 'A <x id="1"/>', '<x id="1"/> e': '<x id="1"/> E'})
    output, _ = fill("a.xlf", xliff2(f'<unit id="u">{body}</unit>'), upper)
    assert targets(output) == ["A b", "d E"]
    found = ElementTree.parse(output).findall(".//{*}target/*")
    assert [element.tag.partition("}")[2] for element in found] == ["sm", "ph", "em"]


ONE = '<unit id="{0}"><segment><source>{0}</source>{1}</segment></unit>'.format


@pytest.mark.parametrize("state", [None, "translated"])
@pytest.mark.parametrize(
    "text",
    [
        document(unit("a", attributes='approved="yes"'), unit("b", "B")),
        xliff2(ONE("a", "") + ONE("b", "<target>B</target>")),
    ],
)
def test_our_draft_is_learned_only_once_a_person_has_confirmed_it(fill, pairs, text, state):
    filled = fill("a.xlf", text, fill=FillOptions(state=state))[0].read_text()
    assert pairs("b.xlf", filled) == [("b", "B")]
    written = state or ("initial" if "<unit" in text else "needs-review-translation")
    confirmed = filled.replace(
        f'state="{written}"', f'state="{"final" if state else "translated"}"'
    )
    assert pairs("b.xlf", confirmed)[0] == ("a", "a ja")
    edited = pairs("b.xlf", filled.replace(">a ja<", ">meins<"))
    assert (("a", "meins") in edited) == (state == "translated")
