import pytest

from ebmt_prolog.methods.grammar.phrases import span_classes


@pytest.mark.parametrize(("first", "is_label"), [("adjective", True), ("placeholder", False)])
def test_a_counted_noun_is_no_label_since_its_count_picks_its_case(first, is_label):
    spans = span_classes([first, "noun"], is_head_last=True)
    assert (((0, 2), "label") in spans) == is_label
