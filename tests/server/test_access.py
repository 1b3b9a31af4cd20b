"""Without the token, the server gives no more than the model's folder would."""

import shutil
import tempfile
from pathlib import Path

import pytest
from playwright.sync_api import expect

from ebmt_prolog.app.server.guard import FolderAccess
from tests.serving import serving

PAIR = {"source": "I drink tea", "target": "תה"}
READINGS = [
    "/api/rules",
    "/languages",
    "/tmserver/en/he/unit/tea",
    "/translate?q=tea&langpair=en|he&key=unused",
    "/translate?q=tea&source=en&target=he&api_key=unused",
]


@pytest.fixture
def public(models):
    """A copy that all can read. pytest's own folders are closed to others."""
    with tempfile.TemporaryDirectory(dir="/tmp") as parent:
        folder = shutil.copytree(models / "hebrew", Path(parent, "model"))
        for path in (Path(parent), *Path(parent).rglob("*")):
            path.chmod(0o755 if path.is_dir() else 0o644)
        yield folder


def test_all_may_read_a_public_model_and_only_the_link_changes_it(public, visit):
    with serving(public, "--jobs", 1) as server:
        stranger = server.stranger
        assert {stranger.send(path).status for path in READINGS} == {200}
        for path, body in (("/api/add", PAIR), ("/api/forget", {"example": 1})):
            assert stranger.send(path, body).status == 403
            assert stranger.send(f"/key/wrong{path}", body).status == 403
        assert server.ask("/api/corrections")["examples"] == []
        expect(visit(stranger.url).locator("#read-only")).to_be_visible()

        page = visit(server.url)
        page.fill("#source", PAIR["source"])
        page.click("#correct")
        page.fill("#corrected", PAIR["target"])
        page.keyboard.press("Enter")
        expect(page.locator("#target")).to_have_text(PAIR["target"])
        assert stranger.translate(PAIR["source"]) == PAIR["target"]

        public.chmod(0o700)
        assert {stranger.send(path).status for path in READINGS} == {401, 403}
        assert {server.send(path).status for path in READINGS} == {200}


def test_a_private_model_is_closed_from_the_start(server):
    assert {server.stranger.send(path).status for path in ["/", *READINGS]} == {401, 403}
    assert server.stranger.send("/api/add", PAIR).status == 401


@pytest.mark.parametrize("closed", ["..", ".", "examples.jsonl", "first"])
def test_one_closed_file_or_folder_makes_a_model_private_for_good(public, closed):
    assert FolderAccess([public]).all_can_read()
    (public / closed).chmod(0o750)
    access = FolderAccess([public])
    assert not access.all_can_read()
    shutil.rmtree(public)
    assert not access.all_can_read()
