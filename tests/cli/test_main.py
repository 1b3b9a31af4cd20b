"""The frame round every command: help, exit statuses and the display of progress."""

import ctypes
import io
from importlib.metadata import version

import pytest

from ebmt_prolog.cli import COMMANDS
from ebmt_prolog.cli.common import TerminalProgress, emit_json
from tests.running import finish, run, start


def test_version_and_help_load_nothing_heavy():
    assert run("--version").stdout == f"ebmt-prolog {version('ebmt-prolog')}\n"
    output, imports = finish(start("--help", PYTHONPROFILEIMPORTTIME="1"))
    assert all(f"  {name} " in output for name in COMMANDS)
    loaded = {line.rpartition("|")[2].strip() for line in imports.splitlines()}
    assert "click" in loaded
    assert not loaded & {"numpy", "scipy", "pyswip", "rich", "lark"}


@pytest.mark.parametrize("name", COMMANDS)
def test_each_commands_help_has_an_example(name):
    assert f"  ebmt-prolog {name} " in run(name, "--help").stdout


@pytest.mark.parametrize(
    "line",
    [
        "unknown",
        "translate",
        "translate m --nbest 0",
        "translate m --jobs 0",
        "translate m --min-confidence 1.5",
        "translate m --min-confidence nan",
        "rules m --status odd",
        "learn corpus.tsv",
        "learn corpus.tsv -o m --method odd",
        "learn corpus.tsv -o m --grammar file",
        "learn corpus.tsv -o m --analyzer en=",
    ],
)
def test_wrong_usage_is_status_2(line):
    result = run(*line.split(), status=2)
    assert result.stdout == ""
    assert "Usage:" in result.stderr


@pytest.mark.parametrize(
    ("error", "status", "message"),
    [
        (KeyError("x"), 1, "Error: internal fault (KeyError: 'x'); set EBMT_PROLOG_DEBUG=1"),
        (PermissionError(13, "Permission denied", "file"), 1, "Error: file: Permission denied"),
        (MemoryError(), 1, "Error: out of memory"),
        (KeyboardInterrupt(), 130, ""),
        (ctypes.ArgumentError("argument 1: KeyboardInterrupt: "), 130, ""),
    ],
)
def test_no_exception_reaches_the_user(error, status, message, monkeypatch):
    def fail(_path):
        raise error

    monkeypatch.delenv("EBMT_PROLOG_DEBUG", raising=False)
    monkeypatch.setattr("ebmt_prolog.cli.learn.check_destination", fail)
    messages = run("learn", "corpus", "-o", "model", status=status).stderr
    assert messages.startswith(message)
    assert messages.count("\n") == bool(message)


@pytest.mark.parametrize("terminal", [True, False])
def test_bars_are_drawn_on_a_terminal_only(terminal, monkeypatch):
    screen = io.StringIO()
    screen.isatty = lambda: terminal
    monkeypatch.setattr("sys.stderr", screen)
    monkeypatch.setenv("TERM", "xterm")
    with TerminalProgress() as progress:
        assert list(progress.track("Aligning", "ab", 2)) == ["a", "b"]
        progress.note("[bold]as typed :smile:")
    assert "[bold]as typed :smile:\n" in screen.getvalue()
    assert ("Aligning" in screen.getvalue()) == terminal


def test_a_json_line_is_one_line_to_every_reader(capsys):
    emit_json("ç\n\x85\u2028")
    assert capsys.readouterr().out == '"ç\\n\\u0085\\u2028"\n'
