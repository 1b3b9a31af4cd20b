from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.model.scoring.overlap import overlaps
from ebmt_prolog.model.scoring.reordering import (
    AHEAD,
    BACK,
    NEXT,
    UNLINKED,
    ReorderingModel,
    orientations,
)
from ebmt_prolog.text.sentence import Sentence


def test_orientations():
    # the red car . -> el coche rojo, with no full stop
    assert orientations([0, 2, 1], 4) == [NEXT, AHEAD, BACK, UNLINKED, AHEAD]


def pairs(source, count, *, swaps):
    sentence = Sentence(tuple(source.split()))
    return [Pair(1, sentence, sentence, ((0, 1), (1, 0)) if swaps else ((0, 0), (1, 1)))] * count


def swapping(model, source):
    """How much likelier the second word is to go before the first than after it."""
    second = ReorderingModel.load(model.dump()).scores(source.split())[1]
    return second[BACK] - second[NEXT]


def test_the_word_before_decides_the_order():
    examples = pairs("red car", 2000, swaps=True) + pairs("my car", 2000, swaps=False)
    _, model = ReorderingModel.in_two_stages(examples, [])
    assert swapping(model, "red car") > 1 and swapping(model, "my car") < -1


def test_only_the_second_stage_knows_the_late_pairs():
    early, late = pairs("my car", 1000, swaps=False), pairs("red car", 1000, swaps=True)
    first, second = ReorderingModel.in_two_stages(early, late)
    assert swapping(first, "red car") < 0
    assert swapping(second, "red car") > 1
    assert swapping(second, "my car") < -1


def test_an_ngram_counts_as_its_nearest_example():
    near = [(("a", "b"), 0.5), (("b", "c"), 0.25)]
    # Bigrams: the start with a, a b, b c, and c with the end.
    assert overlaps([("a", "b", "c")], near) == [[1.25, 1.5, 0.75, 0]]
