"""learn, translate, rules and evaluate, end to end on the demo corpus."""

import json
import os
import shutil

import pytest

import ebmt_prolog
from ebmt_prolog.methods.templates.prolog import parse_rules
from ebmt_prolog.methods.templates.syntax import parse_templates
from tests.running import COMMAND, DEMO, demo_pairs, files_of, finish, run, start

UNSEEN = demo_pairs("test")
ENGLISH, TURKISH = ("".join(f"{pair[side]}\n" for pair in UNSEEN) for side in (0, 1))
SENTENCE, TRANSLATION = UNSEEN[0]
STORED = demo_pairs("train")[0]


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    """The model that `make demo` learns, and what it prints."""
    path = tmp_path_factory.mktemp("demo") / "model"
    search = f"{COMMAND.parent}{os.pathsep}{os.environ['PATH']}"
    return path, *finish(start(DEMO / "run.sh", path, command="sh", PATH=search))


@pytest.fixture
def model(demo):
    return demo[0]


def records(*arguments, **options):
    output = run(*arguments, "--format", "jsonl", **options).stdout
    return [json.loads(line) for line in output.splitlines()]


def test_the_demo_translates_unseen_sentences_both_ways_and_shows_a_proof(demo):
    _, output, messages = demo
    seen = {sentence for pair in demo_pairs("train") for sentence in pair}
    for english, turkish in UNSEEN:
        assert not {english, turkish} & seen
        assert f"  {english}  →  {turkish}\n" in output
        assert f"  {turkish}  →  {english}\n" in output
    assert '"copy": "Copiar la nota"' in output
    assert "rule: " in output and "example " in output
    assert "Answer = [aucun,dossier,trouvé].\n" in output and "[rename,the,page]" in output
    assert output.endswith("Masquer la note\nMasquer l'image\nMasquer les tâches\n")
    assert f"Learned en <-> tr from {len(demo_pairs('train'))} examples" in messages


def test_arguments_come_before_a_file_and_a_file_before_standard_input(model, tmp_path):
    path = tmp_path / "input.txt"
    path.write_text(ENGLISH, encoding="utf-16", newline="\r\n")
    assert run("translate", model, STORED[0], "--input", path).stdout == f"{STORED[1]}\n"
    assert run("translate", model, "--input", path, stdin="ignored\n").stdout == TURKISH
    assert run("translate", model, "--from", "TR", stdin=TURKISH).stdout == ENGLISH
    assert run("translate", model, stdin="").stdout == ""


def test_every_segment_gets_one_line(model):
    output = run("translate", model, "", SENTENCE, "two\nlines", "").stdout
    empty, translated, joined, last, end = output.split("\n")
    assert (empty, translated, last, end) == ("", TRANSLATION, "", "")
    assert "two" in joined and "lines" in joined


def test_a_line_is_answered_before_the_next_is_sent(model):
    process = start("translate", model)
    for english, turkish in UNSEEN[:2]:
        print(english, file=process.stdin, flush=True)
        assert process.stdout.readline() == f"{turkish}\n"
    assert finish(process) == ("", "")


def test_jobs_do_not_change_the_translations(model):
    one, two = (records("translate", model, "--jobs", n, stdin=ENGLISH * 30) for n in (1, 2))
    assert len(one) == 30 * len(UNSEEN)
    assert one == two


def test_json_lines_have_the_documented_fields(model):
    stored, derived, odd = records("translate", model, STORED[0], SENTENCE, "zorp blick")
    assert set(stored) == {"source", "translation", "confidence", "ready", "kind", "unknown"}
    assert (stored["source"], stored["translation"], stored["kind"]) == (*STORED, "exact")
    assert (derived["translation"], derived["unknown"]) == (TRANSLATION, [])
    assert (odd["kind"], odd["unknown"]) == ("assembled", ["zorp", "blick"])
    assert 0 <= odd["confidence"] < derived["confidence"] <= 1


def test_a_threshold_leaves_out_what_is_under_it(model):
    arguments = ("translate", model, STORED[0], "zorp blick", "--min-confidence", 0.7)
    assert run(*arguments).stdout == f"{STORED[1]}\n\n"
    assert [record["translation"] for record in records(*arguments)] == [STORED[1], None]


def test_nbest_gives_distinct_translations_best_first(model):
    (record,) = records("translate", model, SENTENCE, "--nbest", 3)
    texts = [TRANSLATION] + [other["translation"] for other in record["alternatives"]]
    assert len(set(texts)) == len(texts) > 1
    lines = run("translate", model, SENTENCE, "--nbest", 3).stdout.splitlines()
    assert [line.split("\t")[::2] for line in lines] == [["1", text] for text in texts]


def test_a_proof_cites_stored_examples(model):
    (record,) = records("translate", model, SENTENCE, "--explain")
    steps = [record["proof"]]
    for step in steps:
        assert {"rule", "source", "target", "examples", "children"} <= set(step)
        steps += step["children"]
    cited = {(e["source"], e["target"]) for step in steps for e in step["examples"]}
    assert cited and cited <= set(demo_pairs("train"))
    assert (steps[0]["source"], steps[0]["target"]) == UNSEEN[0]


def test_rules_come_in_three_forms_that_agree(model):
    listed = records("rules", model)
    assert set(listed[0]) >= {"id", "methods", "count", "confidence", "status", "examples"}
    written = run("rules", model).stdout
    lines = ("{source} <-> {target} if {conditions}".format(**rule) for rule in listed)
    assert written.splitlines() == [line.removesuffix(" if ") for line in lines]
    clauses = parse_rules(run("rules", model, "--format", "prolog").stdout)
    assert [t.key for t in clauses] == [t.key for t in parse_templates(written)]
    cited = {(e["source"], e["target"]) for rule in listed for e in rule["examples"]}
    assert cited == set(demo_pairs("train"))


def test_rules_turn_round_and_keep_their_ids(model):
    forward = {rule["id"]: rule for rule in records("rules", model, "--grep", "TEACHER")}
    backward = records("rules", model, "--from", "tr", "--grep", "teacher")
    assert backward and all("teacher" in rule["target"] for rule in backward)
    assert {rule["id"] for rule in backward} == set(forward)
    assert records("rules", model, "--from", "tr", "--grep", backward[0]["id"]) == backward[:1]


def test_rules_are_filtered_and_summed_by_status(model):
    listed = records("rules", model)
    for status in ("general", "neutral", "extra-exceptional", "intra-exceptional"):
        expected = [rule for rule in listed if rule["status"] == status]
        assert records("rules", model, "--status", status) == expected
    assert "extra-exceptional" in run("rules", model, "--summary").stdout


def test_evaluate_scores_each_direction(model):
    for source in ("en", "tr"):
        arguments = ("evaluate", model, DEMO / "test.tsv", "--from", source)
        scores = json.loads(run(*arguments, "--format", "json").stdout)
        assert [scores[name] for name in ("chrf", "bleu", "exact")] == pytest.approx([100] * 3)
        assert (scores["source"], scores["segments"]) == (source, len(UNSEEN))
        assert sum(scores["kinds"].values()) == pytest.approx(100)
    text = run(*arguments, "--tokenize", "char").stdout
    assert "chrF   100.0" in text and "tok:char" in text and "calibration error" in text
    assert ("Not calibrated" in text) != ebmt_prolog.load(model).calibrated


@pytest.mark.parametrize("options", [(), ("--columns", "2,1")])
def test_evaluate_reads_a_table_without_languages_in_the_models_order(model, tmp_path, options):
    table = tmp_path / "pairs.tsv"
    table.write_text("".join(f"{a}\t{b}\n" for a, b in UNSEEN), encoding="utf-8")
    result = run("evaluate", model, table, "--from", "tr", "--format", "json", *options)
    scores = json.loads(result.stdout)
    assert (scores["source"], scores["exact"]) == ("tr", 100)


def test_evaluate_compares_with_a_model_or_a_file(model, tmp_path):
    arguments = ("evaluate", model, DEMO / "test.tsv", "--against")
    same = json.loads(run(*arguments, model, "--format", "json").stdout)["against"]
    assert (same["chrf"]["difference"], same["chrf"]["p_value"]) == (0, 1)
    other = tmp_path / "other.txt"
    other.write_text("000\n" * len(UNSEEN))
    assert "chrF     0.0 there, +100.0 here, p = 0.001" in run(*arguments, other).stdout
    other.write_text("000\n")
    assert "other.txt: this has 1 line, but" in run(*arguments, other, status=1).stderr


def test_learning_gives_the_same_bytes_whatever_the_jobs(model, tmp_path, monkeypatch):
    monkeypatch.setattr("ebmt_prolog.learning.PARALLEL_FROM", 0)
    run("learn", DEMO / "train.tsv", "-o", tmp_path / "again", "--jobs", 2)
    assert files_of(tmp_path / "again") == files_of(model)


def test_learning_goes_on_from_a_model(model, tmp_path):
    copy = shutil.copytree(model, tmp_path / "model")
    (tmp_path / "more.tsv").write_text("I will drink ayran.\tAyran içeceğim.\n", encoding="utf-8")
    run("learn", tmp_path / "more.tsv", "-o", copy, "--continue", "--jobs", 1)
    results = records("translate", copy, "I will drink ayran.", STORED[0])
    assert [result["kind"] for result in results] == ["exact", "exact"]


def test_methods_analysers_and_the_users_files_reach_the_learner(tmp_path):
    texts = {
        "pairs.tsv": "i will drink water\tsu iç+FUT+1SG\ni will drink tea\tçay iç+FUT+1SG\n",
        "dictionary": "milk\tsüt\n",
        "templates": "coffee <-> kahve\n",
        "glossary": "wine\tşarap\n",
    }
    for name, text in texts.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    options = [word for name in list(texts)[1:] for word in (f"--{name}", tmp_path / name)]
    options += ["--from", "en", "--to", "tr", "--method", "similarity", "--analyzer", "tr=lexical"]
    learned = run("learn", tmp_path / "pairs.tsv", "-o", tmp_path / "m", *options)
    assert learned.stdout == "" and "too few examples to calibrate" in learned.stderr
    assert "i will drink X1 <-> Y1 iç +FUT +1SG" in run("rules", tmp_path / "m").stdout
    drinks = [f"i will drink {drink}" for drink in ("milk", "coffee", "wine")]
    expected = [f"{drink} iç+FUT+1SG" for drink in ("süt", "kahve", "şarap")]
    assert run("translate", tmp_path / "m", *drinks).stdout.splitlines() == expected


def test_a_model_does_not_go_on_into_another_region(tmp_path):
    (tmp_path / "a.tsv").write_text("screen\ttela\n")
    command = ("learn", tmp_path / "a.tsv", "-o", tmp_path / "m", "--from", "en", "--to")
    run(*command, "pt-BR")
    assert "translates en to pt-BR" in run(*command, "pt-PT", "--continue", status=1).stderr
