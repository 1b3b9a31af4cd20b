"""The phrase pairs that segments would cut stand in rules.pl, as far as there is room."""

import pytest

import ebmt_prolog
from ebmt_prolog.methods.blocks import Concordance, Patterns
from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.methods.templates.template import Side
from ebmt_prolog.model.scoring.features import OF_RULES, rule_features, shape_features
from ebmt_prolog.translation.decoder.proposer import deferring
from tests.learning.invented import invented

PAIRS = invented(320, 1)


@pytest.fixture(scope="module")
def model():
    return ebmt_prolog.learn(PAIRS, ("en", "eo"), methods=["blocks"], dev=[])


def test_they_keep_within_four_clauses_an_example(model):
    rules = list(model.rules())
    assert sum(rule.is_cut for rule in rules) > len(PAIRS) / 2
    assert len({rule.key for rule in rules}) == len(rules) <= 4 * len(PAIRS)


def test_a_stored_one_is_not_cut_again_and_the_others_give_way(model):
    stored = next(rule for rule in model.rules() if rule.is_cut)
    titled = stored._replace(source=Side(tuple(word.title() for word in stored.source.words)))
    new = stored._replace(target=Side(("unheard",)))
    proposals = [Proposal(0, 1, template) for template in (stored, titled, new)]
    (left,) = deferring(proposals, model.direction().resources.table)
    assert (left.template, left.features) == (new, {"unlisted": 1})


def test_a_stored_one_has_the_features_of_one_cut_for_a_segment(model):
    resources = model.direction().resources
    stored = next(rule for rule in model.rules() if rule.is_cut)
    concordance = Concordance(resources.pairs, resources.lexical.lexicon, Patterns(), widens=True)
    cuts = (each.template for each in concordance.proposals(stored.source.words))
    wanted = shape_features(next(cut for cut in cuts if cut.key == stored.key))
    values = dict(zip((each.name for each in OF_RULES), rule_features(stored, 9), strict=True))
    assert {name: values[name] for name in wanted} == pytest.approx(wanted, abs=0.01)
    assert values["dynamic"] == 1
    assert values["frequency"] == values["blocks"] == values["coherence"] == 0
