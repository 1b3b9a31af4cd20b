import pytest

from ebmt_prolog.methods.lexicon.dictionary import Dictionary, DictionaryEntry, Lexicon
from ebmt_prolog.model.meaning.judge import WELL_KNOWN, Judge
from ebmt_prolog.model.meaning.markers import Markers
from ebmt_prolog.model.scoring.lexical import LexicalModel


def doubts(draft, linked, occurrences):
    """About a draft of `unsaved`, in a memory that links both it and `saved` to one word."""
    forward = {
        "unsaved": DictionaryEntry(occurrences, {linked: 1.0}),
        "saved": DictionaryEntry(1, {linked: 1.0}),
    }
    backward = {linked: DictionaryEntry(occurrences + 1, {"saved": 0.5, "unsaved": 0.5})}
    lexical = LexicalModel(Lexicon(Dictionary(forward), Dictionary(backward)), ({}, {}))
    judge = Judge(lexical, [Markers.seeded("en"), Markers.seeded("de")], ("en", "de"))
    return judge.doubts(["unsaved"], draft.split(), [0] * len(draft.split()))


def test_a_word_that_was_linked_without_its_negator_does_not_pass_as_its_opposite():
    (doubt,) = doubts("gespeichert", "gespeichert", 1)
    assert doubt.message == "nothing in the draft translates 'unsaved'"
    assert doubt.is_of_negation


@pytest.mark.parametrize(
    ("draft", "linked", "occurrences"),
    [
        ("nicht gespeichert", "gespeichert", 1),
        ("ungespeichert", "ungespeichert", 1),
        ("gespeichert", "gespeichert", WELL_KNOWN),
    ],
)
def test_a_negator_a_prefix_or_a_settled_translation_removes_that_doubt(draft, linked, occurrences):
    assert doubts(draft, linked, occurrences) == []
