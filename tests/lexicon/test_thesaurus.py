import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_prolog.methods.lexicon.thesaurus import PENALTY, Thesaurus, induced_thesaurus
from ebmt_prolog.support.errors import ModelError

WORDS = ["a", "b", "c", "d", "e", 'é"\t\n']
ROWS = st.lists(
    st.tuples(st.sampled_from(WORDS), st.sampled_from("xyz"), st.none() | st.integers(0, 9))
)


def test_without_codes_a_shared_category_costs_the_penalty():
    thesaurus = Thesaurus(
        [("Bass", "fish", None), ("bass", "instrument", None), ("piano", "instrument", None),
         ("cod", "fish", None)]
    )  # fmt: skip
    assert thesaurus.categories("BASS") == ("fish", "instrument")
    assert thesaurus.code("bass") == "fish"
    assert thesaurus.code("tea") is None
    assert thesaurus.distance("bass", "Piano") == PENALTY
    assert thesaurus.distance("cod", "piano") == 1
    assert thesaurus.distance("cod", "tea") == 1
    assert thesaurus.distance("Tea", "tea") == 0


def test_codes_follow_watanabes_formula():
    thesaurus = Thesaurus(
        [("car", "v", 100), ("bike", "v", 100), ("bus", "v", 120), ("x", "m", 190)]
    )
    widest, delta = 90, 10
    assert thesaurus.code("car") == 100
    assert thesaurus.distance("car", "bike") == pytest.approx(delta / (widest + delta))
    assert thesaurus.distance("car", "bus") == pytest.approx((20 + delta) / (widest + delta))
    assert thesaurus.distance("car", "x") == 1


@given(ROWS, st.sampled_from(WORDS))
def test_neighbours_are_the_words_under_distance_one_nearest_first(rows, word):
    thesaurus = Thesaurus(rows)
    found = list(thesaurus.neighbours(word))
    distances = {other: thesaurus.distance(other, word) for other in WORDS}
    assert sorted(found) == sorted((w, d) for w, d in distances.items() if 0 < d < 1)
    assert [d for _, d in found] == sorted(d for _, d in found)


@given(ROWS, st.booleans())
def test_a_dump_loads_as_the_same_thesaurus(rows, induced):
    thesaurus = Thesaurus(rows, induced)
    loaded = Thesaurus.load(thesaurus.dump())
    assert loaded.induced == induced
    for word in WORDS:
        assert loaded.categories(word) == thesaurus.categories(word)
        assert list(loaded.neighbours(word)) == list(thesaurus.neighbours(word))


@pytest.mark.parametrize(
    "data",
    [
        b"", b"\xff", b"[]", b'{"induced": true}',
        b'{"induced": true, "categories": {"a": "x"}, "codes": {}}',
        b'{"induced": true, "categories": {"a": ["x"]}, "codes": {"a": ["1"]}}',
    ],
)  # fmt: skip
def test_a_damaged_dump_is_refused(data):
    with pytest.raises(ModelError, match="thesaurus is damaged"):
        Thesaurus.load(data)


def test_the_languages_share_no_induced_class():
    thesaurus = induced_thesaurus({"tea": 0, "no": 1, "milk": 0}, {"té": 0, "no": 2})
    assert thesaurus.induced
    assert list(thesaurus.neighbours("tea")) == [("milk", PENALTY)]
    assert thesaurus.categories("no") == ("a1", "b2")
