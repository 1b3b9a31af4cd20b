import pytest

from ebmt_prolog.methods.blocks import Concordance, Patterns


@pytest.fixture
def concordance_of(pairs_of, lexicon_of):
    return lambda *lines: Concordance(pairs_of(*lines), lexicon_of({}), Patterns())


def searched(concordance, phrase):
    renderings = concordance.search(phrase.split())
    return [(r.source, r.target, [hit.id for hit in r.hits]) for r in renderings]


def proposed(concordance, segment):
    """The templates for the whole segment, as if rules covered every shorter span."""
    tokens = segment.split()
    proposals = concordance.proposals(tokens, lambda start, end: end - start < len(tokens))
    return {" ".join(p.template.target.symbols): p.template for p in proposals}


FILES = (
    "close file = cerrar fichero = 0-0 1-1",
    "File name = Archivo nombre = 0-0 1-1",
    "open file = abrir archivo = 0-0 1-1",
    "the file name = el nombre del archivo = 0-0 1-3 2-1",
)


def test_translations_are_grouped_whatever_their_case_and_counted(concordance_of):
    assert searched(concordance_of(*FILES), "FILE") == [
        ("file", "archivo", [2, 3, 4]),
        ("file", "fichero", [1]),
    ]


def test_the_cut_grows_until_no_link_leaves_it(concordance_of):
    ((_, _, (hit,)),) = concordance_of(*FILES).search(["the", "file"])
    assert hit.source[slice(*hit.phrase_span)] == "the file"
    assert hit.source[slice(*hit.source_span)] == "the file name"
    assert hit.target[slice(*hit.target_span)] == "el nombre del archivo"


def test_the_blocks_cut_a_phrase_without_links(concordance_of):
    concordance = concordance_of("1 2 very 3 4 = 1 2 muy 3 4 = 0-0 4-4")
    assert searched(concordance, "very") == [("2 very 3", "2 muy 3", [1])]


def test_no_cut_gains_or_loses_a_placeholder(concordance_of):
    concordance = concordance_of("drop it now = borrar %s lo ya = 0-0 1-2 2-3")
    assert searched(concordance, "drop it") == [("drop it now", "borrar %s lo ya", [1])]
    assert proposed(concordance, "drop it") == {}


def test_only_spans_that_occur_and_are_not_covered_are_proposed(concordance_of):
    proposals = concordance_of(*FILES).proposals(
        ["my", "file", "name"], lambda start, end: (start, end) == (1, 2)
    )
    assert [(p.start, p.end, p.template.target.symbols) for p in proposals] == [
        (1, 3, ("nombre", "del", "archivo")),
        (2, 3, ("nombre",)),
    ]
    assert proposals[0].template.links == ((0, 2), (1, 0))
    assert proposals[0].template.methods == ("blocks", "cut")


def test_the_inside_of_a_longer_phrase_is_cut_only_if_it_also_occurs_elsewhere(concordance_of):
    def sources(*lines):
        proposals = concordance_of(*lines).proposals(list("abcde"))
        return {"".join(p.template.source.symbols) for p in proposals}

    whole = "a b c d e = v w x y z = 0-0 1-1 2-2 3-3 4-4"
    assert {"abc", "cde", "bc", "c"} <= sources(whole)
    assert "bcd" not in sources(whole)
    assert "bcd" in sources(whole, "b c d = w x y = 0-0 1-1 2-2")


def test_confidence_is_the_share_of_occurrences_in_the_same_case(concordance_of):
    templates = proposed(concordance_of(*FILES, "file it = archívalo = 0-0 1-0"), "file")
    assert [(text, t.count, t.examples, t.forward.confidence) for text, t in templates.items()] == [
        ("archivo", 2, (3, 4), 0.5),
        ("fichero", 1, (1,), 0.25),
    ]


def test_another_case_matches_and_copied_words_keep_the_segments_case(concordance_of):
    concordance = concordance_of("use Wal now = usa Wal ya = 0-0 1-1 2-2")
    assert proposed(concordance, "USE WAL")["usa WAL"].source.symbols == ("USE", "WAL")


def test_a_whole_source_takes_its_whole_target(concordance_of):
    assert list(proposed(concordance_of("why = ¿ por qué = 0-2"), "why")) == ["¿ por qué"]


def test_corrections_are_found(concordance_of, pairs_of):
    concordance = concordance_of(*FILES)
    concordance.add(*pairs_of("close file = cerrar legajo = 0-0 1-1", first_id=9))
    assert list(proposed(concordance, "close file")) == ["cerrar fichero", "cerrar legajo"]


def test_a_stored_example_is_found_by_its_whole_source(concordance_of):
    concordance = concordance_of("open it = ábrelo", "open = abrir", "Open = Abierto")
    assert [pair.id for pair in concordance.stored(["Open"])] == [3]
    assert [pair.id for pair in concordance.stored(["OPEN"])] == [2, 3]


def test_an_empty_memory_finds_nothing(concordance_of):
    assert searched(concordance_of(), "file") == []
    assert proposed(concordance_of(), "file") == {}


def test_a_translation_far_rarer_than_the_commonest_is_not_proposed(concordance_of):
    common, rare = "a file = un archivo = 0-0 1-1", "a file = un fichero = 0-0 1-1"
    assert [*proposed(concordance_of(*[common] * 3, rare), "file")] == ["archivo", "fichero"]
    assert [*proposed(concordance_of(*[common] * 20, rare), "file")] == ["archivo"]


def test_an_added_example_is_cut_although_the_phrase_was_cut_before(concordance_of, pairs_of):
    concordance = concordance_of(FILES[0])
    assert [*proposed(concordance, "file")] == ["fichero"]
    concordance.add(pairs_of(FILES[2])[0])
    assert {*proposed(concordance, "file")} == {"fichero", "archivo"}
