"""A proof tells the truth: each step can be replayed, and each cited example has its rule."""

import json
from collections import Counter
from dataclasses import asdict

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ebmt_prolog
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.proposal import Change
from ebmt_prolog.methods.templates.syntax import format_template, parse_template
from ebmt_prolog.support.result import Difference
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.translation.differences import adaptations
from tests.running import run
from tests.translation import replaying
from tests.translation.replaying import false_citations, replays_as_text, replays_as_tokens, steps

PAIRS = [
    ("Cannot open file %s.", "No se puede abrir el archivo %s."),
    ("Cannot open table %s.", "No se puede abrir la tabla %s."),
    ("Cannot read file %s.", "No se puede leer el archivo %s."),
    ("Cannot close the old table now.", "No se puede cerrar ahora la tabla vieja."),
    ("The file is empty.", "El archivo está vacío."),
    ("The index is empty.", "El índice está vacío."),
    ("The table has 3 rows.", "La tabla tiene 3 filas."),
    ("The file has 3 lines.", "El archivo tiene 3 líneas."),
    ("Delete the file owner", "Eliminar el dueño del archivo"),
    ("Delete the table name", "Eliminar el nombre de la tabla"),
    ("Open the <b>old</b> table", "Abrir la tabla <b>vieja</b>"),
    ("Page 3 of 5", "Página 3 de 5"),
    ("Report", "Informe"),
    ("File", "Archivo"),
    ("Table", "Tabla"),
]
SEGMENTS = [
    "The table has 73 rows.",
    "Cannot open file {name}.",
    "The report is empty.",
    "THE FILE IS EMPTY.",
    "Delete the File Owner",
    "Cannot close the table now.",
    "Cannot close the old gadget now.",
    "Zork has 2 lines. Delete the index name",
    "<i><b>The index has 12 rows.</b></i>",
    "  Page 3 of 5\n",
    "Cannot open file `a.txt` or /tmp/b.",
    "- Open the *old* file\n- Delete the [table name](x.html) (the index is empty",
    "Cafe\u0301 table",
    " ".join(["The index has 7 lines."] * 9),
]


def proofs(model, texts, source=None):
    results = model.translate_all(texts, source=source)
    return [step for r in results if r.proof for step in steps(asdict(r.proof))]


def assert_true(model, found, source=None):
    languages = model.direction(source).languages
    assert found
    assert [s for s in found if not (replays_as_tokens(s) and replays_as_text(s))] == []
    assert [step for step in found if false_citations(step, languages)] == []


def kinds(found):
    return Counter(change["kind"] for step in found for change in step["differences"])


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("proofs")
    (folder / "thesaurus.tsv").write_text("report\tthing\nfile\tthing\nindex\tthing\n")
    ebmt_prolog.learn(PAIRS, ("en", "es"), thesaurus=folder / "thesaurus.tsv").save(folder / "m")
    return folder / "m"


@pytest.fixture(scope="module")
def model(folder):
    return ebmt_prolog.load(folder)


def test_every_step_replays_from_the_json_form(folder, model):
    lines = run("translate", folder, "--explain", "--format", "jsonl", "--", *SEGMENTS).stdout
    found = [step for line in lines.splitlines() for step in steps(json.loads(line)["proof"])]
    assert_true(model, found)
    assert kinds(found).keys() >= {"stand_in", "case"}
    assert not all(replays_as_text(step | {"differences": []}) for step in found)


def test_and_so_backward(model):
    texts = [model.translate(text).text for text in SEGMENTS]
    assert_true(model, proofs(model, texts, "es"), "es")


WORDS = sorted({word for text in [*SEGMENTS, *dict(PAIRS)] for word in text.split()})


@given(st.lists(st.sampled_from(WORDS), min_size=1, max_size=8))
def test_any_muddle_replays(model, words):
    assert_true(model, proofs(model, [" ".join(words)]))


def test_a_stand_in_is_shown_in_the_text_proof(folder):
    text = run("translate", folder, "The table has 73 rows.", "--explain").stdout
    assert 'stand-in: "3" matches "73", and "3" is written "73"' in text


def test_a_stored_example_shows_its_capitals(model):
    assert model.translate("Report").proof.differences == (
        Difference("report", "Report", "Informe", "case", "informe", 0, 0),
    )


def test_a_stretch_names_both_words_and_both_translations(tmp_path):
    (tmp_path / "thesaurus.tsv").write_text("tea\tdrink\nmilk\tdrink\n")
    pairs = [("drink tea now", "şimdi çay iç"), ("tea", "çay"), ("milk", "inek sütü")]
    entries = [("tea", "çay"), ("milk", "inek sütü")]
    model = ebmt_prolog.learn(
        pairs,
        ("en", "tr"),
        methods=["exceptions"],
        dictionary=entries,
        thesaurus=tmp_path / "thesaurus.tsv",
    )
    found = proofs(model, ["drink milk now"])
    assert_true(model, found)
    assert found[0]["differences"] == (
        asdict(Difference("tea", "milk", "inek sütü", "stretch", "çay", 1, 1)),
    )


def test_adapted_cases_and_corrections_account_for_their_examples():
    model = ebmt_prolog.learn(PAIRS, ("en", "es"), methods=["cases"])
    model.add("Remove the old index from the table", "Quite de la tabla el índice viejo")
    texts = ["Remove the old file from the table", "Remove the old index from the table"]
    found = proofs(model, [*SEGMENTS, *texts])
    assert_true(model, found)
    assert kinds(found)["adapted"] and any("correction" in step["methods"] for step in found)


def test_morphemes_replay_as_tokens():
    pairs = [("I will drink tea", "Çay iç+FUT+1SG"), ("I will drink water", "Su iç+FUT+1SG")]
    pairs += [("Drink", "İç+IMP"), ("milk", "süt")]
    model = ebmt_prolog.learn(pairs, ("en", "tr"), analyzers="lexical")
    found = proofs(model, ["I will drink milk", "Drink milk", "Drink"])
    assert all(map(replays_as_tokens, found))
    assert found[-1]["target_tokens"] == ("İç", "+IMP")


def test_a_rule_does_not_cite_an_example_that_lacks_it(folder, tmp_path):
    ebmt_prolog.load(folder).save(tmp_path)
    rules = (tmp_path / "rules.pl").read_text("utf-8").split("\n")
    rules = [f"{r} from=5,13" if r.startswith("trans([report], [informe])") else r for r in rules]
    (tmp_path / "rules.pl").write_text("\n".join(rules), "utf-8")
    proof = ebmt_prolog.load(tmp_path).translate("report").proof
    assert [example.id for example in proof.examples] == [13]


def test_an_adaptation_names_what_the_example_had_on_both_sides():
    sides = "so open the very old file now", "abra ya el archivo muy viejo"
    links = (1, 0), (2, 2), (3, 4), (4, 5), (5, 3), (6, 1)
    pair = Pair(1, *(Sentence(tuple(text.split())) for text in sides), links)
    changes = [Change(("so",), ()), Change(("very",), ()), Change(("file",), ("web", "log"), 1)]
    rule = parse_template("open the old X1 now <-> abra ya el Y1 viejo")
    assert adaptations(rule, changes, pair, ["registro web"]) == [
        Difference("very", "", "", "adapted", "muy", 2, 4),
        Difference("file", "web log", "registro web", "adapted", "archivo", 3, 3),
        Difference("so", "", ""),
    ]


RUNS = st.lists(st.sampled_from("abcA"), min_size=1, max_size=4).map(tuple)


@settings(max_examples=300)
@given(st.data(), RUNS, RUNS, RUNS, RUNS, RUNS, RUNS)
def test_undoing_any_adaptation_gives_the_example(data, before, old, after, left, right, target):
    """Also where the rule has its words in another order, as one from a dependency tree may."""
    source = (*before, *old, *after)
    link = st.tuples(st.integers(0, len(source) - 1), st.integers(0, len(target) - 1))
    pair = Pair(1, Sentence(source), Sentence(target), tuple(data.draw(st.lists(link))))
    sides = (" ".join(data.draw(st.permutations(s))) for s in ([*left, "X1"], [*right, "Y1"]))
    rule = parse_template(" <-> ".join(sides))
    found = adaptations(rule, [Change(old, ("new",), 1)], pair, ["neu"])
    step = {"rule": format_template(rule), "children": [], "differences": [*map(asdict, found)]}
    assert all(map(replaying.holds, (source, target), replaying.undone(step)))


def test_the_proofs_of_a_real_corpus_replay(shared):
    def lines(name, count):
        path = shared / "corpora/postgres-en-es" / name
        return path.read_text("utf-8").split("\n")[:count]

    pairs = zip(lines("train.en", 250), lines("train.es", 250), strict=True)
    model = ebmt_prolog.learn(list(pairs), ("en", "es"))
    for source in model.languages:
        found = proofs(model, lines(f"test.{source}", 60), source)
        assert_true(model, found, source)
        assert kinds(found).keys() >= {"stand_in", "case", "adapted"}
