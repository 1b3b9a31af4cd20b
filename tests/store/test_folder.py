import errno
import hashlib
import json
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import pytest

from ebmt_prolog.model.store.folder import (
    check_destination,
    locked,
    write_folder,
)
from ebmt_prolog.model.store.manifest import FORMAT
from ebmt_prolog.model.store.snapshot import open_folder
from ebmt_prolog.support.errors import ModelError

OLD = {"rules.pl": b"old rules", "en/words.txt": b"old words", "gone/x": b"", "examples": b"old"}
NEW = {"rules.pl": b"new rules", "en/words.txt": b"new words", "terms.tsv": b"new terms"}


@pytest.fixture
def model(tmp_path):
    write_folder(tmp_path / "model", OLD, {"languages": ["en", "tr"]})
    return tmp_path / "model"


@pytest.fixture(params=["exchange", "two renames"])
def either_swap(request, monkeypatch):
    if request.param == "two renames":
        monkeypatch.setattr("ebmt_prolog.model.store.swap._exchange", lambda *_: False)
    return request.param


def contents(snapshot):
    return {name: snapshot.read(name) for name in snapshot.names}


def on_disk(folder):
    return {str(p.relative_to(folder)): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def edit_manifest(model, **changes):
    path = model / "manifest.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | changes))


def test_what_is_written_is_read(model):
    snapshot = open_folder(model)
    assert contents(snapshot) == OLD
    assert snapshot.path == model
    assert (snapshot.manifest["format"], snapshot.manifest["languages"]) == (FORMAT, ["en", "tr"])
    assert snapshot.digest("examples") == hashlib.sha256(b"old").hexdigest()
    with pytest.raises(ModelError, match="does not list"):
        snapshot.read("other")


def test_replacing_gives_the_bytes_of_a_fresh_save_and_no_litter(model, tmp_path, either_swap):
    (model / "journal.jsonl").write_text("of the old model")
    write_folder(model, NEW, {})
    write_folder(tmp_path / "fresh", dict(reversed(NEW.items())), {})
    assert on_disk(model) == on_disk(tmp_path / "fresh")
    assert not (model / "gone").exists()
    assert sorted(os.listdir(tmp_path)) == ["fresh", "model"]


def test_a_snapshot_outlives_edits_and_replacement(model):
    (model / "journal.jsonl").write_bytes(b"one")
    snapshot = open_folder(model)
    (model / "rules.pl").write_bytes(b"edited")
    (model / "journal.jsonl").write_bytes(b"one two")
    write_folder(model, NEW, {})
    assert contents(snapshot) == OLD | {"journal.jsonl": b"one"}


def test_a_hand_edit_changes_the_digest(model):
    (model / "rules.pl").write_bytes(b"edited")
    assert open_folder(model).digest("rules.pl") == hashlib.sha256(b"edited").hexdigest()


def test_a_saved_journal_may_grow_or_go(model):
    write_folder(model, NEW | {"journal.jsonl": b"one"}, {})
    assert open_folder(model).read("journal.jsonl") == b"one"
    (model / "journal.jsonl").unlink()
    assert contents(open_folder(model)) == NEW


@pytest.mark.parametrize("can_link", [True, False])
def test_a_users_files_stay(model, can_link, monkeypatch):
    def no_links(*_, **__):
        raise OSError(errno.EPERM, "no hard links here")

    theirs = {"notes.txt": b"1", ".git/HEAD": b"2", "en/mine": b"3", "gone/mine": b"4"}
    for name, content in (theirs | {"terms.tsv": b"5"}).items():
        (model / name).parent.mkdir(exist_ok=True)
        (model / name).write_bytes(content)
    (model / "link").symlink_to("nowhere")
    (model / "empty").mkdir()
    model.chmod(0o750)
    if not can_link:
        monkeypatch.setattr(os, "link", no_links)
    write_folder(model, NEW, {})
    found = on_disk(model)
    del found["manifest.json"], found[".gitattributes"]
    assert found == NEW | theirs | {"terms.tsv.orig": b"5"}
    assert os.readlink(model / "link") == "nowhere"
    assert (model / "empty").is_dir()
    assert model.stat().st_mode & 0o777 == 0o750


@pytest.mark.parametrize(
    "name", ["it's a [mo*del] $HOME\\", "çay 🍵", os.fsdecode(b"\xff\xfe"), "m" * 255, "a/b/c"]
)
def test_awkward_names(tmp_path, name, either_swap):
    for files in (OLD, NEW):
        write_folder(tmp_path / name, files, {"name": name})
    assert contents(open_folder(tmp_path / name)) == NEW
    assert open_folder(tmp_path / name).manifest["name"] == name


def test_a_link_to_a_model_stays_a_link(model, tmp_path):
    (tmp_path / "link").symlink_to(model)
    write_folder(tmp_path / "link", NEW, {})
    assert (tmp_path / "link").is_symlink()
    assert contents(open_folder(model)) == NEW


@pytest.mark.parametrize(
    "files", [{"thesis.txt": "mine"}, {"manifest.json": '{"format": 1, "files": {}}'}]
)
def test_a_folder_that_is_no_model_is_neither_read_nor_replaced(tmp_path, files):
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    for action in (open_folder, check_destination, lambda path: write_folder(path, NEW, {})):
        for path in (tmp_path, tmp_path / next(iter(files))):
            with pytest.raises(ModelError, match="not a model"):
                action(path)
    assert on_disk(tmp_path) == {name: text.encode() for name, text in files.items()}


def test_an_empty_folder_is_used_unless_it_is_the_current_one(tmp_path, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(ModelError, match="current folder"):
        patch.chdir(tmp_path)
        check_destination(".")
    write_folder(tmp_path, NEW, {})
    assert contents(open_folder(tmp_path)) == NEW


def test_a_destination_under_a_file_is_refused_beforehand(model):
    with pytest.raises(ModelError, match="is not a folder"):
        check_destination(model / "rules.pl" / "inner")


def make_pipe(path):
    path.unlink()
    os.mkfifo(path)


@pytest.mark.parametrize(
    ("harm", "message"),
    [
        (lambda m: m.rename(m.with_name("other")), "model: no such model"),
        (lambda m: (m / "examples").write_bytes(b"odd"), "examples: .* damaged.* checksum"),
        (lambda m: (m / "rules.pl").unlink(), "rules.pl: .* damaged.* missing"),
        (lambda m: make_pipe(m / "examples"), "examples: .* not a plain file"),
        (lambda m: (m / "manifest.json").write_text("{\n,"), "manifest.json, line 2: .* damaged"),
        (lambda m: (m / "manifest.json").write_bytes(b"\xff"), "manifest.json: .* damaged"),
        (lambda m: edit_manifest(m, format=FORMAT + 1), "newer .* upgrade"),
        (lambda m: edit_manifest(m, format="one"), "no format version"),
        (lambda m: edit_manifest(m, files={"../outside": ""}), "list of files"),
    ],
)
def test_damage_is_named(model, harm, message):
    harm(model)
    with pytest.raises(ModelError, match=message):
        open_folder(model)


def test_a_newer_model_is_not_replaced(model):
    edit_manifest(model, format=FORMAT + 1)
    with pytest.raises(ModelError, match=r"newer .* not replaced"):
        write_folder(model, NEW, {})


def test_reading_writes_nothing(model):
    for folder in (model, model.parent):
        os.utime(folder, (0, 0))
    open_folder(model)
    assert model.stat().st_mtime == model.parent.stat().st_mtime == 0


def test_a_full_disk_leaves_the_old_model(model, monkeypatch):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(ModelError, match="No space left"):
        write_folder(model, NEW, {})
    assert contents(open_folder(model)) == OLD
    assert os.listdir(model.parent) == ["model"]


KILLED_WRITER = f"""
import itertools, os, signal, sys
from ebmt_prolog.model.store import folder, swap
path, last, way = sys.argv[1:]
if way == "two renames":
    swap._exchange = lambda *_: False
steps = itertools.count()
def step(event, arguments):
    if event in ("os.mkdir", "os.link", "os.rename", "os.rmdir") and next(steps) == int(last):
        os.kill(os.getpid(), signal.SIGKILL)
sys.addaudithook(step)
folder.write_folder(path, {NEW!r}, {{}})
"""


def test_a_kill_at_any_step_leaves_the_old_model_or_the_new(model, either_swap):
    (model / "notes.txt").write_text("mine")
    survivors = []
    for step in count():
        command = [sys.executable, "-c", KILLED_WRITER, model, str(step), either_swap]
        status = subprocess.run(command).returncode
        if status == 0:
            break
        assert status == -signal.SIGKILL
        survivors.append(contents(open_folder(model)))
        write_folder(model, OLD, {})
        assert (model / "notes.txt").read_text() == "mine"
        assert os.listdir(model.parent) == ["model"]
    assert survivors == [OLD] * survivors.count(OLD) + [NEW] * survivors.count(NEW)
    assert OLD in survivors and NEW in survivors


def test_readers_never_see_a_mixture(model, either_swap):
    with ThreadPoolExecutor(2) as pool:
        writes = [pool.submit(write_folder, model, files, {}) for files in [NEW, OLD] * 20]
        while not writes[-1].done():
            assert contents(open_folder(model)) in (OLD, NEW)
    assert [write.exception() for write in writes] == [None] * 40


COUNTING_WRITER = """
import sys
from concurrent.futures import ThreadPoolExecutor
from ebmt_prolog.model.store.folder import locked, write_folder
from ebmt_prolog.model.store.snapshot import open_folder
def add(_):
    with locked(sys.argv[1]):
        examples = open_folder(sys.argv[1]).read("examples")
        write_folder(sys.argv[1], {"examples": examples + b"+"}, {})
list(ThreadPoolExecutor(2).map(add, range(20)))
"""


def test_the_lock_orders_processes_and_threads(model):
    writers = [subprocess.Popen([sys.executable, "-c", COUNTING_WRITER, model]) for _ in range(2)]
    assert [writer.wait() for writer in writers] == [0, 0]
    assert open_folder(model).read("examples") == b"old" + b"+" * 40


def test_the_lock_leaves_the_model_as_it_was(model):
    before = on_disk(model)
    with locked(model), locked(model):
        assert on_disk(model) == before
    assert os.listdir(model.parent) == ["model"]
