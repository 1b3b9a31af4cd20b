from ebmt_prolog.text.example import Example
from ebmt_prolog.text.held_out import LEAST_HELD, held_out

LETTERS = "abcdefghijklmnop"
EXAMPLES = [
    Example(f"{verb} topic{a}{b}", "x")
    for a in LETTERS
    for b in LETTERS[:5]
    for verb in ("open", "close", "show", "hide")
]


def test_about_half_of_the_slice_has_a_word_that_the_rest_lacks():
    held = set(held_out(EXAMPLES))
    known = {e.source.split()[1] for k, e in enumerate(EXAMPLES) if k not in held}
    new = sum(EXAMPLES[k].source.split()[1] not in known for k in held)
    assert len(held) == LEAST_HELD and 0.5 <= new / len(held) <= 0.7


def test_the_order_of_the_corpus_makes_no_difference():
    turned = EXAMPLES[::-1]
    assert [EXAMPLES[k] for k in held_out(EXAMPLES)] == [turned[k] for k in held_out(turned)]
