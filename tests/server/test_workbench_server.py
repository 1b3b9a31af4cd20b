"""The page with a server that is slow, refuses, has gone or wants a token, in Chromium."""

from playwright.sync_api import expect

from tests.serving import serving

FAULT = {"status": 500, "json": {"error": "the worker died"}}


def test_an_overtaken_translation_or_error_is_never_shown(page, hold):
    take = hold("api/translate")
    page.fill("#source", "water")
    first = take()
    page.fill("#source", "bread")
    first.continue_()
    second = take()
    page.fill("#source", "tea")
    second.fulfill(**FAULT)
    third = take()
    assert page.inner_text("#target") + page.inner_text("#trouble") == ""
    third.continue_()
    expect(page.locator("#target")).to_have_text("çay")


def test_an_older_translation_is_neither_corrected_nor_swapped_in(page, hold):
    page.fill("#source", "water")
    expect(page.locator("#target")).to_have_text("su")
    take = hold("api/translate")
    page.fill("#source", "tea")
    awaited = take()
    page.keyboard.press("Control+Enter")
    awaited.continue_()
    take().continue_()
    expect(page.locator("#corrected")).to_have_value("çay")
    page.fill("#source", "ekmek")
    page.click("#swap")
    expect(page.locator("#source")).to_have_value("ekmek")
    expect(page.locator("#grounds")).to_be_hidden()
    expect(page.locator("#correction")).to_be_hidden()


def test_overtaken_rules_change_neither_the_list_nor_its_pager(page, hold):
    page.get_by_role("link", name="Rules").click()
    expect(page.locator("#page")).to_have_text("Rules 1 to 25")
    take = hold("api/rules")
    page.click("#next")
    overtaken = take()
    page.click("#swap")
    overtaken.continue_()
    wanted = take()
    assert page.inner_text("#page") + page.inner_text("#rule-list") == ""
    wanted.continue_()
    expect(page.locator("#page")).to_have_text("Rules 1 to 25")


def test_what_failed_can_be_tried_again(page):
    def fail_once(path, action, place):
        page.route(f"**/api/{path}", lambda route: route.fulfill(**FAULT), times=1)
        action()
        expect(page.locator(place).get_by_role("alert")).to_have_text("The worker died.")
        page.locator(place).get_by_text("Try again").click()

    fail_once("translate", lambda: page.fill("#source", "tea"), "#panes")
    expect(page.locator("#target")).to_have_text("çay")
    expect(page.locator("#trouble")).to_be_empty()
    fail_once("rules/*", lambda: page.click("#proof summary"), "#proof")
    expect(page.locator("#proof pre")).to_contain_text("trans([tea]")
    fail_once("corrections*", page.get_by_role("link", name="Corrections").click, "#changes")
    expect(page.locator("#added")).to_have_text("None.")
    fail_once("models", page.reload, "main")
    expect(page.locator("#added")).to_have_text("None.")


def test_a_refused_correction_stays_in_its_box(page):
    page.select_option("#direction", index=2)
    page.fill("#source", "could not open %s")
    page.click("#correct")
    page.fill("#corrected", "no se abre")
    page.keyboard.press("Enter")
    expect(page.locator("#notice")).to_contain_text("The placeholders differ")
    page.get_by_role("button", name="Close").click()
    expect(page.locator("#corrected")).to_be_focused()
    expect(page.locator("#corrected")).to_have_value("no se abre")
    page.keyboard.press("Escape")
    expect(page.locator("#target")).to_be_visible()
    expect(page.locator("#source")).to_be_focused()


def test_a_read_only_server_with_a_token_until_it_goes(visit, models):
    arguments = models / "hebrew", "--jobs", 1, "--read-only"
    with serving(*arguments, EBMT_PROLOG_TOKEN="sesame") as server:
        by_password = visit(server.url, http_credentials={"username": "me", "password": "sesame"})
        page = visit(f"{server.url}key/sesame/")
        for each in (by_password, page):
            each.fill("#source", "tea I drink")
            expect(each.locator("#target")).to_contain_text("תה")
        page.keyboard.press("Control+Enter")
        page.locator("#proof summary").last.click()
        expect(page.locator("#proof pre")).to_be_visible()
        expect(page.locator("#read-only")).to_be_visible()
        expect(page.locator("#alternatives bdi").first).to_be_visible()
        assert page.locator("main button:visible").all_inner_texts() == ["Copy", "Align"]
    page.fill("#source", "I drink water")
    expect(page.get_by_role("alert")).to_have_text("The server does not answer.")
    expect(page.locator("#target")).to_be_empty()
