"""Python and Prolog agree on every number and formula that both have."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_prolog.translation.engine import bridge, layout
from ebmt_prolog.translation.engine.entries import EngineRule, Types, category_number
from ebmt_prolog.translation.engine.terms import Term, atom, compound, list_of


def in_module(module, goal):
    return compound(":", atom(module), goal)


def ask(module, name, *arguments):
    """What a predicate gives as one more argument."""
    return bridge.call(in_module(f"ebmt_{module}", compound(name, *arguments)))


def holds(module, name, *arguments):
    goal = in_module(f"ebmt_{module}", compound(name, *arguments))
    return bridge.call(compound("done", goal)) is not None


def one(number):
    return np.array([number])


def test_span_numbers():
    for end in range(1, 6):
        for start in range(end):
            number = layout.span_number(start, end, 5)
            assert ask("segment", "span_number", start, end, 5) == number
            assert ask("segment", "span_bounds", number, 5, start) == end


@given(st.integers(0, 2**32 - 1), st.integers(0, 2**23))
def test_table_keys(node, word):
    key = layout.table_key(node, word)
    assert ask("tables", "table_key", node, word) == key
    assert layout.nodes_and_words(one(key)) == (node, word)


@pytest.mark.parametrize(
    ("name", "id"),
    [("join_entry", layout.JOIN), ("swap_entry", layout.SWAP), ("root_entry", layout.ROOT)],
)
def test_ids_of_the_engines_own_rules(name, id):
    assert holds("entries", name, Term(f"entry({id}{',_' * (len(EngineRule._fields) - 1)})"))


@given(
    st.integers(0, 2**32 - 1),
    st.booleans(),
    st.booleans(),
    st.integers(-layout.COST_LIMIT, layout.COST_LIMIT),
)
def test_arcs_of_the_trie(node, has_rules, may_cross, cost):
    arc = layout.rule_arcs(one(node), one(has_rules), one(may_cross), one(cost)).item()
    assert ask("index", "arc_next", arc) == node
    assert holds("index", "arc_has_rules", arc) == has_rules
    assert holds("index", "arc_may_cross", arc) == may_cross
    assert ask("index", "arc_cost", arc) == cost


@given(st.integers(0, 2**29 - 1), st.integers(1, 7), st.integers(-30_000, 30_000))
def test_states_and_arcs_of_the_language_model(number, length, cost):
    state = layout.ngram_states(one(number), length).item()
    arc = layout.ngram_arcs(one(state), one(cost)).item()
    assert holds("ngrams", "follow_arc", arc, 0, cost, state)
    assert holds("ngrams", "remembers_all", state, length - 1)
    assert not holds("ngrams", "remembers_all", state, length)


@pytest.mark.parametrize("of_target", [False, True])
def test_sides_of_categories(of_target):
    number = category_number("NP", of_target=of_target)
    assert holds("categories", "is_target_category", number) == of_target


@pytest.mark.parametrize(("name", "record"), [("entry", EngineRule), ("types", Types)])
def test_fields_of_records(name, record):
    assert holds("macros", "record_fields", atom(name), list_of(map(atom, record._fields)))


def test_one_score_costs_as_many_do():
    scores = [-1.234, 0.005, 0.015, 7.0]
    assert layout.costs_of(np.array(scores)).tolist() == list(map(layout.cost_of, scores))
    assert layout.scores_of(layout.costs_of(one(-1.23))) == -1.23
