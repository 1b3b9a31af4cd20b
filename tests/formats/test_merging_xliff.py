"""What filling and merging leave of a person's work in XLIFF, beside the text of its targets."""

import pytest

from ebmt_prolog.formats.corpus.loader import read_corpus
from ebmt_prolog.formats.document import FillOptions
from ebmt_prolog.formats.xliff.fill import UNDER_REVIEW
from tests.formats.samples import Translator, xliff1, xliff2
from tests.formats.test_confirming import MINE, rendered
from tests.formats.test_vendors import document, targets, unit
from tests.formats.test_xliff import find

FRESH = '<trans-unit id="0"><source>Fresh</source></trans-unit>'
FRESH_2 = '<unit id="u0"><segment><source>Fresh</source></segment></unit>'
DONE, DRAFT = 'conf="Translated"', 'conf="Draft"'
BETTER = Translator(otherwise=lambda text: f"{text} neu")


def segmented(*parts, state=""):
    """A unit of (mid, source, target), each with its Trados attributes if it has a fourth item."""
    sources, texts = (
        "".join(
            f'<mrk mtype="seg" mid="{p[0].replace(" ", "_x0020_")}">{p[k]}</mrk>' for p in parts
        )
        for k in (1, 2)
    )
    levels = "".join(f'<sdl:seg id="{part[0]}" {part[3]}/>' for part in parts if part[3:])
    whole = "".join(part[1] for part in parts)
    return (
        f'<trans-unit id="{whole}"><source>{whole}</source><seg-source>{sources}</seg-source>'
        f"<target {state}>{texts}</target>{levels and f'<sdl:seg-defs>{levels}</sdl:seg-defs>'}"
        "</trans-unit>"
    )


def with_extra(text, extra):
    return text.replace("</trans-unit>", f"{extra}</trans-unit>")


def names(element):
    return [part.tag.partition("}")[2] for part in element]


def learned(path):
    return [example[:2] for example in read_corpus([path]).examples]


@pytest.fixture
def merge(fill, write):
    """Fill `new` into an output that holds `old`. A second run must change nothing."""

    def merge(old, new):
        write("out-a.xlf", old)
        first = fill("a.xlf", new)[0].read_text()
        output, _ = fill("a.xlf", new)
        assert output.read_text() == first
        return output

    return merge


@pytest.mark.parametrize(
    "extra",
    [
        '<mq:comments><mq:comment id="c">Ask</mq:comment></mq:comments>',
        "<alt-trans><target>Ask</target></alt-trans>",
        '<x:remark xmlns:x="urn:x">Ask</x:remark>',
        "<!-- Ask -->",
    ],
)
@pytest.mark.parametrize("units", [[unit("a")], [FRESH, unit("a")], [FRESH]])
def test_what_is_attached_to_an_empty_unit_stays(merge, extra, units):
    output = merge(document(with_extra(unit("a"), extra)), document(*units))
    assert output.read_text().count("Ask") == 1
    assert ("a ja" in targets(output)) == (unit("a") in units)


def test_attachments_of_both_files_are_joined_in_the_schemas_order(merge):
    comment = '<mq:comments><mq:comment id="{0}">{0}</mq:comment></mq:comments>'.format
    old = with_extra(unit("a"), "<alt-trans><target>x</target></alt-trans>" + comment("Ours"))
    new = with_extra(unit("a"), "<note>Hint</note>" + comment("Theirs"))
    output = merge(document(old), document(new))
    assert names(find(output, "trans-unit")[0])[:3] == ["source", "target", "note"]
    assert names(find(output, "trans-unit")[0])[-1] == "comments"
    assert [c.text for c in find(output, "comments/{*}comment")] == ["Theirs", "Ours"]


def test_a_comment_on_our_draft_stays_with_its_definition(fill, merge):
    def defining(text, id):
        info = f'<sdl:doc-info><sdl:cmt-defs><sdl:cmt-def id="{id}"/></sdl:cmt-defs></sdl:doc-info>'
        return text.replace("<file ", f"{info}<file ")

    empty = segmented(("1", "a", "", ""))
    marked = '><mrk mtype="x-sdl-comment" sdl:cid="c">a ja</mrk><'
    old = fill("b.xlf", document(empty))[0].read_text().replace(">a ja<", marked)
    for new in (document(empty), document(empty, FRESH)):
        output = merge(defining(old, "c"), defining(new, "d"))
        assert marked in output.read_text()
        assert {definition.get("id") for definition in find(output, "cmt-def")} == {"c", "d"}


def test_a_target_that_was_confirmed_empty_stays_so_and_can_come_back(merge, fill):
    old = unit("a", "", 'approved="yes"', 'state="final"')
    output = merge(document(old), document(unit("a")))
    for units in ([unit("a")], [FRESH], [unit("a")]):
        fill("a.xlf", document(*units))
        assert targets(output)[-1] == "" and 'approved="yes"' in output.read_text()


@pytest.mark.parametrize("ids", [('id="g"', 'id="g"'), ('id="1"', 'id="2"'), ("", "")])
def test_a_groups_note_follows_its_units(merge, ids):
    old = f"<group {ids[0]}><note>Ask</note>{unit('a')}</group>"
    new = f'<group id="1">{FRESH}</group><group {ids[1]}>{unit("a")}</group>'
    groups = find(merge(xliff1(old), xliff1(new)), "group")
    assert list(map(names, groups)) == [["trans-unit"], ["note", "trans-unit"]]


@pytest.mark.parametrize(
    ("wrap", "note", "fresh"),
    [(xliff1, "<note>Ask</note>", FRESH), (xliff2, "<notes><note>Ask</note></notes>", FRESH_2)],
)
def test_the_note_of_a_group_that_left_is_kept_and_comes_back(merge, fill, wrap, note, fresh):
    group = f'<group id="g">{{}}{fresh.replace("Fresh", "a").replace("0", "1")}</group>'.format
    output = merge(wrap(group(note)), wrap(fresh))
    assert [n.text for n in find(output, "group[@translate='no']//{*}note")] == ["Ask"]
    fill("a.xlf", wrap(fresh + group("")))
    (back,) = find(output, "group")
    assert "".join(back[0].itertext()) == "Ask"


def test_the_note_of_a_file_that_left_is_kept(merge):
    gone = '<file original="b" source-language="en"><header><note>Ask</note></header><body/></file>'
    old = xliff1(unit("a")).replace("</xliff>", f"{gone}</xliff>")
    assert merge(old, xliff1(FRESH + unit("a"))).read_text().count("Ask") == 1


@pytest.mark.parametrize(
    "mark",
    [
        '<mrk mtype="x-sdl-deleted">alt</mrk>',
        '<mrk mtype="x-mq-tc" mq:tctype="del">alt</mrk>',
        '<mrk mtype="x-sdl-comment" sdl:cid="c"/>',
    ],
)
def test_a_tracked_change_or_comment_is_not_written_over(fill, merge, mark):
    text = document(segmented(("1", "a", mark, DRAFT), ("2", "b", "", "")))
    output, summary = fill("b.xlf", text, output="b.xlf")
    assert mark in output.read_text() and "b ja" in output.read_text()
    assert (summary.filled, summary.empty, summary.untouched) == (1, {UNDER_REVIEW: 1}, 0)
    confirmed = document(segmented(("1", "a", "A", DONE), ("2", "b", "", "")))
    assert mark in merge(text, confirmed).read_text()


@pytest.mark.parametrize(
    "state",
    [
        'state="needs-review-translation"',
        'state="new"',
        'state-qualifier="mt-suggestion"',
        'state="translated" state-qualifier="rejected-grammar"',
    ],
)
def test_filling_a_segment_does_not_confirm_its_neighbour(fill, pairs, state):
    given = document(segmented(("1", "a", "Falsch"), ("2", "b", ""), state=state), unit("c", "C"))
    output, summary = fill("a.xlf", given, fill=FillOptions(state="translated"))
    assert summary.filled == 1 and learned(output) == [("c", "C")]
    assert pairs("b.xlf", rendered("b.xlf", given, MINE)) == [("c", "C")]


def test_filling_a_segment_does_not_confirm_our_earlier_draft_beside_it(fill):
    given = document(segmented(("1", "a", ""), ("2", "b", "")), unit("c", "C"))
    half = fill("a.xlf", given, Translator({"a": "A"}, otherwise=lambda _: ""))[0].read_text()
    output, _ = fill("b.xlf", half, fill=FillOptions(keep_fuzzy=True, state="translated"))
    assert targets(output)[0] == "Ab ja" and learned(output) == [("c", "C")]


MEMOQ_DONE = unit("a", "A", 'mq:status="ManuallyConfirmed"')
TRADOS_DONE = segmented(("1", "a", "A", DONE))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (unit("a", "Alt", 'mq:status="PreTranslated"'), MEMOQ_DONE),
        (unit("a", "", 'mq:status="NotStarted" mq:locked="locked"'), MEMOQ_DONE),
        (unit("a", "Alt", state='state="needs-review-translation"'), unit("a", "A")),
        (segmented(("1", "a", "Alt", DRAFT)), TRADOS_DONE),
        (segmented(("1", "a", "", 'locked="true"')), TRADOS_DONE),
    ],
)
def test_a_confirmed_translation_in_the_input_replaces_an_unconfirmed_one(merge, notes, old, new):
    output = merge(document(old), document(new))
    assert learned(output) == [("a", "A")] and "kept its own" not in notes.text
    assert ("replaced: Alt" in output.read_text()) == ("Alt" in old)
    assert ("locked" in output.read_text()) == ("locked" in old)


def test_each_segment_takes_the_confirmed_translation(merge):
    old = segmented(("1", "a", "A", DONE), ("2", "b", "Alt", DRAFT))
    new = segmented(("1", "a", "", ""), ("2", "b", "B", DONE))
    assert learned(merge(document(old), document(new))) == [("a", "A"), ("b", "B")]
    part = '<segment state="{}"><source>{}</source><target>{}</target></segment>'.format
    old = part("final", "a", "A") + part("initial", "b", "Alt")
    new = part("initial", "a", "") + part("translated", "b", "B")
    output = merge(*(xliff2(f'<unit id="u">{parts}</unit>') for parts in (old, new)))
    assert learned(output) == [("a", "A"), ("b", "B")]
    assert [note.text for note in find(output, "note")] == ["segment 2: replaced: Alt"]


def test_a_half_confirmed_input_does_not_replace_an_edited_draft(fill):
    given = document(segmented(("1", "a", "A"), ("2", "b", "")))
    output, _ = fill("a.xlf", given)
    output.write_text(output.read_text().replace(">b ja<", ">meins<"))
    assert targets(fill("a.xlf", given)[0]) == ["Ameins"]


def test_two_confirmed_translations_that_differ_are_reported(merge, notes):
    output = merge(document(unit("a", "Meins")), document(unit("a", "A")))
    assert learned(output) == [("a", "Meins")] and "its own translation of 1 units" in notes.text


def test_trados_segments_take_the_inputs_numbers(fill):
    old = [
        segmented(("1", "a", "A", DONE), ("2", "b", "", "")),
        segmented(("3 a", "c", "C", DONE), ("3 b", "d", "D", DONE)),
        segmented(("4", "gone", "Weg", DONE)),
    ]
    new = [
        segmented(("1", "fresh", "", "")),
        segmented(("2", "a", "", ""), ("3", "b", "", "")),
        segmented(("4", "cd", "", "")),
    ]
    fill("a.xlf", document(*old))
    for _ in range(2):
        output, _ = fill("a.xlf", document(*new), BETTER)
        ids = [definition.get("id") for definition in find(output, "seg")]
        assert ids == ["1", "2", "3", "4 a", "4 b", "5"]
        for side in ("seg-source", "target"):
            assert [m.get("mid").replace("_x0020_", " ") for m in find(output, f"{side}/*")] == ids
        assert targets(output) == ["fresh neu", "Ab neu", "CD", "Weg"]
        assert learned(output) == [("a", "A"), ("c", "C"), ("d", "D")]
