from ebmt_prolog.lexicon.pair import Pair
from ebmt_prolog.scoring.context import AHEAD, BACK, NEXT, UNLINKED, ContextModel, placing
from ebmt_prolog.scoring.overlap import overlaps
from ebmt_prolog.text.sentence import Sentence


def test_placing():
    # the red car . -> el coche rojo, with no full stop
    assert placing([0, 2, 1], 4) == [NEXT, AHEAD, BACK, UNLINKED, AHEAD]


def test_the_next_source_word_decides_a_translation():
    examples = [(("the", "car"), ("el", "coche")), (("the", "house"), ("la", "casa"))] * 2000
    pairs = [Pair(1, Sentence(s), Sentence(t), ((0, 0), (1, 1))) for s, t in examples]
    model = ContextModel.load(*ContextModel.learn(pairs).dump())
    candidates = [(("el", "casa"), (0, 1)), (("la", "casa"), (0, 1))]
    wrong, right = model.choices(model.surroundings(("the", "house")), candidates)
    assert right > wrong + 1


def test_an_ngram_counts_as_its_nearest_example():
    near = [(("a", "b"), 0.5), (("b", "c"), 0.25)]
    # Bigrams: the start with a, a b, b c, and c with the end.
    assert overlaps([("a", "b", "c")], near) == [[1.25, 1.5, 0.75, 0]]
