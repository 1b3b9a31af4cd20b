import pytest

from ebmt_prolog.methods.blocks import default_patterns, parse_patterns
from ebmt_prolog.methods.blocks.diagonal import Aligner
from ebmt_prolog.support.errors import NotationError

TABLE_2 = {
    "cão dog": 0.355,
    "grande big": 0.242,
    "processamento processing": 0.233,
    "linguagem language": 0.391,
    "natural natural": 0.25,
}
SENTENCES = [
    (("cão", "grande"), ("big", "dog")),
    (("processamento", "de", "linguagem", "natural"), ("natural", "language", "processing")),
]


def found(text, source, target, anchors):
    blocks = parse_patterns(text).find(source.split(), target.split(), anchors)
    return [(name, tuple(span)) for name, span in blocks]


@pytest.mark.parametrize(
    "text", ["A B <-> B A\nA de B C <-> C B A", default_patterns(("pt", "en"))]
)
@pytest.mark.parametrize(("source", "target"), SENTENCES)
def test_table_2_in_both_directions(lexicon_of, text, source, target):
    lexicon, patterns = lexicon_of(TABLE_2), parse_patterns(text)

    (ahead,) = Aligner(lexicon, patterns, 0).align(source, target).patterns
    (back,) = Aligner(lexicon.reversed(), patterns.reversed(), 0).align(target, source).patterns

    assert ahead.span == (0, len(source), 0, len(target))
    assert back.span == (0, len(target), 0, len(source))


def test_the_shipped_patterns_follow_the_order_of_the_languages():
    ahead = parse_patterns(default_patterns(("en_GB", "pt-BR")))
    back = parse_patterns(default_patterns(("fra", "EN")))
    assert set(ahead.reversed().patterns) == set(back.patterns) != set(ahead.patterns)


@pytest.mark.parametrize("languages", [("en", "ja"), ("pt", "es"), ("en", "en"), ("?", "es")])
def test_other_languages_have_no_shipped_patterns(languages):
    assert default_patterns(languages) == ""


def test_words_alternatives_sets_and_optional_words():
    text = '@of = de | "DEL"  # linking\r\n\r\nnoun: A B <-> B (@of | para) la? A'
    assert found(text, "a b", "b del a", [(0, 2), (1, 0)]) == [("noun", (0, 2, 0, 3))]
    assert found(text, "a b", "b para la a", [(0, 3), (1, 0)]) == [("noun", (0, 2, 0, 4))]
    assert found(text, "a b", "b con a", [(0, 2), (1, 0)]) == []
    assert found(text, "a b", "b a", [(0, 1), (1, 0)]) == []


def test_one_variable_and_words_at_the_edges():
    text = "\ufeff# negation\nnot X1 <-> ne X1 pas"
    assert found(text, "not go", "ne va pas", [(0, 2), (1, 1)]) == [("line 2", (0, 2, 0, 3))]
    assert found(text, "go not", "ne va pas", [(0, 1)]) == []
    assert found(text, "not go", "ne va", [(1, 1)]) == []


def test_quotes_hold_any_word():
    (pattern,) = parse_patterns(r'A "\"" "#" "B" <-> "?" "\\" の A').patterns
    assert pattern.source == ("A", {'"'}, {"#"}, {"b"})
    assert pattern.target == ({"?"}, {"\\"}, {"の"}, "A")


def test_a_word_anchored_elsewhere_is_not_part_of_a_pattern():
    assert found("A B <-> B de A", "a b of", "b de a", [(0, 2), (1, 0), (2, 1)]) == []


def test_the_larger_of_two_overlapping_patterns_wins():
    text = "two: A B <-> B A\nthree: A B C <-> C B A"
    assert found(text, "a b c", "c b a", [(0, 2), (1, 1), (2, 0)]) == [("three", (0, 3, 0, 3))]


@pytest.mark.parametrize(
    ("line", "column", "cause"),
    [
        ("A B", 4, '"<->"'),
        ("A B <->", 8, "end of line"),
        ("A B -> B A", 11, '"<->"'),
        ("A B = B A", 5, "'='"),
        ("A B <-> B (de | du A", 20, '")"'),
        ("A B <-> B A?", 12, "'?'"),
        ('A B <-> B "de la" A', 11, "quotes"),
        ("Noun B <-> B Noun", 1, "'Noun' is not a variable"),
        ("A B <-> B < A", 11, "double quotes"),
        ("A B <-> B C", 1, "A is on one side only"),
        ("A <-> A C", 9, "C is on one side only"),
        ("A A <-> A", 3, "twice"),
        ("x: of <-> de", 4, "needs a variable"),
        ("A <-> @the A", 7, "@the is not defined"),
        ("@of = du", 1, "already defined"),
        ("A <-> A a? b? c? d? e? f? g?", 28, "at most 6"),
    ],
)
def test_a_fault_is_named_with_its_line_and_column(line, column, cause):
    with pytest.raises(NotationError) as caught:
        parse_patterns(f"# mine\n@of = de\n{line}\nA B <-> B A", "my.patterns")
    assert str(caught.value).startswith(f"my.patterns, line 3, column {column}: ")
    assert cause in caught.value.message
