import pytest

from ebmt_prolog.methods.templates.template import USER, Side, Template
from ebmt_prolog.translation.engine.entries import category_number, make_entry


def entry(source, target, **fields):
    """Each word's number is its length."""
    return make_entry(7, Template(Side(source), Side(target), **fields), len)


def test_the_term():
    made = entry(("a", 1, 2), (2, "xyz", 1), links=((0, 1),))
    assert made.term() == "entry(7,[-2,3,-1],[-1,0,-1],[3],0,'none',0,[],'none')"


@pytest.mark.parametrize(
    ("source", "target"),
    [(("a", "%s"), ("x",)), (("%s", "%d"), ("%d", "%s")), (("{a}",), ("{a}", "{a}"))],
)
def test_a_rule_that_breaks_placeholders_has_no_entry(source, target):
    assert entry(source, target) is None


def test_a_rule_that_loses_a_variable_has_no_entry():
    assert entry((1, "a", 2), ("x", 1)) is None


@pytest.mark.parametrize(
    ("source", "target", "crossings"),
    [
        ((1, "a", 2), ("x", 1, 2), []),
        ((1, 2, 3), (3, 1, 2), [0b101, 0b110]),
        (("%s", 1, "%s"), ("%s", "%s", 1), [0b1]),
        (("{a}", 1, "{b}"), ("{b}", 1, "{a}"), []),
    ],
)
def test_crossings(source, target, crossings):
    assert entry(source, target).crossings == crossings


def test_only_linked_words_and_copied_literals_stretch():
    source, target = ("a", "b", "5", "6"), ("x", "5")
    assert entry(source, target, links=((0, 0),)).rigid == 0b1010
    assert entry(source, target, links=((0, 0),), methods=(USER,)).rigid == 0b1110


def test_only_the_source_asks_for_meaning():
    template = Template(Side(("a", 1), "S", ("NP/sport",)), Side((1,), "", ("N/sport",)))
    types = make_entry(0, template, len).types
    wanted = [category_number("NP"), category_number("/sport")]
    assert types.gives == [category_number("S")]
    assert types.wants == [[*wanted, category_number("N", of_target=True)]]
