"""What the writer writes is what Prolog reads."""

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from ebmt_prolog.support.errors import EngineError
from ebmt_prolog.translation.engine import bridge
from ebmt_prolog.translation.engine.terms import atom, compound, list_of, pair


# SWI-Prolog 9.0 refuses surrogates, and some unassigned code points with them.
@given(st.text(st.characters(exclude_categories=["Cs", "Cn"])))
@example("it's), fail, (a\\")
@example("çay\n\0")
def test_any_text_stays_one_atom(text):
    assert bridge.call(compound("atom_codes", atom(text))) == list(map(ord, text))


@pytest.mark.parametrize(("key", "value"), [(1, 2), (-1, -2)])
def test_a_pair_keeps_the_signs_of_its_numbers(key, value):
    assert bridge.call(compound("arg", 1, pair(key, value))) == key
    assert bridge.call(compound("arg", 2, pair(key, value))) == value


def test_lists_nest():
    assert bridge.call(compound("=", list_of([-1, list_of([]), list_of([2])]))) == [-1, [], [2]]


def test_an_error_in_prolog_is_an_engine_error():
    with pytest.raises(EngineError, match="type_error"):
        bridge.call(compound("succ", atom("a")))
