"""Dropping a file, reviewing its drafts and downloading it, in Chromium."""

from xml.etree import ElementTree

import polib
import pytest
from playwright.sync_api import expect

from tests.formats.samples import entry, mo, po, xliff1
from tests.server.reviewing import BREAD, TEA, UNKNOWN, box, confirm, downloaded, drop
from tests.serving import serving

pytestmark = pytest.mark.usefixtures("forget_corrections")

WOULD_WARN = "!dispatchEvent(new Event('beforeunload', { cancelable: true }))"
PO = entry(TEA)
PLURAL = """#, c-format
msgctxt "disk"
msgid "%d zebra"
msgid_plural "%d zebras"
msgstr[0] ""
msgstr[1] ""
"""


def begin_review(page, body, **header):
    drop(page, "app.po", po(body, "tr", **header))
    expect(page.locator(".review textarea").first).to_be_focused()


def taught(server):
    return [(e["source"], e["target"]) for e in server.ask("/api/corrections")["examples"]]


def test_a_file_is_reviewed_by_keyboard_least_confident_first(page, server):
    begin_review(page, entry(TEA) + entry("Done", "Bitti") + entry(BREAD) + entry(UNKNOWN))
    expect(page.locator(".review .source")).to_have_text([UNKNOWN, BREAD, TEA])
    expect(page.locator(".review .badge")).to_have_text(["empty", "draft", "draft"])
    expect(page.locator(".review tbody tr").first).to_contain_text("unknown words: ")
    expect(page.locator(".review tbody tr").nth(1)).to_contain_text("nearest example: ")
    page.keyboard.type("Zebralar öter")
    page.keyboard.press("Enter")
    expect(box(page, BREAD)).to_be_focused()
    page.keyboard.press("Alt+ArrowDown")
    page.keyboard.press("Enter")
    expect(box(page, BREAD)).to_be_focused()
    expect(page.locator(".progress")).to_have_text("2 of 3 reviewed")
    expect(page.locator(".review .badge")).to_have_text(["corrected", "draft", "accepted"])
    expect(page.locator(".state").first).to_contain_text("learned")
    assert taught(server) == [(UNKNOWN, "Zebralar öter")]

    tea, done, bread, unknown = polib.pofile(downloaded(page))
    assert [(e.msgstr, e.fuzzy, e.tcomment) for e in (tea, done, unknown)] == [
        (text, False, "") for text in ("Çay içeceğim.", "Bitti", "Zebralar öter")
    ]
    assert bread.fuzzy and "ebmt-prolog: confidence" in bread.tcomment
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="Download app.po")).to_be_focused()


def test_without_a_review_the_download_is_what_pretranslate_gives(page, server):
    text = entry(BREAD) + entry(UNKNOWN) + entry(TEA, "Tahmin", "fuzzy") + PLURAL
    drop(page, "app.pot", text)
    expect(page.locator(".summary")).to_have_text(
        "en → tr · 2 filled · 2 left empty, below the confidence threshold · 0 untouched"
    )
    with page.expect_download() as download:
        page.get_by_role("button", name="Download").click()
    assert download.value.suggested_filename == "app.po"
    filled = server.send("/api/pretranslate", text.encode(), name="app.pot")
    assert download.value.path().read_bytes() == filled.body


def test_plural_forms_are_checked_and_taught_with_their_context(page, server):
    begin_review(page, PLURAL)
    expect(page.locator(".context")).to_have_text("context: disk")
    expect(page.locator(".plural")).to_have_text(["for 1", "for 0, 2, 3, 4, …"])
    confirm(page, "%d zebra for 1", "%d zebra")
    expect(box(page, "%d zebras")).to_be_focused()
    confirm(page, "%d zebras", "%s zebralar")
    expect(page.get_by_role("alert")).to_have_text(
        "Form 2: the format directives differ: the source has %d, the target %s."
    )
    expect(box(page, "%d zebras")).to_have_value("%s zebralar")
    expect(box(page, "%d zebras")).to_be_focused()
    expect(page.locator(".progress")).to_have_text("0 of 1 reviewed")
    assert taught(server) == []

    with page.expect_request("**/api/add") as first:
        confirm(page, "%d zebras", "%d zebralar")
    assert first.value.post_data_json.items() >= {"context": "disk", "plural": [1]}.items()
    expect(page.locator(".state")).to_contain_text("learned")
    assert b"%d zebra\0%d zebralar" in mo(downloaded(page), "--check-format")
    drop(page, "again.po", po(PLURAL, "tr"))
    expect(box(page, "%d zebras")).to_have_count(2)
    expect(box(page, "%d zebras").first).to_have_value("%d zebralar")


def test_a_chosen_xliff_file_is_reviewed_and_taught_in_its_own_direction(page, server):
    unit = '<trans-unit id="1"><source>Çay içeceğim.</source></trans-unit>'
    content = xliff1(unit, 'source-language="tr" target-language="en"').encode()
    file = {"name": "app.xlf", "mimeType": "text/xml", "buffer": content}
    # Well before the key, since Playwright does not wait for Chromium to begin intercepting.
    page.on("filechooser", lambda chooser: chooser.set_files(file))
    page.get_by_role("link", name="File").click()
    expect(page.locator("#choose")).to_be_focused()
    page.keyboard.press("Enter")
    expect(box(page, "Çay")).to_have_value(TEA)
    expect(box(page, "Çay")).to_have_attribute("lang", "en")
    page.select_option("#direction", index=2)
    confirm(page, "Çay", "I shall have tea.")
    expect(page.locator(".state")).to_contain_text("learned")
    assert taught(server) == [("I shall have tea.", "Çay içeceğim.")]
    _, target = ElementTree.fromstring(downloaded(page)).find(".//{*}trans-unit")
    assert (target.text, target.attrib) == ("I shall have tea.", {"state": "translated"})


def test_typing_and_confirming_can_be_taken_back(page, server):
    begin_review(page, PO)
    box(page, TEA).fill("Yarım")
    expect(page.locator(".review .badge")).to_have_text("edited")
    assert "Yarım" not in downloaded(page)
    expect(page.locator("#notice")).to_contain_text("It lacks 1 edit that you have not confirmed.")
    page.get_by_role("button", name="Confirm").dblclick()
    expect(page.locator(".state")).to_contain_text("learned")
    page.get_by_role("button", name="Reopen").click()
    expect(page.locator(".progress")).to_have_text("0 of 1 reviewed")
    expect(box(page, TEA)).to_have_value("Yarım")
    page.keyboard.press("Escape")
    expect(box(page, TEA)).to_have_value("Çay içeceğim.")
    with page.expect_response("**/api/add"):
        page.keyboard.press("Enter")
    assert server.translate(TEA) == "Çay içeceğim."


def test_leaving_is_questioned_only_while_there_is_work_to_lose(page):
    begin_review(page, PO)
    assert not page.evaluate(WOULD_WARN)
    page.keyboard.type("x")
    assert page.evaluate(WOULD_WARN)
    page.keyboard.press("Escape")
    page.keyboard.press("Enter")
    expect(page.locator(".progress")).to_have_text("1 of 1 reviewed")
    asked = []
    page.on("dialog", lambda dialog: (asked.append(dialog.type), dialog.dismiss()))
    with page.expect_event("dialog"):
        page.evaluate("location.reload()")
    page.get_by_role("button", name="Close app.po").click()
    assert asked == ["beforeunload", "confirm"]
    downloaded(page)
    assert not page.evaluate(WOULD_WARN)
    page.get_by_role("button", name="Close app.po").click()
    expect(page.locator("#filled")).to_be_empty()


def test_work_outlasts_a_failure_to_learn_or_to_download(page, server):
    begin_review(page, PO)
    for path in ("add", "review/file"):
        fault = {"status": 500, "json": {"error": "the worker died"}}
        page.route(f"**/api/{path}", lambda route, _, f=fault: route.fulfill(**f), times=1)
    confirm(page, TEA, "Çay alırım.")
    expect(page.get_by_role("alert")).to_contain_text("but not learned: the worker died")
    page.keyboard.press("Control+s")
    expect(page.locator("#notice span")).to_have_text("The worker died.")
    assert page.evaluate(WOULD_WARN)
    assert 'msgstr "Çay alırım."' in downloaded(page)
    box(page, TEA).press("Enter")
    expect(page.locator(".state")).to_contain_text("learned")
    assert taught(server) == [(TEA, "Çay alırım.")]


def test_a_read_only_server_checks_and_writes_corrections_but_learns_none(visit, models):
    with serving(models / "demo", "--jobs", 1, "--read-only") as server:
        page, requests = visit(server.url), []
        page.on("request", lambda request: requests.append(request.url))
        begin_review(page, PO)
        expect(page.locator(".summary")).to_contain_text("are not learned")
        confirm(page, TEA, "Çay %s")
        expect(page.get_by_role("alert")).to_contain_text("The placeholders differ")
        confirm(page, TEA, "Çay alırım.")
        assert polib.pofile(downloaded(page))[0].msgstr == "Çay alırım."
        assert [url for url in requests if "api/add" in url] == []


def test_a_letter_that_the_encoding_lacks_is_refused_at_once(page):
    begin_review(page, entry(UNKNOWN), charset="ISO-8859-1")
    confirm(page, UNKNOWN, "Şarkı")
    expect(page.get_by_role("alert")).to_have_text("The file's encoding cannot hold these: Ş ı.")
    expect(box(page, UNKNOWN)).to_have_value("Şarkı")


def test_a_persons_fuzzy_text_is_shown_and_stays_until_the_row_is_confirmed(page):
    begin_review(page, entry(TEA, "Çay alırım.", "fuzzy"))
    expect(page.locator(".review tbody tr")).to_contain_text("in the file: Çay alırım.")
    assert polib.pofile(downloaded(page))[0].msgstr == "Çay alırım."


def test_markup_in_a_file_stays_text(page):
    markup = "<img src=x> tea"
    drop(page, "<img src=x>.po", f'msgctxt "{markup}"\n{entry(markup)}')
    expect(page.locator(".review .source")).to_have_text(markup)
    expect(page.locator(".context")).to_contain_text(markup)
    expect(page.locator("#filled img")).to_have_count(0)


def test_a_long_table_grows_as_the_reviewer_reaches_its_end(page):
    begin_review(page, "".join(f'msgctxt "{k}"\n{PO}' for k in range(101)))
    boxes = page.locator(".review textarea")
    expect(boxes).to_have_count(100)
    expect(page.get_by_role("button", name="Show more (1 left)")).to_be_visible()
    boxes.last.press("Enter")
    expect(boxes.nth(100)).to_be_focused()
    expect(boxes.nth(100)).to_be_in_viewport()
    expect(page.locator(".progress")).to_be_in_viewport()
    assert len(polib.pofile(downloaded(page)).fuzzy_entries()) == 100


def test_a_finished_file_has_nothing_to_review(page):
    drop(page, "app.po", po(entry(TEA, "Çay."), "tr"))
    expect(page.locator(".review")).to_contain_text("There is nothing to review.")


def test_a_file_that_cannot_be_filled_says_why(page):
    newest = page.locator("#filled li").first
    drop(page, "broken.xlf", "<xliff><file>")
    expect(page.locator("#filled .fault")).to_contain_text("broken.xlf, line 1: is not")
    drop(page, "<img src=x>.txt", "tea")
    expect(newest).to_contain_text("<img src=x>.txt: only PO, POT, XLIFF, Android XML, ")
    drop(page, "large.po", PO, 200_000)
    expect(newest).to_contain_text("larger than the limit of 5 MiB")
    page.fill("#threshold", "")
    drop(page, "app.po", PO)
    expect(newest).to_have_text("app.po: the lowest confidence must be from 0 to 100")
