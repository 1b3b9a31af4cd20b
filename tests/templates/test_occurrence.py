import re

from hypothesis import given
from hypothesis import strategies as st

from ebmt_prolog.methods.templates.matching import occurs, spans


@given(st.lists(st.sampled_from(["a", "b", 1]), min_size=1, max_size=4), st.text("ab", max_size=6))
def test_a_side_matches_as_a_regular_expression_would(symbols, text):
    pattern = "".join(".+" if symbol == 1 else symbol for symbol in symbols)
    assert occurs(symbols, list(text)) == bool(re.search(pattern, text))
    assert spans(symbols, list(text)) == bool(re.fullmatch(pattern, text))
