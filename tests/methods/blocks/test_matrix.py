import pytest

from ebmt_prolog.methods.blocks.matrix import (
    alignment_matrix,
    anchor_points,
    smoothed,
    smoothing_strength,
)


def test_table_1(lexicon_of):
    # The paper prints the means; here each is split unevenly between the two directions.
    lexicon = lexicon_of(
        {
            "o el": (0.506, 0.706),
            "cão perro": (0.9, 0.59),
            "ladrou ladró": (0.43, 1.0),
            "ao el": (0.044, 0.0),
            "ao al": (0.4, 0.518),
            ". .": (0.99, 0.97),
        }
    )
    source, target = "o cão ladrou ao gato .", "el perro ladró al gato ."

    matrix = alignment_matrix(source.split(), target.split(), lexicon)

    assert [[round(100 * value, 1) for value in row] for row in matrix] == [
        [60.6, 0.0, 0.0, 0.0, 0.0, 0.0],
        [0.0, 74.5, 0.0, 0.0, 0.0, 0.0],
        [0.0, 0.0, 71.5, 0.0, 0.0, 0.0],
        [2.2, 0.0, 0.0, 45.9, 0.0, 0.0],
        [0.0, 0.0, 0.0, 0.0, 80.0, 0.0],
        [0.0, 0.0, 0.0, 0.0, 0.0, 80.0],
    ]
    assert anchor_points(matrix) == [(n, n) for n in range(6)]


def test_smoothing_lowers_cells_by_their_distance_from_the_diagonal():
    matrix = [[0.8] * 4, [0.8] * 4]
    assert smoothed(matrix, 0) == matrix
    assert smoothed(matrix, 0.5)[0] == pytest.approx([0.75, 0.75, 0.65, 0.55])


def test_smoothing_tells_repeated_words_apart(lexicon_of):
    words = ["%s", "and", "%s"]
    matrix = alignment_matrix(words, words, lexicon_of({}))
    assert anchor_points(matrix) == [(1, 1)]
    assert anchor_points(smoothed(matrix, 0.8)) == [(0, 0), (1, 1), (2, 2)]


@pytest.mark.parametrize(
    ("matrix", "anchors"),
    [
        ([[0.61, 0.5]], [(0, 0)]),
        ([[0.59, 0.5]], []),
        ([[0.61], [0.5]], [(0, 0)]),
        ([[0.59], [0.5]], []),
        ([[0.5, 0.1], [0.9, 0.0]], [(1, 0)]),
        ([[0.01]], [(0, 0)]),
        ([[0.0]], []),
        ([[]], []),
        ([], []),
    ],
)
def test_an_anchor_is_20_percent_above_its_row_and_column(matrix, anchors):
    assert anchor_points(matrix) == anchors


@pytest.mark.parametrize(
    ("target", "strength"),
    [("a b c d", 1.0), ("a c b d", 0.64), ("b d a c", 0.0), ("d c b a", 0.0), ("x y", 0.0)],
)
def test_smoothing_is_as_strong_as_the_word_order_is_shared(pairs_of, lexicon_of, target, strength):
    assert smoothing_strength(pairs_of(f"a b c d = {target}"), lexicon_of({})) == strength
