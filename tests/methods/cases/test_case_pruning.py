"""Dropping the cases that others reproduce."""

import pytest

from ebmt_prolog.lexicon.thesaurus import Thesaurus
from tests.benchmarks.redundant_cases import redundant_cases

LINKS = "0-2 1-1 2-0"
WATER = ("i drink water", "su içer im", LINKS)
TEA = ("i drink tea", "çay içer im", LINKS)
MILK = ("i drink milk", "süt içer im", LINKS)
SOUP = ("i drink soup", "çorba yer im", LINKS)


@pytest.mark.parametrize(
    ("rows", "fidelity", "expected"),
    [
        ([], 1.0, set()),
        ([WATER], 1.0, set()),
        ([WATER, WATER], 1.0, {1}),
        ([WATER, TEA, MILK], 1.0, {1, 2}),
        ([SOUP, WATER, TEA], 1.0, {2}),
        ([SOUP, WATER], 1.0, set()),
        ([SOUP, WATER], 0.6, {1}),
    ],
)
def test_a_case_goes_only_if_those_that_stay_reproduce_it(corpus, rows, fidelity, expected):
    assert redundant_cases(*corpus(*rows), Thesaurus(), fidelity) == expected


def test_a_slot_is_filled_from_another_case(corpus):
    phrase = ("green tea", "yeşil çay", "0-0 0-1 1-0 1-1")
    whole = ("i drink green tea", "yeşil çay içer im", "0-3 1-2 2-0 2-1 3-0 3-1")
    assert redundant_cases(*corpus(whole, WATER, phrase), Thesaurus()) == {1}
    assert 1 not in redundant_cases(*corpus(whole, WATER), Thesaurus())
