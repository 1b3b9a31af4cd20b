"""A correction's changed term reaches similar segments, and can be widened or taken back."""

import pickle

import pytest

import ebmt_prolog
from ebmt_prolog.support.errors import ModelError
from ebmt_prolog.support.result import TermChange
from tests.running import files_of, run

NOUNS = {"file": "archivo", "report": "informe", "group": "grupo", "field": "campo"}
VERBS = {"delete": "eliminar", "open": "abrir", "copy": "copiar"}
MEMORY = [
    *((f"{v} the {n}", f"{w} el {m}") for v, w in VERBS.items() for n, m in NOUNS.items()),
    *((f"{v} the {n}s", f"{w} los {m}s") for v, w in VERBS.items() for n, m in NOUNS.items()),
    *((f"the selected {n}", f"el {m} marcado") for n, m in NOUNS.items()),
    *((f"this {n} is too large", f"este {m} es muy grande") for n, m in NOUNS.items()),
]
SOURCE, CORRECTED = "delete the selected file", "borrar el archivo marcado"
NEAR, FAR = "delete the selected group", "this report is too large delete this field"
STORED = "delete the group"


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    path = tmp_path_factory.mktemp("terms") / "model"
    ebmt_prolog.learn(MEMORY, ("en", "es")).save(path)
    return path


def following(model):
    return [text for text in (NEAR, FAR, STORED) if "borrar" in model.translate(text).text]


def test_a_changed_term_reaches_near_segments_against_the_whole_memory(model):
    draft, before = (model.translate(text).text for text in (SOURCE, NEAR))
    id = model.add(SOURCE, CORRECTED)
    change = TermChange("delete", "eliminar", "borrar", "near")
    assert model.taught(id) == model.taught(id, draft=draft) == [change]
    assert following(model) == [NEAR]
    assert model.translate(NEAR).text == before.replace("eliminar", "borrar")


def test_an_accepted_draft_or_another_form_changes_no_term(model):
    before = model.translate(NEAR).text
    assert model.taught(model.add(SOURCE, model.translate(SOURCE).text)) == []
    assert model.taught(model.add(SOURCE, "eliminar el archivo marcadito")) == []
    assert model.translate(NEAR).text.split()[:3] == before.split()[:3]


def test_the_latest_near_correction_decides(model):
    model.add(SOURCE, CORRECTED)
    source = "delete the selected report"
    draft = model.translate(source).text
    id = model.add(source, "eliminar el informe marcado")
    assert model.taught(id, draft=draft) == [TermChange("delete", "borrar", "eliminar", "near")]
    assert following(model) == []


def test_a_changed_noun_keeps_the_ending_of_the_old_one(model):
    model.add("copy the selected report", "copiar el documento marcado")
    assert "documentos" in model.translate("copy the selected reports").text.split()


@pytest.mark.parametrize(("reach", "reached"), [("everywhere", [NEAR, FAR, STORED]), ("none", [])])
def test_a_reach_lasts_and_can_be_set_back(model, folder, reach, reached):
    id = model.add(SOURCE, CORRECTED)
    model.set_reach("delete", "borrar", reach)
    assert model.taught(id)[0].reach == reach
    for each in (model, ebmt_prolog.load(folder), pickle.loads(pickle.dumps(model))):
        assert following(each) == reached
        assert each.translate(SOURCE).text == CORRECTED
    model.set_reach("delete", "borrar", "near")
    assert following(model) == [NEAR]


def test_a_widened_term_outlives_learning_and_goes_with_its_correction(model, folder):
    model.add(SOURCE, CORRECTED)
    model.set_reach("delete", "borrar", "everywhere")
    ebmt_prolog.learn([pair[::-1] for pair in MEMORY], ("es", "en")).save(folder)
    turned = ebmt_prolog.load(folder)
    assert "borrar" in turned.translate(FAR, source="en").text
    turned.forget(example=SOURCE, source="en")
    assert "borrar" not in turned.translate(FAR, source="en").text
    ebmt_prolog.learn(MEMORY, ("en", "es")).save(folder)
    assert not any(b"borrar" in content for content in files_of(folder).values())


def test_only_a_term_of_a_correction_has_a_reach(model):
    model.add(SOURCE, CORRECTED)
    with pytest.raises(ModelError, match="no correction translates 'delete' as 'quitar'"):
        model.set_reach("delete", "quitar", "everywhere")
    with pytest.raises(ModelError, match="none, near, everywhere"):
        model.set_reach("delete", "borrar", "far")
    with pytest.raises(ModelError, match="no correction 1"):
        model.taught(1)


def test_add_says_what_it_has_taught_and_widens_it(folder):
    said = run("add", folder, SOURCE, CORRECTED).stderr
    assert "'delete' is 'borrar', not 'eliminar', in similar segments" in said
    assert "everywhere" in run("add", folder, SOURCE, CORRECTED, "--reach", "everywhere").stderr
    assert run("translate", folder, STORED).stdout == "borrar el grupo\n"


def test_a_step_that_forces_the_term_can_be_blocked(model):
    def forcing(step):
        return (
            [step.id] if "borrar" in step.rule else [id for c in step.children for id in forcing(c)]
        )

    model.add(SOURCE, CORRECTED)
    (id,) = forcing(model.translate("delete this field").proof)
    model.forget(rule=id)
    assert id not in forcing(model.translate("delete this field").proof)
