"""`command:`, and through it what all engines share: the cache, dry runs and failures."""

import shutil
from pathlib import Path

import pytest

from ebmt_prolog import EbmtError

pytestmark = pytest.mark.usefixtures("own_cache")


@pytest.fixture
def script(tmp_path):
    def make(body):
        (tmp_path / "engine.sh").write_text(body)
        return f"command:sh {tmp_path / 'engine.sh'}"

    return make


@pytest.mark.skipif(
    not (shutil.which("apertium") and Path("/usr/share/apertium/apertium-eng-spa").exists()),
    reason="Apertium's English-Spanish pair is not installed",
)
def test_apertium_keeps_the_segments_apart(ask):
    answers = ask("command:apertium -u eng-spa", ["The red", "house is big."])
    assert answers == ["El rojo", "La casa es grande."]


def test_a_text_is_sent_once_and_a_dry_run_sends_nothing(ask, script, tmp_path, own_cache):
    spec, log = script(f"tee -a {tmp_path / 'log'} | tr a-z A-Z"), tmp_path / "log"
    assert ask(spec, ["one", "two", "one"]) == ["ONE", "TWO", "ONE"]
    assert "sending 2 gaps to the engine (6 characters)" in ask.notes
    assert ask(spec, ["two", "three"], options={"dry_run": True}) == ["TWO", None]
    assert "would send 1 gap to the engine (5 characters); its answers to 1 more" in ask.notes
    assert ask(spec, ["two", "three"], is_held_out=True) == ["TWO", "THREE"]
    assert "sending 1 held-out source" in ask.notes
    assert log.read_text() == "one\ntwo\nthree\n"
    assert b"three" not in (own_cache / "engines/answers.sqlite").read_bytes()


def test_a_message_of_several_lines_keeps_its_layout(ask):
    text = "Usage:\n  - first item\n  - second item\n"
    assert ask("command:tr a-z A-Z", [text, "next"]) == [text.upper().strip(), "NEXT"]


def test_there_is_no_shell_and_the_languages_are_filled_in(ask):
    assert ask("command:sed 's/.*/{from} {to} $HOME; `id`/'", ["x"]) == ["en es $HOME; `id`"]


@pytest.mark.parametrize(
    ("ending", "cause"),
    [("echo out of luck >&2; exit 3", "status 3: out of luck"), ("sleep 60", "nothing for 1 s")],
)
def test_what_was_answered_before_a_failure_is_kept(ask, script, monkeypatch, ending, cause):
    monkeypatch.setenv("EBMT_PROLOG_ENGINE_TIMEOUT", "1")
    spec = script(f"echo uno; printf do; {ending}")
    assert ask(spec, ["one", "two"]) == ["uno", None]
    assert cause in ask.notes and "It answered 1 of 2" in ask.notes
    assert ask(script("echo dos"), ["one", "two"]) == ["uno", "dos"]


@pytest.mark.parametrize("body", ["echo Loading; cat", "tail -n 1"])
def test_lines_that_do_not_match_up_are_all_dropped(ask, script, body):
    assert ask(script(body), ["one", "two"]) == [None, None]
    assert "lines for 2" in ask.notes


@pytest.mark.parametrize(
    ("spec", "cause"),
    [
        ("deepl", "name the engine as local:MODEL"),
        ("command: ", "name the engine as"),
        ("command:./absent", "missing or not executable"),
        ("command:cat 'a", "No closing quotation"),
        ("table:absent.tsv", "does not exist"),
        ("openai:localhost:8080", "needs a URL"),
    ],
)
def test_a_bad_spec_is_refused_at_once(ask, spec, cause):
    with pytest.raises(EbmtError, match=cause):
        ask(spec, [])
