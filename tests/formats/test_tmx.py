from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_prolog.formats.corpus.loader import read_corpus
from ebmt_prolog.formats.encoding import read_text
from ebmt_prolog.formats.tmx import Unit, write_tmx
from ebmt_prolog.formats.xml import legal
from ebmt_prolog.support.errors import CorpusError, LanguageError
from ebmt_prolog.support.files import reading as decoding
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.placeholders import literal_class
from ebmt_prolog.text.tokens import tokenise
from tests.formats.samples import tmx, tuv


def one(source, target="Ziel"):
    return tmx([tuv("en", source) + tuv("de", target)])


@pytest.fixture
def kit(shared):
    folder = shared / "formats" / "tmx-compliance-kit"

    def kit(name, *languages):
        corpus = read_corpus([folder / f"ImportTest{name}.tmx"], *languages)
        return [example[:2] for example in corpus.examples]

    kit.folder = folder
    return kit


@pytest.mark.parametrize("name", [f"1{letter}" for letter in "ABCDEFGHI"])
def test_the_kit_gives_the_texts_beside_it(kit, name):
    (translation,) = kit.folder.glob(f"ImportTest{name}_*.txt")
    sides = [
        [line for line in read_text(path).splitlines() if line]
        for path in (kit.folder / f"ImportTest{name}.txt", translation)
    ]
    assert kit(name, "en-us", translation.stem.partition("_")[2]) == list(zip(*sides, strict=True))


def test_the_kit_pairs_by_language(kit):
    expected = [
        (f"{n} entry in US English", f"{n} entry in UK English") for n in ("First", "Second")
    ]
    assert kit("1J") == kit("1J_many", "en-us", "en-gb") == expected
    assert kit("1K", "de", "en") == [("First Entry - German", "First Entry - UK English")]
    assert kit("1K", "fr", "en") == [
        ("Second Entry - French Canadian", "Second Entry - UK English")
    ]


def test_the_kits_notes_and_properties_are_not_text(kit):
    found = kit("1L", "en-us", "fr")
    assert found and not any("note" in text or "Data" in text for pair in found for text in pair)


def test_the_kit_keeps_its_inline_codes(kit):
    assert kit("2A")[0] == (
        'The big <g id="1">black</g> <g id="2">cat</g> sleeps.',
        'Le gros <g id="2">chat</g> <g id="1">noir</g> dors.',
    )
    assert [source for source, _ in kit("2A")] == [source for source, _ in kit("2B")]
    assert kit("2C", "en-us", "fr")[0] == (
        '<x id="1"/><g id="2">Click <x id="3"/> to <g id="4">start</g>.</g>',
        '<x id="1"/><g id="2">Cliquez <x id="3"/> pour <g id="4">commencer</g>.</g>',
    )


@pytest.mark.parametrize(
    ("declared", "actual", "warns"),
    [
        ("UTF-16", "utf-16", False),
        ("UTF-8", "utf-16", True),
        ("UTF-16", "utf-8", True),
        ("Shift_JIS", "shift_jis", False),
        ("Shift_JIS", "utf-8", True),
    ],
)
def test_bytes_outrank_the_declaration(pairs, notes, declared, actual, warns):
    text = f'<?xml version="1.0" encoding="{declared}"?>' + one("表示")
    assert pairs("a.tmx", text.encode(actual)) == [("表示", "Ziel")]
    assert ("declares" in notes.text) == warns


def test_version_1_1_and_a_doctype_are_read(pairs):
    text = '<!DOCTYPE tmx SYSTEM "tmx11.dtd">' + one("a").replace("xml:lang", "lang")
    assert pairs("a.tmx", text) == [("a", "Ziel")]


@pytest.mark.parametrize("header", ['srclang="*all*"', "", 'srclang="fr"'])
def test_units_are_chosen_by_language(pairs, notes, header):
    units = [
        tuv("DE_de", "b") + tuv("fr", "x") + tuv("EN-gb", "a"),
        tuv("en-GB", "c") + tuv("de-DE", "d") + tuv("de-DE", "e"),
        tuv("en-GB", "f") + tuv("fr", "y"),
    ]
    assert pairs("a.tmx", tmx(units, header), "en", "de") == [("a", "b"), ("c", "d"), ("c", "e")]
    assert "1 without both languages" in notes.text


def test_the_header_names_the_source(pairs):
    assert pairs("a.tmx", tmx([tuv("en", "a") + tuv("de", "b")], 'srclang="DE"')) == [("b", "a")]


def test_two_regions_are_not_merged_but_a_bare_code_is(pairs, notes):
    units = [tuv("en", "a") + tuv("pt-BR", "b"), tuv("en-US", "c") + tuv("pt-PT", "d")]
    with pytest.raises(LanguageError, match="pt-BR or pt-PT"):
        pairs("a.tmx", tmx(units), "en", "pt")
    assert pairs("a.tmx", tmx(units), "en", "pt-PT") == [("c", "d")]
    assert "read en-US as en" in notes.text


@pytest.mark.parametrize(
    ("segment", "text"),
    [
        ('<bpt i="7">&lt;b></bpt>a<ept i="7">&lt;/b></ept> b', '<g id="1">a</g> b'),
        ("a<ut>{\\b}</ut>b<ph/>c", 'a<x id="1"/>b<x id="2"/>c'),
        (
            '<g id="9">a</g> <hi>b</hi> <sub>c</sub>',
            '<g id="1">a</g> <g id="2">b</g> <g id="3">c</g>',
        ),
        ("a<odd/>b<!-- no -->c", 'a<x id="1"/>bc'),
        (
            '<bpt i="1"/>a<bpt i="2"/>b<ept i="1"/>c<ept i="2"/>',
            '<g id="1">a<x id="2"/>b</g>c<x id="3"/>',
        ),
        ("&lt;f0>a&lt;/f0>", "<f0>a</f0>"),
    ],
)
def test_inline_codes_become_single_tags(pairs, segment, text):
    assert pairs("a.tmx", one(segment, segment)) == [(text, text)]
    assert all(
        literal_class(t) == "tag" for t in tokenise(text).tokens if t not in ("a", "b", "c", "bc")
    )


def test_codes_are_matched_by_x_and_numbered_by_the_source(pairs):
    text = one('<ph x="8"/>a<ph x="5"/>', '<ph x="5"/>b<ph x="8"/>')
    assert pairs("a.tmx", text) == [('<x id="1"/>a<x id="2"/>', '<x id="2"/>b<x id="1"/>')]
    assert pairs("a.tmx", text, "de") == [('<x id="1"/>b<x id="2"/>', '<x id="2"/>a<x id="1"/>')]


def test_what_xml_forbids_is_repaired_and_counted(pairs, notes):
    text = one("a\vb&#x1F;c&nbsp;d & e 😀&#xD83D;&#xDE00;&#10;&amp;<![CDATA[&nbsp;<!ENTITY]]>")
    assert pairs("a.tmx", text) == [("a bc\xa0d & e 😀😀\n&&nbsp;<!ENTITY", "Ziel")]
    assert "repaired 4 " in notes.text


@pytest.mark.parametrize("size", [150, 151, 157, 163, 211])
def test_repairs_do_not_depend_on_where_a_chunk_ends(pairs, monkeypatch, size):
    monkeypatch.setattr(decoding, "CHUNK_BYTES", size)
    unit = tuv("en", "é&nbsp;<![CDATA[<b>&x;]]><!-- > & -->&#233;") + tuv("de", "b")
    assert pairs("a.tmx", tmx([unit] * 30)) == [("é\xa0<b>&x;é", "b")] * 30


@pytest.mark.parametrize(
    "subset",
    [
        '<!ENTITY a "b">',
        '<!ENTITY a SYSTEM "note.txt">',
        '<!NOTATION n SYSTEM "<!--"><!ENTITY a "-->">',
    ],
)
def test_entity_definitions_are_refused(pairs, write, subset):
    write("note.txt", "outside")
    with pytest.raises(CorpusError, match="entities"):
        pairs("a.tmx", f"<!DOCTYPE tmx [{subset}]>" + one("&a;"))


def test_an_external_dtd_is_not_loaded(pairs, write):
    dtd = write("tmx14.dtd", '<!ENTITY a "outside"> not even well-formed')
    assert pairs("a.tmx", f'<!DOCTYPE tmx SYSTEM "{dtd}">' + one("&a;")) == [("&a;", "Ziel")]


def test_a_syntax_error_has_its_line(pairs):
    with pytest.raises(CorpusError, match="line 3: is not well-formed"):
        pairs("a.tmx", one("a\n<b>"))


def test_deep_nesting_is_refused(pairs):
    assert pairs("a.tmx", one("<hi>" * 200 + "a" + "</hi>" * 200))[0][0].count("</g>") == 200
    with pytest.raises(CorpusError, match="depth"):
        pairs("a.tmx", one("<hi>" * 5000 + "a" + "</hi>" * 5000))


PIECES = st.sampled_from(
    ['<g id="1">', "</g>", '<x id="2"/>', "<", "&", "\r", "\n", "\v", " ", "😀"]
)


@given(st.lists(PIECES | st.text(max_size=3)).map("".join))
def test_what_is_written_is_tmx_1_4_to_another_parser(text):
    root = ElementTree.fromstring(b"".join(write_tmx([Unit(Example(text, "b"))], ("en", "de"))))
    assert (root.get("version"), root.find("header").get("srclang")) == ("1.4", "en")
    variant = root.find("body/tu/tuv")
    assert variant.attrib == {"{http://www.w3.org/XML/1998/namespace}lang": "en"}
    assert "".join(variant.find("seg").itertext()) == legal(text)


def test_context_plurals_and_codes_survive_and_drafts_are_not_learned(read):
    example = Example('<g id="1">a</g><x id="2"/>', '<x id="2"/><g id="1">b</g>', "menu", (2, 3))
    data = b"".join(write_tmx([Unit(example), Unit(Example("c", "d"), 0.9)], ("en", "de")))
    assert b"<bpt" in data and b"<ph" in data
    assert read("a.tmx", data) == [example]


def unit(source, target, attributes="", inside="", on_target=""):
    translation = tuv("de", target).replace("<tuv ", f"<tuv {on_target} ")
    return f"<tu {attributes}>{inside}{tuv('en', source)}{translation}</tu>"


def memory(*units):
    return tmx([]).replace("<body>", "<body>" + "".join(units))


def prop(name, value):
    return f'<prop type="{name}">{value}</prop>'


@pytest.mark.parametrize(
    ("marks", "is_learned"),
    [
        ({"attributes": 'creationid="MT!"'}, False),
        ({"on_target": 'creationid="ana" changeid="MT!"'}, False),
        ({"inside": prop("x-ConfirmationLevel", "RejectedSignOff")}, False),
        ({"inside": prop("x-ConfirmationLevel", "Draft")}, False),
        ({"inside": prop("origin", "MT:[Some Engine]")}, False),
        ({"attributes": 'creationid="MT!" changeid="ana"'}, True),
        ({"attributes": 'creationid="MT"'}, True),
        ({"inside": prop("x-Origin", "Nmt") + prop("x-ConfirmationLevel", "Translated")}, True),
    ],
)
def test_machine_and_rejected_units_are_skipped(pairs, marks, is_learned):
    found = pairs("a.tmx", memory(unit("a", "A"), unit("b", "B", **marks)))
    assert found == [("a", "A"), ("b", "B")][: 1 + is_learned]


@pytest.mark.parametrize("step", [1, -1])
def test_the_newest_human_translation_wins_in_one_file_or_several(write, step):
    old = unit("Empty it", "lehren", 'changedate="20190304T090000Z"')
    units = [
        old + old,
        unit(
            "Empty it",
            "leeren",
            'creationdate="20100101T000000Z"',
            "",
            'changedate="20250611T090000Z"',
        ),
        unit("Empty it", "hohl", 'creationid="MT!" creationdate="20260101T000000Z"'),
        unit("Empty it", "Leeren!", 'changedate="20180101T000000Z"', prop("x-context", "button")),
    ][::step]
    apart = [write(f"{k}.tmx", memory(each)) for k, each in enumerate(units)]
    for paths in ([write("all.tmx", memory(*units))], apart):
        assert [e.target for e in read_corpus(paths).examples] == ["leeren", "Leeren!"]
