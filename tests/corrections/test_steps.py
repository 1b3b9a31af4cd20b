"""Each step of a proof that translates has an id, by which it is blocked or kept."""

import pytest

import ebmt_prolog
from ebmt_prolog.methods.lexicon.dictionary import Dictionary, DictionaryEntry, Lexicon
from ebmt_prolog.methods.templates.syntax import parse_template
from ebmt_prolog.support.errors import ModelError
from ebmt_prolog.translation.engine.withheld import Withheld
from ebmt_prolog.translation.rule_ids import long_id
from tests.running import run

TEXT = "the gadget is missing from this table"


def steps(proof):
    return [proof, *(step for child in proof.children for step in steps(child))]


def ids(model, text=TEXT, source="en"):
    return [step.id for step in steps(model.translate(text, source=source).proof) if step.id]


@pytest.fixture(scope="module")
def adapting(learn, tmp_path_factory):
    """It has only examples, so that every other rule is made for its segment."""
    path = tmp_path_factory.mktemp("adapting") / "model"
    learn(methods=["cases"]).save(path)
    return path


@pytest.fixture
def original(adapting):
    return adapting


@pytest.mark.parametrize(("text", "source"), [(TEXT, "en"), ("el trasto es viejo", "es")])
def test_a_rule_made_for_a_segment_is_blocked_by_another_process(folder, model, text, source):
    made = next(id for id in ids(model, text, source) if "-" in id)
    assert run("forget", folder, "--rule", made).exit_code == 0
    assert made not in ids(ebmt_prolog.load(folder), text, source)
    model.forget(rule=made.partition("-")[0], undo=True)
    assert made in ids(model, text, source)


def test_it_is_kept_as_a_clause_that_outlasts_learning(folder, model, learn):
    before, (made, *_) = (folder / "rules.pl").read_bytes(), ids(model)
    model.forget(rule=made)
    for _ in range(2):
        clause = model.keep(made)
    assert (folder / "rules.pl").read_text("utf-8").split("\n").count(clause) == 1
    assert made[:12] in ids(model)
    assert not model.outdated
    assert "no longer" in run("keep", folder, "--rule", made, "--undo").stderr
    assert (folder / "rules.pl").read_bytes() == before
    assert clause in run("keep", folder, "--rule", made).stderr
    learn(methods=["cases"]).save(folder)
    (step, *_) = steps(ebmt_prolog.load(folder).translate(TEXT).proof)
    assert (step.id, step.methods) == (made[:12], ("user",))


def test_a_model_without_a_folder_keeps_one_too(learn, tmp_path):
    model = learn(methods=["cases"])
    clause = model.keep(ids(model)[0])
    model.save(tmp_path / "model")
    assert clause in (tmp_path / "model" / "rules.pl").read_text("utf-8")


@pytest.mark.parametrize("damage", [lambda id: id[:-4], lambda id: id[:12], lambda id: f"{id}é"])
def test_an_id_that_was_not_copied_whole_is_refused(model, damage):
    id = damage(ids(model)[0])
    for change in (model.keep, lambda id: model.forget(rule=id)):
        with pytest.raises(ModelError, match="has no rule"):
            change(id)


def test_the_command_says_what_a_block_does_to_the_draft(folder):
    def blocked(template, *options):
        return run("forget", folder, "--rule", long_id(parse_template(template)), *options).stderr

    assert '"the walrus is empty" is now' in blocked(
        "walrus <-> morso", "--draft", "the walrus is empty"
    )
    assert "unchanged, since a stored example" in blocked(
        "file <-> archivo", "--draft", "open the file"
    )
    assert "unchanged, since other rules" in blocked("old <-> rancio", "--draft", TEXT)
    assert "draft" not in blocked("large <-> vasto")


@pytest.mark.parametrize(
    ("rule", "links", "is_barred"),
    [
        ("new Password <-> nouveau passe", [(0, 0), (1, 1)], True),
        ("X1 password <-> de passe Y1", [(1, 0), (1, 1)], True),
        ("password <-> mot de passe", [(0, 0), (0, 2)], False),
        ("password pass <-> code passe", [(0, 0), (1, 1)], False),
        ("passwords <-> passe", [(0, 0)], False),
    ],
)
def test_a_longer_rule_goes_only_if_it_has_the_pair_aligned(rule, links, is_barred):
    entries = {"mot": {"password": 0.9}, "de": {"password": 0.01}}
    backward = Dictionary({word: DictionaryEntry(9, own) for word, own in entries.items()})
    withheld = Withheld([], [[["password"], ["passe"]]], Lexicon(Dictionary({}), backward))
    template = parse_template(rule)._replace(links=tuple(links), methods=("blocks",))
    assert withheld.bars(template) == is_barred
    assert not withheld.bars(template._replace(methods=("user",)))


def test_a_learned_rule_that_is_kept_becomes_ones_own(learn):
    model, id = learn(), long_id(parse_template("view <-> vista"))[:12]
    model.keep(id)
    assert model.translate("view").proof.methods == ("user",)
    model.keep(id, undo=True)
    assert "user" not in model.translate("view").proof.methods
