import json

import pytest

from ebmt_prolog.learning.tuning.priors import (
    BOUNDS,
    FIXED_IN_RANKING,
    FIXED_IN_SEARCH,
    PRIORS,
    priors,
)
from ebmt_prolog.model.scoring.confidence import CONFIDENCE_NAMES
from ebmt_prolog.model.scoring.features import COLUMN, FEATURES, NAMES, OF_CANDIDATES, Tuning


@pytest.fixture(params=[False, True])
def weights(request):
    return priors(has_background=request.param)[0]


def test_the_search_weights_stay_relative_to_the_language_model(weights):
    assert weights.search[COLUMN["language_model"]] == 1
    assert "language_model" in set(FIXED_IN_SEARCH) - set(FIXED_IN_RANKING)


def test_features_of_whole_translations_are_not_tuned_for_the_search():
    assert {feature.name for feature in OF_CANDIDATES} <= set(FIXED_IN_SEARCH)


def test_each_prior_keeps_to_its_declaration(weights):
    for feature, (least, most), *values in zip(FEATURES, BOUNDS, *weights, strict=True):
        for value in values:
            assert (least is None or least <= value) and (most is None or value <= most)
            assert feature.tuning is not Tuning.FIXED or value == feature.default


def test_the_table_has_every_feature_and_no_other():
    for record in json.loads(PRIORS.read_text()).values():
        assert list(record["ranking"]) == list(NAMES)
        assert list(record["confidence"]) == list(record["ready"]) == [*CONFIDENCE_NAMES, "stored"]
