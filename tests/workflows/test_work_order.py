"""The order of a review, its unknown terms, and `evaluate --online`."""

import json

import pytest

import ebmt_prolog
from ebmt_prolog.app.workflows.evaluation import edit_rate, online
from ebmt_prolog.app.workflows.work_order import UnknownTerm, unknown_terms, work_order
from ebmt_prolog.text.example import Example
from ebmt_prolog.translation.glossary import ProjectTerms
from tests.running import files_of, run

MEMORY = [
    (f"{verb} the {noun}", f"{verbo} el {nombre}")
    for verb, verbo in [("open", "abrir"), ("copy", "copiar"), ("close", "cerrar")]
    for noun, nombre in [("file", "archivo"), ("group", "grupo")]
]
NEW = [
    (f"{verb} the gadget", f"{verbo} el chisme")
    for verb, verbo in [("open", "abrir"), ("copy", "copiar"), ("close", "cerrar")]
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("order") / "model"
    ebmt_prolog.learn(MEMORY, ("en", "es")).save(path)
    return path


def test_the_shortest_text_that_teaches_the_others_comes_first(folder):
    texts = [
        "open the file",
        "copy the gadget of the group",
        "the gadget",
        "open gadget",
        "",
        "x" * 10_001,
    ]
    order = work_order(ebmt_prolog.load(folder), texts)
    assert order[0] == 2
    assert sorted(order) == list(range(len(texts)))


def test_frequent_unknown_words_are_asked_for_but_no_names_or_code():
    model = ebmt_prolog.learn(MEMORY, ("en", "es"))
    texts = [f"{source} in Zorbo with `widget` %s" for source, _ in NEW] + ["with", "the gadgets"]
    assert unknown_terms(model, texts) == [UnknownTerm("gadget", (0, 1, 2))]
    model.use_terms(ProjectTerms(glossary=(("gadget", "chisme"),)))
    assert unknown_terms(model, texts) == []
    model.use_terms(ProjectTerms())
    model.add("gadget", "chisme")
    assert unknown_terms(model, texts) == []
    assert model.translate("open the gadget").text == "abrir el chisme"


@pytest.mark.parametrize("order", ["file", "review"])
def test_online_learns_each_reference_after_its_draft_in_a_copy(folder, tmp_path, order):
    corpus, before = tmp_path / "new.tsv", files_of(folder)
    corpus.write_text("".join(f"{a}\t{b}\n" for a, b in [("en", "es"), *NEW]))
    result = run("evaluate", folder, corpus, "--online", "--order", order, "--format", "json")
    scores = json.loads(result.stdout)
    # The new word is typed once in nine words, where fixed drafts need it three times.
    assert (scores["ter"], scores["fixed_ter"]) == pytest.approx((100 / 9, 300 / 9))
    assert files_of(folder) == before


def test_a_plural_form_does_not_learn_from_its_own_message(folder):
    one, many = ("%d gadget", "%d chisme", "", (1,)), ("%d gadget", "%d chismes", "", (2,))
    examples = [Example(*one), Example(*many), Example(*one)]
    drafts = online(ebmt_prolog.load(folder), examples, [1, 0, 2], "en")
    assert [draft.text for draft in drafts] == ["%d gadget", "%d gadget", "%d chisme"]


def test_typed_answers_count_as_edits_and_unspaced_text_by_its_characters():
    assert edit_rate(["a b c d"], ["a b c e"], typed=["e"]) == 50
    assert edit_rate(["打开文件"], ["打开文档"]) == 25
