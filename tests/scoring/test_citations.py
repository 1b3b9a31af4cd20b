from ebmt_prolog.learning.findings import citing_examples
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.templates.syntax import parse_template
from ebmt_prolog.text.sentence import Sentence

TEXTS = [
    (1, "i drink tea", "çay içerim"),
    (2, "i drink", "çay içerim"),
    (3, "i drink tea", "çay isterim"),
    (4, "hello", "merhaba"),
    (4, "so i drink cold milk", "soğuk süt içerim"),
]


def test_a_rule_cites_only_examples_with_a_sentence_that_has_both_its_sides():
    pairs = [Pair(0, *(Sentence(tuple(t.split())) for t in texts)) for _, *texts in TEXTS]
    rule = parse_template("i drink X1 <-> Y1 içerim")._replace(count=5, examples=(1, 2, 3, 4, 5))
    ids = [id for id, *_ in TEXTS]
    assert citing_examples([rule], pairs, ids) == [rule._replace(count=2, examples=(1, 4))]
