"""The commands give the same bytes on a cluster as on one core."""

import shutil

import pytest

from tests.running import DEMO, demo_pairs, files_of, finish, run, start
from tests.waiting import until


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    path = tmp_path_factory.mktemp("local") / "model"
    run("learn", DEMO / "train.tsv", "-o", path, "--jobs", 1)
    return path


def test_learning(cluster, model, tmp_path):
    before = cluster.calls_finished()
    run("learn", DEMO / "train.tsv", "-o", tmp_path / "model", "--scheduler", cluster.address)
    assert files_of(tmp_path / "model") == files_of(model)
    assert cluster.calls_finished() > before


def test_translating_survives_a_killed_worker_and_needs_no_shared_disk(cluster, model):
    segments = "".join(f"{source} {n}\n" for n in range(15) for source, _ in demo_pairs("test"))
    expected = run("translate", model, stdin=segments * 2).stdout
    # Only the command's own folder makes sense of this relative path.
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(model.parent)
        process = start("translate", model.name, "--scheduler", cluster.address)
    before = cluster.calls_finished()
    print(segments, end="", file=process.stdin, flush=True)
    until(lambda: cluster.calls_finished() > before + 1)
    cluster.workers[0].kill()
    cluster.workers[0].wait()
    assert finish(process, segments) == (expected, "")


def test_pretranslating(cluster, model, tmp_path):
    sources = (f"{source} {n}" for n in range(10) for source, _ in demo_pairs("test"))
    (tmp_path / "app.pot").write_text("".join(f'msgid "{s}"\nmsgstr ""\n\n' for s in sources))
    command = ("pretranslate", model, tmp_path / "app.pot", "--min-confidence", 0, "-o")
    run(*command, tmp_path / "here.po")
    before = cluster.calls_finished()
    run(*command, tmp_path / "there.po", "--scheduler", cluster.address)
    assert cluster.calls_finished() > before
    assert "içeceğim" in (tmp_path / "there.po").read_text(encoding="utf-8")
    assert (tmp_path / "there.po").read_bytes() == (tmp_path / "here.po").read_bytes()


def test_updating_a_project(cluster, tmp_path):
    here, there = (shutil.copytree(DEMO / "app", tmp_path / name) for name in ("here", "there"))
    run("update", here, "--jobs", 1)
    before = cluster.calls_finished()
    run("update", there, "--scheduler", cluster.address)
    assert cluster.calls_finished() > before
    assert files_of(there) == files_of(here)
