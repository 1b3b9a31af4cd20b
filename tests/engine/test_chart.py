"""The engine against Python's own arithmetic, and against edits to the rule file."""

import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st

import ebmt_prolog
from ebmt_prolog.model.scoring.features import COLUMN, OF_CANDIDATES
from ebmt_prolog.model.scoring.ngrams import NgramModel
from ebmt_prolog.support.result import Request
from ebmt_prolog.translation.decoder.search import Search
from ebmt_prolog.translation.engine.query import SearchLimits

COLOURS = {"red": "rojo", "black": "negro", "white": "blanco"}
THINGS = {"car": "coche", "dog": "perro", "book": "libro"}
PAIRS = [
    (f"{verb} the {colour} {thing}", f"{verbo} el {cosa} {color}")
    for verb, verbo in [("i see", "veo"), ("i want", "quiero")]
    for colour, color in COLOURS.items()
    for thing, cosa in THINGS.items()
    if (colour, thing) != ("white", "dog")
]


@pytest.fixture(scope="module")
def model():
    return ebmt_prolog.learn(PAIRS, ("en", "es"))


@pytest.fixture
def folder(model, tmp_path):
    model.save(tmp_path / "model")
    return tmp_path / "model"


def edit(folder, old, new):
    rules = folder / "rules.pl"
    text = rules.read_text("utf-8")
    assert old in text
    rules.write_text(text.replace(old, new) if old else text + new, "utf-8")
    return ebmt_prolog.load(folder)


words = st.sampled_from(["i", "see", "want", "the", "and", *COLOURS, *THINGS])


@given(st.lists(words, min_size=1, max_size=9))
def test_prolog_scores_as_python_does_and_lists_best_first(model, tokens):
    direction = model.direction()
    text = " ".join(tokens)
    sentence = direction.languages[0].read(text)
    proposals = direction.knowledge.propose(sentence, Request(text))
    search = Search(direction.decoder, sentence, proposals)
    _, derivations, features = search.run(SearchLimits(width=10, beam=9.0, pops=10, candidates=15))
    ngrams = NgramModel.from_arpa(direction.resources.contents.text("second/words.arpa"))
    expected = ngrams.score([ngrams.encode(each.tokens) for each in derivations])
    assert features[:, COLUMN["language_model"]] == pytest.approx(expected, abs=0.15)
    features[:, [COLUMN[feature.name] for feature in OF_CANDIDATES]] = 0
    scores = features @ direction.decoder.weights.search
    scores = scores[[not each.uses for each in derivations]]  # Joints apply after the listing.
    assert all(scores[:-1] >= scores[1:] - 0.1)


def test_an_edited_clause_takes_effect(folder):
    assert ebmt_prolog.load(folder).translate("i see the white dog").text == "veo el perro blanco"
    edited = edit(folder, "trans([dog], [perro]).", "trans([dog], [can]).")
    assert edited.translate("i see the white dog").text == "veo el can blanco"


def test_an_edited_example_takes_effect(folder):
    edited = edit(folder, "[veo, el, coche, rojo]", "[veo, el, auto, rojo]")
    assert edited.translate("i see the red car").text == "veo el auto rojo"


def test_a_word_replaced_everywhere_changes_nothing_else(folder):
    edited = edit(folder, "perro", "can")
    assert edited.translate("i see the white dog").text == "veo el can blanco"


def test_a_rule_without_words_earns_nothing(folder):
    edited = edit(folder, "", "trans([X], [Y]) :- trans(X, Y).\n")
    assert edited.translate("i see the white dog").text == "veo el perro blanco"


def test_an_added_clause_outranks_the_learned(folder):
    edited = edit(folder, "", "trans([i, want, A], [deseo, B]) :- trans(A, B).\n")
    assert edited.translate("i want the white dog").text == "deseo el perro blanco"


CYCLES = """
trans([X], [Y]) :- trans(X, Y).
trans([X], [Y, ya]) :- trans(X, Y).
trans([X, too], [Y, también]) :- trans(X, Y).
trans([A, B, C, D, E, F], [U, V, W, X, Y, Z]) :-
    trans(A, U), trans(B, V), trans(C, W), trans(D, X), trans(E, Y), trans(F, Z).
"""


def test_cyclic_and_explosive_rules_still_end(folder):
    edited = edit(folder, "", CYCLES)
    assert edited.translate("dog too too").text.replace(" ya", "") == "perro también también"
    assert edited.translate(" ".join(["dog"] * 40)).text.count("perro") == 40


def bare(folder, goal):
    command = ["swipl", "--on-warning=status", "-g", goal, "-t", "halt", folder / "rules.pl"]
    return subprocess.run(command, capture_output=True, text=True, check=True, timeout=60).stdout


def test_swipl_alone_runs_the_rules_both_ways(folder):
    goal = (
        "once(trans([i,see,the,white,dog], T)), once(trans(S, [veo,el,perro,blanco])),"
        " \\+ trans([i,see,the,cat], _), print(T-S)"
    )
    assert bare(folder, goal) == "[veo,el,perro,blanco]-[i,see,the,white,dog]"


def test_a_damaged_cache_is_rebuilt(folder):
    table = ebmt_prolog.load(folder).direction().resources.table
    (table.folder / "ngrams.txt").write_text("[1,")
    assert ebmt_prolog.load(folder).translate("i see the white dog").text == "veo el perro blanco"
