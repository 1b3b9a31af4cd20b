"""Forgetting an example or blocking a rule, and taking either back."""

import pytest

import ebmt_prolog
from ebmt_prolog.support.errors import EbmtError, ModelError

REPORT = "the report is missing from this table"
WALRUS = "the walrus is old"


def steps(proof):
    yield proof
    for child in proof.children:
        yield from steps(child)


@pytest.mark.parametrize(
    "pair",
    [
        (REPORT, "el reporte no figura en esta tabla"),
        ("the gadget is empty", "el chisme está vacío"),
        ("the document is old", "el archivo es viejo"),
    ],
)
def test_forgetting_what_was_added_restores_every_answer(model, folder, answers, pair):
    before = answers(model)
    model.add(*pair)
    corrected = answers(model)
    assert corrected != before
    model.forget(example=pair[0])
    assert answers(model) == answers(ebmt_prolog.load(folder)) == before
    model.forget(example=pair[0], undo=True)
    assert answers(model) == answers(ebmt_prolog.load(folder)) == corrected


def test_an_id_names_one_correction_and_a_source_all_of_them(model):
    ids = [model.add(REPORT, target) for target in ("uno", "dos", "tres")]
    model.forget(example=ids[-1])
    assert model.translate(REPORT).text == "dos"
    model.forget(example=REPORT)
    assert model.translate(REPORT).text == "el informe falta en esta tabla"
    model.forget(example=REPORT, undo=True)
    assert model.translate(REPORT).text == "dos"


def test_an_example_that_was_learned_and_added_goes_at_once(model):
    model.add(WALRUS, "el morso es viejo")
    model.forget(example=WALRUS)
    assert WALRUS not in [example.source for _, example in model.examples()]


@pytest.mark.parametrize("name", [WALRUS, 8])
def test_an_example_goes_with_all_that_only_it_supported(model, answers, name):
    before = answers(model)
    assert "morso" in model.translate("the walrus is empty").text
    model.forget(example=name)
    result = model.translate(WALRUS, nbest=5)
    assert (result.text, result.unknown) == ("el walrus es viejo", ("walrus",))
    assert not any("morso" in other.text for other in result.alternatives)
    assert model.translate("el morso está vacío", source="es").unknown == ("morso",)
    assert not any("morso" in rule.target.words for rule in model.rules())
    assert WALRUS not in [example.source for _, example in model.examples()]
    assert not model.direction().overlay.concordance.search(("walrus",))
    model.forget(example=name, undo=True)
    assert answers(model) == before


def test_many_examples_can_go(learn):
    model = learn(
        [(f"the {word}ab is old", f"el {word}yz es viejo") for word in "bcdfghjklmnpqrstvwxz"]
    )
    for id in range(15, 35):
        model.forget(example=id)
    assert not [rule for rule in model.rules() if "yz" in "".join(rule.target.words)]
    assert model.translate("the report is old").text == "el informe es viejo"


def test_a_blocked_template_is_never_used_until_the_block_is_lifted(model, folder, answers):
    before, text, blocked = answers(model), "open the index", {}
    for _ in range(6):
        used = [
            step for step in steps(model.translate(text).proof) if step.rule not in ("glue", "swap")
        ]
        assert not blocked.keys() & {step.rule for step in used}
        if step := next((step for step in used if step.id), None):
            model.forget(rule=step.id)
            blocked[step.rule] = step.id
    assert len(blocked) > 1
    assert not {model.rule_id(rule) for rule in model.rules()} & {*blocked.values()}
    assert answers(ebmt_prolog.load(folder)) == answers(model)
    for id in blocked.values():
        model.forget(rule=id, undo=True, source="es")
    assert answers(model) == before


def test_a_blocked_word_rule_does_not_come_back_from_the_dictionary(model):
    model.forget(rule=model.translate("column").proof.id, source="es")
    assert model.translate("column", nbest=5).text == "column"
    assert model.translate("campo", source="es").unknown == ("campo",)


def test_a_correction_can_be_blocked_and_a_later_one_is_not_bound(model):
    model.add(REPORT, "nada")
    id = model.translate(REPORT).proof.id
    model.forget(rule=id)
    assert model.translate(REPORT).text == "el informe falta en esta tabla"
    model.add(REPORT, "nada")
    assert model.translate(REPORT).text == "nada"


@pytest.mark.parametrize(
    ("request_", "fault"),
    [
        ({"rule": "0123456789ab"}, "no rule '0123456789ab'"),
        ({"rule": ""}, "no rule ''"),
        ({"rule": "0123456789ab", "undo": True}, "not blocked"),
        ({"example": "nothing"}, "no example whose en side is 'nothing'"),
        ({"example": 99}, "no example 99"),
        ({"example": WALRUS, "undo": True}, "has been forgotten"),
    ],
)
def test_an_unknown_name_changes_nothing(model, folder, request_, fault):
    with pytest.raises(ModelError, match=fault):
        model.forget(**request_)
    assert not (folder / "journal.jsonl").exists()


@pytest.mark.parametrize("request_", [{}, {"example": WALRUS, "rule": "0"}])
def test_forget_needs_one_thing(model, request_):
    with pytest.raises(EbmtError, match="either an example or a rule"):
        model.forget(**request_)
