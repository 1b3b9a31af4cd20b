"""Memory stays in proportion to the input, and what is past a limit is refused by name."""

import tracemalloc
from contextlib import contextmanager

import pytest

from ebmt_prolog.methods.templates.prolog import parse_rules
from ebmt_prolog.support.errors import CorpusError, NotationError
from tests.formats.samples import entry, po, xliff2

SIZE = 2_000_000


@contextmanager
def at_most(size):
    tracemalloc.start()
    try:
        yield
        assert tracemalloc.get_traced_memory()[1] < size
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(("name", "mark"), [("a.tsv", "\t"), ("a.csv", ",")])
@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_blank_lines_in_a_table_cost_nothing_but_their_bytes(pairs, name, mark, ending):
    text = f"en{mark}de{ending}Size{mark}Größe{ending * (SIZE // len(ending))}a{mark}b{ending}"
    pairs(name, text[:30])  # It loads the data on languages.
    with at_most(8 * SIZE):
        assert pairs(name, text) == [("Size", "Größe"), ("a", "b")]
    with pytest.raises(CorpusError, match=f"line {SIZE // len(ending) + 3}: has 3 cells"):
        pairs(name, f"{text}c{mark}d{mark}e")


@pytest.mark.parametrize("name", ["a.po", "a.tsv", "a.txt"])
def test_a_file_to_fill_that_is_mostly_blank_lines_is_refused(fill, name):
    with pytest.raises(CorpusError, match="mostly blank lines"):
        fill(name, "\n" * SIZE)


@pytest.mark.parametrize("word", ["word ", "abc\n"])
def test_a_long_line_of_po_costs_a_few_copies_of_itself(pairs, word):
    text = po(entry(word * 40_000, "a") + entry("b", "B"))
    pairs("a.po", po(entry("b", "B")))
    with at_most(30 * len(text)):
        assert pairs("a.po", text)[-1] == ("b", "B")


@pytest.mark.parametrize(
    "text", ["a_" * 60 + "!", "9" * 100_000 + "a!", "a" + " " * 100_000 + "b"], ids=len
)
def test_text_that_is_nearly_a_key_or_a_heading_is_read_without_backtracking(pairs, text):
    assert pairs("a.po", po(entry(text, "b c"))) == [(text, "b c")]
    assert pairs("a.tsv", f"{text}\tb c\n", "en", "de") == [(text, "b c")]


def test_comments_that_never_end_are_one_error():
    with pytest.raises(NotationError, match="line 1"):
        parse_rules("/* trans([a],\n" * 50_000)


def test_a_unit_with_too_many_segments_is_refused(pairs, fill):
    text = xliff2(f'<unit id="a">{"<segment><source>a</source></segment>" * 1001}</unit>')
    for use in (pairs, fill):
        with pytest.raises(CorpusError, match=r"line 2: .* 1,000 segments"):
            use("a.xlf", text)


def test_a_damaged_namespace_is_named(fill):
    text = xliff2('<unit id="a"><segment><source>a</source></segment></unit>')
    with pytest.raises(CorpusError, match="namespace"):
        fill("a.xlf", text.replace("document:", "document:Ã"))
