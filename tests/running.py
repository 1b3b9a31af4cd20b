"""Running the command as a user does."""

import os
import signal
import subprocess
import sys
from pathlib import Path

from click.testing import CliRunner

from ebmt_prolog.cli import main

ROOT = Path(__file__).resolve().parents[1]
DEMO = ROOT / "demo"
COMMAND = Path(sys.executable).with_name("ebmt-prolog")
C_LOCALE = {"LC_ALL": "C", "PYTHONIOENCODING": "ascii"}


def run(*arguments, status=0, stdin=None):
    """Run in this process, which is quicker, and check the exit status."""
    result = CliRunner().invoke(main, list(map(str, arguments)), stdin, catch_exceptions=False)
    assert result.exit_code == status, result.stderr
    return result


def start(*arguments, command=COMMAND, **variables):
    """Start a real process, with pipes for its three streams."""
    return subprocess.Popen(
        [command, *arguments],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env=os.environ | variables,
        encoding="utf-8",
        start_new_session=True,
        # A shell's background jobs ignore Ctrl-C, and pass that on.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def finish(process, stdin="", status=0):
    """The output and the messages of a started process."""
    output, messages = process.communicate(stdin, timeout=300)
    assert process.returncode == status, messages
    assert "Traceback" not in messages
    return output, messages


def demo_pairs(split):
    lines = (DEMO / f"{split}.tsv").read_text(encoding="utf-8").splitlines()
    return [tuple(line.split("\t")) for line in lines[1:]]


def files_of(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}
