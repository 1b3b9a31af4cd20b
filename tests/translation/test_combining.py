"""An engine's answers, combined with the model's own rules."""

import json
import pickle
from types import SimpleNamespace

import pytest

import ebmt_prolog
from ebmt_prolog.app.workflows.pretranslation.drafting import engine_remarks
from ebmt_prolog.engines import open_engine
from ebmt_prolog.engines.interface import Beam
from ebmt_prolog.support.result import Request
from ebmt_prolog.text.structure.verifier import draft_fault
from ebmt_prolog.translation.answers import mended
from ebmt_prolog.translation.consulting import with_answers
from ebmt_prolog.translation.glossary import ProjectTerms
from tests.learning.invented import invented
from tests.running import files_of

NOUNS = {"file": "fichier", "folder": "dossier", "report": "rapport", "project": "projet"}
VERBS = {"Open": "Ouvrir", "Close": "Fermer", "Delete": "Supprimer", "Save": "Enregistrer"}
PAIRS = [
    *((f"{v} the {n}", f"{w} le {o}") for v, w in VERBS.items() for n, o in NOUNS.items()),
    *((f"The {n} is not empty", f"Le {o} n'est pas vide") for n, o in NOUNS.items()),
    *((f"The {n} is empty", f"Le {o} est vide") for n, o in NOUNS.items()),
    ('Open "%s"', "Ouvrir « %s »"),
    ("save <file> <folder> <name>", "save <fichier> <dossier> <nom>"),
]
GRAMMAR = """
fr: archive = noun feminine singular
fr: le = article masculine singular form_of(le)
fr: la = article feminine singular form_of(le)
fr: vue = noun feminine singular
fr: W1 W2 -> W1 W2 if is_a(W1, article) and is_a(W2, noun) and agrees(W1, W2)
fr: le W1 -> l' W1 if begins_with(W1, vowel)
quietly <-> en douce
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    top = tmp_path_factory.mktemp("combining")
    (top / "grammar.txt").write_text(GRAMMAR)
    ebmt_prolog.learn(PAIRS, ("en", "fr"), templates=top / "grammar.txt").save(top / "model")
    return top / "model"


@pytest.fixture(scope="module")
def model(folder):
    return ebmt_prolog.load(folder)


def steps(proof):
    return [proof, *(step for child in proof.children for step in steps(child))]


def test_a_sound_answer_is_kept_whole_and_said_to_be_the_engines(model):
    answer = "Imprimer rapidement le fichier"
    result = model.translate("Print the file quickly", engine=lambda _: answer)
    assert (result.text, result.unknown, result.doubt) == (answer, (), None)
    assert "engine" in result.proof.methods
    assert list(engine_remarks(result)) == ["from the engine: all"]


def test_the_memorys_term_replaces_the_engines(model):
    result = model.translate(
        "Print the folder twice", engine=lambda _: "Imprimer le classeur deux fois"
    )
    assert result.text == "Imprimer le dossier deux fois"
    given = " ".join(words for _, words in result.from_engines)
    assert "Imprimer" in given
    assert "dossier" not in given


@pytest.mark.parametrize(("term", "mended"), [("vue", "la vue"), ("écran", "l'écran")])
def test_a_glossary_term_is_put_into_the_answer_with_its_article(folder, term, mended):
    model = ebmt_prolog.load(folder, engine=lambda _: "Imprimer le panneau maintenant")
    model.use_terms(ProjectTerms((("pane", term),)))
    assert model.translate("Print the pane now").text == f"Imprimer {mended} maintenant"


def test_a_stored_sentence_in_a_new_message_gets_the_glossarys_term(folder):
    model = ebmt_prolog.load(folder)
    model.use_terms(ProjectTerms((("folder", "classeur"),)))
    text = model.translate("Open the file\nClose the folder").text
    assert text == "Ouvrir le fichier\nFermer le classeur"


@pytest.mark.parametrize(("cost", "wanted"), [(0.2, "Fermer"), (9.0, "Boucler")])
def test_a_likely_runner_up_wins_if_our_own_draft_agrees_with_it(model, cost, wanted):
    source, answer = "Close everything quickly", Beam("Boucler tout rapidement")
    answer.runners_up = [(source, "Fermer tout rapidement", cost)]
    engine = SimpleNamespace(name="local:any", answer=lambda _: [answer])
    assert model.translate(source, engine=engine).text == f"{wanted} tout rapidement"


def test_words_in_angle_brackets_are_translated_where_the_translators_do_so(model):
    source, answer = "Print <file> <key-name>", "Imprimer <document> <nom-de-clé>"
    result = model.translate(source, engine=lambda _: answer)
    assert (result.text, result.fault) == ("Imprimer <fichier> <nom-de-clé>", None)
    assert not draft_fault(source, result.text)
    assert draft_fault(source, "Imprimer <fichier>")
    copying = ebmt_prolog.learn([("*", "*")], ("en", "fr"))
    assert copying.translate(source, engine=lambda _: answer).text == "Imprimer <file> <key-name>"


def test_an_answer_may_have_more_endings_in_brackets_than_its_source(model):
    answer = "Copier la(les) note(s) liée(s)"
    assert model.translate("Copy linked note(s)", engine=lambda _: answer).text == answer


def test_a_colon_in_brackets_is_no_sign_of_chatter(model):
    answer = "Imprimer une page (ex : la couverture)"
    assert (
        "couverture"
        in model.translate("Print a page (like the cover)", engine=lambda _: answer).text
    )


def test_a_persons_rule_wins(model):
    result = model.translate("Print quietly", engine=lambda _: "Imprimer silencieusement")
    assert result.text == "Imprimer en douce"


def test_a_correction_wins_in_its_own_segment_and_in_a_similar_one():
    model = ebmt_prolog.learn(PAIRS, ("en", "fr"))
    model.add("Print the file now", "Tirer le fichier maintenant")
    answers = {"Print the report now": "Imprimer le rapport maintenant"}
    results = model.translate_all(["Print the file now", *answers], engine=answers.__getitem__)
    assert [r.text for r in results] == [
        "Tirer le fichier maintenant",
        "Tirer le rapport maintenant",
    ]


def test_only_gaps_are_asked_and_each_once(model):
    asked = []
    list(model.translate_all(["Open the file", "Print it", "%s", "Print it"], engine=asked.append))
    assert asked == ["Print it"]


@pytest.mark.parametrize(
    "answer",
    [
        "Voici la traduction : Imprimer le fichier",
        "Bien sûr ! Imprimer le fichier",
        "I'm sorry, but I can't help with that",
        "Imprimer le fichier le fichier le fichier le fichier",
        "Drucken Sie bitte diese Datei",
        "Le rapport est vide",
        "Ne pas imprimer le fichier",
        " ",
    ],
)
def test_nothing_of_a_bad_answer_is_kept_that_the_source_does_not_call_for(model, answer):
    own, result = (model.translate("Print the file", engine=e) for e in (None, lambda _: answer))
    assert result.text in (own.text, "Imprimer le fichier")


def test_an_answer_that_loses_a_negation_is_not_followed(model):
    result = model.translate(
        "The big file is not empty", engine=lambda _: "Le gros fichier est vide"
    )
    assert "pas" in result.text


@pytest.mark.parametrize(
    ("source", "answer", "wanted"),
    [
        ("Print %s now", "Imprimer % S maintenant", "Imprimer %s maintenant"),
        ("Print {name} now", "Imprimer {nom} maintenant", "Imprimer {name} maintenant"),
        ("Print <b>all</b>", "Imprimer b>tout/b>", "Imprimer <b>tout</b>"),
        ("Print `make all`", "Imprimer `faire tout`", "Imprimer `make all`"),
        ("Print %1 and %2", "Imprimer %2 et %1", "Imprimer %2 et %1"),
    ],
)
def test_damaged_markup_is_mended(model, source, answer, wanted):
    assert mended(source, answer) == wanted
    assert model.translate(source, engine=lambda _: answer).text == wanted


def test_a_lost_placeholder_comes_back(model):
    result = model.translate("Print the file %s", engine=lambda _: "Imprimer le fichier")
    assert (result.text, result.fault) == ("Imprimer le fichier %s", None)


def test_an_answer_gets_the_projects_quotes_and_the_sources_last_sign(model):
    result = model.translate('Print "%s" now', engine=lambda _: 'Imprimer "%s" maintenant.')
    assert result.text == "Imprimer « %s » maintenant"


def test_each_sentence_and_branch_takes_its_own_part_of_the_answer(model):
    source = "Good morning. {n, plural, one {# ticket sold} other {# tickets sold}}"
    answer = "Bonjour. {n, plural, one {# billet vendu} other {# billets vendus}}"
    text = model.translate(source, engine=lambda _: answer).text
    assert all(part in text for part in ("Bonjour.", "# billet vendu}", "other {# billets vendus}"))


def test_agreement_with_the_engine_raises_the_confidence(model):
    source = "Save the empty report"
    own = model.translate(source).text
    agreed = model.translate(source, engine=lambda _: own)
    disputed = model.translate(source, engine=lambda _: "Enregistrer ce rapport vierge")
    assert agreed.ready > disputed.ready


def test_an_answer_reaches_a_worker_inside_its_request(model):
    (request,) = with_answers(
        model.direction(), [open_engine(lambda _: "Imprimer")], [Request("Print")]
    )
    copy, request = pickle.loads(pickle.dumps((model, request)))
    assert next(copy.translate_all([request])).text == "Imprimer"


def test_a_model_without_examples_trusts_a_sound_answer():
    model = ebmt_prolog.learn([("*", "*")], ("en", "it"))
    result = model.translate("Do not show this again", engine=lambda _: "Non mostrare di nuovo")
    assert (result.text, result.doubt) == ("Non mostrare di nuovo", None)
    assert result.confidence > 0.5


def test_tuning_asks_only_held_out_sources_and_saves_neither_answers_nor_the_name(tmp_path):
    pairs, asked = invented(200, 1), []

    def secret_engine(source):
        asked.append(source)
        return f"{dict(pairs)[source]} zzzo"

    ebmt_prolog.learn(pairs, ("xx", "yy"), methods="blocks", engine=secret_engine).save(tmp_path)
    assert len(asked) == len(set(asked)) == 50
    (weights,) = json.loads((tmp_path / "engines.json").read_text()).values()
    assert weights["gain"] is not None
    assert not any(b"zzzo" in own or b"secret" in own for own in files_of(tmp_path).values())
    source, target = invented(1, 2)[0]
    pairs.append((source, target))
    assert "zzzo" not in ebmt_prolog.load(tmp_path, engine=secret_engine).translate(source).text
