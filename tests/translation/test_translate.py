"""What a small model does with segments, through the public interface and the real engine."""

from concurrent.futures import ThreadPoolExecutor
from unicodedata import normalize

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import ebmt_prolog
from ebmt_prolog.support.errors import SegmentError
from ebmt_prolog.text.placeholders import is_ordered, is_protected
from ebmt_prolog.text.segmentation import MAX_CHARACTERS
from ebmt_prolog.text.tokens import tokenise
from ebmt_prolog.translation.rule_ids import rule_in

PAIRS = [
    ("cannot open file %s", "no se puede abrir el archivo %s"),
    ("cannot open table %s", "no se puede abrir la tabla %s"),
    ("cannot read file %s", "no se puede leer el archivo %s"),
    ("cannot close table %s", "no se puede cerrar la tabla %s"),
    ("file %s is empty", "el archivo %s está vacío"),
    ("table %s has 3 rows", "la tabla %s tiene 3 filas"),
    ("file %s has 3 lines", "el archivo %s tiene 3 líneas"),
    ("the file owner", "el dueño del archivo"),
    ("the table owner", "el dueño de la tabla"),
    ("the table name", "el nombre de la tabla"),
    ("cannot read Polish", "no se puede leer polaco"),
    ("cannot polish", "no se puede pulir"),
    ("cannot start PostgreSQL", "no se puede iniciar PostgreSQL"),
    ("file", "archivo"),
    ("table", "tabla"),
]


@pytest.fixture(scope="module")
def model():
    return ebmt_prolog.learn(PAIRS, ("en", "es"))


def leaves(proof):
    yield proof
    for child in proof.children:
        yield from leaves(child)


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ("cannot read table %s", "no se puede leer la tabla %s"),
        ("cannot close file %s", "no se puede cerrar el archivo %s"),
        ("cannot read table %zu", "no se puede leer la tabla %zu"),
        ("cannot read table {name}", "no se puede leer la tabla {name}"),
        ("table %s has 12,000 rows", "la tabla %s tiene 12.000 filas"),
        ("cannot start MariaDB", "no se puede iniciar MariaDB"),
        ("cannot read Table %s", "no se puede leer la tabla %s"),
        ("  cannot read table %s\n", "  no se puede leer la tabla %s\n"),
        ("<b>cannot read table %s</b>", "<b>no se puede leer la tabla %s</b>"),
    ],
)
def test_unseen_segments(model, source, target):
    assert model.translate(source).text == target


def test_tags_keep_their_words_when_these_move(model):
    text = model.translate("the <i>table</i> owner").text
    assert text.startswith("el dueño ")
    assert text.endswith("<i>la tabla</i>")


def test_the_other_way(model):
    result = model.translate("no se puede leer la tabla %s", source="es")
    assert (result.text, result.kind) == ("cannot read table %s", "template")


def test_exact_case_comes_before_folded(model):
    assert model.translate("cannot start Polish").text == "no se puede iniciar polaco"
    assert "pulir" in model.translate("cannot polish file %s").text


def test_a_stored_example_is_exact_and_certain(model):
    result = model.translate("the file owner")
    assert (result.text, result.kind, result.confidence) == ("el dueño del archivo", "exact", 1)


def test_an_unknown_word_is_copied_and_lowers_confidence(model):
    known, unknown = map(model.translate, ["cannot read table %s", "cannot frob table %s"])
    assert (unknown.unknown, unknown.kind) == (("frob",), "assembled")
    assert "frob" in unknown.text.split()
    assert unknown.confidence < known.confidence < 1


def test_alternatives_are_distinct_and_no_more_confident(model):
    result = model.translate("cannot read table %s", nbest=5)
    answers = [result, *result.alternatives]
    assert len({answer.text for answer in answers}) == 5
    assert [a.confidence for a in answers] == sorted((a.confidence for a in answers), reverse=True)


def test_a_proof_points_into_both_texts_and_at_real_rules(model):
    result = model.translate("cannot read table %s and file %d")
    ids = {model.rule_id(rule) for rule in model.rules()}
    assert any(step.id for step in leaves(result.proof))
    for step in leaves(result.proof):
        assert result.source[slice(*step.source_span)] == step.source
        assert result.text[slice(*step.target_span)] == step.target
        assert step.id is None or step.id in ids or rule_in(step.id)
        assert all((cited.source, cited.target) in PAIRS for cited in step.examples)
    assert (result.proof.source, result.proof.target) == (result.source, result.text)


@given(st.text("ae\u0301\u0328\u0958\u1100\u1161\u11a8\u2000\u200d😀 .", max_size=12))
@example("cafe\u0301 😀")
@example(".aa")
def test_a_proof_points_into_the_text_as_it_was_given(model, word):
    text = f"cannot read {word} table"
    result, composed = model.translate(text), model.translate(normalize("NFC", text))
    assert normalize("NFC", result.text) == composed.text
    masks = [each for each in result.proof.differences if each.kind == "mask"]
    for step, twin in zip(leaves(result.proof), leaves(composed.proof), strict=True):
        written = step.source
        for mask in masks:
            written = written.replace(mask.old, mask.new)
        assert text[slice(*step.source_span)] == written
        assert normalize("NFC", step.source) == twin.source


def test_pairs_with_accents_apart_are_learned_as_composed():
    pairs = [("the cafe", "el cafe\u0301"), ("the tea", "el te\u0301"), ("a tea", "un te\u0301")]
    assert ebmt_prolog.learn(pairs, ("en", "es")).translate("un café", source="es").text == "a cafe"


pieces = ["cannot", "open", "the", "file", "table", "owner", "name", "has", "xyzzy", "3", ","]
marks = ["%s", "%d", "%m", "{0}", "{}", "%1$s", "<i>", "</i>", "<br/>", "\n"]


@given(st.lists(st.sampled_from(pieces + marks), min_size=1, max_size=12))
def test_placeholders_and_tags_come_out_once_and_in_order(model, words):
    result = model.translate(" ".join(words), nbest=4)
    before = tokenise(result.source).tokens
    for answer in (result, *result.alternatives):
        after = tokenise(answer.text).tokens
        assert sorted(filter(is_protected, after)) == sorted(filter(is_protected, before))
        assert list(filter(is_ordered, after)) == list(filter(is_ordered, before))


@given(st.text(max_size=30))
def test_any_text_gets_an_answer(model, text):
    result = model.translate(text)
    assert result.source == text
    assert 0 <= result.confidence <= 1
    assert bool(result.text.strip()) == bool(text.strip())


def test_a_long_segment_is_translated_in_parts(model):
    result = model.translate("; ".join(["cannot read table %s"] * 60))
    assert result.text == "; ".join(["no se puede leer la tabla %s"] * 60)
    assert result.kind == "assembled"


@pytest.mark.parametrize("text", ["a" * (MAX_CHARACTERS + 1), "bad \udc80"])
def test_a_refused_segment_spares_the_rest_of_its_batch(model, text):
    with pytest.raises(SegmentError):
        model.translate(text)
    first, refused, last = model.translate_all(["file", text, "table"])
    assert (first.text, refused.text, last.text) == ("archivo", "", "tabla")
    assert refused.error


def test_threads_share_several_models(model):
    other = ebmt_prolog.learn([("red file", "rode map"), ("red table", "rode tafel")], ("en", "nl"))
    jobs = [(model, "table file"), (other, "table")] * 10
    expected = [each.translate(text).text for each, text in jobs]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda job: job[0].translate(job[1]).text, jobs)) == expected
    assert expected[1] == "tafel"


def test_a_stored_example_with_an_added_placeholder_comes_with_a_warning():
    model = ebmt_prolog.learn([("copy %s to %d", "copiar %s a %d %s")], ("en", "es"))
    (warning,) = model.translate("copy %s to %d").warnings
    assert "the source has %s %d, the target %s %d %s" in warning
