"""Bad input and faults: one clear message, and the model left whole."""

import json
import os
import shutil
import signal
import sys

import psutil
import pytest

from tests.running import C_LOCALE, COMMAND, DEMO, files_of, finish, run, start
from tests.waiting import has_ended, until

PAIRS = "en\ttr\ni will drink water\tsu içeceğim\ni will drink tea\tçay içeceğim\n"


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("faults")
    (folder / "pairs.tsv").write_text(PAIRS, encoding="utf-8")
    run("learn", folder / "pairs.tsv", "-o", folder / "model", "--jobs", 1)
    return folder / "model"


@pytest.fixture
def model(original, tmp_path):
    return shutil.copytree(original, tmp_path / "model")


def refusal(*arguments):
    result = run(*arguments, status=1)
    (message,) = (line for line in result.stderr.splitlines() if line.startswith("Error: "))
    assert result.stdout == "" and "internal fault" not in message
    return message


def append_rule(model, text):
    """Add a line to the rule file, and return its number."""
    rules = (model / "rules.pl").read_text(encoding="utf-8") + text + "\n"
    (model / "rules.pl").write_text(rules, encoding="utf-8")
    return rules.count("\n")


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"a.en": b"one\ntwo\nthree\n", "a.tr": b"bir\niki\n"}, ["a.en", "a.tr", "3", "2"]),
        ({"a.en": b"", "a.tr": b""}, ["a.en", "empty"]),
        ({"a.en": b"one\ntwo\n", "a.tr": "üç\n".encode() + b"\x81\xff\n"}, ["a.tr", "line 2"]),
        ({"a.tsv": None}, ["a.tsv", "no such file"]),
        ({"a.tsv": b"good morning\tiyi sabahlar\n"}, ["--from"]),
    ],
)
def test_a_bad_corpus_leaves_the_model_whole(files, words, model, original, monkeypatch):
    monkeypatch.chdir(model.parent)
    for name, content in files.items():
        if content is not None:
            (model.parent / name).write_bytes(content)
    message = refusal("learn", *files, "-o", model)
    assert all(word in message for word in words), message
    assert files_of(model) == files_of(original)


def test_a_folder_that_is_no_model_is_refused_before_the_corpus_is_read(tmp_path):
    (tmp_path / "thesis.txt").write_text("mine")
    assert "not a model" in refusal("learn", "absent.tsv", "-o", tmp_path)
    assert os.listdir(tmp_path) == ["thesis.txt"]


@pytest.mark.parametrize("line", [["translate", "tea"], ["rules"], ["evaluate", DEMO / "test.tsv"]])
def test_a_model_that_cannot_be_used_is_named(line, model):
    def message(*options):
        return refusal(line[0], model, *line[1:], *options)

    assert "'de'" in message("--from", "de") and "en, tr" in message("--from", "de")
    manifest = json.loads((model / "manifest.json").read_text(encoding="utf-8"))
    victim = next(name for name in manifest["files"] if "examples" in name)
    (model / victim).write_bytes((model / victim).read_bytes()[:-9])
    assert f"{victim}: the model is damaged" in message()
    (model / "manifest.json").write_text(json.dumps(manifest | {"format": 999}))
    assert "format version 999, newer" in message()
    shutil.rmtree(model)
    assert f"{model}: no such model" in message()


def test_a_hand_edit_takes_effect_and_a_slip_names_its_line(model):
    assert run("translate", model, "milk").stdout == "milk\n"
    append_rule(model, "trans([milk], [süt]).")
    assert run("translate", model, "i will drink milk").stdout == "süt içeceğim\n"
    line = append_rule(model, "trans([wine, [şarap]).")
    assert f"rules.pl, line {line}" in refusal("translate", model, "milk")


def test_code_planted_in_a_model_is_never_run(model, tmp_path):
    marker = tmp_path / "ran"
    line = append_rule(model, f":- open('{marker}', write, S), close(S).")
    assert f"rules.pl, line {line}" in refusal("translate", model, "tea")
    assert not marker.exists()


def test_lines_that_end_in_cr_alone_are_pointed_out(model):
    result = run("translate", model, stdin=b"tea\rwater\r")
    assert result.stdout.count("\n") == 1
    assert "line 1: a lone CR" in result.stderr


def test_a_missing_input_file_is_named(model):
    assert "absent.txt: No such file" in refusal("translate", model, "--input", "absent.txt")


@pytest.mark.parametrize("jobs", [1, 2])
def test_refused_segments_do_not_stop_the_rest(model, jobs):
    lines = b"i will drink tea\n" + b"tea " * 50_000 + b"\ncaf\xe9\ni will drink water\n"
    result = run("translate", model, "--jobs", jobs, stdin=lines, status=1)
    assert result.stdout == "çay içeceğim\n\n\nsu içeceğim\n"
    long, undecodable = result.stderr.splitlines()
    assert "line 2: " in long and "characters" in long
    assert "line 3: " in undecodable and "UTF-8" in undecodable
    output = run("translate", model, "--format", "jsonl", stdin=lines, status=1).stdout
    assert ["error" in json.loads(line) for line in output.splitlines()] == [0, 1, 1, 0]


def test_a_long_segment_is_translated_and_explained(model):
    segment = " ".join(["tea"] * 600)
    output = run("translate", model, segment, "--explain", "--format", "jsonl").stdout
    assert json.loads(output)["translation"].split() == ["çay"] * 600


def test_awkward_text_and_names_stay_text_in_the_c_locale(tmp_path):
    words = ["it's", '"so"', "C:\\new\\", "🍵", "a).halt.", "X1", "<->", "%p", "[]", ":- halt."]
    folder = tmp_path / "it's a [mo*del] $HOME çay\\"
    folder.mkdir()
    for language, frame in (("en", "say {} now\n"), ("tr", "şimdi {} de\n")):
        (folder / f"a.{language}").write_text("".join(map(frame.format, words)), encoding="utf-8")
    model = folder / "mod èle"
    settings = C_LOCALE | {"EBMT_PROLOG_CACHE": str(folder / "cache")}
    finish(start("learn", folder / "a.en", folder / "a.tr", "-o", model, **settings))
    english, turkish = ((folder / name).read_text(encoding="utf-8") for name in ("a.en", "a.tr"))
    assert finish(start("translate", model, **settings), english) == (turkish, "")
    back = finish(start("translate", model, "--from", "tr", "şimdi ☕ de", **settings))
    assert back == ("say ☕ now\n", "")


def test_swi_prolog_that_cannot_start_is_named(model, tmp_path):
    settings = {"PATH": str(tmp_path), "SWI_HOME_DIR": str(tmp_path)}
    settings["EBMT_PROLOG_CACHE"] = str(tmp_path / "cache")
    output, message = finish(start("translate", model, "drink tea", **settings), status=1)
    assert output == "" and message.count("\n") == 1
    assert "SWI-Prolog" in message and "internal fault" not in message


@pytest.fixture
def endless(tmp_path):
    path = tmp_path / "input.txt"
    path.write_text("".join(f"i will drink {n} tea\n" for n in range(200_000)))
    return path


@pytest.mark.parametrize("jobs", ["1", "2"])
@pytest.mark.parametrize(("ending", "status"), [("Ctrl-C", 130), ("closed pipe", 141)])
def test_ctrl_c_and_a_closed_pipe_end_quietly(model, endless, jobs, ending, status):
    process = start("translate", model, "--input", endless, "--jobs", jobs)
    assert "içeceğim" in process.stdout.readline()
    workers = psutil.Process(process.pid).children()
    if ending == "Ctrl-C":
        os.killpg(process.pid, signal.SIGINT)
        process.stdout.read()
    process.stdout.close()
    assert (process.stderr.read(), process.wait()) == ("", status)
    assert until(lambda: all(has_ended(worker.pid) for worker in workers))


def test_ctrl_c_while_learning_leaves_the_model_whole(model, original, tmp_path):
    corpus = tmp_path / "pairs.tsv"
    corpus.write_text(PAIRS + "".join(f"drink w{n} now\tw{n} iç\n" for n in range(20_000)))
    process = start("learn", corpus, "-o", model, "--jobs", "2")
    until(lambda: sum(psutil.Process(process.pid).cpu_times()[:2]) > 0.8)
    os.killpg(process.pid, signal.SIGINT)
    assert "Error" not in finish(process, status=130)[1]
    assert files_of(model) == files_of(original)


def test_ctrl_c_inside_a_finaliser_is_not_lost(model):
    program = """
import signal, time, ebmt_prolog
from ebmt_prolog.cli import main

class Garbage:
    def __del__(self):
        signal.raise_signal(signal.SIGINT)

def load(path):
    Garbage()
    time.sleep(30)

ebmt_prolog.load = load
main()
"""
    process = start("-c", program, "rules", model, command=sys.executable)
    assert "Error" not in finish(process, status=130)[1]


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="this system has no /dev/full")
def test_a_full_disk_is_an_error(model):
    process = start("-c", '"$0" rules "$1" >/dev/full', COMMAND, model, command="sh")
    assert finish(process, status=1)[1] == "Error: No space left on device\n"
