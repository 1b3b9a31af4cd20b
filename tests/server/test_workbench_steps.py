"""Blocking and keeping a step that was made for its segment, in the browser."""

from playwright.sync_api import expect

import ebmt_prolog
from tests.serving import serving

PAIRS = [
    ("%0 files are red", "%0 fichiers sont rouges"),
    ("%0 files are old", "%0 fichiers sont vieux"),
    ("%0 tabs are red", "%0 onglets sont rouges"),
    ("tabs", "onglets"),
    ("old", "vieux"),
]


def test_a_step_is_blocked_and_kept(visit, tmp_path):
    ebmt_prolog.learn(PAIRS, ("en", "fr"), methods=["cases"]).save(folder := tmp_path / "model")
    saved = (folder / "rules.pl").read_text("utf-8")
    with serving(folder) as server:
        page = visit(server.url)
        page.fill("#source", "%0 tabs are old")
        notice, step = page.locator("#notice"), page.locator("#proof summary:has(code)").first
        expect(step).to_contain_text("%0")
        expect(page.locator("#proof")).not_to_contain_text("{0}")
        step.click()
        page.get_by_text("Keep as a clause").click()
        expect(notice).to_contain_text("your own clause")
        assert (folder / "rules.pl").read_text("utf-8").count("\n") == saved.count("\n") + 1
        notice.get_by_text("Undo").click()
        expect(notice).to_contain_text("out of rules.pl")
        assert (folder / "rules.pl").read_text("utf-8") == saved
        page.reload()
        page.fill("#source", "%0 tabs are old")
        step.click()
        page.get_by_text("Block this rule").click()
        expect(notice).to_contain_text("the draft is unchanged")
        assert len(server.ask("/api/corrections")["blocked"]) == 1
