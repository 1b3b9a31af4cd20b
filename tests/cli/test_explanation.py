import pytest

from ebmt_prolog.cli.explanation import contributions, explain
from ebmt_prolog.support.result import Citation, Difference, Proof, Translation

DRAWING = """\
  assembled, confidence 0.50, ready 0.00 (not calibrated)
  unknown words: Zed
  nearest example 7: drink water → su\\niç
  └─ drink tea Zed → çay iç Zed  (0.50)
     │ rule: glue
     ├─ drink tea → çay iç  (0.75)
     │  │ rule: drink X1 <-> Y1 iç  [cases]
     │  │ example 7: drink water → su\\niç
     │  │ differs: "water" became "tea" → "çay"
     │  └─ tea → çay  (1.00)
     │       rule: tea <-> çay  [a1; blocks, coupling]
     └─ Zed → Zed  (0.00)
          rule: unknown
  score -2.000, as value × weight:
    model    -6.000 ×  0.500 =   -3.000
    words     4.000 ×  0.250 =   +1.000"""


def test_the_tree_shows_rules_examples_differences_and_features():
    example = Citation(7, "drink water", "su\niç")
    tea = Proof("tea <-> çay", "tea", "çay", id="a1", methods=("blocks", "coupling"))
    adapted = Proof(
        "drink X1 <-> Y1 iç", "drink tea", "çay iç", (example,), (tea,), None, ("cases",), 0.75,
        differences=(Difference("water", "tea", "çay"),),
    )  # fmt: skip
    copied = Proof("unknown", "Zed", "Zed", confidence=0.0)
    proof = Proof("glue", "drink tea Zed", "çay iç Zed", (), (adapted, copied), confidence=0.5)
    features = {"words": (4.0, 0.25), "unused": (0.0, 1.0), "model": (-6.0, 0.5)}
    result = Translation(
        proof.source, proof.target, 0.5, "assembled", ("Zed",), (), proof, features, example
    )
    assert "\n".join([*explain(result, False), *contributions(result.features)]) == DRAWING


@pytest.mark.parametrize(
    ("difference", "line"),
    [
        (("1", "73", "73", "stand_in", "1"), 'stand-in: "1" matches "73", and "1" is written "73"'),
        (("a", "b", "", "stretch", "x"), 'stretch: "a" matches "b", and "x" is left out'),
        (("i", "I", "", "case"), 'case: "i" matches "I"'),
        (("", "", "Çay", "case", "çay"), 'case: "çay" is written "Çay"'),
        (("a", "b", "y", "adapted", "x"), 'differs: "a" became "b" → "y", in place of "x"'),
        (("a", "", "", "adapted", "x"), 'differs: "a" became nothing, without "x"'),
        (("", "", "", "adapted", "x"), 'differs: in the translation, "x" became nothing'),
    ],
)
def test_each_kind_of_difference_has_its_line(difference, line):
    proof = Proof("a <-> x", "b", "y", differences=(Difference(*difference),))
    lines = explain(Translation("b", "y", 0.5, "template", proof=proof), calibrated=True)
    assert list(lines)[-1].strip() == line
