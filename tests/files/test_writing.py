import os
import stat

import pytest

from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.files.atomic import write_atomically
from ebmt_prolog.support.files.confinement import check_inside
from ebmt_prolog.support.files.permissions import EVERYONE, GROUP, OWNER, allowed_mode
from ebmt_prolog.support.files.replacing import Destination, keep_copy
from ebmt_prolog.support.progress import SILENT


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


def made(path, rights):
    path.parent.mkdir(exist_ok=True)
    path.write_text("the old, longer text")
    path.chmod(rights)
    return path


def test_a_write_keeps_the_mode_and_both_kinds_of_link(tmp_path):
    path = made(tmp_path / "es.json", 0o640)
    (tmp_path / "soft").symlink_to("es.json")
    write_atomically(tmp_path / "soft", [b"first"])
    assert (path.read_text(), mode(path)) == ("first", 0o640)
    (tmp_path / "hard").hardlink_to(path)
    write_atomically(path, [b"new"])
    assert ((tmp_path / "hard").read_text(), mode(path)) == ("new", 0o640)
    assert sorted(p.name for p in tmp_path.iterdir()) == ["es.json", "hard", "soft"]


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file away")
def test_a_write_by_root_keeps_the_owner(tmp_path):
    os.chown(path := made(tmp_path / "es.json", 0o600), 1234, 4321)
    write_atomically(path, [b"new"])
    assert (path.stat().st_uid, path.stat().st_gid, mode(path)) == (1234, 4321, 0o600)


def test_a_read_only_file_can_be_opened_but_is_not_replaced(tmp_path, monkeypatch):
    path = made(tmp_path / "es.json", 0o444)
    if os.geteuid() == 0:  # Root may write anything.
        monkeypatch.setattr(os, "access", lambda path, _: os.stat(path).st_mode & stat.S_IWUSR)
    destination = Destination(path, True, SILENT)
    with pytest.raises(CorpusError, match="it is read-only"):
        destination.write([b"new"])
    assert path.read_text() == "the old, longer text"


@pytest.mark.parametrize(
    ("folder", "file", "beside", "elsewhere"),
    [
        (0o755, 0o644, EVERYONE, EVERYONE),
        (0o755, 0o640, GROUP, GROUP),
        (0o755, 0o600, OWNER, OWNER),
        (0o700, 0o644, EVERYONE, OWNER),
    ],
)
def test_a_copy_is_no_more_readable_than_its_source(tmp_path, folder, file, beside, elsewhere):
    source = made(tmp_path / "client" / "memory.tsv", file)
    source.parent.chmod(folder)
    assert allowed_mode([source], source.with_name("copy")) == beside
    assert allowed_mode([source], tmp_path / "copy") == elsewhere


def test_new_files_and_their_scratch_files_are_private_from_the_start(tmp_path):
    source = made(tmp_path / "memory.tsv", 0o600)

    def chunks():
        assert [mode(scratch) for scratch in tmp_path.glob(".*.tmp")] == [0o600]
        yield b"secret"

    Destination(tmp_path / "new.po", False, SILENT, sources=[source]).write(chunks())
    assert mode(tmp_path / "new.po") == mode(keep_copy(source)) == 0o600


def test_a_file_that_is_merged_with_keeps_its_mode_and_a_replaced_one_is_closed(tmp_path):
    source, path = made(tmp_path / "memory.tsv", 0o600), made(tmp_path / "es.po", 0o644)
    Destination(path, False, SILENT, sources=[source]).write([b"merged"])
    assert mode(path) == 0o644
    Destination(path, True, SILENT, sources=[source]).write([b"replaced"])
    assert mode(path) == 0o600


@pytest.mark.parametrize("target", ["../../outside", "../../missing", "../.git/config", "../other"])
def test_a_link_that_leaves_the_project_is_refused(tmp_path, target):
    project = tmp_path / "app"
    for folder in (project / "memories", project / "other", tmp_path / "outside"):
        folder.mkdir(parents=True)
    (project / "memories" / "itself").symlink_to(".")
    check_inside(project / "memories", project)
    (project / "other" / "further").symlink_to("../../outside")
    (project / "memories" / "link").symlink_to(target)
    with pytest.raises(CorpusError, match="leads out of the project"):
        check_inside(project / "memories", project)
