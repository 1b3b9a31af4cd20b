"""One search, from a sentence to its ranked candidates."""

import pytest

import ebmt_prolog
from ebmt_prolog.support.result import Request
from ebmt_prolog.translation.decoder import decoder
from ebmt_prolog.translation.decoder.decoder import DEFAULT
from ebmt_prolog.translation.decoder.ranking import rank
from ebmt_prolog.translation.decoder.search import Search

PAIRS = [
    ("drink water", "su iç"),
    ("drink tea", "çay iç"),
    ("milk", "süt"),
    ("delete 3 files", "3 dosya sil"),
    ("keep 3 files", "3 dosya sakla"),
]


@pytest.fixture(scope="module")
def direction():
    return ebmt_prolog.learn(PAIRS, ("en", "tr")).direction()


def candidates(direction, text, **changes):
    sentence = direction.languages[0].read(text)
    proposals = direction.knowledge.propose(sentence, Request(text))._replace(**changes)
    return Search(direction.decoder, sentence, proposals).run(DEFAULT)


def best(direction, text):
    return rank(candidates(direction, text), direction.decoder.weights.ranking)[0].derivation


@pytest.mark.parametrize(
    ("text", "tokens", "origins"),
    [
        ("drink milk", ("süt", "iç"), (1, 0)),
        ("drink kefir", ("kefir", "iç"), (1, 0)),
        ("delete 75 files", ("75", "dosya", "sil"), (1, 2, 0)),
    ],
)
def test_each_word_comes_with_its_origin(direction, text, tokens, origins):
    assert best(direction, text)[:2] == (tokens, origins)


def test_a_token_that_matches_in_another_case_passes_its_case_on(direction):
    found = candidates(direction, "drink MILK", rules=[]).derivations
    assert (("SÜT", "iç"), (1, 0)) in [derivation[:2] for derivation in found]


def test_each_step_writes_what_its_parent_leaves_room_for(direction):
    for tokens, _, root, *_ in candidates(direction, "drink milk delete 75 files").derivations:
        assert (root.start, root.end, root.widths) == (0, 5, [len(tokens)])
        assert all(sum(c.widths) in step.widths for step in root.walk() for c in step.children)


def test_ranking_orders_distinct_translations_by_their_weighted_features(direction):
    weights = direction.decoder.weights.ranking
    ranked = rank(candidates(direction, "drink milk tea"), weights, 3)
    scores = [each.features @ weights for each in ranked]
    assert len({each.derivation.tokens for each in ranked}) == 3
    assert scores == sorted(scores, reverse=True) == pytest.approx([r.score for r in ranked])


def test_new_words_with_one_checksum_stay_apart(direction, monkeypatch):
    monkeypatch.setattr(decoder, "_NEW_WORDS", 1)
    assert sorted(best(direction, "ayran boza").tokens) == ["ayran", "boza"]


def test_new_words_are_not_kept_without_end(direction, monkeypatch):
    monkeypatch.setattr(decoder, "_MOST_NEW_WORDS", 0)
    assert [best(direction, word).tokens for word in ("salep", "sira")] == [("salep",), ("sira",)]
    preparer = direction.decoder.preparer(direction.resources.judge.accountant, ())
    assert "salep" not in preparer.words.values()
