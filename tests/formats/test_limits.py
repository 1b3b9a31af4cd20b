"""Memory stays in proportion to the input, and what is past a limit is refused by name."""

import tracemalloc
from contextlib import contextmanager

import pytest

from ebmt_prolog.support.errors import CorpusError
from tests.formats.samples import entry, po

SIZE = 2_000_000


@contextmanager
def at_most(bytes_per_character):
    tracemalloc.start()
    try:
        yield
        assert tracemalloc.get_traced_memory()[1] < bytes_per_character * SIZE
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(("name", "mark"), [("a.tsv", "\t"), ("a.csv", ",")])
@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_blank_lines_in_a_table_cost_nothing_but_their_bytes(pairs, name, mark, ending):
    text = f"en{mark}de{ending}Size{mark}Größe{ending * (SIZE // len(ending))}a{mark}b{ending}"
    pairs(name, text[:30])  # It loads the data on languages.
    with at_most(8):
        assert pairs(name, text) == [("Size", "Größe"), ("a", "b")]
    with pytest.raises(CorpusError, match=f"line {SIZE // len(ending) + 3}: has 3 cells"):
        pairs(name, f"{text}c{mark}d{mark}e")


@pytest.mark.parametrize("name", ["a.po", "a.tsv", "a.txt"])
def test_a_file_to_fill_that_is_mostly_blank_lines_is_refused(fill, name):
    with pytest.raises(CorpusError, match="mostly blank lines"):
        fill(name, "\n" * SIZE)


def test_a_long_line_of_po_costs_a_few_copies_of_itself(pairs):
    text = po(entry("word " * (SIZE // 5), "a") + entry("b", "B"))
    pairs("a.po", po(entry("b", "B")))
    with at_most(30):
        assert pairs("a.po", text)[-1] == ("b", "B")
