import pytest
from hypothesis import given
from hypothesis import strategies as st
from lark import Lark, LarkError

from ebmt_prolog.methods.coupling import check_grammar
from ebmt_prolog.methods.coupling.grammar import load_grammar
from ebmt_prolog.support.errors import NotationError
from ebmt_prolog.text.sentence import Sentence

AMBIGUOUS = """
start: x | y
x: x x | "a" | _maybe y _maybe "c"
y: "b" x? | x
_maybe: "c"*
"""
PARSER = Lark(AMBIGUOUS, start=["x", "y"])


def parses(text, start):
    try:
        PARSER.parse(text, start)
    except LarkError:
        return False
    return True


@given(st.text("abc", max_size=5))
def test_the_table_holds_every_phrase_that_lark_parses(text):
    table = load_grammar(AMBIGUOUS).table(Sentence(tuple(text)))
    spans = [(start, end) for end in range(len(text) + 1) for start in range(end)]
    assert {(span, category) for span in table for category in table[span]} == {
        ((a, b), rule.upper()) for a, b in spans for rule in "xy" if parses(text[a:b], rule)
    }


def test_terminals_match_words_terms_and_tags():
    grammar = load_grammar(
        'start: np\nnp: "the" NOUN | "new york" | INT\n%declare NOUN\n%import common.INT'
    )
    sentence = Sentence(
        ("The", "fare", "New", "York", "12", "12a"),
        tags=("DET", "NOUN", "PROPN", "PROPN", "NUM", "X"),
    )
    assert grammar.table(sentence) == {(0, 2): ("NP",), (2, 4): ("NP",), (4, 5): ("NP",)}


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ('start: np\n\nnp: "a" (\n', 3, "Expecting a value"),
        ('start: np\nnp "a"\n', 2, "Unexpected"),
        ('start: np\n// vp\nnp: "a" vp\n', 3, "'vp' used but not defined"),
        ('start: np\nnp: "a"\nnp: "b"\nvp: np\n', 3, "more than once"),
        ("start: WORD\nWORD: /[a/\n", 2, "regexp"),
        ("start: WORD\nWORD: /a*/\n", 2, "zero-width"),
        ("start: np\n%import .mine.np\n", 2, "import only"),
        ("start: NOPE\n\n%import common.NOPE\n", 3, "NOPE"),
        ('np: "a"\n', 1, "start"),
        ("", 1, "start"),
    ],
)
def test_a_bad_grammar_names_its_file_and_line(text, line, cause, newline):
    with pytest.raises(NotationError, match=cause) as caught:
        check_grammar(text.replace("\n", newline), "en.lark")
    assert str(caught.value).startswith(f"en.lark, line {line}")


def test_a_grammar_saved_on_windows_is_the_same_grammar():
    sentence = Sentence(tuple("abca"))
    saved = "\ufeff" + AMBIGUOUS.replace("\n", "\r\n")
    assert load_grammar(saved).table(sentence) == load_grammar(AMBIGUOUS).table(sentence) != {}
