import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_prolog.methods.blocks import parse_patterns
from ebmt_prolog.methods.blocks.diagonal import Aligner, diagonals, joins, smallest_join
from ebmt_prolog.methods.blocks.matrix import anchor_points
from ebmt_prolog.methods.lexicon.pair import SpanPair

# Figure 1 without its stray first column: each row's word, and its cells that are not zero.
COLUMNS = "no podemos tolerar que la comisión continúe jugando al gato y al ratón !"
FIGURE_1 = [
    ("não", {0: 83.2, 3: 0.2}),
    ("podemos", {1: 73.8, 2: 1.8, 3: 0.4}),
    ("tolerar", {2: 72.9}),
    ("por", {3: 1.5, 4: 1.0}),
    ("mais", {}),
    ("tempo", {3: 0.2}),
    ("que", {0: 0.1, 3: 74.7, 10: 0.1}),
    ("a", {0: 0.3, 3: 2.0, 4: 52.9, 8: 1.7, 10: 0.4, 11: 1.3}),
    ("comissão", {5: 92.5}),
    ("continue", {6: 33.2}),
    ("este", {}),
    ("jogo", {}),
    ("do", {2: 1.0, 3: 0.5, 4: 0.8, 8: 1.5, 11: 1.4}),
    ("gato", {9: 75.6, 12: 1.0}),
    ("e", {3: 0.1, 10: 83.2}),
    ("do", {2: 0.7, 3: 0.3, 4: 0.6, 8: 1.2, 11: 1.5}),
    ("rato", {12: 39.1}),
    ("!", {13: 79.1}),
]


def shown(source, target, spans):
    return [f"{' '.join(source[a:b])} / {' '.join(target[c:d])}" for a, b, c, d in spans]


def test_figure_1():
    source, target = [word for word, _ in FIGURE_1], COLUMNS.split()
    matrix = [[cells.get(j, 0) / 100 for j in range(len(target))] for _, cells in FIGURE_1]

    blocks, displaced = diagonals(len(source), len(target), anchor_points(matrix))

    assert displaced == []
    assert shown(source, target, blocks) == [
        "não / no",
        "podemos / podemos",
        "tolerar por mais tempo que / tolerar que",
        "a / la",
        "comissão / comisión",
        "continue este jogo do gato / continúe jugando al gato",
        "e do rato / y al ratón",
        "! / !",
    ]


def test_the_blocks_and_joins_of_section_3_2():
    source = ["poder", "mandar", "os", "seus", "filhos", "para", "a", "escola"]
    target = ["poder", "enviar", "a", "sus", "hijos", "a", "la", "escuela"]
    blocks, _ = diagonals(8, 8, [(n, n) for n in (0, 3, 4, 6, 7)])

    assert shown(source, target, joins(blocks, 1)) == [
        "poder mandar os seus / poder enviar a sus",
        "filhos para a / hijos a la",
        "escola / escuela",
    ]
    assert shown(source, target, joins(blocks, 2)) == [
        "poder mandar os seus filhos para a / poder enviar a sus hijos a la",
        "filhos para a escola / hijos a la escuela",
    ]
    assert list(joins(blocks, 3)) == [(0, 8, 0, 8)]


def test_a_pattern_makes_an_anchor_of_words_that_cross(lexicon_of):
    lexicon = lexicon_of({"the o": 0.6, "big grande": 0.2, "dog cão": 0.4, "barks ladra": 0.7})
    source, target = ("the", "big", "dog", "barks"), ("o", "cão", "grande", "ladra")

    marked = Aligner(lexicon, parse_patterns("A B <-> B A"), 0).align(source, target)
    plain = Aligner(lexicon, parse_patterns(""), 0).align(source, target)

    assert shown(source, target, marked.blocks) == [
        "the / o",
        "big dog / cão grande",
        "barks / ladra",
    ]
    assert marked.displaced == []
    assert plain.blocks == [(0, 4, 0, 4)]
    assert plain.displaced == [[(1, 2, 2, 3)], [(2, 3, 1, 2)]]


def test_a_phrase_that_moves_whole_has_a_diagonal_of_its_own():
    blocks, displaced = diagonals(5, 5, [(0, 4), (1, 0), (2, 1), (4, 3)])
    assert blocks == [(0, 5, 0, 5)]
    assert displaced == [[(0, 1, 4, 5)], [(1, 2, 0, 1), (2, 5, 1, 4)]]


def test_without_anchors_the_pair_is_one_block():
    assert diagonals(2, 3, []) == ([(0, 2, 0, 3)], [])
    assert diagonals(0, 3, []) == ([], [])


@pytest.mark.parametrize(
    ("start", "end", "expected"),
    [(0, 1, (0, 4)), (3, 4, (3, 6)), (2, 5, (0, 6)), (3, 7, (3, 7)), (6, 8, None)],
)
def test_the_smallest_join_holds_the_span(start, end, expected):
    blocks = [SpanPair(0, 4, 0, 4), SpanPair(3, 6, 3, 6), SpanPair(6, 7, 6, 7)]
    assert smallest_join(blocks, start, end) == (expected and expected * 2)


@given(st.permutations(range(8)), st.sets(st.integers(0, 7)), st.booleans())
def test_blocks_cover_the_pair_and_no_anchor_leaves_a_join(columns, rows, monotone):
    columns = columns[: len(rows)]
    anchors = list(zip(sorted(rows), sorted(columns) if monotone else columns, strict=True))

    blocks, displaced = diagonals(8, 8, anchors)

    assert {i for a, b, _, _ in blocks for i in range(a, b)} == set(range(8))
    assert {j for _, _, c, d in blocks for j in range(c, d)} == set(range(8))
    spans = [span for run in (blocks, *displaced) for n in (1, 2, 3) for span in joins(run, n)]
    for a, b, c, d in spans:
        assert a < b and c < d
        assert all((a <= i < b) == (c <= j < d) for i, j in anchors)
