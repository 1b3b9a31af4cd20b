"""Without a thesaurus, only a phrase that keeps departing from its words' habits is marked."""

import pytest

from ebmt_prolog.methods.exceptions import mark
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.lexicon.thesaurus import induced_thesaurus
from ebmt_prolog.methods.lexicon.word_alignment import align_words
from ebmt_prolog.methods.templates.syntax import format_side, parse_template
from ebmt_prolog.text.sentence import Sentence

THINGS = {"soup": "Suppe", "milk": "Milch", "bread": "Brot", "sauce": "Soße", "rice": "Reis"}
PLAIN = [
    *((f"hot {word}", f"heiße {other}") for word, other in THINGS.items()),
    *((f"dog {word}", f"Hunde {other}") for word, other in THINGS.items()),
    *((f"serve {word}", f"{other} bringen") for word, other in THINGS.items()),
    *((f"stir {word}", f"{other} gut und lange rühren") for word, other in THINGS.items()),
    ("hot tea", "warmer Tee"),
    ("serve hot tea", "warmer Tee bringen"),
]
IDIOM = [("hot dog", "Würstchen"), ("serve hot dog", "Würstchen bringen")]
RULES = [
    "hot dog <-> Würstchen",
    "X1 hot dog <-> Würstchen Y1",
    "hot soup <-> heiße Suppe",
    "hot tea <-> warmer Tee",
    "serve X1 <-> Y1 bringen",
    "stir X1 <-> Y1 gut und lange rühren",
]


def exceptional(rows, rules=RULES, backward=False):
    pairs = [Pair(n, *(Sentence(tuple(s.split())) for s in row)) for n, row in enumerate(rows, 1)]
    templates = [parse_template(text)._replace(methods=("coupling",), count=2) for text in rules]
    if backward:
        pairs, templates = [p.reversed() for p in pairs], [t.reversed() for t in templates]
    pairs, lexicon = align_words(pairs)
    classes = induced_thesaurus(dict.fromkeys([*THINGS, "dog"], 0) | {"serve": 1, "stir": 1})
    marked = mark(templates, pairs, lexicon, classes)
    marked = [template.reversed() for template in marked] if backward else marked
    return {format_side(t.source, "X"): t.forward.status for t in marked if t.source.exact}


@pytest.mark.parametrize("backward", [False, True])
def test_the_idiom_is_marked_and_neither_plain_rules_nor_a_synonym(backward):
    assert exceptional(PLAIN + IDIOM, backward=backward) == {
        "'hot' 'dog'": "intra-exceptional",
        "X1 'hot' 'dog'": "intra-exceptional",
    }


def test_an_idiom_with_more_words_than_its_source_is_extra_exceptional():
    rows = [(source, target.replace("Würstchen", "Wurst im Weckle")) for source, target in IDIOM]
    found = exceptional(PLAIN + rows, ["hot dog <-> Wurst im Weckle"])
    assert found == {"'hot' 'dog'": "extra-exceptional"}


@pytest.mark.parametrize(
    "rows",
    [
        PLAIN + IDIOM[:1],
        [*PLAIN, IDIOM[0], ("Hot dog !", "Würstchen !")],
        [*PLAIN, *IDIOM, ("my hot dog", "mein heißer Hund"), ("a hot dog", "ein heißer Hund")],
        IDIOM,
    ],
    ids=["seen once", "the same example twice", "often literal", "its words are not seen apart"],
)
def test_no_mark_without_evidence(rows):
    assert exceptional(rows) == {}
