"""What each release left in a project is still understood. Never regenerate these folders."""

import json
import shutil

import pytest

from tests.running import ROOT, run

RELEASED = ROOT / "tests/store/released"
DRAFTS = {
    ("config/es.yml", "copy"),
    ("locales/es.json", "copy_note"),
    ("po/es.po", "Copy the note"),
}


def listed(project):
    records = map(json.loads, run("drafts", project, "--format", "jsonl").stdout.splitlines())
    return {(record["file"], record["key"]) for record in records if record["confidence"] > 0.5}


@pytest.mark.parametrize(
    ("name", "more"),
    [("project-marks", {("locales/es.json", "save_note")}), ("project-ledger-1", set())],
)
def test_drafts_rejections_and_sources_are_known(tmp_path, name, more):
    project = shutil.copytree(RELEASED / name, tmp_path / "project")
    source = project / "locales/en.json"
    source.write_text(source.read_text().replace("Open the note", "Open the folder"))
    assert listed(project) == DRAFTS | more
    for _ in range(2):
        result = run("update", project, "--jobs", 1, "--min-confidence", 0)
        assert "was:         Open the note" in result.stderr
        assert listed(project) == DRAFTS | more
    assert "Copiar la nota" not in (project / ".ebmt-prolog/es/examples.jsonl").read_text("utf-8")
    assert not [*project.rglob(".*.ebmt-prolog"), *project.rglob("*.sources.jsonl")]
    assert (project / "config/es.yml").read_text("utf-8").count("ebmt-prolog") == 1
