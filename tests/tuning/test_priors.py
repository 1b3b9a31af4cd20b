from ebmt_prolog.scoring.features import COLUMN, OF_CANDIDATES
from ebmt_prolog.tuning.priors import FIXED_IN_RANKING, FIXED_IN_SEARCH, prior_weights


def test_the_search_weights_stay_relative_to_the_language_model():
    assert prior_weights().search[COLUMN["language_model"]] == 1
    assert "language_model" in set(FIXED_IN_SEARCH) - set(FIXED_IN_RANKING)


def test_features_of_whole_translations_count_only_in_ranking():
    search, ranking = prior_weights()
    for feature in OF_CANDIDATES:
        assert feature.name in FIXED_IN_SEARCH
        assert search[COLUMN[feature.name]] == 0 < ranking[COLUMN[feature.name]]


def test_a_prior_of_zero_is_not_taken_for_none():
    assert prior_weights().search[COLUMN["semantic"]] == 0
