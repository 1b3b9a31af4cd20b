from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.tokens import tokenise
from ebmt_prolog.text.trees import locate, project


def test_forms_are_located_only_if_they_spell_the_text():
    assert locate(["New York", "!"], " New York!") == [(1, 9), (9, 10)]
    assert locate(["York"], "New York") is None
    assert locate(["New"], "New York") is None


def test_a_tree_is_carried_over_to_other_tokens():
    words = Sentence(
        tokens=("vino", "de", "el", "ex-rey"),
        spans=((0, 4), (5, 8), (5, 8), (9, 15)),
        text="vino del ex-rey",
        lemmas=("venir", "de", "el", "exrey"),
        tags=("VERB", "ADP", "DET", "NOUN"),
        heads=(-1, 3, 3, 0),
        roles=("root", "case", "det", "obl"),
    )
    found = project(words, tokenise(" vino del ex-rey"))
    assert found.heads == (-1, 2, 0, 2, 2)
    assert found.roles == ("root", "case", "obl", "goeswith", "goeswith")
    assert found.tags == ("VERB", "ADP", "NOUN", "NOUN", "NOUN")
    assert found.lemmas == ("venir", "de", "exrey", "-", "rey")
    assert project(words, tokenise("otra cosa")) == tokenise("otra cosa")
