from math import log

import numpy as np
import pytest

from ebmt_prolog.methods.templates.template import Side, Template, Use
from ebmt_prolog.model.scoring.confidence import CONFIDENCE_NAMES, confidence_features
from ebmt_prolog.model.scoring.features import COLUMN, NAMES, rule_features, shape_features

TEMPLATE = Template(
    Side(("will", "drink", 1)),
    Side((1, "içeceğim")),
    links=((1, 1),),
    methods=("coupling",),
    count=2,
    forward=Use(confidence=0.5),
)


@pytest.mark.parametrize("names", [NAMES, (*CONFIDENCE_NAMES, "stored")])
def test_no_key_of_the_weights_file_comes_twice(names):
    assert len(set(names)) == len(names)


def test_a_rules_values_stand_in_their_columns():
    values = rule_features(TEMPLATE, occurrences=7)
    assert {NAMES[column]: value for column, value in enumerate(values) if value} == {
        "frequency": log(0.5),
        "coherence": log(2.5 / 7.5),
        "count": log(2),
        "words": 1,
        "letters": 8 / 5,
        "rules": 1,
        "variables": 1,
        "reordering": 1,
        "unlinked_source": 1,
        "coupling": 1,
    }


def test_a_sentence_rule_has_only_the_features_of_its_shape():
    values, shape = rule_features(TEMPLATE, occurrences=7), shape_features(TEMPLATE)
    assert "words" in shape and "frequency" not in shape
    assert shape == {name: values[COLUMN[name]] for name in shape}


def test_confidence_features_are_shares_of_the_source():
    features = np.zeros((2, len(NAMES)))
    features[0, [COLUMN["join"], COLUMN["swap"], COLUMN["stemmed"], COLUMN["lexical"]]] = 1
    (row,) = confidence_features([["a"], ["b"]], features, np.zeros(2), 4, (["a"], 0.7), count=1)
    assert {name: value for name, value in zip(CONFIDENCE_NAMES, row, strict=True) if value} == {
        "bias": 1,
        "nearest": 0.7,
        "like_nearest": 1,
        "agreement": 0.5,
        "posterior": 0.5,
        "length": pytest.approx(log(4)),
        "unknown": 1 / 4,
        "new_words": pytest.approx(log(2)),
        "glue": 2 / 4,
        "lexical": 1 / 4,
    }
