import pytest

from ebmt_prolog.methods.lexicon.estimation import aligned_lexicon
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.model.meaning.judge import Judge
from ebmt_prolog.model.meaning.marker_learning import learn_markers
from ebmt_prolog.model.meaning.markers import Markers, dump_markers, load_markers
from ebmt_prolog.model.scoring.lexical import LexicalModel
from ebmt_prolog.text.sentence import Sentence

VERBS = {"come": "gel", "go": "git", "see": "gör", "know": "bil", "give": "ver", "love": "sev"}


def judge_of(rows, language="xx"):
    """A row is a source, a target and its links. The target language has no seeds by default."""
    pairs = [
        Pair(id, Sentence(tuple(source.split())), Sentence(tuple(target.split())), links)
        for id, (source, target, links) in enumerate(rows, 1)
    ]
    markers = learn_markers(pairs, [Markers.seeded("en"), Markers.seeded(language)])
    assert dump_markers(load_markers(dump_markers(markers))) == dump_markers(markers)
    judge = Judge(LexicalModel(aligned_lexicon(pairs), ({}, {})), markers, ("en", language))

    def verdict(source, target):
        mismatch = judge.mismatch(source.split(), target.split())
        return mismatch and mismatch.message("draft")

    return verdict


def test_an_affix_is_learned_and_found_in_a_new_word():
    verdict = judge_of(
        [(f"not {verb}", f"{stem}medi", ((0, 0), (1, 0))) for verb, stem in VERBS.items()]
        + [(verb, f"{stem}di", ((0, 0),)) for verb, stem in VERBS.items()]
    )
    assert verdict("not drink", "içmedi") is verdict("drink", "içdi") is None
    assert verdict("not drink", "içdi") == "the source is negated and the draft is not"
    assert verdict("drink", "içmedi") == "the draft is negated and the source is not"


@pytest.mark.parametrize("language", ["fr", "xx"])
def test_a_negation_in_two_parts(language):
    verdict = judge_of(
        [(f"not {verb}", f"ne {stem} pas", ((0, 2), (1, 1))) for verb, stem in VERBS.items()]
        + [(verb, stem, ((0, 0),)) for verb, stem in VERBS.items()],
        language,
    )
    assert verdict("not drink", "ne boit pas") is None
    assert verdict("drink", "ne boit") == verdict("drink", "boit pas")
    assert verdict("drink", "ne boit") == "the draft is negated and the source is not"
    assert "only one part of a negation ('ne')" in verdict("not drink", "ne boit")
    assert verdict("not drink , not eat", "ne boit pas , mange") == (
        "the source has more negations than the draft"
    )


def test_a_second_part_that_has_other_uses_too():
    verdict = judge_of(
        [(f"not {verb}", f"ne {stem} pas", ((0, 2), (1, 1))) for verb, stem in VERBS.items()] * 2
        + [(f"only {verb}", f"ne {VERBS[verb]} que", ((0, 2), (1, 1))) for verb in ("go", "see")]
        + [(verb, stem, ((0, 0),)) for verb, stem in VERBS.items()]
    )
    assert verdict("not drink", "ne boit pas") is None
    assert verdict("drink", "ne boit") == "the draft is negated and the source is not"


def test_a_word_that_comes_with_only_some_negations_is_no_second_part():
    verdict = judge_of(
        [(f"not {verb}", f"{stem} nicht", ((0, 1), (1, 0))) for verb, stem in VERBS.items()] * 2
        + [(f"cannot {v}", f"kann nicht {stem}", ((0, 1), (1, 2))) for v, stem in VERBS.items()] * 2
        + [(f"can {verb}", f"kann {VERBS[verb]}", ((0, 0), (1, 1))) for verb in ("go", "see")]
        + [(verb, stem, ((0, 0),)) for verb, stem in VERBS.items()]
    )
    assert verdict("can drink", "kann trinken") is None
    assert verdict("cannot drink", "kann trinken") == "the source is negated and the draft is not"


def test_a_word_that_stands_for_a_negation_is_learned():
    rows = [("not found", "introuvable", ((0, 0), (1, 0))), ("found", "trouvé", ((0, 0),))]
    verdict = judge_of(rows, "fr")
    assert verdict("file not found", "fichier introuvable") is None
    assert verdict("file not found", "fichier trouvé")


def test_a_prefix_counts_only_before_the_word_that_the_other_side_negates():
    rows = [("valid", "gültig", ((0, 0),)), ("play", "spielen", ((0, 0),))]
    verdict = judge_of([*rows, ("display", "anzeigen", ((0, 0),))], "de")
    assert verdict("invalid", "nicht gültig") is verdict("not valid", "ungültig") is None
    assert verdict("display", "nicht anzeigen")


@pytest.mark.parametrize(
    ("language", "negated", "plain"),
    [("ja", "開け ませ ん", "開け ます"), ("ja", "し な い", "す る"), ("zh", "无 法", "可 以")],
)
def test_scripts_without_spaces(language, negated, plain):
    markers = Markers.seeded(language)
    assert markers.find(negated.split()).negators and not markers.find(plain.split()).negators
