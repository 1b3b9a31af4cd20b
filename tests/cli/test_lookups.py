"""concordance, align and dictionary, on a model learned through the command."""

import json

import pytest

import ebmt_prolog
from tests.running import run

HOSTILE = "\x1b[31m [bold] house"
PAIRS = [
    ("the red house", "la casa roja"),
    ("the white house", "la casa blanca"),
    ("the red table", "la mesa roja"),
    ("the white table", "la mesa blanca"),
    ("one red door", "una puerta roja"),
    ("one white door", "una puerta blanca"),
    ("one house", "una casa"),
    ("one table", "una mesa"),
    ("the door", "la puerta"),
    ("house", "hogar"),
    (HOSTILE, "\x1b[31m [bold] casa"),
]


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lookups")
    paths = [folder / "train.en", folder / "train.es"]
    for path, side in zip(paths, zip(*PAIRS, strict=True), strict=True):
        path.write_text("\n".join(side) + "\n", encoding="utf-8")
    return paths


@pytest.fixture(scope="module")
def model(corpus):
    path = corpus[0].with_name("model")
    run("learn", *corpus, "-o", path, "--method", "blocks", "--jobs", 1)
    return path


def records(*arguments):
    return list(map(json.loads, run(*arguments, "--format", "jsonl").stdout.splitlines()))


def test_concordance_counts_and_highlights(model):
    assert run("concordance", model, "White", "--sentences", 1).stdout.splitlines() == [
        "     3  white → blanca",
        "        example 2: the ⟦white⟧ house",
        "                   la casa ⟦blanca⟧",
        "        and 2 more",
        "",
    ]


def test_concordance_as_json_lines_in_both_directions(model):
    found = records("concordance", model, "house")
    assert [(r["target"], r["count"], len(r["examples"])) for r in found] == [
        ("casa", 4, 4),
        ("hogar", 1, 1),
    ]
    (back,) = records("concordance", model, "mesa roja", "--from", "es")
    assert back["examples"] == [
        {
            "id": 3,
            "source": "la mesa roja",
            "target": "the red table",
            "phrase_span": [3, 12],
            "source_span": [3, 12],
            "target_span": [4, 13],
        }
    ]


def test_dictionary_shows_counts_and_probabilities(model):
    red, table = records("dictionary", model, "RED table")
    assert (red["word"], red["occurrences"], table["word"]) == ("red", 3, "table")
    assert max(red["translations"], key=red["translations"].get) == "roja"
    heading, first, *_ = run("dictionary", model, "puerta", "--from", "es").stdout.splitlines()
    assert heading == "puerta: 3 occurrences"
    assert first.endswith("%  door")


def test_align_draws_the_matrix_of_an_unseen_pair(model):
    output = run("align", model, "one red house 7", "una casa roja 7").stdout
    header, *rows = output.splitlines()[:5]
    assert header.split() == ["una", "casa", "roja", "7"]
    assert [(row.split()[0], row.count("*"), row.count("+")) for row in rows] == [
        ("one", 1, 0),
        ("red", 1, 1),
        ("house", 1, 1),
        ("7", 1, 0),
    ]
    assert "80.0*]" in rows[3]
    assert output.endswith("Blocks:\n  one → una\n  red house → casa roja\n  7 → 7\n")


def test_align_finds_a_stored_example_and_turns_the_patterns(model):
    (stored,) = records("align", model, "la casa roja", "--from", "es")
    assert stored["target"] == ["the", "red", "house"]
    assert stored["anchors"] == [[0, 0], [1, 2], [2, 1]]
    (unseen,) = records("align", model, "puerta de casa", "house door", "--from", "es")
    assert unseen["patterns"] == [
        {"name": "swap", "start": 0, "end": 3, "target_start": 0, "target_end": 2}
    ]


def test_a_pattern_file_replaces_the_shipped_one(corpus, tmp_path):
    path = tmp_path / "mine.patterns"
    learn = ("learn", *corpus, "-o", tmp_path / "model", "--method", "blocks", "--patterns", path)
    path.write_text("# mine\nmine: A B <-> B C\n")
    assert "mine.patterns, line 2, column 7" in run(*learn, status=1).stderr
    path.write_text("mine: A B <-> B A\n")
    run(*learn, "--jobs", 1)
    assert "(mine)" in run("align", tmp_path / "model", "the red house").stdout


@pytest.mark.parametrize("arguments", [("concordance", "bold"), ("align", HOSTILE)])
def test_corpus_text_stays_text(model, arguments):
    output = run(arguments[0], model, arguments[1]).stdout
    assert "\x1b" not in output
    assert "\\x1b" in output and "bold" in output


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (("concordance", "green house"), 0, 'No example has "green house" on its en side'),
        (("dictionary", "tabel"), 0, "Nearest: table"),
        (("concordance", " "), 1, "the phrase is empty"),
        (("align", "the house", ""), 1, "the target is empty"),
        (("align", "red house"), 1, "no stored example"),
        (("align", "a " * 501, "b"), 1, "the limit is 500"),
        (("dictionary", "red", "--from", "fr"), 1, "fr"),
    ],
)
def test_nothing_found_and_bad_input_are_explained(model, arguments, status, message):
    result = run(arguments[0], model, *arguments[1:], status=status)
    assert message in result.stderr
    assert result.stdout == ""


def test_a_search_gives_the_words_own_rule_first_and_takes_either_apostrophe(tmp_path):
    pairs = [("database", "base"), ("close the tab", "fermer l'onglet"), ("tab", "onglet")]
    ebmt_prolog.learn(pairs, ("en", "fr"), methods=["cases"]).save(path := tmp_path / "model")
    found = run("rules", path, "--grep", "tab").stdout.splitlines()
    assert [line.partition(" <->")[0] for line in found] == ["tab", "close the tab", "database"]
    for typed in ("l'onglet", "l’onglet"):
        assert "close the tab" in run("rules", path, "--grep", typed).stdout
        assert "example 2" in run("concordance", path, typed, "--from", "fr").stdout
