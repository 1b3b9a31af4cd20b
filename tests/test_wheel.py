"""The wheel holds all that the program needs."""

import site
import subprocess
import sys
import zipfile

from tests.running import DEMO, ROOT, demo_pairs

# With -S no .pth file is read, so the editable install cannot lead back to the checkout.
PROGRAM = """
import sys
sys.path[:0] = sys.argv.pop(1).split(":")
from ebmt_prolog.cli import main
main()
"""


def test_the_wheel_works_outside_the_checkout(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    (wheel,) = tmp_path.glob("ebmt_prolog-*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
    (entries,) = (tmp_path / "site").glob("*.dist-info/entry_points.txt")
    assert "ebmt-prolog = ebmt_prolog.cli:main" in entries.read_text()
    search = ":".join([str(tmp_path / "site"), *site.getsitepackages()])

    def run(*arguments):
        command = [sys.executable, "-I", "-S", "-c", PROGRAM, search, *arguments]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
        assert done.returncode == 0, done.stderr
        return done.stdout

    (tmp_path / "own.txt").write_text("ayran <-> ayran\n")  # Reading it needs a grammar.
    run("learn", DEMO / "train.tsv", "-o", "model", "--templates", "own.txt", "--jobs", "1")
    source, target = demo_pairs("test")[0]
    assert run("translate", "model", source) == f"{target}\n"
