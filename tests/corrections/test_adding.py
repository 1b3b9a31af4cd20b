"""A correction holds at once, overrides, and spreads to similar segments."""

import pickle

import pytest

import ebmt_prolog
from ebmt_prolog.support.errors import SegmentError
from ebmt_prolog.support.result import Request
from ebmt_prolog.text.example import Example
from ebmt_prolog.translation.decoder.decoder import DEFAULT
from ebmt_prolog.translation.decoder.search import Search

REPORT = "the report is missing from this table"
OLD = "el informe falta en esta tabla"
NEW = "el informe no figura en esta tabla"


def test_a_correction_wins_both_ways_and_in_a_new_process(model, folder):
    id = model.add(REPORT, NEW)
    for each in (model, ebmt_prolog.load(folder), pickle.loads(pickle.dumps(model))):
        result = each.translate(REPORT)
        assert (result.text, result.kind, result.confidence) == (NEW, "exact", 1.0)
        assert result.proof.examples[0].id == id
        assert each.translate(NEW, source="es").text == REPORT


def test_a_model_in_use_weighs_the_same_templates_as_one_loaded_afterwards(model, folder):
    """On a real corpus any difference shows in some answers, though seldom on one so small."""

    def offered(model):
        direction = model.direction()
        texts = ["the walrus is missing from this gadget", "open the index or the gadget"]
        sentences = map(direction.languages[0].read, texts)
        return [direction.knowledge.propose(each, Request(each.text)).rules for each in sentences]

    for pair in [(REPORT, NEW), ("the gadget is old", "el artilugio es viejo")]:
        before = offered(model)
        model.add(*pair)
        assert before != offered(model) == offered(ebmt_prolog.load(folder))


def test_corrections_leave_the_learned_resources_as_they_are(model):
    def learned():
        direction, text = model.direction(), "the walrus is missing from this gadget"
        sentence = direction.languages[0].read(text)
        proposals = direction.resources.propose(sentence, Request(text))
        derivations = Search(direction.decoder, sentence, proposals).run(DEFAULT).derivations
        return proposals.rules, [each.tokens for each in derivations]

    before = learned()
    model.add("the gadget is missing from this table", "el chisme no figura en esta tabla")
    model.forget(example="the walrus is old")
    assert "chisme" in model.translate("the walrus is missing from this gadget").text
    assert learned() == before


def test_the_latest_correction_wins_also_when_made_backwards(model):
    model.add(REPORT, NEW)
    model.add("no hay informe aquí", REPORT, source="es")
    assert model.translate(REPORT).text == "no hay informe aquí"
    assert model.translate(OLD, source="es").text == REPORT


@pytest.mark.parametrize("methods", [None, ["similarity"], ["blocks"]])
@pytest.mark.parametrize(
    "wording",
    [
        "el {} no figura en esta tabla",
        "a esta tabla le falta el {}",
        "no se halla el {} en este cuadro",
        "esta tabla carece del {}",
    ],
)
def test_a_near_segment_follows_the_correction(learn, methods, wording):
    model = learn(methods=methods)
    column = "the column is missing from this table"
    assert model.translate(column).text != wording.format("campo")
    model.add(REPORT, wording.format("informe"))
    assert model.translate(column).text == wording.format("campo")
    assert model.translate(wording.format("campo"), source="es").text == column
    assert model.translate("the column is empty").text == "el campo está vacío"


def test_the_article_agrees_with_the_new_word(learn):
    more = [("the view is empty", "la vista está vacía"), ("the view is old", "la vista es vieja")]
    model = learn([*more, ("open the view", "abrir la vista")])
    model.add(REPORT, "a esta tabla le falta el informe")
    result = model.translate("the view is missing from this table")
    assert result.text == "a esta tabla le falta la vista"


def test_a_correction_that_the_model_agrees_with_gets_no_bonus(model):
    source = "the index is missing from this table"
    model.add(source, model.translate(source).text)
    assert "correction" not in model.translate("the column is missing from this table").features


def test_a_new_term_is_used_elsewhere(model):
    assert model.translate("open the gadget").unknown == ("gadget",)
    model.add("the gadget is empty", "el chisme raro está vacío")
    assert model.translate("open the gadget").text == "abrir el chisme raro"
    assert model.translate("abrir el chisme raro", source="es").text == "open the gadget"


@pytest.mark.parametrize("term", ["chisme", "chisme raro"])
def test_a_correction_that_only_supplies_a_word_forces_nothing_else(model, term):
    model.add("the gadget is empty", f"el {term} está vacío")
    assert model.translate("the gadget is old").text == f"el {term} es viejo"


def test_a_corrected_segment_holds_inside_a_longer_one(model):
    model.add("open the file", "cargue el archivo")
    result = model.translate("this view is large , this table is large , open the file")
    assert result.text.endswith("cargue el archivo")


def test_listings_have_the_correction_in_place_of_the_old_example(model):
    id = model.add(REPORT, NEW)
    targets = {example.target: number for number, example in model.examples()}
    assert targets[NEW] == id
    assert OLD not in targets
    rules = [" ".join(rule.target.words) for rule in model.rules()]
    assert rules[0] == NEW
    assert OLD not in rules
    found = model.direction().overlay.concordance.search(("report", "is", "missing"))
    assert [hit.target for rendering in found for hit in rendering.hits] == [NEW]


def test_a_correction_with_a_context_or_plural_form_leaves_the_others(learn):
    files = [Example("%d files", "%d pliki", "", (2,)), Example("%d files", "%d plików", "", (5,))]
    model = learn([Example("Open", "Abrir", "menu"), Example("Open", "Abierto", "state"), *files])
    model.add("Open", "Cargar", context="menu")
    model.add("%d files", "%d zbiory", plural=(2,))
    assert [model.translate("Open", context=c).text for c in ("menu", "state")] == [
        "Cargar",
        "Abierto",
    ]
    forms = [model.translate("%d files", plural=(n,)).text for n in (2, 5)]
    assert forms == ["%d zbiory", "%d plików"]
    model.add("Open", "Abra")
    drafts = [model.translate("Open", context=c) for c in ("menu", "state", "", "new")]
    assert [draft.text for draft in drafts] == ["Cargar", "Abierto", "Abra", "Abra"]
    assert drafts[-1].confidence == 1
    targets = [example.target for _, example in model.examples() if example.source == "Open"]
    assert targets == ["Abierto", "Cargar", "Abra"]


def test_adding_the_same_again_changes_nothing(model, folder):
    first = model.add(REPORT, NEW)
    journal = (folder / "journal.jsonl").read_bytes()
    assert model.add(REPORT, NEW) == first
    assert (folder / "journal.jsonl").read_bytes() == journal


@pytest.mark.parametrize(
    ("source", "target", "fault"),
    [
        ("", "algo", "source is empty"),
        ("something", " \n", "target is empty"),
        ("open %s", "abrir", "the source has %s, the target none"),
        ("%s has %d", "%d tiene %s", "placeholders differ"),
        ("%1$s has %2$d", "%2$s tiene %1$d", "placeholders differ"),
        ("open {name}", "abrir {nombre}", "placeholders differ"),
        ("<b>open</b>", "<b>abrir", "tags differ"),
        ("a" * 10_001, "b", "limit"),
        ("a\ud800", "b", "Unicode"),
        (None, "b", "must be text"),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_a_bad_pair_changes_nothing(model, folder, source, target, fault):
    with pytest.raises(SegmentError, match=fault):
        model.add(source, target)
    with pytest.raises(SegmentError, match=f"pair 2 .*{fault}"):
        model.add_all([(REPORT, NEW), (source, target)])
    assert not (folder / "journal.jsonl").exists()
    assert model.translate(REPORT).text == OLD


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ("%s has %d", "%2$d tiene %1$s"),
        ("open <file>", "abrir <archivo>"),
        ("one\ntwo", "uno dos"),
        ("x'). halt. % \\", 'y" \u2028 z'),
        ("cafe\u0301 " * 120, "té " * 120),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_unusual_pairs_are_stored_as_they_are(model, folder, source, target):
    model.add(source, target)
    loaded = ebmt_prolog.load(folder)
    assert loaded.translate(source).text == target
    assert loaded.translate(f"open {source}").text
    assert next(loaded.rules()).methods == ("example", "correction")


SHARE = ("watashi ha konpyuutaa wo kyouyousuru", "I share the use of a computer")
USE = ("watashi ha kuruma wo tsukau", "I use a car")
RIDE = ("watashi ha jitensya wo tsukau", "I use a bicycle")
WORDS = [
    ("jitensya", "bicycle", "vehicle"),
    ("kyouyousuru", "share", "use"),
    ("tsukau", "use", "use"),
    ("shiyousuru", "use", "use"),
    ("konpyuutaa", "computer", "calculator"),
    ("dentaku", "calculator", "calculator"),
    ("kuruma", "car", "vehicle"),
]


@pytest.mark.parametrize(("learned", "added"), [([SHARE], USE), ([USE, RIDE], SHARE)])
def test_marks_follow_a_correction(tmp_path, learned, added):
    thesaurus = tmp_path / "thesaurus.tsv"
    thesaurus.write_text("".join(f"{word}\t{kind}\n" for word, _, kind in WORDS))
    dictionary = [("watashi", "I"), *(row[:2] for row in WORDS)]
    model = ebmt_prolog.learn(
        learned, ("ja", "en"), methods=["exceptions"], dictionary=dictionary, thesaurus=thesaurus
    )

    def exceptional():
        return [" ".join(r.source.words) for r in model.rules() if "exc" in r.forward.status]

    assert not exceptional()
    model.add(*added)
    assert exceptional() == [SHARE[0]]
    assert model.translate("watashi ha kuruma wo shiyousuru").text == "I use a car"
    for noun in ("konpyuutaa", "dentaku"):
        assert "of" not in model.translate(f"watashi ha {noun} wo shiyousuru").text.split()
    shared = model.translate("watashi ha dentaku wo kyouyousuru")
    assert shared.text == "I share the use of a calculator"
    model.forget(example=added[0])
    assert not exceptional()


@pytest.mark.parametrize("source", ["%d gadgets", "Delete the gadgets"])
def test_one_plural_form_is_no_answer_for_the_others(model, source):
    target = source.replace("gadgets", "trastos").replace("Delete the", "Borrar los")
    model.add(source, target, plural=(2, 3, 4))
    assert model.translate(source, plural=(2, 3, 4)).confidence == 1
    other = model.translate(source, plural=(5, 6, 7))
    assert other.kind != "exact"
    assert other.confidence < 0.9


def test_adding_one_by_one_gives_what_loading_them_all_does(folder, model, answers):
    for number, noun in enumerate(["pilar", "poste", "pilar"]):
        answers(model)
        model.add(f"the column {number} is old", f"el {noun} {number} es viejo")
        model.add("column", noun)
    loaded = ebmt_prolog.load(folder)
    assert answers(model) == answers(loaded)
    for ours, theirs in zip(model.direction().lexicon, loaded.direction().lexicon, strict=True):
        assert ours.entries == theirs.entries
