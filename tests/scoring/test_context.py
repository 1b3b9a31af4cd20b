from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.model.scoring.context import AHEAD, BACK, NEXT, UNLINKED, ContextModel, placing
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.translation.decoder.candidate_features import overlaps


def test_placing():
    # the red car . -> el coche rojo, with no full stop
    assert placing([0, 2, 1], 4) == [NEXT, AHEAD, BACK, UNLINKED, AHEAD]


def pairs(source, target, count):
    sides = Sentence(tuple(source.split())), Sentence(tuple(target.split()))
    return [Pair(1, *sides, ((0, 0), (1, 1)))] * count


def lead(model, source, right, wrong):
    model = ContextModel.load(*model.dump())
    candidates = [(tuple(text.split()), (0, 1)) for text in (right, wrong)]
    first, second = model.choices(model.surroundings(source.split()), candidates)
    return first - second


def test_the_next_source_word_decides_a_translation():
    examples = pairs("the car", "el coche", 2000) + pairs("the house", "la casa", 2000)
    _, model = ContextModel.in_two_stages(examples, [])
    assert lead(model, "the house", "la casa", "el casa") > 1


def test_only_the_second_stage_knows_the_late_pairs():
    early, late = pairs("the car", "el coche", 1000), pairs("the house", "la casa", 1000)
    first, second = ContextModel.in_two_stages(early, late)
    assert lead(first, "the house", "la casa", "el casa") < 0
    assert lead(second, "the house", "la casa", "el casa") > 1
    assert lead(second, "the car", "el coche", "la coche") > 1


def test_an_ngram_counts_as_its_nearest_example():
    near = [(("a", "b"), 0.5), (("b", "c"), 0.25)]
    # Bigrams: the start with a, a b, b c, and c with the end.
    assert overlaps([("a", "b", "c")], near) == [[1.25, 1.5, 0.75, 0]]
