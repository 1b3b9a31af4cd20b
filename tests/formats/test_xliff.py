"""Reading and filling XLIFF. The output is read back with the standard library's parser."""

from xml.etree import ElementTree

import pytest

from ebmt_prolog.formats.corpus.loader import read_corpus
from ebmt_prolog.formats.document import FillOptions, draft_mark
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.text.example import Example
from tests.formats.samples import Translator, xliff1, xliff2


def unit(source, target=None, state="", attributes="", more=""):
    target = "" if target is None else f"<target {state}>{target}</target>"
    return f'<trans-unit id="1" {attributes}><source>{source}</source>{target}{more}</trans-unit>'


def segmented(target, more=""):
    return (
        '<trans-unit id="1"><source>One. Two.</source><seg-source><g id="5">'
        '<mrk mtype="seg" mid="1">One.</mrk> <mrk mtype="seg" mid="2">Two.</mrk></g></seg-source>'
        f"{target}{more}</trans-unit>"
    )


HALF = (
    '<target><g id="5"><mrk mtype="seg" mid="1">Eins.</mrk> <mrk mtype="seg" mid="2"/></g></target>'
)
TWO_SEGMENTS = (
    '<unit id="u"><originalData><data id="d">&lt;br/></data></originalData>'
    '<segment state="final"><source>One.</source><target>Eins.</target></segment>'
    "<ignorable><source> </source></ignorable>"
    '<segment><source>Two <ph id="7" dataRef="d"/></source>{}</segment></unit>'
)


def find(path, name):
    return ElementTree.parse(path).findall(f".//{{*}}{name}")


def content(element):
    return (element.text or "") + "".join(ElementTree.tostring(c, "unicode") for c in element)


def test_segments_are_read_by_mid_and_alternatives_are_not(pairs):
    other = "<alt-trans><target>Anders</target></alt-trans>"
    text = xliff1(segmented(HALF, other) + unit("Three", more=other))
    assert pairs("a.xlf", text) == [("One.", "Eins.")]


def test_every_segment_of_version_2_is_read(pairs):
    text = xliff2(TWO_SEGMENTS.format('<target><ph id="7" dataRef="d"/> Zwei</target>'))
    assert pairs("a.xlf", text) == [("One.", "Eins."), ('Two <x id="1"/>', '<x id="1"/> Zwei')]


def test_the_same_markup_is_the_same_tag_in_both_versions(pairs):
    old = [
        '<g id="4">a</g><x id="9"/>',
        '<bx id="1" rid="r"/>a<ex id="2" rid="r"/><ph id="3">%</ph>',
    ]
    new = ['<pc id="p">a</pc><ph id="q"/>', '<sc id="p"/>a<ec startRef="p"/><cp hex="1"/>']
    texts = [xliff1(unit(codes, codes + "!")) for codes in old]
    part = '<unit id="u"><segment><source>{0}</source><target>{0}!</target></segment></unit>'
    texts += [xliff2(part.format(codes)) for codes in new]
    for text in texts:
        assert pairs("a.xlf", text) == [
            ('<g id="1">a</g><x id="2"/>', '<g id="1">a</g><x id="2"/>!')
        ]


def test_learning_goes_by_state(read, notes):
    units = [
        unit("a", "A", 'state="translated"', 'resname="key"'),
        unit("b", "B", 'state="needs-review-translation"', 'approved="yes"'),
        unit("New York", "New York", 'state="final"'),
        unit("OK", "OK"),
        unit("Not yet done", "Not yet done"),
        unit("c", "c", 'state="new"'),
        unit("d", "D", 'state="needs-review-translation"'),
        unit("e", "E", 'state-qualifier="mt-suggestion"'),
        f'<group translate="no">{unit("f", "F")}</group>',
    ]
    assert read("a.xlf", xliff1("".join(units)), "en", "de") == [
        Example("a", "A", "key"),
        Example("b", "B"),
        Example("New York", "New York"),
        Example("OK", "OK"),
    ]
    assert "2 awaiting review, 1 copies of the source, 1 marked as not to be" in notes.text


def test_space_is_kept_unless_it_is_indentation(pairs):
    indented = unit("\n  a\n  b\n", "\n  c\n")
    text = xliff1(f'{unit(" a  b", "c ")}{indented}<group xml:space="preserve">{indented}</group>')
    assert pairs("a.xlf", text) == [(" a  b", "c "), ("a b", "c"), ("\n  a\n  b\n", "\n  c\n")]


def test_a_draft_is_flagged_and_the_rest_is_untouched(fill):
    units = [
        unit("Open  it ", more="<note>Theirs</note>"),
        unit("Copy", "Copy", 'state="new"'),
        unit("Done", "Fertig"),
        unit("Human", "Mensch", 'state="needs-review-translation"'),
        unit("Brand", attributes='translate="no"'),
    ]
    output, summary = fill("a.xlf", xliff1("".join(units), 'source-language="en"'))
    flags = {"state": "needs-review-translation", "state-qualifier": "mt-suggestion"}
    assert [(t.text, t.attrib) for t in find(output, "target")[:2]] == [
        ("Open  it ja ", flags),
        ("Copy ja", flags),
    ]
    first = find(output, "trans-unit")[0]
    record = f"{draft_mark('Open  it', 'Open  it ja')}, needs-review-translation"
    assert [(e.tag.partition("}")[2], e.text) for e in first] == [
        ("source", "Open  it "),
        ("target", "Open  it ja "),
        ("note", "Theirs"),
        ("note", "confidence 0.80\nnearest example: Near\\nby => Nahe\\nbei\n" + record),
    ]
    assert find(output, "file")[0].get("target-language") == "de"
    assert "Fertig</target></trans-unit>" in output.read_text()
    assert (summary.filled, summary.untouched) == (2, 3)
    assert [example.target for example in read_corpus([output]).examples] == ["Fertig"]


@pytest.mark.parametrize(
    "source",
    [
        'a <g id="k" ctype="bold">b <x id="m" equiv-text="%"/></g> c',
        '<bpt id="1">&lt;a href="<sub>x</sub>"></bpt>a<ept id="1">&lt;/a></ept><ph id="2">{0}</ph>',
        '<bx id="1" rid="1"/>a<bx id="2" rid="2"/>b<ex id="3" rid="1"/>c<ex id="4" rid="2"/>',
        'a <mrk mtype="protected">Acme</mrk> <mrk mtype="term">b</mrk><it id="1" pos="open"/>',
        'text that spells &lt;g id="1">a&lt;/g> <g id="1">b &lt;x id="2"/></g>',
    ],
)
def test_inline_codes_come_back_exactly(fill, source):
    output, _ = fill("a.xlf", xliff1(unit(source)), Translator())
    assert content(find(output, "target")[0]) == content(find(output, "source")[0])


def test_codes_may_move_but_not_break(fill):
    text = xliff1(unit('<g id="b">black</g> <g id="u">cat</g>'))

    def filled(answer):
        return fill("a.xlf", text, Translator(otherwise=lambda _: answer, kind="exact"))[0]

    moved = find(filled('<g id="2">chat</g> <g id="1">noir</g>'), "target")[0]
    assert [(code.get("id"), code.text) for code in moved] == [("u", "chat"), ("b", "noir")]
    assert not find(filled('</g>chat<g id="2"> <g id="1">noir</g>'), "target")
    assert not find(filled('chat <g id="1">noir</g>'), "target")


@pytest.mark.parametrize(
    ("target", "first"), [(HALF, "Eins."), ("", "One. ja"), ("<target/>", "One. ja")]
)
def test_drafts_go_inside_the_marks(fill, target, first):
    output, _ = fill("a.xlf", xliff1(segmented(target)))
    marks = find(output, "target/{*}g/{*}mrk")
    assert [(m.get("mid"), m.text, m.tail) for m in marks] == [
        ("1", first, " "),
        ("2", "Two. ja", None),
    ]
    assert [mark.text for mark in find(output, "seg-source//{*}mrk")] == ["One.", "Two."]


def test_trados_keeps_a_state_for_each_segment(fill):
    states = (
        '<seg-defs xmlns="http://sdl.com/FileTypes/SdlXliff/1.0">'
        '<seg id="1" conf="Translated"/><seg id="2"/></seg-defs>'
    )
    output, _ = fill("a.sdlxliff", xliff1(segmented(HALF, states)))
    assert [seg.get("conf") for seg in find(output, "seg")] == ["Translated", "Draft"]
    assert [example.target for example in read_corpus([output]).examples] == ["Eins."]


def test_version_2_keeps_ignorables_ids_and_original_data(fill):
    output, _ = fill("a.xlf", xliff2(TWO_SEGMENTS.format("")))
    (parts,) = find(output, "unit")
    names = [part.tag.partition("}")[2] for part in parts]
    assert names == ["notes", "originalData", "segment", "ignorable", "segment"]
    assert parts[4].attrib == {"state": "initial", "subState": "ebmt-prolog:needs-review"}
    assert find(output, "target/{*}ph")[0].attrib == {"id": "7", "dataRef": "d"}
    assert find(output, "note")[0].text.startswith("segment 2: confidence 0.80")
    assert [example.target for example in read_corpus([output]).examples] == ["Eins."]


def test_the_state_can_be_chosen_among_the_versions_own(fill):
    style = FillOptions(state="needs-adaptation")
    output, _ = fill("a.xlf", xliff1(unit("a")), fill=style)
    assert find(output, "target")[0].get("state") == "needs-adaptation"
    with pytest.raises(CorpusError, match="initial, translated"):
        fill("b.xlf", xliff2(TWO_SEGMENTS.format("")), fill=style)


def test_a_file_of_copied_sources_is_filled(fill):
    output, _ = fill("a.xlf", xliff1(unit("a", "a") + unit("b", "b") + unit("c", "C")))
    assert [target.text for target in find(output, "target")] == ["a ja", "b ja", "C"]


def test_a_second_run_replaces_its_own_draft_but_not_an_edited_one(fill):
    first = fill("a.xlf", xliff1(unit("a")))[0].read_bytes()
    assert fill("b.xlf", first)[0].read_bytes() == first
    better = Translator({"a": "neu"}, confidence=0.9)
    output, _ = fill("c.xlf", first, better)
    assert find(output, "target")[0].text == "neu"
    assert [note.text[:15] for note in find(output, "note")] == ["confidence 0.90"]
    edited = first.replace(b">a ja<", b">meins<")
    assert fill("d.xlf", edited, better)[0].read_bytes() == edited


@pytest.mark.parametrize("state", ["new", "needs-translation"])
def test_a_persons_unfinished_text_stays_with_the_draft_as_a_note(fill, state):
    output, _ = fill("a.xlf", xliff1(unit("a", "meins", f'state="{state}"')))
    (target,), (note,) = find(output, "target"), find(output, "note")
    assert (target.text, target.attrib) == ("meins", {"state": state})
    assert "suggestion: a ja" in note.text
    assert fill("b.xlf", output.read_bytes())[0].read_bytes() == output.read_bytes()


def test_a_draft_is_still_ours_after_a_run_that_only_suggests(fill):
    output, _ = fill("a.xlf", xliff1(unit("a")))
    output, _ = fill("b.xlf", output.read_bytes(), fill=FillOptions(comment_only=True))
    output, _ = fill("c.xlf", output.read_bytes(), Translator({"a": "neu"}))
    assert find(output, "target")[0].text == "neu"


def test_comment_only_adds_no_target(fill):
    output, _ = fill("a.xlf", xliff1(unit("a")), fill=FillOptions(comment_only=True))
    assert not find(output, "target")
    assert "suggestion: a ja" in find(output, "note")[0].text
