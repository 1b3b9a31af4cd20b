"""The paper's example, from text to Prolog's answers."""

import pytest

import ebmt_prolog
from ebmt_prolog.methods.templates.syntax import format_template

EXAMPLES = [("i will drink water", "su iç+FUT+1SG"), ("i will drink tea", "çay iç+FUT+1SG")]


def learn(examples, **options):
    return ebmt_prolog.learn(
        examples, ("en", "tr"), methods=["similarity"], analyzers="lexical", **options
    )


@pytest.fixture(scope="module")
def model():
    return learn(EXAMPLES)


def test_the_model_holds_the_six_templates_and_the_two_examples(model):
    assert sorted(map(format_template, model.rules())) == [
        "X1 tea <-> çay Y1",
        "X1 water <-> su Y1",
        "i will drink <-> iç +FUT +1SG",
        "i will drink X1 <-> Y1 iç +FUT +1SG",
        "i will drink tea <-> çay iç +FUT +1SG",
        "i will drink water <-> su iç +FUT +1SG",
        "tea <-> çay",
        "water <-> su",
    ]


def test_a_later_example_combines_with_the_earlier_ones_in_both_directions(model):
    later = learn([("you boiled water", "su kaynat+PAST+2SG")], base=model)
    forward = later.translate("you boiled tea")
    assert (forward.text, forward.kind) == ("çay kaynat+PAST+2SG", "template")
    assert later.translate("çay kaynat+PAST+2SG", source="tr").text == "you boiled tea"
