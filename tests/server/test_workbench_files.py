"""Dropping a file, reviewing its drafts and downloading it, in Chromium."""

from xml.etree import ElementTree

import polib
import pytest
from playwright.sync_api import expect

from tests.formats.samples import entry, mo, po, xliff1
from tests.server.reviewing import BREAD, TEA, UNKNOWN, box, confirm, downloaded, drop, row, saved
from tests.serving import serving
from tests.waiting import until

pytestmark = pytest.mark.usefixtures("forget_corrections")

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


def test_a_file_is_reviewed_by_keyboard_and_outlasts_a_reload(page, server):
    begin_review(page, entry(TEA) + entry("Done", "Bitti") + entry(BREAD) + entry(UNKNOWN))
    expect(page.locator(".review .badge")).to_have_text(["draft"] * 3)
    page.get_by_label("Order").select_option("doubt")
    expect(page.locator(".review .source")).to_have_text([UNKNOWN, BREAD, TEA])
    expect(row(page, UNKNOWN)).to_contain_text("unknown words: ")
    expect(row(page, UNKNOWN).locator(".held")).to_contain_text("below the confidence threshold")
    expect(row(page, BREAD)).to_contain_text("nearest example: ")
    confirm(page, UNKNOWN, "Zebralar öter")
    expect(box(page, BREAD)).to_be_focused()
    page.keyboard.press("Alt+ArrowDown")
    page.keyboard.press("Enter")
    saved(page, TEA)
    page.reload()
    expect(box(page, BREAD)).to_be_focused()
    expect(page.locator(".progress")).to_have_text("2 of 3 reviewed")
    assert taught(server) == [(TEA, "Çay içeceğim."), (UNKNOWN, "Zebralar öter")]

    tea, done, bread, unknown = polib.pofile(downloaded(page))
    assert [(e.msgstr, e.fuzzy, e.tcomment) for e in (tea, done, unknown)] == [
        (text, False, "") for text in ("Çay içeceğim.", "Bitti", "Zebralar öter")
    ]
    assert bread.fuzzy and "ebmt-prolog: confidence" in bread.tcomment
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="Download app.po")).to_be_focused()
    saved(page, BREAD)

    page.get_by_role("button", name="Back to the list").click()
    expect(page.locator(".review-line")).to_contain_text("4 of 4 finished")
    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Close app.po").click()
    expect(page.locator("#reviews")).to_be_empty()


def test_without_a_review_the_download_is_what_pretranslate_gives(page, server):
    text = entry(BREAD) + entry(UNKNOWN) + entry(TEA, "Tahmin", "fuzzy") + PLURAL
    drop(page, "app.pot", text)
    with page.expect_download() as download:
        page.get_by_role("button", name="Download").click()
    assert download.value.suggested_filename == "app.po"
    filled = server.send("/api/pretranslate", text.encode(), name="app.pot")
    assert download.value.path().read_bytes() == filled.body


def test_plural_forms_are_checked_and_taught_with_their_context(page, server):
    begin_review(page, PLURAL)
    expect(page.locator(".key")).to_have_text("disk")
    expect(page.locator(".plural")).to_have_text(["for 1", "for 0, 2, 3, 4, …"])
    confirm(page, "%d zebra for 1", "%d zebra")
    expect(box(page, "%d zebras")).to_be_focused()
    confirm(page, "%d zebras", "%s zebralar")
    expect(page.get_by_role("alert")).to_have_text(
        "Form 2: the format directives differ: the source has %d, the target %s."
    )
    expect(box(page, "%d zebras")).to_have_value("%s zebralar")
    expect(page.locator(".progress")).to_have_text("0 of 1 reviewed")
    assert taught(server) == []

    confirm(page, "%d zebras", "%d zebralar")
    assert b"%d zebra\0%d zebralar" in mo(downloaded(page), "--check-format")
    drop(page, "again.po", po(PLURAL, "tr"))
    expect(page.locator(".review h2")).to_contain_text("again.po")
    expect(box(page, "%d zebras")).to_have_value("%d zebralar")


def test_a_chosen_xliff_file_is_reviewed_and_taught_in_its_own_direction(page, server):
    unit = '<trans-unit id="1"><source>Çay içeceğim.</source></trans-unit>'
    content = xliff1(unit, 'source-language="tr" target-language="en"').encode()
    file = {"name": "app.xlf", "mimeType": "text/xml", "buffer": content}
    # Well before the key, since Playwright does not wait for Chromium to begin intercepting.
    page.on("filechooser", lambda chooser: chooser.set_files(file))
    page.get_by_role("link", name="Review").click()
    expect(page.locator("#choose")).to_be_focused()
    page.keyboard.press("Enter")
    expect(box(page, "Çay")).to_have_value(TEA)
    expect(box(page, "Çay")).to_have_attribute("lang", "en")
    page.select_option("#direction", index=2)
    confirm(page, "Çay", "I shall have tea.")
    _, target = ElementTree.fromstring(downloaded(page)).find(".//{*}trans-unit")
    assert taught(server) == [("I shall have tea.", "Çay içeceğim.")]
    assert (target.text, target.attrib) == ("I shall have tea.", {"state": "translated"})


def test_typing_and_confirming_can_be_taken_back(page, server):
    begin_review(page, PO)
    box(page, TEA).fill("Yarım")
    expect(page.locator(".review .badge")).to_have_text("edited")
    assert "Yarım" not in downloaded(page)
    expect(page.locator("#notice")).to_contain_text("It lacks 1 edit that you have not confirmed.")
    page.get_by_role("button", name=f"Confirm {TEA}").dblclick()
    saved(page, TEA)
    confirm(page, TEA, "Tam")
    assert polib.pofile(downloaded(page))[0].msgstr == "Tam"
    assert taught(server) == [(TEA, "Tam")]
    page.get_by_role("button", name=f"Undo {TEA}").click()
    expect(page.locator(".review .badge")).to_have_text("edited")
    expect(box(page, TEA)).to_have_value("Tam")
    page.keyboard.press("Escape")
    expect(box(page, TEA)).to_have_value("Çay içeceğim.")
    assert taught(server) == []


def test_a_changed_term_is_shown_and_can_be_taken_back(page):
    drink, buy = "I will drink hot tea.", "I will buy hot tea."
    begin_review(page, entry(drink) + entry(buy))
    expect(box(page, drink)).to_have_value("Sıcak çay içeceğim.")
    confirm(page, drink, "Kaynar çay içeceğim.")
    expect(page.locator(".lesson")).to_contain_text("hot is kaynar, not sıcak (in similar texts)")
    expect(box(page, buy)).to_have_value("Kaynar çay alacağım.")
    page.get_by_role("button", name="Take it back").click()
    expect(box(page, buy)).to_have_value("Sıcak çay alacağım.")


def test_typing_outlasts_a_server_that_fails(page, server):
    begin_review(page, PO)
    fault = {"status": 500, "json": {"error": "the disk is full"}}
    page.route("**/confirm", lambda route: route.fulfill(**fault), times=1)
    confirm(page, TEA, "Çay alırım.")
    expect(page.get_by_role("alert")).to_have_text("The disk is full.")
    box(page, TEA).press("Enter")
    assert 'msgstr "Çay alırım."' in downloaded(page)


def test_a_review_outlasts_a_server_and_a_read_only_one_learns_nothing(visit, models):
    with serving(models / "demo", "--jobs", 1, "--read-only") as server:
        begin_review(page := visit(server.url), PO)
        expect(page.locator(".cautions")).to_contain_text("are not learned")
        confirm(page, TEA, "Çay alırım.")
        assert polib.pofile(downloaded(page))[0].msgstr == "Çay alırım."
        assert taught(server) == []
        id = page.evaluate("sessionStorage.review")
    with serving(models / "demo", "--jobs", 1, "--read-only") as server:
        assert server.ask(f"/api/reviews/{id}")["name"] == "app.po"
        until(lambda: server.ask(f"/api/reviews/{id}")["direction"])
        assert "Çay alırım.".encode() in server.send(f"/api/reviews/{id}/file").body


def test_a_letter_that_the_encoding_lacks_is_refused_and_not_learned(page, server):
    begin_review(page, entry(UNKNOWN), charset="ISO-8859-1")
    confirm(page, UNKNOWN, "Şarkı")
    expect(page.get_by_role("alert")).to_have_text("The file's encoding cannot hold these: Ş ı.")
    expect(box(page, UNKNOWN)).to_have_value("Şarkı")
    assert taught(server) == []


def test_a_persons_fuzzy_text_is_shown_and_stays_until_the_row_is_confirmed(page):
    begin_review(page, entry(TEA, "Çay alırım.", "fuzzy"))
    expect(page.locator(".review textarea")).to_have_value("Çay alırım.")
    assert polib.pofile(downloaded(page))[0].msgstr == "Çay alırım."


def test_markup_in_a_file_stays_text(page):
    markup = "<img src=x> tea"
    drop(page, "<img src=x>.po", f"#. {markup}\n{entry(markup)}")
    expect(page.locator(".review .source")).to_have_text(markup)
    expect(page.locator(".note")).to_contain_text(markup)
    expect(page.locator(".review img")).to_have_count(0)


def test_a_long_table_turns_its_page_as_the_reviewer_reaches_its_end(page):
    begin_review(page, "".join(f'msgctxt "at {k}"\n{PO}' for k in range(26)))
    boxes = page.locator(".review textarea")
    expect(boxes).to_have_count(25)
    expect(boxes.last).to_have_value("Çay içeceğim.")
    boxes.last.press("Enter")
    expect(page.locator(".key")).to_have_text(["at 25"])
    expect(boxes).to_be_focused()
    assert len(polib.pofile(downloaded(page)).fuzzy_entries()) == 25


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
    page.fill("#threshold", "200")
    drop(page, "app.po", PO)
    expect(newest).to_have_text("app.po: the lowest confidence must be from 0 to 100")
