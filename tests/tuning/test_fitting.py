import numpy as np
import pytest

from ebmt_prolog.learning.tuning import metric
from ebmt_prolog.learning.tuning.calibrate import calibrate
from ebmt_prolog.learning.tuning.priors import LEAST_PENALTY
from ebmt_prolog.learning.tuning.tune import Pool
from ebmt_prolog.model.scoring.confidence import CONFIDENCE_NAMES, Calibration
from ebmt_prolog.model.scoring.features import COLUMN, NAMES, vector

NOTHING = Calibration(np.zeros(len(CONFIDENCE_NAMES)), fitted=False)


def padded(*columns):
    """Rows of confidence features that begin with these columns. The others are 0."""
    return np.pad(np.stack(columns, 1), ((0, 0), (0, len(CONFIDENCE_NAMES) - len(columns))))


def pool(feature, value=1):
    """The right candidate of each example is the one with this feature."""
    features = np.zeros((2, len(NAMES)))
    features[1, COLUMN[feature]] = value
    counts = metric.counts("the table is full", ["a chair was empty", "the table is full"])
    return Pool([features] * 400, [counts] * 400)


def test_a_feature_that_marks_the_right_answer_gains_weight():
    prior = vector({"copied": -2})
    weights = pool("copied").optimise(prior, prior, ["user"])
    assert weights[COLUMN["copied"]] > 1
    assert weights[COLUMN["swap"]] == prior[COLUMN["swap"]]


def test_a_fixed_weight_stays():
    prior = vector({"copied": -2})
    assert pool("copied").optimise(prior, prior, ["copied"])[COLUMN["copied"]] == -2


def test_another_case_is_never_preferred_to_the_exact_one():
    prior = vector({"folded": -1})
    assert pool("folded").optimise(prior, prior, [])[COLUMN["folded"]] == -LEAST_PENALTY


def test_calibration_recovers_the_expected_quality():
    random = np.random.default_rng(0)
    values = padded(np.ones(4000), random.normal(3, 1, 4000), np.full(4000, 7.0))
    expected = 1 / (1 + np.exp(2.5 - values[:, 1]))
    calibration = calibrate(values, random.beta(8 * expected, 8 * (1 - expected)), NOTHING, 0.03)
    assert calibration.confidence(values) == pytest.approx(expected, abs=0.02)


def test_ready_recovers_the_chance_of_an_exact_draft():
    random = np.random.default_rng(0)
    values = padded(np.ones(4000), random.normal(0, 1, 4000))
    chance = 1 / (1 + np.exp(1 - 2 * values[:, 1]))
    qualities = np.where(random.random(4000) < chance, 1.0, 0.9)
    assert calibrate(values, qualities, NOTHING, 0.03).ready(values) == pytest.approx(
        chance, abs=0.04
    )


def test_a_fault_of_grammar_lowers_confidence_although_chrf_rewards_it():
    values = padded(np.ones(200))
    values[::2, CONFIDENCE_NAMES.index("faults")] = 1
    calibration = calibrate(values, np.tile([0.9, 0.5], 100), NOTHING)
    faulty, sound = calibration.confidence(values[:2])
    assert faulty < sound


def test_a_few_examples_move_a_calibration_less_than_many():
    prior = NOTHING._replace(weights=padded([2.0])[0])
    few, many = (
        calibrate(padded(np.ones(count)), np.full(count, 0.3), prior) for count in (20, 5000)
    )
    row = padded([1.0])
    assert many.confidence(row) == pytest.approx(0.3, abs=0.01)
    assert 0.6 < few.confidence(row)[0] < prior.confidence(row)[0]


@pytest.mark.parametrize("feature", ["lexical", "reverse_lexical", "frequency", "context"])
def test_evidence_never_counts_against_a_translation(feature):
    prior = vector({feature: 0.2})
    assert pool(feature, -1).optimise(prior, prior, [])[COLUMN[feature]] == 0


@pytest.mark.parametrize("feature", ["unlinked_source", "unlinked_target", "join"])
def test_doubt_never_counts_for_one(feature):
    prior = vector({feature: -0.2})
    assert pool(feature).optimise(prior, prior, [])[COLUMN[feature]] == 0
