import os
import random
import subprocess
import sys
from itertools import product

import pytest

from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.similarity import fixpoint, learn_templates
from ebmt_prolog.methods.templates.syntax import format_template, parse_template
from ebmt_prolog.text.sentence import Sentence

WATER = "i will drink water <-> su iç +FUT +1SG"
TEA = "i will drink tea <-> çay iç +FUT +1SG"


def pairs(texts):
    return [
        Pair(number, *(Sentence(tuple(side.split())) for side in text.split("<->")))
        for number, text in enumerate(texts, 1)
    ]


def learn(*texts, known=()):
    templates = learn_templates(pairs(texts), [parse_template(text) for text in known])
    return {format_template(template): template for template in templates}


def test_the_papers_pair_gives_its_six_templates():
    assert {text: t.examples for text, t in learn(WATER, TEA).items()} == {
        "i will drink X1 <-> Y1 iç +FUT +1SG": (1, 2),
        "water <-> su": (1,),
        "tea <-> çay": (2,),
        "X1 water <-> su Y1": (1,),
        "X1 tea <-> çay Y1": (2,),
        "i will drink <-> iç +FUT +1SG": (1, 2),
    }


@pytest.mark.parametrize(
    "texts",
    [
        (),
        (WATER,),
        (WATER, WATER),
        ("a b <-> u v", "c d <-> u w"),
        ("a b c <-> u v", "b a <-> u w"),
    ],
)
def test_nothing_is_learned_without_a_similarity_and_a_difference_on_each_side(texts):
    assert learn(*texts) == {}


TWO_DIFFERENCES = ("a s c <-> C S A", "b s d <-> D S B")


def test_two_differences_need_one_correspondence_known_in_both_constituents():
    general = "X1 s X2 <-> Y2 S Y1"
    assert general not in learn(*TWO_DIFFERENCES)
    assert "d <-> D" not in learn(*TWO_DIFFERENCES, known=["a <-> A"])
    learned = learn(*TWO_DIFFERENCES, known=["a <-> A", "b <-> B"])
    assert {general, "c <-> C", "d <-> D"} <= learned.keys()


def test_two_similarities_need_one_known():
    texts = ("s a t <-> T A S", "s b t <-> T B S")
    assert set(learn(*texts)) == {"s X1 t <-> T Y1 S", "a <-> A", "b <-> B"}
    learned = learn(*texts, known=["s <-> S"])
    assert {"X1 a X2 <-> Y2 A Y1", "X1 b X2 <-> Y2 B Y1", "t <-> T"} <= learned.keys()


def test_a_difference_is_separated_to_match_the_other_side():
    learned = learn("s a c <-> C S A", "s b d e <-> D S B", known=["a <-> A", "b <-> B"])
    assert {"s X1 X2 <-> Y2 S Y1", "c <-> C", "d e <-> D"} <= learned.keys()


def test_a_similarity_is_separated_to_match_the_other_side():
    learned = learn("s t a <-> S A T", "s t b <-> S B T", known=["s <-> S"])
    assert {"X1 X2 a <-> Y1 A Y2", "t <-> T"} <= learned.keys()


def test_an_empty_constituent_stops_the_first_heuristic_and_a_template_needs_a_word():
    assert set(learn("s t <-> S", "s t a <-> A S")) == {"X1 a <-> A Y1"}


def test_what_one_pair_teaches_unlocks_another_in_any_order():
    texts = [*TWO_DIFFERENCES, "a k <-> K A", "b k <-> K B", "c m e <-> E M C", "d m f <-> F M D"]
    assert "f <-> F" in learn(*texts)
    assert learn(*texts).keys() == learn(*reversed(texts)).keys()


def test_learning_goes_on_from_earlier_atomic_templates():
    earlier = list(learn(WATER, TEA))
    learned = learn("cold water <-> soğuk su", known=earlier)
    assert "cold X1 <-> soğuk Y1" in learned
    assert learned["cold X1 <-> soğuk Y1"].examples == (1,)


def test_confidence_factors_belong_to_a_direction():
    learned = learn(WATER, TEA, "water the plants <-> bitkileri sula", "water <-> su")
    assert "water <-> su" not in learned
    template = learn(WATER, TEA, "water the plants <-> bitkileri sula")["water <-> su"]
    assert (template.methods, template.count) == (("similarity",), 1)
    assert (template.forward.confidence, template.backward.confidence) == (1 / 2.5, 1 / 1.5)
    # A variable stands for at least one token, so the last example does not match.
    assert learned["X1 water <-> su Y1"].forward.confidence == 1 / 1.5


def test_a_template_never_parts_a_placeholder_from_its_twin():
    assert "%s <-> %s" in learn("%s b <-> %s B", "c b <-> C B")
    assert set(learn("%s b <-> A %s", "c b <-> C %s")) == {"c <-> C", "c X1 <-> C Y1"}


def grammar(subjects, verbs, objects, size):
    """Sentences of a language pair in which each word translates as its capitals."""
    words = product(range(subjects), range(verbs), range(objects))
    chosen = random.Random(0).sample(list(words), size)
    return [f"s{s} v{v} o{o} <-> S{s} O{o} V{v}" for s, v, o in chosen]


def is_right(template):
    return sorted(map(str.upper, template.source.words)) == sorted(template.target.words)


def test_the_index_finds_nearly_all_that_the_exhaustive_search_finds(monkeypatch):
    texts = grammar(12, 12, 30, 200)
    monkeypatch.setattr(fixpoint, "MAX_UNTESTED", 0)
    monkeypatch.setattr(fixpoint, "EXHAUSTIVE", 10_000)
    exhaustive = learn(*texts)
    monkeypatch.setattr(fixpoint, "EXHAUSTIVE", 0)
    indexed = learn(*texts)
    assert all(map(is_right, indexed.values()))
    assert len(indexed.keys() & exhaustive.keys()) >= 0.9 * len(exhaustive) > 100
    assert {f"o{n} <-> O{n}" for n in range(30)} <= indexed.keys()


def test_a_large_corpus_demands_evidence():
    stray = ["v0 p q r <-> P Q R V0", "v0 t u w <-> T U W V0", "k s1 <-> K Z", "k z <-> K S1"]
    assert {"p q r <-> P Q R", "s1 <-> Z"} <= learn(*stray).keys()
    learned = learn(*stray, WATER, TEA, *grammar(12, 12, 30, 450))
    assert not {"p q r <-> P Q R", "s1 <-> Z"} & learned.keys()
    assert {"water <-> su", "i will drink X1 <-> Y1 iç +FUT +1SG"} <= learned.keys()


def test_sentences_with_countless_instances_are_bounded():
    def run(word, size):
        return " ".join([word] * size)

    known = [f"{run(w, i)} <-> {run(w.upper(), j)}" for w in "abc" for i in (1, 2) for j in (1, 2)]
    texts = [f"{run('a', 28)} {run(w, 28)} <-> {run(w.upper(), 28)} {run('A', 28)}" for w in "bc"]
    learned = learn(*texts, known=known)
    assert f"{run('a', 28)} X1 <-> Y1 {run('A', 28)}" in learned
    assert len(learned) <= fixpoint.MAX_UNTESTED


def test_the_result_does_not_depend_on_the_hash_seed():
    script = (
        "import runpy, sys; t = runpy.run_path(sys.argv[1]);"
        "print(t['learn'](*t['grammar'](12, 12, 30, 450)))"
    )
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", script, __file__], env=os.environ | {"PYTHONHASHSEED": seed}
        )
        for seed in "12"
    }
    assert len(outputs) == 1
    assert b"o1 <-> O1" in outputs.pop()
