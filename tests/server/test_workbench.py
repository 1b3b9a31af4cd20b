"""The page, in Chromium."""

import shutil

import polib
import pytest
from playwright.sync_api import expect, sync_playwright

QUIET = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
QUIET += ["--disable-background-networking", "--disable-component-update"]
DROP = """text => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], "app.pot"));
    document.dispatchEvent(new DragEvent("drop", { dataTransfer }));
}"""


@pytest.fixture(scope="module")
def browser():
    if not (path := shutil.which("chromium")):
        pytest.skip("Chromium is not installed")
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def page(browser, server):
    page, faults = browser.new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("request", lambda request: server.url in request.url or faults.append(request.url))
    page.goto(server.url)
    expect(page.locator("#source")).to_be_focused()
    yield page
    page.close()
    assert faults == []


def test_pieces_light_up_and_a_rule_can_be_blocked(page):
    page.fill("#source", "I will buy bread for my friend.")
    page.locator("#target .piece", has_text="ekmek").hover()
    expect(page.locator("#source-pieces .lit")).to_contain_text(["bread"])
    page.locator("#target .piece", has_text="ekmek").click()
    expect(page.locator("#proof pre")).to_contain_text("trans([")
    expect(page.locator("#proof .example").first).to_contain_text("bread")
    page.get_by_text("Block this rule").click()
    expect(page.locator("#notice")).to_contain_text("blocked")
    page.get_by_role("link", name="Corrections").click()
    page.locator("#blocked").get_by_text("Undo").click()
    expect(page.locator("#blocked")).to_have_text("None.")


def test_a_correction_by_keyboard_helps_the_next_sentence(page):
    page.keyboard.insert_text("I will eat a pear.")
    expect(page.locator("#target .unknown")).to_have_text("pear")
    page.keyboard.press("Control+Enter")
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.insert_text("Bir armut yiyeceğim.")
    page.keyboard.press("Enter")
    expect(page.locator("#verdict")).to_contain_text("stored example")
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.insert_text("I will buy a pear.")
    expect(page.locator("#target")).to_have_text("Bir armut alacağım.")
    page.locator("#notice").get_by_text("Undo").press("Enter")
    expect(page.locator("#target .unknown")).to_have_text("pear")


def test_the_look_ups_and_a_dropped_file(page):
    page.get_by_role("link", name="Rules").click()
    page.click("#next")
    expect(page.locator("#page")).to_have_text("Rules 26 to 50")
    page.fill("#grep", "Good morning!")
    page.keyboard.press("Enter")
    expect(page.locator("#rule-list summary").first).to_contain_text("ünaydın")
    page.get_by_role("link", name="Concordance").click()
    page.fill("#phrase", "water")
    page.keyboard.press("Enter")
    page.locator("#renderings").get_by_text("Align").first.click()
    expect(page.locator(".matrix .anchor").first).to_be_visible()
    with page.expect_download() as download:
        page.evaluate(DROP, 'msgid "I will drink tea."\nmsgstr ""\n')
    assert download.value.suggested_filename == "app.po"
    (entry,) = polib.pofile(download.value.path().read_text())
    assert (entry.msgstr, entry.fuzzy) == ("Çay içeceğim.", True)


def test_markup_stays_text_and_hebrew_runs_leftwards_in_a_narrow_dark_window(page):
    page.set_viewport_size({"width": 340, "height": 700})
    page.emulate_media(color_scheme="dark")
    page.select_option("#direction", index=2)
    page.fill("#source", "<img src=x> picture")
    expect(page.locator("#target")).to_have_text("<img src=x> imagen")
    page.click("#proof summary")
    expect(page.locator("#proof .example")).to_contain_text("<img src=x>")
    assert page.locator("main img").count() == 0
    page.select_option("#direction", index=4)
    page.fill("#source", "I drink tea")
    expect(page.locator("#target")).to_have_text("אני שותה תה")
    expect(page.locator("#target")).to_have_css("direction", "rtl")
    expect(page.locator("body")).to_have_css("background-color", "rgb(20, 24, 26)")
    assert page.evaluate("document.documentElement.scrollWidth") <= 340
