"""The trial model must know nothing of the examples that it is tuned on."""

import pytest

import ebmt_prolog
from ebmt_prolog import learning
from ebmt_prolog.model.store.contents import WEIGHTS, Contents
from ebmt_prolog.translation.model import Model
from tests.learning.invented import invented

PAIRS = list(dict.fromkeys(invented(760, 1)))
TOPIC = [(f"{s} zebra", f"{t} kvaggo") for s, t in invented(6, 2)]
ASIDE = [*range(60), *range(len(PAIRS), len(PAIRS) + len(TOPIC))]


@pytest.fixture(scope="module")
def learned():
    """The model, the trial model, and the trial model's files."""
    trials = []

    def tuned_weights(files, manifest, *arguments, **options):
        weights = real(files, manifest, *arguments, **options)
        trials.extend([Model(Contents.held(files | {WEIGHTS: weights}, manifest)), files])
        return weights

    real = learning.tuned_weights
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(learning, "held_out", lambda _: ASIDE)
        patch.setattr(learning, "tuned_weights", tuned_weights)
        return ebmt_prolog.learn(PAIRS + TOPIC, ("en", "eo")), *trials


def test_a_word_that_only_they_have_is_in_none_of_its_files(learned):
    model, _, files = learned
    assert model.translate("zebra").text == "kvaggo"
    assert [name for name, text in files.items() if b"zebra" in text or b"kvaggo" in text] == []


def test_they_are_assembled_from_the_other_examples(learned):
    model, trial, _ = learned
    sources = [source for source, _ in PAIRS[50:70]]
    assert {result.kind for result in model.translate_all(sources)} == {"exact"}
    results = list(trial.translate_all(sources))
    assert [result.kind == "exact" for result in results] == [False] * 10 + [True] * 10
    assert [result.text for result in results] == [target for _, target in PAIRS[50:70]]
