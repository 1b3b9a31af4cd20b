"""Grammar from a small memory, in languages that have no hints. The memories are model-written."""

from itertools import product

import pytest

import ebmt_prolog
from ebmt_prolog.methods.exceptions import order_breakers
from ebmt_prolog.methods.templates.syntax import format_template

NOUNS = {
    "book": "il libro",
    "wall": "il muro",
    "tower": "la torre",
    "door": "la porta",
    "flower": "il fiore",
    "key": "la chiave",
    "boat": "la barca",
    "table": "il tavolo",
    "roof": "il tetto",
    "box": "la scatola",
}
ADJECTIVES = {"red": "ross", "black": "ner", "yellow": "giall", "white": "bianc", "wet": "bagnat"}
VERBS = {"Paint": "Dipingi", "Wash": "Lava", "Sell": "Vendi"}


def pair(verb, adjective, noun):
    form = ADJECTIVES[adjective] + ("a" if NOUNS[noun].startswith("la") else "o")
    return f"{verb} the {adjective} {noun}", f"{VERBS[verb]} {NOUNS[noun]} {form}"


COMBINATIONS = list(product(ADJECTIVES, NOUNS))
UNSEEN = COMBINATIONS[::7]
MEMORY = [
    pair(list(VERBS)[k % 3], *both) for k, both in enumerate(COMBINATIONS) if both not in UNSEEN
]
MEMORY += [(f"{v} the {n}", f"{VERBS[v]} {NOUNS[n]}") for v, n in [*product(VERBS, NOUNS)][::2]]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("italian") / "model"
    ebmt_prolog.learn(MEMORY, ("en", "it")).save(folder)
    return folder


def test_new_combinations_have_their_order_and_agreement(folder):
    model = ebmt_prolog.load(folder)
    for source, target in (pair("Wash", *both) for both in UNSEEN):
        assert model.translate(source).text == target
        assert model.translate(target, source="it").text == source


def test_a_rule_with_two_typed_variables_says_so(folder):
    rule = "X1 X2 <-> Y2 Y1 if is_a(X1, adjective) and is_a(X2, noun)"
    found = map(format_template, ebmt_prolog.load(folder).rules())
    assert any(text.startswith(rule) and "agrees(Y1, Y2)" in text for text in found)


def test_the_facts_give_nouns_the_class_of_their_article(folder):
    facts = (folder / "words.pl").read_text("utf-8")
    assert "word(it, chiave, [noun, as_la])." in facts
    assert "word(it, fiore, [noun, as_il])." in facts


def test_a_noun_of_a_correction_takes_the_class_that_it_shows_there(folder):
    model = ebmt_prolog.learn(MEMORY, ("en", "it"))
    model.add("Paint the red hand", "Dipingi la mano rossa")
    model.add("Paint the red map", "Dipingi il diagramma rosso")
    assert model.translate("Sell the black hand").text == "Vendi la mano nera"
    assert model.translate("Sell the black map").text == "Vendi il diagramma nero"


def test_a_draft_does_not_end_with_an_article():
    places = [
        (f"{v} on {n}", f"{VERBS[v]} su {NOUNS[n]}") for v, n in product(VERBS, ["door", "box"])
    ]
    model = ebmt_prolog.learn([*MEMORY, *places], ("en", "it"))
    assert model.translate("Paint on").text == "Dipingi su"


def test_a_word_that_keeps_the_other_order_is_an_exception():
    turned = [("rule", ((a,), (n,)), True) for a, n in product(("red", "wet"), NOUNS)]
    kept = [("rule", (("new",), (n,)), False) for n in ("door", "key")]
    assert order_breakers([*turned, *kept, ("rule", (("red",), ("sea",)), False)]) == {("new",)}


@pytest.mark.parametrize("case", ["elision", "split-verb", "korean-particle"])
def test_joints_and_verb_positions(shared, case):
    folder = shared / "cases/habits" / case

    def rows(name):
        return [tuple(line.split("\t")) for line in (folder / name).read_text("utf-8").splitlines()]

    model = ebmt_prolog.learn(rows("memory.tsv"), (*(folder / "languages").read_text().split(),))
    expected = rows("expect.tsv")
    assert [(source, model.translate(source).text) for source, _ in expected] == expected


def test_a_lone_bracket_does_not_keep_words_out_of_a_variable():
    memory = [("say red now", "şimdi al de"), ("say blue now", "şimdi mavi de"), ("a) ka", "a) ke")]
    model = ebmt_prolog.learn(memory, ("en", "tr"))
    assert model.translate("say a) ka now").text == "şimdi a) ke de"
